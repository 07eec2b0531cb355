//! A wiki's dates are made of its names for the months, its digits, and blanks. All of them are
//! read backwards, from the end of a text.
//!
//! The matcher calls the functions marked `#[inline]` for each format at each `(` of a page.

use std::cmp::Reverse;

use crate::{Digits, Language, MonthForm};

/// A vocabulary holds the names of months and the digits that one wiki's dates may use.
#[derive(Clone, Debug, Default)]
pub(super) struct Vocabulary {
    /// The longest names come first, since one month's name can end in another's.
    months: Vec<MonthName>,
    digits: Vec<Digits>,
}

impl Vocabulary {
    /// Adds the names of months and the digits of `language`.
    pub fn add_language(&mut self, language: Language) {
        for form in [MonthForm::Full, MonthForm::Genitive, MonthForm::Short] {
            for (month, name) in (1..).zip(language.months(form)) {
                if let Some(name) = MonthName::new(month, form, name) {
                    self.months.push(name);
                }
            }
        }
        self.sort_months();
        self.digits.push(language.digits());
    }

    /// Adds a name for a month, which wins over the same name for any other.
    pub fn add_preferred_month(&mut self, month: u32, form: MonthForm, name: &str) {
        if let Some(name) = MonthName::new(month, form, name) {
            self.months.insert(0, name);
            self.sort_months();
        }
    }

    /// Returns every name of a month, the longest first.
    pub fn months(&self) -> &[MonthName] {
        &self.months
    }

    /// Returns the month that `name` means where the format has a name in this `form`.
    ///
    /// In some languages one month's full name is another's short name or genitive.
    pub fn month_meant_by(&self, name: &MonthName, form: MonthForm) -> u32 {
        for other in &self.months {
            if other.form == form && other.backwards == name.backwards {
                return other.month;
            }
        }
        name.month
    }

    /// Splits `text` into what stands before its last number, and the value of that number.
    ///
    /// Returns `None` unless `text` ends in at least one digit and at most `max_digits`.
    #[inline]
    pub fn split_number<'t>(&self, text: &'t str, max_digits: usize) -> Option<(&'t str, u32)> {
        let mut start = text.len();
        let mut value = 0;
        let mut weight = 1;
        for (digits_read, (at, c)) in text.char_indices().rev().enumerate() {
            let Some(digit) = self.digit_value(c) else {
                break;
            };
            if digits_read == max_digits {
                return None;
            }
            start = at;
            value += digit * weight;
            weight *= 10;
        }
        if start == text.len() {
            return None;
        }
        Some((&text[..start], value))
    }

    /// Returns the value of `c`, if it is a digit in any of the wiki's scripts.
    fn digit_value(&self, c: char) -> Option<u32> {
        self.digits.iter().find_map(|digits| digits.value_of(c))
    }

    /// Puts the longest names first. Those of one length keep their order.
    fn sort_months(&mut self) {
        self.months
            .sort_by_key(|name| Reverse(name.backwards.len()));
    }
}

/// This is one name of one month.
#[derive(Clone, Debug)]
pub(super) struct MonthName {
    /// January is 1.
    month: u32,
    form: MonthForm,
    /// These are the name's letters from the last to the first, after [`fold`] and without a final
    /// full stop.
    backwards: Vec<char>,
}

impl MonthName {
    /// Prepares `name` for matching. An empty one is refused, since it would match anything.
    fn new(month: u32, form: MonthForm, name: &str) -> Option<Self> {
        let name = name.trim_matches(is_blank).trim_end_matches('.');
        if name.is_empty() {
            return None;
        }
        Some(Self {
            month,
            form,
            backwards: name.chars().rev().map(fold).collect(),
        })
    }

    /// Returns what stands before this name, if `text` ends with it in any case.
    #[inline]
    pub fn strip_from_end<'t>(&self, text: &'t str) -> Option<&'t str> {
        let mut letters = text.chars();
        for &wanted in &self.backwards {
            if fold(letters.next_back()?) != wanted {
                return None;
            }
        }
        Some(letters.as_str())
    }
}

/// Returns whether `c` is white space within a line, or an invisible mark that editors add and
/// lose unawares.
pub(super) fn is_blank(c: char) -> bool {
    let is_invisible = matches!(
        c,
        '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}'
    );
    (c.is_whitespace() && c != '\n') || is_invisible
}

/// Returns `text` without the blanks and the `&nbsp;` at its end.
#[inline]
pub(super) fn trim_end_blanks(text: &str) -> &str {
    let mut text = text.trim_end_matches(is_blank);
    while let Some(shorter) = text.strip_suffix("&nbsp;") {
        text = shorter.trim_end_matches(is_blank);
    }
    text
}

/// Returns one character for all that a date treats as the same: both cases of a letter, or the
/// kinds of space.
#[inline]
pub(super) fn fold(c: char) -> char {
    match c {
        // The capitals of these two letters do not lead back to them.
        'ı' => 'i',
        'ς' => 'σ',
        '\t' | '\u{A0}' => ' ',
        _ if c.is_ascii() => c.to_ascii_lowercase(),
        _ => c.to_lowercase().next().unwrap_or(c),
    }
}
