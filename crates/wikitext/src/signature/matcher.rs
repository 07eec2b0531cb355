//! The matcher reads the date that a text ends with. It takes the fields of a format from the last
//! to the first, and backtracks where a field could be read in more than one way.

use chrono::{NaiveDate, NaiveDateTime};

use super::format::{DateFormat, Field, Unit};
use super::vocabulary::{Vocabulary, fold, trim_end_blanks};
use crate::MonthForm;

/// No wiki is older. An earlier year is one of another era, which a later format will read.
const FIRST_YEAR: i32 = 1990;

/// No name of a weekday has more characters than this, with the words around it.
const LONGEST_WEEKDAY: usize = 48;

/// Formats gain and lose these over the years, so a date may lack them.
const OPTIONAL_PUNCTUATION: [char; 3] = [',', '.', '،'];

/// This is a date that was found at the end of a text.
pub(super) struct FoundDate {
    /// The date begins at this byte.
    pub start: usize,
    pub local: NaiveDateTime,
}

/// Reads the date that `text` ends with, in the first of `formats` that fits.
///
/// If that date is impossible, such as 30 February, no further format is tried.
pub(super) fn date_at_end(
    text: &str,
    formats: &[DateFormat],
    vocabulary: &Vocabulary,
) -> Option<FoundDate> {
    for format in formats {
        let mut matcher = Matcher {
            vocabulary,
            reading: Reading::default(),
        };
        if let Some(start) = matcher.read(&format.fields, text)
            && matcher.reading.year >= FIRST_YEAR
        {
            let local = matcher.reading.date_time()?;
            return Some(FoundDate { start, local });
        }
    }
    None
}

/// A reading holds the numbers of a date that have been read so far. They may be impossible.
#[derive(Default)]
struct Reading {
    year: i32,
    month: u32,
    day: u32,
    hour: u32,
    minute: u32,
    second: u32,
}

impl Reading {
    /// Notes the number that was read for `unit`.
    fn set(&mut self, unit: Unit, number: u32) {
        match unit {
            Unit::Year { offset } => self.year = offset.saturating_add_unsigned(number),
            Unit::Month => self.month = number,
            Unit::Day => self.day = number,
            Unit::Hour => self.hour = number,
            Unit::Minute => self.minute = number,
            Unit::Second => self.second = number,
        }
    }

    /// Returns the date and the time that were read, if they are possible.
    fn date_time(&self) -> Option<NaiveDateTime> {
        let date = NaiveDate::from_ymd_opt(self.year, self.month, self.day)?;
        date.and_hms_opt(self.hour, self.minute, self.second)
    }
}

/// A matcher matches the fields of one format against a text, in one wiki's words and digits.
///
/// Each of its methods reads one field and then the `earlier` ones, and returns where the date
/// begins. The recursion is therefore as deep as the format is long, whatever the text.
struct Matcher<'a> {
    vocabulary: &'a Vocabulary,
    /// Backtracking need not undo anything here, since the next attempt reads the same fields.
    reading: Reading,
}

impl Matcher<'_> {
    /// Reads `fields` from the end of `text`.
    fn read(&mut self, fields: &[Field], text: &str) -> Option<usize> {
        let Some((&field, earlier)) = fields.split_last() else {
            return Some(text.len());
        };
        let text = trim_end_blanks(text);
        match field {
            Field::Number(unit) => {
                let (before, number) = self.vocabulary.split_number(text, unit.max_digits())?;
                self.reading.set(unit, number);
                self.read(earlier, before)
            }
            Field::MonthName(form) => self.read_month_name(form, earlier, text),
            Field::Weekday => self.skip_weekday(earlier, text),
            Field::Literal(wanted) => self.read(earlier, strip_literal(text, wanted)?),
        }
    }

    /// Tries each name of a month that `text` ends with, until the `earlier` fields fit too.
    fn read_month_name(&mut self, form: MonthForm, earlier: &[Field], text: &str) -> Option<usize> {
        let text = text.trim_end_matches('.');
        for name in self.vocabulary.months() {
            let Some(before) = name.strip_from_end(text) else {
                continue;
            };
            self.reading.month = self.vocabulary.month_meant_by(name, form);
            if let Some(start) = self.read(earlier, before) {
                return Some(start);
            }
        }
        None
    }

    /// Skips more and more of the line, until the `earlier` fields fit. A weekday says nothing that
    /// the date does not, so any word will do.
    fn skip_weekday(&mut self, earlier: &[Field], text: &str) -> Option<usize> {
        for (at, c) in text.char_indices().rev().take(LONGEST_WEEKDAY) {
            if c == '\n' {
                break;
            }
            if let Some(start) = self.read(earlier, &text[..at]) {
                return Some(start);
            }
        }
        None
    }
}

/// Returns `text` without the character `wanted` at its end, or `None` if it lacks one that it must
/// have.
fn strip_literal(text: &str, wanted: char) -> Option<&str> {
    if let Some(before) = text.strip_suffix(|c| fold(c) == fold(wanted)) {
        return Some(before);
    }
    OPTIONAL_PUNCTUATION.contains(&wanted).then_some(text)
}
