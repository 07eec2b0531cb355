//! What MediaWiki does in each content language, from the table that `tools/languages.php` makes.

use memchr::memmem;

use crate::Namespace;

const TABLE: &str = include_str!("../data/languages.tsv");

/// One of MediaWiki's content languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Language {
    /// The table's rows for this language.
    rows: &'static str,
}

/// The forms that a month's name takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonthForm {
    /// `March`, `март`.
    Full,
    /// The form beside a day's number: `March`, `марта`.
    Genitive,
    /// `Mar`, `мар`.
    Short,
}

impl Language {
    /// The language with this MediaWiki code, in any case.
    pub fn new(code: &str) -> Option<Self> {
        let marker = format!("\n{}\t", code.to_ascii_lowercase());
        let rows = &TABLE[memmem::find(TABLE.as_bytes(), marker.as_bytes())? + 1..];
        let length = rows
            .split_inclusive('\n')
            .take_while(|row| row.starts_with(&marker[1..]))
            .map(str::len)
            .sum();
        Some(Self {
            rows: &rows[..length],
        })
    }

    /// English, which every other language falls back to.
    pub fn english() -> Self {
        Self::new("en").unwrap_or(Self { rows: "" })
    }

    /// The code of every language.
    pub fn codes() -> impl Iterator<Item = &'static str> {
        TABLE
            .lines()
            .filter_map(|row| Some(row.split_once("\tfallback")?.0))
    }

    /// The language's code.
    pub fn code(self) -> &'static str {
        self.rows.split('\t').next().unwrap_or_default()
    }

    /// The codes of the languages that stand in for this one, nearest first.
    pub fn fallbacks(self) -> impl Iterator<Item = &'static str> {
        self.values("fallback")
    }

    /// The digits that the language writes.
    pub fn digits(self) -> Digits {
        let mut digits = Digits::LATIN;
        for (slot, digit) in digits
            .0
            .iter_mut()
            .zip(self.values("digits").flat_map(str::chars))
        {
            *slot = digit;
        }
        digits
    }

    /// The twelve months' names.
    pub fn months(self, form: MonthForm) -> impl Iterator<Item = &'static str> {
        self.values(match form {
            MonthForm::Full => "months",
            MonthForm::Genitive => "months-genitive",
            MonthForm::Short => "months-short",
        })
    }

    /// The name of a built-in namespace, but for the project's, which each wiki names itself.
    pub fn namespace_name(self, namespace: Namespace) -> Option<&'static str> {
        let name = self
            .values("namespaces")
            .nth(namespace.id().try_into().ok()?)?;
        (!name.is_empty() || namespace == Namespace::MAIN).then_some(name)
    }

    /// The other names that the language has for namespaces.
    pub fn namespace_aliases(self) -> impl Iterator<Item = (Namespace, &'static str)> {
        let entries = self
            .values("namespace-aliases")
            .filter_map(|entry| entry.split_once('='));
        entries.filter_map(|(id, alias)| Some((Namespace::new(id.parse().ok()?), alias)))
    }

    pub(crate) fn values(self, key: &str) -> impl Iterator<Item = &'static str> + use<> {
        self.row(key)
            .or_else(|| Self::english().row(key))
            .into_iter()
            .flatten()
    }

    /// The ids of the magic words that the table holds.
    pub(crate) fn magic_word_ids() -> impl Iterator<Item = &'static str> {
        Self::english()
            .rows
            .lines()
            .filter_map(|row| row.split('\t').nth(1)?.strip_prefix("word-"))
    }

    fn row(self, key: &str) -> Option<std::str::Split<'static, char>> {
        self.rows.lines().find_map(|row| {
            let mut cells = row.split('\t');
            (cells.nth(1)? == key).then_some(cells)
        })
    }
}

/// A script's ten digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits([char; 10]);

impl Digits {
    /// `0` to `9`.
    pub const LATIN: Self = Self(['0', '1', '2', '3', '4', '5', '6', '7', '8', '9']);

    /// `text` with its Latin digits written in this script.
    pub fn localize(self, text: &str) -> String {
        text.chars()
            .map(|c| c.to_digit(10).map_or(c, |value| self.0[value as usize]))
            .collect()
    }

    /// `text` with this script's digits written as Latin ones.
    pub fn latinize(self, text: &str) -> String {
        text.chars()
            .map(|c| {
                self.value(c)
                    .and_then(|value| char::from_digit(value, 10))
                    .unwrap_or(c)
            })
            .collect()
    }

    /// The value of a digit of this script, or of a Latin one.
    pub(crate) fn value(self, c: char) -> Option<u32> {
        if c.is_ascii() {
            c.to_digit(10)
        } else {
            (0..)
                .zip(self.0)
                .find(|&(_, digit)| digit == c)
                .map(|(n, _)| n)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_language_has_its_own_rows_and_englishs_for_the_rest() {
        let german = Language::new("DE").unwrap();
        assert_eq!(german.code(), "de");
        assert_eq!(german.months(MonthForm::Full).nth(2), Some("März"));
        assert_eq!(german.digits(), Digits::LATIN);
        assert_eq!(
            Language::new("de-at").unwrap().fallbacks().next(),
            Some("de")
        );
        assert_eq!(Language::new("d"), None);
    }

    #[test]
    fn digits_convert_both_ways() {
        let persian = Language::new("fa").unwrap().digits();
        assert_eq!(persian.localize("v 2019"), "v ۲۰۱۹");
        assert_eq!(persian.latinize("v ۲۰19"), "v 2019");
    }
}
