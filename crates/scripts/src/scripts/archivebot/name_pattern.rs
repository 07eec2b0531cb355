//! This module reads and fills in archive names and headers with variables, such as `%(year)d`.

use std::collections::BTreeSet;

use chrono::{Datelike, NaiveDate};
use rwb::Pattern;

use super::php_date;
use super::variables::{Locale, Values, Variable};

/// A `NamePattern` is an archive's name or header, with its variables not yet filled in.
#[derive(Clone, Debug)]
pub(super) struct NamePattern(Vec<Piece>);

/// A piece is one part of a [`NamePattern`].
#[derive(Clone, Debug)]
enum Piece {
    Text(String),
    Field(Field),
}

/// A field is a variable with the way in which its value is written.
#[derive(Clone, Debug)]
struct Field {
    variable: Variable,
    /// This is true if numbers are written in the digits of the wiki's language.
    has_local_digits: bool,
    /// A shorter value is padded on the left, up to this many characters.
    width: usize,
    pads_with_zeros: bool,
    /// A longer value is cut off after this many characters.
    max_length: Option<usize>,
}

impl NamePattern {
    /// Reads a pattern of MiszaBot's settings. A `%` that begins no variable stands for itself, and
    /// `%%` stands for one too. The error is advice on what to write instead.
    pub fn parse(pattern: &str) -> Result<Self, String> {
        let mut pieces = Vec::new();
        let mut rest = pattern;
        while let Some((text, after_percent)) = rest.split_once('%') {
            pieces.push(Piece::Text(text.to_owned()));
            if let Some((name, after_name)) = split_variable_name(after_percent) {
                let (field, after_field) = Field::parse(name, after_name)?;
                pieces.push(Piece::Field(field));
                rest = after_field;
            } else {
                pieces.push(Piece::Text("%".to_owned()));
                rest = after_percent.strip_prefix('%').unwrap_or(after_percent);
            }
        }
        pieces.push(Piece::Text(rest.to_owned()));
        Ok(Self(pieces))
    }

    /// Returns a pattern that has no variables, whatever `text` holds.
    pub fn literal(text: &str) -> Self {
        Self(vec![Piece::Text(text.to_owned())])
    }

    /// Reads a name of ClueBot III's settings: `prefix`, and then a format for PHP's `date()` in
    /// which `%%i` is the counter. The error is advice on what to write instead.
    pub fn with_php_date(prefix: &str, format: &str) -> Result<Self, String> {
        let mut pieces = vec![Piece::Text(prefix.to_owned())];
        let mut letters = format.chars();
        while let Some(letter) = letters.next() {
            if letter == '%'
                && let Some(rest) = letters.as_str().strip_prefix("%i")
            {
                pieces.push(Piece::Field(Field::plain(Variable::Counter)));
                letters = rest.chars();
            } else if letter == '\\' {
                if let Some(escaped) = letters.next() {
                    pieces.push(Piece::Text(escaped.into()));
                }
            } else if php_date::is_time_of_day(letter) {
                return Err(format!(
                    "{letter} means a time of day; \
                     write \\{letter}, or move words to |archiveprefix"
                ));
            } else if php_date::is_part_of_date(letter) {
                pieces.push(Piece::Field(Field::plain(Variable::Php(letter))));
            } else {
                pieces.push(Piece::Text(letter.into()));
            }
        }
        Ok(Self(pieces))
    }

    pub fn has_counter(&self) -> bool {
        self.fields()
            .any(|field| field.variable == Variable::Counter)
    }

    pub fn has_date(&self) -> bool {
        self.fields()
            .any(|field| field.variable != Variable::Counter)
    }

    /// Returns the last day before `day` on which the name may be another, if there is one.
    pub fn previous_change(&self, day: NaiveDate) -> Option<NaiveDate> {
        let mut fields = self.fields();
        if fields.any(|field| field.variable.changes_within_a_month()) {
            day.pred_opt()
        } else if self.has_date() {
            day.with_day(1)?.pred_opt()
        } else {
            None
        }
    }

    pub fn fill(&self, values: &Values<'_>) -> String {
        let mut filled = String::new();
        for piece in &self.0 {
            match piece {
                Piece::Text(text) => filled.push_str(text),
                Piece::Field(field) => filled.push_str(&field.fill(values)),
            }
        }
        filled
    }

    /// Returns the name with `placeholder` for each variable.
    pub fn with_placeholders(&self, placeholder: char) -> String {
        let mut name = String::new();
        for piece in &self.0 {
            match piece {
                Piece::Text(text) => name.push_str(text),
                Piece::Field(_) => name.push(placeholder),
            }
        }
        name
    }

    /// Returns, for each variable in turn, a Python pattern that matches any of its values.
    pub fn value_patterns(&self, locale: &Locale) -> Vec<String> {
        self.fields()
            .map(|field| field.value_pattern(locale))
            .collect()
    }

    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Field(field) => Some(field),
            Piece::Text(_) => None,
        })
    }
}

/// Splits a text that begins with `(name)` into the name and what follows the brackets.
fn split_variable_name(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.strip_prefix('(')?.split_once(')')?;
    let is_name = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_name.then_some((name, rest))
}

impl Field {
    /// Returns a field that writes the variable's value as it is.
    fn plain(variable: Variable) -> Self {
        Self {
            variable,
            has_local_digits: false,
            width: 0,
            pads_with_zeros: false,
            max_length: None,
        }
    }

    /// Reads the layout that `text` begins with, such as the `02d` of `%(month)02d`, as Python's
    /// `%` operator would. It returns the field and the rest of the text.
    fn parse<'a>(name: &str, text: &'a str) -> Result<(Self, &'a str), String> {
        let variable = Variable::named(name.strip_prefix("local").unwrap_or(name))
            .map_err(|advice| format!("there is no variable %({name}); {advice}"))?;
        let mut field = Self::plain(variable);
        field.has_local_digits = name.starts_with("local");

        let from_conversion = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let sizes = &text[..text.len() - from_conversion.len()];
        let is_number = !from_conversion.starts_with('s');
        if let Some(rest) = from_conversion.strip_prefix(['d', 'i', 's'])
            && let Some(field) = field.with_sizes(sizes, is_number)
        {
            return Ok((field, rest));
        }
        Err(format!("write %({name})d, %({name})02d or %({name})s"))
    }

    /// Applies a width and a precision, such as `02` or `.3`, unless they cannot be read.
    fn with_sizes(mut self, sizes: &str, is_number: bool) -> Option<Self> {
        self.pads_with_zeros = is_number && sizes.starts_with('0');
        let Some((width, precision)) = sizes.split_once('.') else {
            self.width = parse_size(sizes)?;
            return Some(self);
        };
        self.width = parse_size(width)?;
        let precision = parse_size(precision)?;
        if is_number {
            self.width = precision;
            self.pads_with_zeros = true;
        } else {
            self.max_length = Some(precision);
        }
        Some(self)
    }

    fn fill(&self, values: &Values<'_>) -> String {
        let mut text = self.variable.value(values);
        if let Some(max_length) = self.max_length {
            text = text.chars().take(max_length).collect();
        }
        let width = self.width;
        let padded = if self.pads_with_zeros {
            format!("{text:0>width$}")
        } else {
            format!("{text:>width$}")
        };
        if self.has_local_digits {
            values.locale.digits.localize(&padded)
        } else {
            padded
        }
    }

    /// Returns a Python pattern for any number, or else for each word that the field is in a year.
    fn value_pattern(&self, locale: &Locale) -> String {
        let mut words = BTreeSet::new();
        for day in NaiveDate::default().iter_days().take(365) {
            let values = Values {
                day,
                counter: 1,
                locale,
            };
            words.insert(self.fill(&values));
        }
        let is_number = words
            .iter()
            .all(|word| word.trim().chars().all(char::is_numeric));
        if is_number {
            return r" ?\d+".to_owned();
        }
        let escaped: Vec<String> = words.iter().map(|word| Pattern::escape(word)).collect();
        format!("(?:{})", escaped.join("|"))
    }
}

/// Reads a width or a precision, which is at most 255. No digits mean 0.
fn parse_size(digits: &str) -> Option<usize> {
    if digits.is_empty() {
        return Some(0);
    }
    digits.parse::<u8>().ok().map(usize::from)
}

#[cfg(test)]
mod tests {
    use rwb::wikitext::Language;

    use super::*;

    fn fill_on(pattern: &NamePattern, day: NaiveDate) -> String {
        let locale = Locale {
            month_names: vec!["January".into()],
            short_month_names: vec!["Jan.".into()],
            digits: Language::new("fa").unwrap().digits(),
        };
        pattern.fill(&Values {
            day,
            counter: 7,
            locale: &locale,
        })
    }

    fn day(written: &str) -> NaiveDate {
        written.parse().unwrap()
    }

    fn fill(pattern: &str) -> Result<String, String> {
        Ok(fill_on(&NamePattern::parse(pattern)?, day("2021-01-03")))
    }

    fn fill_php(format: &str) -> Result<String, String> {
        let pattern = NamePattern::with_php_date("%Y/", format)?;
        Ok(fill_on(&pattern, day("2021-01-03")))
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
        assert_eq!(
            fill_php(r"d D jS l N w z W F m M n t L o Y y \Y%%i%").unwrap(),
            "%Y/03 Sun 3rd Sunday 7 0 2 53 January 01 Jan 1 31 0 2020 2021 21 Y7%"
        );
        let error = fill_php("Archive %%i").unwrap_err();
        assert!(error.starts_with("A means a time of day"));
    }

    #[test]
    fn a_percent_sign_is_literal() {
        assert_eq!(
            fill("{{a|100%}} 5%% %d 5%(or so) %").unwrap(),
            "{{a|100%}} 5% %d 5%(or so) %"
        );
    }

    #[test]
    fn a_mistake_gets_advice() {
        assert_eq!(
            fill("%(couter)d").unwrap_err(),
            "there is no variable %(couter); did you mean %(counter)?"
        );
        let error = fill("%(counter)").unwrap_err();
        assert!(error.starts_with("write %(counter)d"));
        assert!(fill("%(counter)99999d").is_err());
    }

    #[test]
    fn no_change_of_name_is_passed_over() {
        for letter in "dDjSlNwzWFmMntLoYy".chars() {
            let pattern = NamePattern::with_php_date("", &letter.to_string()).unwrap();
            // ISO's year 2020 ends on 3 January 2021.
            for last in [day("2021-01-31"), day("2020-02-29")] {
                let change = pattern.previous_change(last).unwrap();
                for passed_over in change.iter_days().skip(1).take_while(|day| *day < last) {
                    let name = fill_on(&pattern, passed_over);
                    assert_eq!(name, fill_on(&pattern, last), "{letter} on {passed_over}");
                }
            }
        }
        let undated = NamePattern::with_php_date("", "%%i").unwrap();
        assert_eq!(undated.previous_change(day("2021-01-31")), None);
    }
}
