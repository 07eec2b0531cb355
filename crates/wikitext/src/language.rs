//! This module tells what MediaWiki does in each content language.
//!
//! The facts come from `data/languages.tsv`, which `tools/languages.php` makes. Each row of that
//! table has a language's code, a key and any number of values, with tabs between them. A
//! language's rows stand together, and where it lacks one, that of English applies.

use std::str::Split;

use memchr::memmem;

use crate::{Digits, Namespace};

/// This is the whole table. Its first line is a comment, so a line break precedes every row.
const TABLE: &str = include_str!("../data/languages.tsv");

/// A `Language` is one of MediaWiki's content languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Language {
    /// These are the table's rows for this language.
    rows: &'static str,
}

/// A `MonthForm` is one of the forms that a month's name takes in dates.
///
/// ```
/// use rwb_wikitext::{Language, MonthForm};
///
/// let russian = Language::new("ru").unwrap();
/// assert_eq!(russian.months(MonthForm::Genitive).nth(2), Some("марта"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonthForm {
    /// The full name stands on its own: `March`, `март`.
    Full,
    /// The genitive stands beside the number of a day: `March`, `марта`.
    Genitive,
    /// The short name is an abbreviation: `Mar`, `мар`.
    Short,
}

impl Language {
    /// Returns the language with this MediaWiki code, in any case.
    pub fn new(code: &str) -> Option<Self> {
        let needle = format!("\n{}\t", code.to_ascii_lowercase());
        let start = memmem::find(TABLE.as_bytes(), needle.as_bytes())? + 1;
        let row_prefix = &needle[1..];
        let mut end = start;
        for row in TABLE[start..].split_inclusive('\n') {
            if !row.starts_with(row_prefix) {
                break;
            }
            end += row.len();
        }
        let rows = &TABLE[start..end];
        Some(Self { rows })
    }

    /// Returns English, which every other language falls back to.
    pub fn english() -> Self {
        Self::new("en").unwrap_or(Self { rows: "" })
    }

    /// Returns the code of every language.
    pub fn codes() -> impl Iterator<Item = &'static str> {
        // Every language has exactly one row with this key.
        TABLE
            .lines()
            .filter_map(|row| row.split_once("\tfallback"))
            .map(|(code, _fallbacks)| code)
    }

    /// Returns the language's code.
    pub fn code(self) -> &'static str {
        self.rows.split('\t').next().unwrap_or_default()
    }

    /// Returns the codes of the languages that stand in where this one lacks a message, the nearest
    /// first. Austrian German, `de-at`, falls back to `de` first.
    pub fn fallbacks(self) -> impl Iterator<Item = &'static str> {
        self.values("fallback")
    }

    /// Returns the digits in which the language writes numbers.
    pub fn digits(self) -> Digits {
        Digits::new(self.values("digits").flat_map(str::chars))
    }

    /// Returns the names of the twelve months in this form, from January on.
    pub fn months(self, form: MonthForm) -> impl Iterator<Item = &'static str> {
        let key = match form {
            MonthForm::Full => "months",
            MonthForm::Genitive => "months-genitive",
            MonthForm::Short => "months-short",
        };
        self.values(key)
    }

    /// Returns the language's name for a built-in namespace. There is none for the project
    /// namespace, which each wiki names itself.
    pub fn namespace_name(self, namespace: Namespace) -> Option<&'static str> {
        let index = usize::try_from(namespace.id()).ok()?;
        let name = self.values("namespaces").nth(index)?;
        if name.is_empty() && namespace != Namespace::MAIN {
            return None;
        }
        Some(name)
    }

    /// Returns the other names that the language has for namespaces, such as `Bild` for the file
    /// namespace in German.
    pub fn namespace_aliases(self) -> impl Iterator<Item = (Namespace, &'static str)> {
        self.values("namespace-aliases").filter_map(|entry| {
            let (id, alias) = entry.split_once('=')?;
            Some((Namespace::new(id.parse().ok()?), alias))
        })
    }

    /// Returns the capital of `i`.
    pub(crate) fn capital_i(self) -> char {
        let mut letters = self.values("capital-i").flat_map(str::chars);
        letters.next().unwrap_or('I')
    }

    /// Returns the PHP pattern for the letters that become part of a link that they follow.
    pub(crate) fn link_trail(self) -> String {
        self.values("link-trail").collect()
    }

    /// Returns the formats of a date with a time, each written as `style=format`.
    pub(crate) fn date_formats(self) -> impl Iterator<Item = &'static str> {
        self.values("formats")
    }

    /// Returns what signatures in this language write for `UTC`.
    pub(crate) fn utc_labels(self) -> impl Iterator<Item = &'static str> {
        self.values("utc")
    }

    /// Returns the spellings of the magic word with this id.
    pub(crate) fn magic_word(self, id: &str) -> impl Iterator<Item = &'static str> {
        self.values(&format!("word-{id}"))
    }

    /// Returns the ids of the magic words that the table holds.
    pub(crate) fn magic_word_ids() -> impl Iterator<Item = &'static str> {
        Self::english().rows.lines().filter_map(|row| {
            let key = row.split('\t').nth(1)?;
            key.strip_prefix("word-")
        })
    }

    /// Returns the values of the language's row with this key, or else those of English.
    fn values(self, key: &str) -> impl Iterator<Item = &'static str> + use<> {
        let values = self
            .own_values(key)
            .or_else(|| Self::english().own_values(key));
        values.into_iter().flatten()
    }

    /// Returns the values of the language's row with this key, if it has that row.
    fn own_values(self, key: &str) -> Option<Split<'static, char>> {
        for row in self.rows.lines() {
            let mut cells = row.split('\t');
            if cells.nth(1) == Some(key) {
                return Some(cells);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_language_has_its_own_rows_and_those_of_english_for_the_rest() {
        let german = Language::new("DE").unwrap();
        assert_eq!(german.code(), "de");
        assert_eq!(german.months(MonthForm::Full).nth(2), Some("März"));
        assert_eq!(german.digits(), Digits::LATIN);

        let austrian = Language::new("de-at").unwrap();
        assert_eq!(austrian.fallbacks().next(), Some("de"));
        assert_eq!(Language::new("d"), None);
    }
}
