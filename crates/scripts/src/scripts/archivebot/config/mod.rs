//! A page's settings, from either kind of template.

mod amounts;
mod cluebot;
mod misza;
mod reader;

use chrono::TimeDelta;
use rwb::wikitext::{Digits, Span, Template, Title};
use rwb::{Error, Result};

pub(super) use self::amounts::Capacity;
use self::reader::Reader;
use super::name::Pattern;

/// The parameter that only `ClueBot` III's kind has.
pub(super) const PREFIX: &str = "archiveprefix";

/// The code of an error that only the page's owner can mend.
const BAD_SETTING: &str = "badconfig";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Archives are named for each thread's date, the counter is written back, and an unsigned thread takes the
    /// date of the next.
    Misza,
    /// Archives are named for now minus the age, the number is probed for, and the history dates an unsigned thread.
    ClueBot,
}

pub(super) struct Config {
    pub kind: Kind,
    /// Where the template stands.
    pub span: Span,
    pub archive: Pattern,
    pub header: Pattern,
    /// `None` if no thread goes for its age.
    pub age: Option<TimeDelta>,
    pub counter: usize,
    /// Where the counter's value stands, if it is to be written back, and its digits.
    pub counter_place: Option<(Span, Digits)>,
    pub capacity: Capacity,
    pub fewest_left: usize,
    pub fewest_moved: usize,
    pub most_left: Option<usize>,
    pub most_bytes_left: Option<usize>,
    /// Texts that send a thread off at once.
    pub marks: Vec<String>,
    pub level: usize,
    pub index: Option<String>,
    pub key: Option<String>,
    /// The parameters that have no effect.
    pub ignored: Vec<String>,
}

/// What a kind of template calls its settings.
pub(super) struct Names {
    pub archive: &'static str,
    pub age: &'static str,
    pub fewest_left: &'static str,
    pub fewest_moved: &'static str,
}

impl Config {
    pub fn read(template: Template<'_>, text: &str, page: &Title, digits: Digits) -> Result<Self> {
        let mut reader = Reader::new(template, text, digits);
        let config = if reader.has(PREFIX) {
            cluebot::read(&mut reader, page)
        } else {
            misza::read(&mut reader, page)
        }?;
        Ok(Self {
            ignored: reader.ignored(),
            ..config
        })
    }

    pub fn names(&self) -> &'static Names {
        match self.kind {
            Kind::Misza => &misza::NAMES,
            Kind::ClueBot => &cluebot::NAMES,
        }
    }

    /// The settings that both kinds write alike, and for the others what keeps no thread back.
    fn common(
        kind: Kind,
        reader: &mut Reader<'_>,
        archive: Pattern,
        header: Pattern,
    ) -> Result<Self> {
        let marks = reader.unwrapped("archivenow").unwrap_or_default();
        let mut index = reader.unwrapped("index");
        // On English Wikipedia that switches a list on which ClueBot III keeps in its own user space.
        if index
            .take_if(|index| {
                ["yes", "no"]
                    .iter()
                    .any(|word| index.eq_ignore_ascii_case(word))
            })
            .is_some()
        {
            reader.ignore("index");
        }
        Ok(Self {
            kind,
            span: reader.span(),
            archive,
            header,
            age: None,
            counter: 1,
            counter_place: None,
            capacity: Capacity::Bytes(usize::MAX),
            fewest_left: 0,
            fewest_moved: 0,
            most_left: None,
            most_bytes_left: None,
            marks: marks
                .split(',')
                .map(str::trim)
                .filter(|mark| !mark.is_empty())
                .map(str::to_owned)
                .collect(),
            level: reader
                .number("headerlevel", amounts::parse_level)?
                .unwrap_or(2),
            index,
            key: reader.unwrapped("key"),
            ignored: Vec::new(),
        })
    }
}

/// The failure of a page whose settings are wrong.
pub(super) fn bad_setting(message: impl Into<String>) -> Error {
    Error::page(message).with_code(BAD_SETTING)
}

pub(super) fn is_bad_setting(error: &Error) -> bool {
    error.code() == Some(BAD_SETTING)
}
