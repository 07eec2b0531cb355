//! This module reads a page's archiving settings, from either kind of template.

mod amounts;
mod cluebot;
mod miszabot;
mod reader;

use chrono::TimeDelta;
use rwb::wikitext::{Digits, Span, Template};
use rwb::{Error, Page, Result, Site};

pub(super) use self::amounts::Capacity;
use self::reader::Reader;
use super::name_pattern::NamePattern;

/// This parameter tells ClueBot III's kind of template from MiszaBot's.
pub(super) const ARCHIVE_PREFIX: &str = "archiveprefix";

/// A new archive begins with this, unless the settings give another header.
const DEFAULT_HEADER: &str = "{{talkarchive}}";

/// This is the code of an error that only an edit to the page's settings can put right.
const BAD_SETTING: &str = "badconfig";

/// The kind of a template is the bot whose parameters and rules it follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Archives are named for each thread's date, the counter is written back, and an unsigned
    /// thread takes the date of the next.
    MiszaBot,
    /// Archives are named for now minus the age, the counter is never written back, and the
    /// history dates an unsigned thread.
    ClueBot,
}

/// A `Config` is the settings of one archiving template.
pub(super) struct Config {
    pub kind: Kind,
    /// This is where the template stands on the page.
    pub span: Span,
    /// This is the name of the archives.
    pub archive: NamePattern,
    /// A new archive begins with this.
    pub header: NamePattern,
    /// A thread goes at this age. If it is `None`, only marks and caps send threads off.
    pub age: Option<TimeDelta>,
    /// This is the number of the archive to try first.
    pub counter: usize,
    /// This is `None` if the counter is not to be written back.
    pub counter_place: Option<CounterPlace>,
    pub capacity: Capacity,
    /// This many threads stay on the page, however old they are.
    pub min_threads_left: usize,
    /// Nothing moves unless this many threads can.
    pub min_threads_to_archive: usize,
    /// This caps the number of threads that stay.
    pub max_threads_left: Option<usize>,
    /// This caps the size of the threads that stay.
    pub max_bytes_left: Option<usize>,
    /// These are the texts of `|archivenow`, which send a thread off at once.
    pub marks: Vec<String>,
    /// This is the level of the threads' headings.
    pub level: usize,
    /// This names the page for a table of the archived threads.
    pub index: Option<String>,
    /// The right key allows an archive that is not a subpage.
    pub key: Option<String>,
    /// These are the names of the parameters that are given and have no effect.
    pub ignored: Vec<String>,
}

/// A `CounterPlace` is where the counter's value stands on the page, and how it is written there.
pub(super) struct CounterPlace {
    pub span: Span,
    pub digits: Digits,
}

/// `ParameterNames` tells what one kind of template calls the settings that messages speak of.
pub(super) struct ParameterNames {
    pub archive: &'static str,
    pub age: &'static str,
    pub min_threads_left: &'static str,
    pub min_threads_to_archive: &'static str,
}

impl Config {
    /// Reads the settings in `template`, which stands on `page`.
    pub fn read(template: Template<'_>, page: &Page, site: &Site) -> Result<Self> {
        let digits = site.dialect().language().digits();
        let mut reader = Reader::new(template, page.text(), digits);
        let mut config = if reader.has(ARCHIVE_PREFIX) {
            cluebot::read(&mut reader, page.title())?
        } else {
            miszabot::read(&mut reader, page.title())?
        };
        config.ignored = reader.ignored();
        Ok(config)
    }

    /// Reads the settings that both kinds write alike. The others are set so as to have no effect.
    fn common(
        kind: Kind,
        reader: &mut Reader<'_>,
        archive: NamePattern,
        header: NamePattern,
    ) -> Result<Self> {
        let level = reader.parsed("headerlevel", amounts::parse_level)?;
        Ok(Self {
            kind,
            span: reader.span(),
            archive,
            header,
            age: None,
            counter: 1,
            counter_place: None,
            capacity: Capacity::Bytes(usize::MAX),
            min_threads_left: 0,
            min_threads_to_archive: 0,
            max_threads_left: None,
            max_bytes_left: None,
            marks: read_marks(reader),
            level: level.unwrap_or(2),
            index: read_index(reader),
            key: reader.text_without_nowiki("key"),
            ignored: Vec::new(),
        })
    }

    pub fn parameter_names(&self) -> &'static ParameterNames {
        match self.kind {
            Kind::MiszaBot => &miszabot::NAMES,
            Kind::ClueBot => &cluebot::NAMES,
        }
    }

    /// Returns whether something other than its age can make a thread due.
    pub fn has_marks_or_caps(&self) -> bool {
        !self.marks.is_empty() || self.max_threads_left.is_some() || self.max_bytes_left.is_some()
    }

    /// Returns the name of the parameter that forbids keeping this many threads and bytes, if one
    /// does.
    pub fn exceeded_cap(&self, threads: usize, bytes: usize) -> Option<&'static str> {
        if self.max_threads_left.is_some_and(|most| threads > most) {
            Some(cluebot::MAX_THREADS_LEFT)
        } else if self.max_bytes_left.is_some_and(|most| bytes > most) {
            Some(cluebot::MAX_BYTES_LEFT)
        } else {
            None
        }
    }

    /// Returns whether the archives of each new period count from 1, whatever the counter says.
    pub fn restarts_counter(&self) -> bool {
        self.kind == Kind::MiszaBot && self.archive.has_date() && self.archive.has_counter()
    }
}

fn read_marks(reader: &mut Reader<'_>) -> Vec<String> {
    let list = reader.text_without_nowiki("archivenow").unwrap_or_default();
    list.split(',')
        .map(str::trim)
        .filter(|mark| !mark.is_empty())
        .map(str::to_owned)
        .collect()
}

fn read_index(reader: &mut Reader<'_>) -> Option<String> {
    let index = reader.text_without_nowiki("index")?;
    // On English Wikipedia these switch on or off a list that ClueBot III keeps in its user space.
    if index.eq_ignore_ascii_case("yes") || index.eq_ignore_ascii_case("no") {
        reader.ignore("index");
        return None;
    }
    Some(index)
}

/// Returns the error of a page whose settings are wrong.
pub(super) fn bad_setting(message: impl Into<String>) -> Error {
    Error::page(message).with_code(BAD_SETTING)
}

pub(super) fn is_bad_setting(error: &Error) -> bool {
    error.code() == Some(BAD_SETTING)
}
