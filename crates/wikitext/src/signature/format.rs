//! MediaWiki writes a date format as a string of codes, such as `H:i, j F Y`. This module turns
//! one into a list of fields.

use std::str::Chars;

use super::vocabulary::is_blank;
use crate::MonthForm;

/// A date format is one way in which a language writes a date with its time.
#[derive(Clone, Debug)]
pub(super) struct DateFormat {
    /// The wiki's `date` option knows the format by this name, such as `dmy`.
    pub style: &'static str,
    /// White space is not among the fields, since it may stand anywhere between them.
    pub fields: Vec<Field>,
}

/// A field is one part of a written date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    /// A number gives this unit of the date.
    Number(Unit),
    /// The month is named in this form.
    MonthName(MonthForm),
    /// The day of the week is named.
    Weekday,
    /// This character stands as it is.
    Literal(char),
}

/// A unit is what a number in a date counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// Adding `offset` to the year gives the Gregorian one.
    Year {
        offset: i32,
    },
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

impl Unit {
    /// Most wikis count years in this way.
    const GREGORIAN_YEAR: Self = Self::Year { offset: 0 };
    /// The Thai solar calendar counts from 543 BC.
    const THAI_YEAR: Self = Self::Year { offset: -543 };
    /// The Minguo calendar of Taiwan counts from 1912.
    const MINGUO_YEAR: Self = Self::Year { offset: 1911 };

    /// Returns how many digits a number of this unit has at most.
    pub fn max_digits(self) -> usize {
        match self {
            Self::Year { .. } => 4,
            _ => 2,
        }
    }
}

impl DateFormat {
    /// Reads an entry of the form `style=format`.
    ///
    /// Returns `None` for a calendar whose months are not the Gregorian ones.
    pub fn parse(entry: &'static str) -> Option<Self> {
        let (style, format) = entry.split_once('=')?;
        let mut fields = Vec::new();
        let mut codes = format.chars();
        while let Some(code) = codes.next() {
            match code {
                '"' => {
                    let quoted = codes.by_ref().take_while(|&c| c != '"');
                    fields.extend(quoted.map(Field::Literal));
                }
                '\\' => {
                    if let Some(escaped) = codes.next() {
                        fields.push(Field::Literal(escaped));
                    }
                }
                // `xn` and `xN` only choose Latin digits, which are always read.
                'x' if codes.as_str().starts_with(['n', 'N']) => {
                    codes.next();
                }
                'x' => fields.push(extended_field(&mut codes)?),
                _ => fields.push(simple_field(code)),
            }
        }
        fields.retain(|field| !matches!(field, Field::Literal(c) if is_blank(*c)));
        Some(Self { style, fields })
    }
}

/// Returns the field for a code of one letter. Any other character stands for itself.
fn simple_field(code: char) -> Field {
    match code {
        'Y' => Field::Number(Unit::GREGORIAN_YEAR),
        'n' | 'm' => Field::Number(Unit::Month),
        'F' => Field::MonthName(MonthForm::Full),
        'M' => Field::MonthName(MonthForm::Short),
        'j' | 'd' => Field::Number(Unit::Day),
        'D' | 'l' => Field::Weekday,
        'H' | 'G' => Field::Number(Unit::Hour),
        'i' => Field::Number(Unit::Minute),
        's' => Field::Number(Unit::Second),
        _ => Field::Literal(code),
    }
}

/// Takes the rest of a code that began with `x` from `codes`, and returns its field. Only `xg`,
/// `xkY` and `xoY` are known.
fn extended_field(codes: &mut Chars<'_>) -> Option<Field> {
    let year = match codes.next()? {
        'g' => return Some(Field::MonthName(MonthForm::Genitive)),
        'k' => Unit::THAI_YEAR,
        'o' => Unit::MINGUO_YEAR,
        _ => return None,
    };
    // This is the `Y`.
    codes.next()?;
    Some(Field::Number(year))
}
