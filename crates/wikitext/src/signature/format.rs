//! MediaWiki's date formats, such as `H:i, j F Y`, as lists of fields.

use crate::MonthForm;

/// One part of a written date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    /// A year of an era that began `since` years after the Gregorian one.
    Year {
        since: i32,
    },
    Month,
    MonthName(MonthForm),
    Day,
    Weekday,
    Hour,
    Minute,
    Second,
    Literal(char),
}

const THAI_YEAR: Field = Field::Year { since: -543 };
const MINGUO_YEAR: Field = Field::Year { since: 1911 };

#[derive(Clone, Debug)]
pub(super) struct Format {
    pub style: &'static str,
    /// Without white space, which may stand anywhere between fields.
    pub fields: Vec<Field>,
}

impl Format {
    /// Reads `style=format`. `None` for a calendar whose months are not the Gregorian ones.
    pub fn parse(entry: &'static str) -> Option<Self> {
        let (style, format) = entry.split_once('=')?;
        let (mut fields, mut rest) = (Vec::new(), format.chars());
        while let Some(code) = rest.next() {
            match code {
                '"' => fields.extend(rest.by_ref().take_while(|&c| c != '"').map(Field::Literal)),
                '\\' => fields.extend(rest.next().map(Field::Literal)),
                'x' => match rest.next()? {
                    'g' => fields.push(Field::MonthName(MonthForm::Genitive)),
                    'k' => fields.push(rest.next().map(|_| THAI_YEAR)?),
                    'o' => fields.push(rest.next().map(|_| MINGUO_YEAR)?),
                    // These only choose Latin digits, which are always read.
                    'n' | 'N' => {}
                    _ => return None,
                },
                _ => fields.push(plain_field(code)),
            }
        }
        fields.retain(|field| !matches!(field, Field::Literal(c) if is_blank(*c)));
        Some(Self { style, fields })
    }
}

fn plain_field(code: char) -> Field {
    match code {
        'Y' => Field::Year { since: 0 },
        'n' | 'm' => Field::Month,
        'F' => Field::MonthName(MonthForm::Full),
        'M' => Field::MonthName(MonthForm::Short),
        'j' | 'd' => Field::Day,
        'D' | 'l' => Field::Weekday,
        'H' | 'G' => Field::Hour,
        'i' => Field::Minute,
        's' => Field::Second,
        _ => Field::Literal(code),
    }
}

/// White space within a line, or an invisible mark that editors add and lose unawares.
pub(super) fn is_blank(c: char) -> bool {
    (c.is_whitespace() && c != '\n')
        || matches!(
            c,
            '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}'
        )
}
