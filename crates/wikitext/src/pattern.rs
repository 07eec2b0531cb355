//! The crate's own regular expressions are compiled on first use.

use std::sync::OnceLock;

use regex::{Captures, Regex};

/// A pattern is a regular expression that is kept in a `static`.
///
/// One that does not compile matches nothing, so that no use of it can panic. The tests run every
/// pattern, and would notice.
pub(crate) struct Pattern {
    source: &'static str,
    compiled: OnceLock<Option<Regex>>,
}

impl Pattern {
    /// Creates a pattern without compiling it yet.
    pub const fn new(source: &'static str) -> Self {
        Self {
            source,
            compiled: OnceLock::new(),
        }
    }

    /// Returns the compiled expression.
    pub fn regex(&self) -> Option<&Regex> {
        let compiled = self.compiled.get_or_init(|| Regex::new(self.source).ok());
        compiled.as_ref()
    }

    /// Returns each match in `text`, with its groups.
    pub fn matches<'t>(&self, text: &'t str) -> impl Iterator<Item = Captures<'t>> {
        let matches = self.regex().map(|regex| regex.captures_iter(text));
        matches.into_iter().flatten()
    }
}
