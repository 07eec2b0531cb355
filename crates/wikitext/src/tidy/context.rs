//! The context is all that a fix may look at.

use memchr::memmem;
use regex::Captures;

use super::{DeprecatedTemplate, Layout};
use crate::pattern::Pattern;
use crate::{Dialect, Document, Title};

/// A context holds one page as it is during one pass, scanned once for all the fixes.
pub(super) struct Context<'a> {
    pub dialect: &'a Dialect,
    pub title: &'a Title,
    pub text: &'a str,
    pub document: &'a Document<'a>,
    pub layout: Layout<'a>,
    pub deprecated_templates: &'a [DeprecatedTemplate],
}

impl<'a> Context<'a> {
    /// Returns each match of `pattern` that lies wholly in the prose.
    pub fn matches_in_prose(&self, pattern: &Pattern) -> impl Iterator<Item = Captures<'a>> {
        pattern
            .matches(self.text)
            .filter(|found| self.layout.is_prose(&found.get_match().range()))
    }

    /// Returns each position at which `needle` begins, anywhere in the text.
    pub fn positions_of(&self, needle: &str) -> impl Iterator<Item = usize> {
        memmem::find_iter(self.text.as_bytes(), needle)
    }
}
