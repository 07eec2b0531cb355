//! An extension tag has content that the page's own markup does not reach into.

use crate::scan::Node;
use crate::{Document, Span};

/// These are the usual tags that render their content as wikitext.
const WIKITEXT_TAGS: [&str; 5] = ["ref", "references", "poem", "gallery", "indicator"];

/// A `Tag` is an extension tag or an `<includeonly>`, with its content. [`Document::tags`] lists
/// them.
#[derive(Clone, Copy, Debug)]
pub struct Tag<'a> {
    document: &'a Document<'a>,
    pub(crate) node: &'a Node,
}

impl<'a> Tag<'a> {
    /// Views `node`, which must be an extension tag or an `<includeonly>` of `document`.
    pub(crate) fn new(document: &'a Document<'a>, node: &'a Node) -> Self {
        Self { document, node }
    }

    /// Returns the span from the start of the opening tag to the end of the closing one.
    pub fn span(self) -> Span {
        self.node.span.clone()
    }

    /// Returns whether the tag has this name, in any case.
    pub fn is(self, name: &str) -> bool {
        let opening = &self.document.text[self.node.span.start + 1..self.node.inner.start];
        let name_end = opening.find(|c: char| c.is_whitespace() || c == '/' || c == '>');
        opening[..name_end.unwrap_or(opening.len())].eq_ignore_ascii_case(name)
    }

    /// Returns the span between the opening and the closing tag. It is empty for `<tag/>`.
    pub fn content_span(self) -> Span {
        self.node.inner.clone()
    }

    /// Scans the content as wikitext, which is how the wiki reads that of a `<ref>`.
    pub fn scan_content(self) -> Document<'a> {
        self.document.scan_range(self.content_span())
    }

    /// Returns whether the wiki renders the content as wikitext.
    fn holds_wikitext(self) -> bool {
        WIKITEXT_TAGS.iter().any(|name| self.is(name))
    }
}

impl<'a> Document<'a> {
    /// Returns this document, and then one for the content of each tag that the wiki renders as
    /// wikitext, such as `<ref>` and `<gallery>`, at any depth.
    pub fn with_rendered_tags(self) -> Vec<Document<'a>> {
        let mut documents = vec![self];
        let mut next = 0;
        while let Some(document) = documents.get(next) {
            let contents: Vec<_> = document
                .tags()
                .filter(|tag| tag.holds_wikitext())
                .map(|tag| document.scan_range(tag.content_span()))
                .collect();
            documents.extend(contents);
            next += 1;
        }
        documents
    }
}
