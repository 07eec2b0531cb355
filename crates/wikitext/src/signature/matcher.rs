//! Matching one date format backwards from the end of a text.

use std::cmp::Reverse;

use chrono::{NaiveDate, NaiveDateTime};

use super::format::{Field, Format, is_blank};
use crate::{Digits, MonthForm};

/// No wiki is older. An earlier year is one of another era, which a later format will read.
const FIRST_YEAR: i32 = 1990;
/// In characters. A weekday says nothing that the date does not, so any word will do.
const LONGEST_WEEKDAY: usize = 48;

#[derive(Clone, Debug)]
pub(super) struct MonthName {
    month: u32,
    form: MonthForm,
    /// Case-folded, last letter first, without a final full stop.
    backwards: Vec<char>,
}

impl MonthName {
    pub fn new(month: u32, form: MonthForm, name: &str) -> Option<Self> {
        let backwards: Vec<char> = name
            .trim_matches(is_blank)
            .trim_end_matches('.')
            .chars()
            .rev()
            .map(fold)
            .collect();
        (!backwards.is_empty()).then_some(Self {
            month,
            form,
            backwards,
        })
    }

    fn strip_from<'t>(&self, text: &'t str) -> Option<&'t str> {
        let mut rest = text.chars();
        self.backwards
            .iter()
            .all(|&wanted| rest.next_back().map(fold) == Some(wanted))
            .then_some(rest.as_str())
    }
}

/// The words and digits that a wiki's dates are made of.
#[derive(Clone, Debug, Default)]
pub(super) struct Vocabulary {
    pub months: Vec<MonthName>,
    pub digits: Vec<Digits>,
}

#[derive(Clone, Copy, Default)]
struct Reading {
    year: i32,
    month: u32,
    day: u32,
    hour: u32,
    minute: u32,
    second: u32,
}

impl Vocabulary {
    /// Longest first, since one month's name can end in another's.
    pub fn sort_months(&mut self) {
        self.months
            .sort_by_key(|name| Reverse(name.backwards.len()));
    }

    /// The start and the value of the date that `text` ends with, in the first format that fits.
    pub fn read(&self, formats: &[Format], text: &str) -> Option<(usize, NaiveDateTime)> {
        let mut readings = formats
            .iter()
            .filter_map(|format| self.read_fields(&format.fields, text, Reading::default()));
        let (start, read) = readings.find(|(_, read)| read.year >= FIRST_YEAR)?;
        let date = NaiveDate::from_ymd_opt(read.year, read.month, read.day)?;
        Some((
            start,
            date.and_hms_opt(read.hour, read.minute, read.second)?,
        ))
    }

    /// Recurses once for each field of the format, whatever the text.
    fn read_fields(&self, fields: &[Field], text: &str, read: Reading) -> Option<(usize, Reading)> {
        let Some((&field, earlier)) = fields.split_last() else {
            return Some((text.len(), read));
        };
        let text = trim_blanks(text);
        let go_on = |text: &str, read: Reading| self.read_fields(earlier, text, read);
        let number = |most: usize| self.number(text, most);
        match field {
            Field::Year { since } => {
                let (text, year) = number(4)?;
                go_on(
                    text,
                    Reading {
                        year: i32::try_from(year).ok()? + since,
                        ..read
                    },
                )
            }
            Field::Month => {
                number(2).and_then(|(text, month)| go_on(text, Reading { month, ..read }))
            }
            Field::Day => number(2).and_then(|(text, day)| go_on(text, Reading { day, ..read })),
            Field::Hour => number(2).and_then(|(text, hour)| go_on(text, Reading { hour, ..read })),
            Field::Minute => {
                number(2).and_then(|(text, minute)| go_on(text, Reading { minute, ..read }))
            }
            Field::Second => {
                number(2).and_then(|(text, second)| go_on(text, Reading { second, ..read }))
            }
            Field::MonthName(form) => {
                let text = text.trim_end_matches('.');
                self.months.iter().find_map(|name| {
                    go_on(
                        name.strip_from(text)?,
                        Reading {
                            month: self.meant_by(name, form),
                            ..read
                        },
                    )
                })
            }
            Field::Weekday => {
                let on_this_line = text
                    .char_indices()
                    .rev()
                    .take(LONGEST_WEEKDAY)
                    .take_while(|&(_, c)| c != '\n');
                on_this_line
                    .into_iter()
                    .find_map(|(at, _)| go_on(&text[..at], read))
            }
            Field::Literal(wanted) => match text.strip_suffix(|c| fold(c) == fold(wanted)) {
                Some(text) => go_on(text, read),
                // Formats gain and lose these over the years.
                None if matches!(wanted, ',' | '.' | '،') => go_on(text, read),
                None => None,
            },
        }
    }

    /// In some languages one month's full name is another's short name or genitive. The format's `form` decides.
    fn meant_by(&self, name: &MonthName, form: MonthForm) -> u32 {
        self.months
            .iter()
            .find(|other| other.form == form && other.backwards == name.backwards)
            .unwrap_or(name)
            .month
    }

    /// The text before the number that `text` ends with, and that number, if it has at most `most` digits.
    fn number<'t>(&self, text: &'t str, most: usize) -> Option<(&'t str, u32)> {
        let digit = |(at, c): (usize, char)| {
            Some((at, self.digits.iter().find_map(|digits| digits.value(c))?))
        };
        let (mut found, mut weight) = (None, 1);
        for (count, (at, digit)) in text.char_indices().rev().map_while(digit).enumerate() {
            if count == most {
                return None;
            }
            found = Some((
                &text[..at],
                found.map_or(0, |(_, value)| value) + digit * weight,
            ));
            weight *= 10;
        }
        found
    }
}

fn trim_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_end_matches(is_blank);
        match text.strip_suffix("&nbsp;") {
            Some(shorter) => text = shorter,
            None => return text,
        }
    }
}

/// Folds case, also for the letters whose capitals do not lead back to them, and the kinds of space.
fn fold(c: char) -> char {
    match c {
        'ı' => 'i',
        'ς' => 'σ',
        '\t' | '\u{A0}' => ' ',
        _ if c.is_ascii() => c.to_ascii_lowercase(),
        _ => c.to_lowercase().next().unwrap_or(c),
    }
}
