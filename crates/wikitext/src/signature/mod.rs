//! The times in signatures, in any of MediaWiki's languages.
//!
//! Every signature ends in a zone label in brackets. The reader finds those, and matches the wiki's date formats
//! backwards from each, so most of a page is never looked at.

mod format;
mod matcher;
mod zone;

use chrono::{DateTime, NaiveDateTime, Utc};
use memchr::memchr_iter;

use self::format::Format;
use self::matcher::{MonthName, Vocabulary};
pub use self::zone::UnknownZone;
use self::zone::Zones;
use crate::{Language, MonthForm, Span};

/// No zone label is longer, even one with markup in it.
const LONGEST_LABEL: usize = 120;

/// The time in one signature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    span: Span,
    local: NaiveDateTime,
    instant: DateTime<Utc>,
}

impl Signature {
    /// From the start of the time to the end of its zone label.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The date and time as signed, in the Gregorian calendar.
    pub fn local(&self) -> NaiveDateTime {
        self.local
    }

    /// The moment that it means.
    pub fn instant(&self) -> DateTime<Utc> {
        self.instant
    }
}

/// Reads the signatures of one wiki.
///
/// ```
/// use rwb_wikitext::{Language, SignatureReader};
///
/// let reader = SignatureReader::new(Language::new("de").unwrap());
/// let signature = reader.find("Gut. --Ann 00:30, 1. Jul. 2020 (CEST)").next().unwrap();
/// assert_eq!(signature.instant().to_rfc3339(), "2020-06-30T22:30:00+00:00");
/// ```
#[derive(Clone, Debug)]
pub struct SignatureReader {
    formats: Vec<Format>,
    vocabulary: Vocabulary,
    zones: Zones,
}

impl SignatureReader {
    /// Reads every date format of `language`, and English ones, on a wiki that signs in UTC.
    pub fn new(language: Language) -> Self {
        let empty = Self {
            formats: Vec::new(),
            vocabulary: Vocabulary::default(),
            zones: Zones::default(),
        };
        empty
            .also_language(language)
            .also_language(Language::english())
    }

    /// Reads the signatures of `language` too.
    #[must_use]
    pub fn also_language(mut self, language: Language) -> Self {
        for format in language.values("formats").filter_map(Format::parse) {
            if !self
                .formats
                .iter()
                .any(|known| known.fields == format.fields)
            {
                self.formats.push(format);
            }
        }
        for form in [MonthForm::Full, MonthForm::Genitive, MonthForm::Short] {
            let names = (1..)
                .zip(language.months(form))
                .filter_map(|(month, name)| MonthName::new(month, form, name));
            self.vocabulary.months.extend(names);
        }
        self.vocabulary.sort_months();
        self.vocabulary.digits.push(language.digits());
        language
            .values("utc")
            .fold(self, |reader, label| reader.zone_label(label, "UTC"))
    }

    /// Tries the date style with this name first, as the wiki's default `date` option has it.
    #[must_use]
    pub fn date_style(mut self, style: &str) -> Self {
        self.formats.sort_by_key(|format| format.style != style);
        self
    }

    /// Adds the wiki's own name for a month from 1 to 12. It wins over the language's.
    #[must_use]
    pub fn month_name(mut self, month: u32, form: MonthForm, name: &str) -> Self {
        self.vocabulary
            .months
            .splice(..0, MonthName::new(month, form, name));
        self.vocabulary.sort_months();
        self
    }

    /// Sets the wiki's time zone, such as `Europe/Berlin`. A label that names no known zone is taken to mean it.
    pub fn zone(mut self, name: &str) -> Result<Self, UnknownZone> {
        self.zones.set_home(name)?;
        Ok(self)
    }

    /// Adds the wiki's own label for the zone with this abbreviation.
    #[must_use]
    pub fn zone_label(mut self, label: &str, abbreviation: &str) -> Self {
        self.zones.add_label(label, abbreviation);
        self
    }

    /// Every signature in `text`, also in comments and tags. An impossible date is not one.
    pub fn find<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Signature> + 'a {
        memchr_iter(b'(', text.as_bytes()).filter_map(move |bracket| {
            let (start, local) = self.vocabulary.read(&self.formats, &text[..bracket])?;
            let after = &text[bracket + 1..];
            let length = after
                .bytes()
                .take(LONGEST_LABEL)
                .take_while(|&byte| byte != b'\n')
                .position(|b| b == b')')?;
            let instant = self.zones.instant(local, &after[..length])?;
            Some(Signature {
                span: start..bracket + length + 2,
                local,
                instant,
            })
        })
    }
}
