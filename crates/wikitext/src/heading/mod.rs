//! A heading begins a section of a page.

mod label;

use crate::scan::Node;
use crate::{Document, Span};

/// A heading is a line such as `== History ==`. [`Document::headings`] lists them.
#[derive(Clone, Copy, Debug)]
pub struct Heading<'a> {
    pub(crate) document: &'a Document<'a>,
    node: &'a Node,
}

impl<'a> Heading<'a> {
    /// Views `node`, which must be a heading of `document`.
    pub(crate) fn new(document: &'a Document<'a>, node: &'a Node) -> Self {
        Self { document, node }
    }

    /// Returns the span of the whole line, without its line break.
    pub fn span(self) -> Span {
        self.node.span.clone()
    }

    /// Returns the number of `=` on each side, from 1 to 6.
    pub fn level(self) -> usize {
        self.node.inner.start - self.node.span.start
    }

    /// Returns the wikitext between the equals signs, trimmed.
    pub fn text(self) -> &'a str {
        self.document.text[self.inner_span()].trim_ascii()
    }

    /// Returns the span of everything between the equals signs.
    pub(crate) fn inner_span(self) -> Span {
        self.node.inner.clone()
    }
}
