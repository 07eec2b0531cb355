//! Users' patterns and replacements, which are written for Python's `re` or for PHP.
//!
//! A pattern is translated to Rust's syntax, and keeps the meaning that it has in Python: `{{` and
//! `[[]` are literal, `$` also matches before a last line break, and `\Z` does not.
//!
//! ```
//! use rwb_pycompat::pattern::{Pattern, Substitution};
//!
//! let pattern = Pattern::new(r"(?P<fruit>p\w+) tree", "i")?;
//! let swap = Substitution::new(pattern, r"tree of \g<fruit>s")?;
//! assert_eq!(swap.apply("A Pear tree.", &[])?, "A tree of Pears.");
//! # Ok::<(), rwb_pycompat::pattern::PatternError>(())
//! ```

mod error;
mod matcher;
mod matches;
mod replacement;
mod substitution;
#[cfg(test)]
mod tests;
mod translate;

use std::ops::Range;
use std::sync::Arc;

pub use self::error::PatternError;
use self::matcher::{Detail, Matcher, WHOLE_MATCH};
use self::matches::Matches;
pub use self::substitution::Substitution;
use self::translate::{GroupNames, Syntax};

/// A regular expression in Python's syntax and with Python's meaning. It is cheap to clone.
///
/// A search fails, for that text alone, if the pattern backtracks too far in it.
#[derive(Clone, Debug)]
pub struct Pattern {
    matcher: Arc<Matcher>,
}

impl Pattern {
    /// Compiles `source`. The `flags` are Python's letters: `i`, `m`, `s`, `x` and `a`.
    pub fn new(source: &str, flags: &str) -> Result<Self, PatternError> {
        Self::compile(source, flags, Syntax::Python)
    }

    /// Compiles a pattern as PHP writes it: `/source/flags`, with any delimiter.
    ///
    /// It matches characters and not bytes, with or without PHP's flag `u`.
    pub fn delimited(written: &str) -> Result<Self, PatternError> {
        let Some((source, flags)) = split_at_delimiters(written) else {
            let problem = "write it between delimiters, as in /colou?r/i";
            return Err(PatternError::invalid_pattern(written, problem));
        };
        Self::compile(source, flags.trim_end(), Syntax::Php)
    }

    /// Compiles the pattern that matches just `text`.
    pub fn literal(text: &str, flags: &str) -> Result<Self, PatternError> {
        Self::new(&Self::escape(text), flags)
    }

    /// Escapes `text`, so that it matches just itself as a part of a pattern.
    pub fn escape(text: &str) -> String {
        let mut escaped = String::with_capacity(text.len());
        for c in text.chars() {
            if !c.is_alphanumeric() {
                escaped.push('\\');
            }
            escaped.push(c);
        }
        escaped
    }

    /// Says whether the pattern matches anywhere in `text`.
    pub fn is_match(&self, text: &str) -> Result<bool, PatternError> {
        self.matcher.is_match(text)
    }

    /// Returns the byte ranges of the matches that Python's `finditer` gives.
    pub fn find_all(&self, text: &str) -> Result<Vec<Range<usize>>, PatternError> {
        let mut spans = Vec::new();
        let mut matches = self.matches(text, Detail::Span);
        while let Some(found) = matches.next_match()? {
            spans.push(found.span);
        }
        Ok(spans)
    }

    /// Returns the first group of each match, or the whole match if the pattern has no group.
    ///
    /// A match in which the first group takes no part is left out.
    pub fn first_groups<'t>(&self, text: &'t str) -> Result<Vec<&'t str>, PatternError> {
        let number = match self.group_names().count() {
            0 => WHOLE_MATCH,
            _ => 1,
        };
        let mut groups = Vec::new();
        let mut matches = self.matches(text, Detail::Groups);
        while let Some(found) = matches.next_match()? {
            if let Some(group) = found.group(number, text) {
                groups.push(group);
            }
        }
        Ok(groups)
    }

    fn compile(source: &str, flags: &str, syntax: Syntax) -> Result<Self, PatternError> {
        let matcher = Arc::new(Matcher::new(source, flags, syntax)?);
        Ok(Self { matcher })
    }

    fn matches<'a>(&'a self, text: &'a str, detail: Detail) -> Matches<'a> {
        Matches::new(&self.matcher, text, detail)
    }

    fn group_names(&self) -> &GroupNames {
        self.matcher.group_names()
    }
}

/// Splits `/source/flags` into the source and the flags.
fn split_at_delimiters(written: &str) -> Option<(&str, &str)> {
    let mut chars = written.trim_start().chars();
    let closing = match chars.next()? {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        opening if opening.is_alphanumeric() || opening == '\\' => return None,
        opening => opening,
    };
    chars.as_str().rsplit_once(closing)
}
