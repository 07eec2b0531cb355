//! This module reads the times in signatures, in any of MediaWiki's languages.
//!
//! Every signature ends in the label of a time zone in brackets, such as `(UTC)`. The reader finds
//! the brackets, and matches the wiki's date formats backwards from each, so most of a page is
//! never looked at.

mod format;
mod matcher;
mod vocabulary;
mod zone;

use chrono::{DateTime, NaiveDateTime, Utc};
use memchr::memchr_iter;

use self::format::DateFormat;
use self::vocabulary::Vocabulary;
pub use self::zone::UnknownZone;
use self::zone::Zones;
use crate::{Language, MonthForm, Span};

/// No label of a time zone has more bytes than this, even one with markup in it.
const LONGEST_ZONE_LABEL: usize = 120;

/// A `Signature` is the time with which someone signed, such as `10:00, 5 March 2020 (UTC)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    span: Span,
    local: NaiveDateTime,
    instant: DateTime<Utc>,
}

impl Signature {
    /// Returns the span from the start of the time to the end of its zone's label.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// Returns the date and the time as they were signed, in the Gregorian calendar.
    pub fn local(&self) -> NaiveDateTime {
        self.local
    }

    /// Returns the moment that the signature means.
    pub fn instant(&self) -> DateTime<Utc> {
        self.instant
    }
}

/// A signature reader finds the signatures of one wiki.
///
/// ```
/// use rwb_wikitext::{Language, SignatureReader};
///
/// let reader = SignatureReader::new(Language::new("de").unwrap());
/// let signature = reader.find("Gut. --Ann 00:30, 1. Jul. 2020 (CEST)").next().unwrap();
/// assert_eq!(signature.instant().to_rfc3339(), "2020-06-30T22:30:00+00:00");
/// ```
///
/// A wiki may have its own time zone, and its own words for months and zones:
///
/// ```
/// use rwb_wikitext::{Language, MonthForm, SignatureReader};
///
/// let reader = SignatureReader::new(Language::new("de").unwrap())
///     .zone("Europe/Vienna")?
///     .zone_label("MEZ", "CET")
///     .month_name(1, MonthForm::Full, "Jänner");
/// let signature = reader.find("--Ann 11:00, 5. Jänner 2020 (MEZ)").next().unwrap();
/// assert_eq!(signature.instant().to_rfc3339(), "2020-01-05T10:00:00+00:00");
/// # Ok::<(), rwb_wikitext::UnknownZone>(())
/// ```
#[derive(Clone, Debug)]
pub struct SignatureReader {
    /// The formats are tried in this order.
    formats: Vec<DateFormat>,
    vocabulary: Vocabulary,
    zones: Zones,
}

impl SignatureReader {
    /// Creates a reader for every date format of `language` and of English, on a wiki that signs
    /// in UTC.
    pub fn new(language: Language) -> Self {
        let reader = Self {
            formats: Vec::new(),
            vocabulary: Vocabulary::default(),
            zones: Zones::default(),
        };
        reader
            .also_language(language)
            .also_language(Language::english())
    }

    /// Makes the reader understand the signatures of `language` too, as on a wiki that has changed
    /// its language. The formats that the reader has already are tried first.
    #[must_use]
    pub fn also_language(mut self, language: Language) -> Self {
        for format in language.date_formats().filter_map(DateFormat::parse) {
            let mut known = self.formats.iter();
            if !known.any(|known| known.fields == format.fields) {
                self.formats.push(format);
            }
        }
        self.vocabulary.add_language(language);
        for label in language.utc_labels() {
            self.zones.add_label(label, "UTC");
        }
        self
    }

    /// Makes the reader try the date style with this name first, such as `dmy` or `ymd`. A wiki
    /// signs in the style that its default `date` option names.
    #[must_use]
    pub fn date_style(mut self, style: &str) -> Self {
        // `false` sorts first, and the other formats keep their order.
        self.formats.sort_by_key(|format| format.style != style);
        self
    }

    /// Adds the wiki's own name for a month from 1 to 12. If the language has that name for another
    /// month, the wiki's meaning wins.
    #[must_use]
    pub fn month_name(mut self, month: u32, form: MonthForm, name: &str) -> Self {
        self.vocabulary.add_preferred_month(month, form, name);
        self
    }

    /// Sets the wiki's time zone, such as `Europe/Berlin`. A label that names no known zone is
    /// taken to mean this one.
    pub fn zone(mut self, name: &str) -> Result<Self, UnknownZone> {
        self.zones.set_wiki_zone(name)?;
        Ok(self)
    }

    /// Adds the wiki's own label for the time zone with this abbreviation, such as `MEZ` for `CET`.
    #[must_use]
    pub fn zone_label(mut self, label: &str, abbreviation: &str) -> Self {
        self.zones.add_label(label, abbreviation);
        self
    }

    /// Returns every signature in `text`, even those in comments and tags. An impossible date is no
    /// signature.
    pub fn find<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Signature> + 'a {
        memchr_iter(b'(', text.as_bytes()).filter_map(move |bracket| self.read_at(text, bracket))
    }

    /// Reads the signature whose zone's label begins with the `(` at `bracket`.
    fn read_at(&self, text: &str, bracket: usize) -> Option<Signature> {
        let date = matcher::date_at_end(&text[..bracket], &self.formats, &self.vocabulary)?;
        let label = up_to_closing_bracket(&text[bracket + 1..])?;
        Some(Signature {
            span: date.start..bracket + label.len() + "()".len(),
            local: date.local,
            instant: self.zones.instant(date.local, label)?,
        })
    }
}

/// Returns `text` up to its first `)`, if that is on the same line and near enough to end a label.
fn up_to_closing_bracket(text: &str) -> Option<&str> {
    let length = text
        .bytes()
        .take(LONGEST_ZONE_LABEL)
        .take_while(|&byte| byte != b'\n')
        .position(|byte| byte == b')')?;
    Some(&text[..length])
}
