//! Users' patterns, which are written for Python's `re`, with errors that say how much they end.

use std::borrow::Cow;

use rwb_pycompat::pattern as python;
use rwb_wikitext::Span;

use crate::error::{Result, from_pattern};

/// A regular expression in Python's syntax and with Python's meaning.
///
/// ```
/// use rwb_core::{Pattern, Substitution};
///
/// let tree = Pattern::new(r"(?P<fruit>p\w+) tree", "i")?;
/// let swap = Substitution::new(tree, r"tree of \g<fruit>s")?;
/// assert_eq!(swap.apply("A Pear tree.", &[])?, "A tree of Pears.");
/// # Ok::<(), rwb_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pattern(python::Pattern);

/// A pattern, and what to put in the place of each match.
#[derive(Clone, Debug)]
pub struct Substitution {
    pattern: Pattern,
    inner: python::Substitution,
}

impl Pattern {
    /// Compiles `source`. `flags` are Python's letters: `i`, `m`, `s`, `x` and `a`.
    pub fn new(source: &str, flags: &str) -> Result<Self> {
        let pattern = python::Pattern::new(source, flags).map_err(from_pattern)?;
        Ok(Self(pattern))
    }

    /// Compiles a pattern as PHP writes it: `/source/flags`, with any delimiter. It is always
    /// about characters, and never about bytes.
    pub fn delimited(written: &str) -> Result<Self> {
        let pattern = python::Pattern::delimited(written).map_err(from_pattern)?;
        Ok(Self(pattern))
    }

    /// The pattern that matches just `text`.
    pub fn literal(text: &str, flags: &str) -> Result<Self> {
        Self::new(&Self::escape(text), flags)
    }

    /// `text` as a part of a pattern that matches just that.
    pub fn escape(text: &str) -> String {
        python::Pattern::escape(text)
    }

    /// Whether it matches anywhere in `text`. It fails, for that page alone, if it backtracks
    /// too far.
    pub fn is_match(&self, text: &str) -> Result<bool> {
        self.0.is_match(text).map_err(from_pattern)
    }

    /// The matches that Python's `finditer` gives.
    pub fn find_all(&self, text: &str) -> Result<Vec<Span>> {
        self.0.find_all(text).map_err(from_pattern)
    }

    /// The first group of each match, or the whole match if the pattern has no group.
    pub fn first_groups<'t>(&self, text: &'t str) -> Result<Vec<&'t str>> {
        self.0.first_groups(text).map_err(from_pattern)
    }
}

impl Substitution {
    /// Reads `template` as Python's `re.sub` does: `\1` and `\g<name>` stand for groups and `\n`
    /// for a line break. `$1` is just that.
    pub fn new(pattern: Pattern, template: &str) -> Result<Self> {
        let inner = python::Substitution::new(pattern.0.clone(), template).map_err(from_pattern)?;
        Ok(Self { pattern, inner })
    }

    /// Reads `template` as PHP does: `$1`, `${1}` and `\1` stand for groups, and `\$` and `\\`
    /// for their last character.
    pub fn with_dollars(pattern: Pattern, template: &str) -> Result<Self> {
        let inner = python::Substitution::with_dollars(pattern.0.clone(), template)
            .map_err(from_pattern)?;
        Ok(Self { pattern, inner })
    }

    /// Puts just `text` in the place of each match.
    pub fn literal(pattern: Pattern, text: &str) -> Self {
        let inner = python::Substitution::literal(pattern.0.clone(), text);
        Self { pattern, inner }
    }

    /// The pattern.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// `text` with every match replaced, but for those that begin in one of the `spared` spans.
    pub fn apply<'t>(&self, text: &'t str, spared: &[Span]) -> Result<Cow<'t, str>> {
        self.inner.apply(text, spared).map_err(from_pattern)
    }
}
