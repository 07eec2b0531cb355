//! A fix may change white space and characters only where they mean nothing but themselves. The
//! layout of a page tells where that is.

use memchr::{memchr_iter, memmem};

use super::lines::{Line, split_lines};
use crate::span::{any_contains, any_overlaps, merge};
use crate::{Document, Kind, Link, Span};

/// A layout tells the prose of one page from its markup.
pub(super) struct Layout<'a> {
    document: &'a Document<'a>,
    pub lines: Vec<Line>,
    /// These links stand in no template, heading or conversion, so a fix may change them.
    pub links: Vec<Link<'a>>,
    /// These spans cover everything that is not prose. They are in order and do not overlap.
    markup: Vec<Span>,
}

impl<'a> Layout<'a> {
    /// Works out the layout of `document`.
    pub fn new(document: &'a Document<'a>) -> Self {
        let outermost = document.outermost_nodes();
        let lines = split_lines(document, &outermost);

        let mut markup: Vec<Span> = outermost.iter().map(|node| node.span.clone()).collect();
        for line in &lines {
            if !line.is_prose {
                markup.push(line.span.clone());
            }
        }
        Self {
            document,
            lines,
            links: changeable_links(document),
            markup: with_tags_and_urls(document.text(), merge(markup)),
        }
    }

    /// Returns whether all of `span` is prose.
    pub fn is_prose(&self, span: &Span) -> bool {
        !any_overlaps(&self.markup, span)
    }

    /// Returns the line that holds the byte `at`.
    pub fn line_at(&self, at: usize) -> Option<&Line> {
        let index = self.lines.partition_point(|line| line.span.end < at);
        self.lines.get(index)
    }

    /// Returns whether none of the scanner's constructs begins in `span` or covers its start.
    pub fn is_outside_constructs(&self, span: &Span) -> bool {
        if !self.document.nodes_within(span).is_empty() {
            return false;
        }
        let Some(line) = self.line_at(span.start) else {
            return false;
        };
        let earlier = self.document.nodes_within(&(line.span.start..span.start));
        earlier.iter().all(|node| node.span.end <= span.start)
    }
}

/// Returns the links that stand in no template, heading or conversion.
fn changeable_links<'a>(document: &'a Document<'a>) -> Vec<Link<'a>> {
    let conversions = document.nodes_of(Kind::Conversion);
    let conversions = merge(conversions.map(|node| node.span.clone()).collect());
    document
        .links()
        .filter(|link| !link.node.is_nested && !any_overlaps(&conversions, &link.node.span))
        .collect()
}

/// Adds to `markup` the HTML tags and the URLs that begin outside it.
fn with_tags_and_urls(text: &str, mut markup: Vec<Span>) -> Vec<Span> {
    let bytes = text.as_bytes();
    let tag_starts = memchr_iter(b'<', bytes);
    let url_starts = memmem::find_iter(bytes, "//").chain(memmem::find_iter(bytes, "mailto:"));
    let tags = spans_from(tag_starts, &markup, |start| html_tag_span(text, start));
    let urls = spans_from(url_starts, &markup, |start| url_span(text, start));
    markup.extend(tags.into_iter().chain(urls));
    merge(markup)
}

/// Returns the span that `span_at` gives for each of `starts` outside `markup`. A start inside the
/// span before it is skipped, so that no byte is read twice.
fn spans_from(
    starts: impl Iterator<Item = usize>,
    markup: &[Span],
    span_at: impl Fn(usize) -> Span,
) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    for start in starts {
        let is_in_last = spans.last().is_some_and(|last| last.contains(&start));
        if !is_in_last && !any_contains(markup, start) {
            spans.push(span_at(start));
        }
    }
    spans
}

/// Returns the span of the HTML tag at `start`, or of its `<` alone if that begins no tag.
fn html_tag_span(text: &str, start: usize) -> Span {
    let rest = &text[start + 1..];
    if rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/')
        && let Some(length) = rest.find(['<', '>'])
        && rest[length..].starts_with('>')
    {
        return start..start + length + "<>".len();
    }
    start..start + 1
}

/// Returns the span of the URL at `start`. It includes the space that ends the URL, since in
/// `[url  label]` that is not prose either.
fn url_span(text: &str, start: usize) -> Span {
    match text[start..].find([' ', '\n']) {
        Some(length) => start..start + length + 1,
        None => start..text.len(),
    }
}
