//! Section headings.

use crate::scan::Node;
use crate::{Document, Span};

/// The heading of a section.
#[derive(Clone, Copy, Debug)]
pub struct Heading<'a> {
    pub(crate) document: &'a Document<'a>,
    pub(crate) node: &'a Node,
}

impl<'a> Heading<'a> {
    /// The whole line, without its line break.
    pub fn span(self) -> Span {
        self.node.span.clone()
    }

    /// From 1 to 6: the number of `=` on each side.
    pub fn level(self) -> usize {
        self.node.inner.start - self.node.span.start
    }

    /// The wikitext between the marks, trimmed.
    pub fn text(self) -> &'a str {
        self.document.text[self.node.inner.clone()].trim_ascii()
    }
}
