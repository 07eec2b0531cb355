//! Archive names and headers with variables such as `%(year)d`.

use std::collections::BTreeSet;

use chrono::{Datelike, NaiveDate};
use rwb::nearest;
use rwb::wikitext::Digits;

use super::php_date;

const VARIABLES: [(&str, Variable); 10] = [
    ("counter", Variable::Counter),
    ("year", Variable::Year),
    ("isoyear", Variable::IsoYear),
    ("isoweek", Variable::IsoWeek),
    ("semester", Variable::Semester),
    ("quarter", Variable::Quarter),
    ("month", Variable::Month),
    ("week", Variable::Week),
    ("monthname", Variable::MonthName),
    ("monthnameshort", Variable::ShortMonthName),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Variable {
    Counter,
    Year,
    IsoYear,
    IsoWeek,
    Semester,
    Quarter,
    Month,
    Week,
    MonthName,
    ShortMonthName,
    /// A letter of PHP's `date()`.
    Php(char),
}

#[derive(Clone, Debug)]
enum Piece {
    Text(String),
    Field {
        variable: Variable,
        is_local: bool,
        width: usize,
        pads_with_zeros: bool,
        most_letters: Option<usize>,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Pattern(Vec<Piece>);

/// What the variables stand for.
pub(super) struct Values<'a> {
    pub date: NaiveDate,
    pub counter: usize,
    pub months: &'a [(String, String)],
    pub digits: Digits,
}

impl Pattern {
    /// A `%` that begins no variable is itself, and so is `%%`. An error is the likely mend.
    pub fn parse(mut rest: &str) -> Result<Self, String> {
        let mut pieces = Vec::new();
        while let Some((text, after)) = rest.split_once('%') {
            pieces.push(Piece::Text(text.to_owned()));
            let named = after
                .strip_prefix('(')
                .and_then(|after| after.split_once(')'));
            let (piece, after) = match named.filter(|(name, _)| {
                !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphabetic())
            }) {
                Some((name, after)) => parse_field(name, after)?,
                None => (
                    Piece::Text("%".to_owned()),
                    after.strip_prefix('%').unwrap_or(after),
                ),
            };
            pieces.push(piece);
            rest = after;
        }
        pieces.push(Piece::Text(rest.to_owned()));
        Ok(Self(pieces))
    }

    pub fn literal(text: &str) -> Self {
        Self(vec![Piece::Text(text.to_owned())])
    }

    /// `prefix`, then a pattern for PHP's `date()` in which `%%i` is the counter. An error is the likely mend.
    pub fn with_php_date(prefix: &str, format: &str) -> Result<Self, String> {
        let (mut pieces, mut letters) = (vec![Piece::Text(prefix.to_owned())], format.chars());
        let field = |variable| Piece::Field {
            variable,
            is_local: false,
            width: 0,
            pads_with_zeros: false,
            most_letters: None,
        };
        while let Some(letter) = letters.next() {
            pieces.push(match (letter, letters.as_str().strip_prefix("%i")) {
                ('%', Some(rest)) => {
                    letters = rest.chars();
                    field(Variable::Counter)
                }
                ('\\', _) => Piece::Text(letters.next().into_iter().collect()),
                _ if php_date::is_time_of_day(letter) => {
                    return Err(format!(
                        "{letter} means a time of day; write \\{letter}, or move words to |archiveprefix"
                    ));
                }
                _ if php_date::letter(letter, NaiveDate::default()).is_some() => field(Variable::Php(letter)),
                _ => Piece::Text(letter.into()),
            });
        }
        Ok(Self(pieces))
    }

    pub fn has_counter(&self) -> bool {
        self.variables()
            .any(|variable| variable == Variable::Counter)
    }

    pub fn has_date(&self) -> bool {
        self.variables()
            .any(|variable| variable != Variable::Counter)
    }

    pub fn fill(&self, values: &Values<'_>) -> String {
        self.0.iter().map(|piece| piece.fill(values)).collect()
    }

    /// The name with `gap` for each variable, and for each of those a Python pattern for what it can be.
    pub fn outline(&self, gap: char, values: &Values<'_>) -> (String, Vec<String>) {
        let (mut name, mut choices) = (String::new(), Vec::new());
        for piece in &self.0 {
            if let Piece::Text(text) = piece {
                name.push_str(text);
                continue;
            }
            let year = NaiveDate::default().iter_days().take(365);
            let words: BTreeSet<String> = year
                .map(|date| piece.fill(&Values { date, ..*values }))
                .collect();
            let is_number = words
                .iter()
                .all(|word| word.trim().chars().all(char::is_numeric));
            let words: Vec<String> = words
                .iter()
                .map(|word| rwb::Pattern::escape(word))
                .collect();
            name.push(gap);
            choices.push(if is_number {
                r" ?\d+".to_owned()
            } else {
                format!("(?:{})", words.join("|"))
            });
        }
        (name, choices)
    }

    fn variables(&self) -> impl Iterator<Item = Variable> {
        self.0.iter().filter_map(|piece| {
            if let Piece::Field { variable, .. } = piece {
                Some(*variable)
            } else {
                None
            }
        })
    }
}

impl Piece {
    fn fill(&self, values: &Values<'_>) -> String {
        match *self {
            Self::Text(ref text) => text.clone(),
            Self::Field {
                variable,
                is_local,
                width,
                pads_with_zeros,
                most_letters,
            } => {
                let text: String = values
                    .of(variable)
                    .chars()
                    .take(most_letters.unwrap_or(usize::MAX))
                    .collect();
                let padded = if pads_with_zeros {
                    format!("{text:0>width$}")
                } else {
                    format!("{text:>width$}")
                };
                if is_local {
                    values.digits.localize(&padded)
                } else {
                    padded
                }
            }
        }
    }
}

/// Reads what follows `%(name)`, as Python's `%` operator would.
fn parse_field<'a>(name: &str, after: &'a str) -> Result<(Piece, &'a str), String> {
    let plain = name.strip_prefix("local").unwrap_or(name);
    let Some(&(_, variable)) = VARIABLES.iter().find(|(known, _)| *known == plain) else {
        let known = VARIABLES.map(|(known, _)| known);
        let mend = nearest(plain, known)
            .map_or(format!("the variables are {}", known.join(", ")), |near| {
                format!("did you mean %({near})?")
            });
        return Err(format!("there is no variable %({name}); {mend}"));
    };
    let (layout, rest) = after.split_at(
        after
            .find(|c: char| !c.is_ascii_digit() && c != '.')
            .unwrap_or(after.len()),
    );
    let mend = || format!("write %({name})d, %({name})02d or %({name})s");
    let is_number = !rest.starts_with('s');
    let rest = rest.strip_prefix(['d', 'i', 's']).ok_or_else(mend)?;
    let number = |digits: &str| {
        format!("0{digits}")
            .parse::<u8>()
            .map(usize::from)
            .map_err(|_| mend())
    };
    let (width, precision) = match layout.split_once('.') {
        Some((width, precision)) => (number(width)?, Some(number(precision)?)),
        None => (number(layout)?, None),
    };
    let field = Piece::Field {
        variable,
        is_local: plain != name,
        width: precision.filter(|_| is_number).unwrap_or(width),
        pads_with_zeros: is_number && (layout.starts_with('0') || precision.is_some()),
        most_letters: precision.filter(|_| !is_number),
    };
    Ok((field, rest))
}

impl Values<'_> {
    fn of(&self, variable: Variable) -> String {
        let (date, names) = (self.date, self.months.get(self.date.month0() as usize));
        match variable {
            Variable::Counter => self.counter.to_string(),
            Variable::Year => date.year().to_string(),
            Variable::IsoYear => date.iso_week().year().to_string(),
            Variable::IsoWeek => date.iso_week().week().to_string(),
            Variable::Semester => date.month().div_ceil(6).to_string(),
            Variable::Quarter => date.quarter().to_string(),
            Variable::Month => date.month().to_string(),
            // The days before the year's first Monday are week 0.
            Variable::Week => {
                ((date.ordinal0() + 7 - date.weekday().num_days_from_monday()) / 7).to_string()
            }
            Variable::Php(letter) => php_date::letter(letter, date).unwrap_or_default(),
            Variable::MonthName => names.map(|(full, _)| full.clone()).unwrap_or_default(),
            Variable::ShortMonthName => names.map(|(_, short)| short.clone()).unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use rwb::wikitext::Language;

    use super::*;

    fn fill(pattern: &str) -> Result<String, String> {
        let (date, months) = (
            NaiveDate::from_ymd_opt(2021, 1, 3).unwrap(),
            [("January".into(), "Jan.".into())],
        );
        Ok(Pattern::parse(pattern)?.fill(&Values {
            date,
            counter: 7,
            months: &months,
            digits: Language::new("fa").unwrap().digits(),
        }))
    }

    #[test]
    fn every_variable_and_width() {
        assert_eq!(
            fill("%(year)d %(isoyear)d %(isoweek)d %(week)d %(semester)d %(quarter)s %(month)02d")
                .unwrap(),
            "2021 2020 53 0 1 1 01"
        );
        assert_eq!(
            fill("%(counter)3d|%(counter).3d|%(localcounter)s|%(localmonth)02d").unwrap(),
            "  7|007|۷|۰۱"
        );
        assert_eq!(
            fill("%(monthname)s %(monthname).3s %(monthnameshort)s").unwrap(),
            "January Jan Jan."
        );
    }

    #[test]
    fn every_letter_of_a_php_date() {
        let values = Values {
            date: NaiveDate::from_ymd_opt(2021, 1, 3).unwrap(),
            counter: 7,
            months: &[],
            digits: Digits::LATIN,
        };
        let fill =
            |format| Pattern::with_php_date("%Y/", format).map(|pattern| pattern.fill(&values));
        assert_eq!(
            fill(r"d D jS l N w z W F m M n t L o Y y \Y%%i%").unwrap(),
            "%Y/03 Sun 3rd Sunday 7 0 2 53 January 01 Jan 1 31 0 2020 2021 21 Y7%"
        );
        assert!(
            fill("Archive %%i")
                .unwrap_err()
                .starts_with("A means a time of day")
        );
    }

    #[test]
    fn a_percent_sign_is_literal() {
        assert_eq!(
            fill("{{a|100%}} 5%% %d 5%(or so) %").unwrap(),
            "{{a|100%}} 5% %d 5%(or so) %"
        );
    }

    #[test]
    fn a_slip_gets_its_mend() {
        assert_eq!(
            fill("%(couter)d").unwrap_err(),
            "there is no variable %(couter); did you mean %(counter)?"
        );
        assert!(
            fill("%(counter)")
                .unwrap_err()
                .starts_with("write %(counter)d")
        );
        assert!(fill("%(counter)99999d").is_err());
    }
}
