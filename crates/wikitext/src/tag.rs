//! Tags whose content the page's own markup does not reach into.

use crate::scan::Node;
use crate::{Document, Span};

/// The usual tags that render their content as wikitext.
const WIKITEXT_TAGS: [&str; 5] = ["ref", "references", "poem", "gallery", "indicator"];

/// An extension tag or `<includeonly>`, with its content.
#[derive(Clone, Copy, Debug)]
pub struct Tag<'a> {
    pub(crate) document: &'a Document<'a>,
    pub(crate) node: &'a Node,
}

impl<'a> Tag<'a> {
    /// From the opening tag to the end of the closing one.
    pub fn span(self) -> Span {
        self.node.span.clone()
    }

    /// Whether the tag has this name, in any case.
    pub fn is(self, name: &str) -> bool {
        let written = &self.document.text[self.node.span.start + 1..self.node.inner.start];
        let mut words = written.split(|c: char| c.is_whitespace() || c == '/' || c == '>');
        words
            .next()
            .is_some_and(|written| written.eq_ignore_ascii_case(name))
    }

    /// What lies between the tags; empty for `<tag/>`.
    pub fn content_span(self) -> Span {
        self.node.inner.clone()
    }

    /// Scans the content as wikitext, as `<ref>` does.
    pub fn scan_content(self) -> Document<'a> {
        Document::new(
            self.document.dialect,
            self.document.text,
            self.content_span(),
        )
    }
}

impl<'a> Document<'a> {
    /// This document, then one for the content of each tag that is rendered as wikitext, at any depth.
    pub fn with_rendered_tags(self) -> Vec<Document<'a>> {
        let (mut documents, mut next) = (vec![self], 0);
        while let Some(document) = documents.get(next) {
            let rendered = document
                .tags()
                .filter(|tag| WIKITEXT_TAGS.iter().any(|name| tag.is(name)));
            let inner: Vec<_> = rendered
                .map(|tag| Self::new(document.dialect, document.text, tag.content_span()))
                .collect();
            documents.extend(inner);
            next += 1;
        }
        documents
    }
}
