//! A document is a scanned text. This file lists its constructs and reads their parts; other
//! modules add what can be worked out from those, such as threads and categories.

use std::borrow::Cow;

use memchr::memchr_iter;

use crate::scan::{Node, Pipe, Scan, scan};
use crate::span::SpanCursor;
use crate::{Dialect, Heading, Kind, Link, Span, Tag, Template};

/// A document is a text together with the positions of its constructs. [`Dialect::scan`] makes one.
///
/// Every span counts bytes from the start of the whole text. Nothing inside a comment or an
/// extension tag is listed; [`Tag::scan_content`] looks inside a tag.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    pub(crate) dialect: &'a Dialect,
    pub(crate) text: &'a str,
    /// This part of the text was scanned: all of it, or the content of one tag.
    pub(crate) range: Span,
    scan: Scan,
}

/// A part is what follows one pipe of a template or a link, up to the next pipe or the end.
pub(crate) struct Part {
    pub span: Span,
    /// If the part is a named parameter, the `=` that ends its name stands at this byte.
    pub equals: Option<usize>,
}

impl<'a> Document<'a> {
    /// Scans `range` of `text`. Nothing is found on a wiki that has other markup than MediaWiki's.
    pub(crate) fn new(dialect: &'a Dialect, text: &'a str, range: Span) -> Self {
        let scanned = if dialect.is_mediawiki() {
            range.clone()
        } else {
            0..0
        };
        Self {
            dialect,
            text,
            range,
            scan: scan(dialect, text, scanned),
        }
    }

    /// Scans `range` of the same text as a document of its own.
    pub(crate) fn scan_range(&self, range: Span) -> Self {
        Self::new(self.dialect, self.text, range)
    }

    /// Returns the whole text, even if this document is only the content of a tag.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Returns every construct in the order of the text, the outer before the inner.
    pub fn spans(&self) -> impl Iterator<Item = (Kind, Span)> {
        self.nodes()
            .iter()
            .map(|node| (node.kind, node.span.clone()))
    }

    /// Returns the calls of templates and parser functions, at any depth.
    pub fn templates(&self) -> impl Iterator<Item = Template<'_>> {
        self.nodes_of(Kind::Template)
            .map(|node| Template::new(self, node))
    }

    /// Returns everything in double brackets, at any depth.
    pub fn links(&self) -> impl Iterator<Item = Link<'_>> {
        self.nodes_of(Kind::Link).map(|node| Link::new(self, node))
    }

    /// Returns the headings that begin the page's sections. One inside a template's parameter
    /// begins none, and is left out.
    pub fn headings(&self) -> impl Iterator<Item = Heading<'_>> {
        self.nodes_of(Kind::Heading)
            .filter(|node| !node.is_nested)
            .map(|node| Heading::new(self, node))
    }

    /// Returns the extension tags and each `<includeonly>`.
    pub fn tags(&self) -> impl Iterator<Item = Tag<'_>> {
        self.nodes()
            .iter()
            .filter(|node| matches!(node.kind, Kind::ExtensionTag | Kind::IncludeOnly))
            .map(|node| Tag::new(self, node))
    }

    /// Returns the text of `span` without the comments in it.
    pub fn without_comments(&self, span: Span) -> Cow<'a, str> {
        let mut comments = comments_among(self.nodes_within(&span)).peekable();
        if comments.peek().is_none() {
            return Cow::Borrowed(self.text.get(span).unwrap_or_default());
        }
        let mut kept = String::new();
        let mut at = span.start;
        for comment in comments {
            kept.push_str(self.text.get(at..comment.span.start).unwrap_or_default());
            at = comment.span.end;
        }
        kept.push_str(self.text.get(at..span.end).unwrap_or_default());
        Cow::Owned(kept)
    }

    /// Returns `span` without the white space and the comments at its ends.
    pub(crate) fn trim(&self, span: Span) -> Span {
        let nodes = self.nodes_within(&span);
        let mut span = self.trim_space(span);
        for comment in comments_among(nodes).rev() {
            if comment.span.end != span.end {
                break;
            }
            span = self.trim_space(span.start..comment.span.start);
        }
        for comment in comments_among(nodes) {
            if comment.span.start != span.start || span.is_empty() {
                break;
            }
            span = self.trim_space(comment.span.end..span.end);
        }
        span
    }

    /// Returns `span` without the white space at its ends. A blank span shrinks to the end of its
    /// first line, where a value would be typed.
    fn trim_space(&self, span: Span) -> Span {
        let text = &self.text[span.clone()];
        let length = text.trim_ascii().len();
        let skipped = if length == 0 {
            text.find('\n').unwrap_or(text.len())
        } else {
            text.len() - text.trim_ascii_start().len()
        };
        let start = span.start + skipped;
        start..start + length
    }

    /// Returns every node in the order of the text, the outer before the inner.
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.scan.nodes
    }

    /// Returns the nodes of one kind.
    pub(crate) fn nodes_of(&self, kind: Kind) -> impl Iterator<Item = &Node> {
        self.nodes().iter().filter(move |node| node.kind == kind)
    }

    /// Returns the nodes that begin inside `span`.
    pub(crate) fn nodes_within(&self, span: &Span) -> &[Node] {
        let nodes = self.nodes();
        let first = nodes.partition_point(|node| node.span.start < span.start);
        let rest = &nodes[first..];
        let count = rest.partition_point(|node| node.span.start < span.end);
        &rest[..count]
    }

    /// Returns the nodes that stand inside no other.
    pub(crate) fn outermost_nodes(&self) -> Vec<&Node> {
        let mut outermost = Vec::new();
        let mut covered_until = 0;
        for node in self.nodes() {
            if node.span.start >= covered_until {
                outermost.push(node);
            }
            covered_until = covered_until.max(node.span.end);
        }
        outermost
    }

    /// Returns each position of `byte` outside comments, extension tags and `<includeonly>`.
    pub(crate) fn unhidden_positions(&self, byte: u8) -> impl Iterator<Item = usize> {
        let hiding = self.nodes().iter().filter(|node| node.kind.hides_markup());
        let mut hidden = SpanCursor::new(hiding.map(|node| &node.span));
        memchr_iter(byte, self.text[self.range.clone()].as_bytes())
            .map(|offset| self.range.start + offset)
            .filter(move |&at| !hidden.covers(at))
    }

    /// Returns the pipes of `node` itself, without those of the nodes inside it.
    pub(crate) fn pipes(&self, node: &Node) -> &[Pipe] {
        &self.scan.pipes[node.pipes.clone()]
    }

    /// Returns what stands in `node` before its first pipe: a template's name or a link's target.
    pub(crate) fn head(&self, node: &Node) -> Span {
        match self.pipes(node).first() {
            Some(pipe) => node.inner.start..pipe.at,
            None => node.inner.clone(),
        }
    }

    /// Returns the text of the [head](Self::head) of `node` without comments, or `None` if other
    /// markup computes it.
    pub(crate) fn plain_head(&self, node: &Node) -> Option<Cow<'a, str>> {
        let head = self.head(node);
        let inner_nodes = self.nodes_within(&head);
        if inner_nodes.iter().any(|inner| inner.kind != Kind::Comment) {
            return None;
        }
        Some(self.without_comments(head))
    }

    /// Returns the parts of `node` that follow its head.
    pub(crate) fn parts(&self, node: &Node) -> impl Iterator<Item = Part> {
        let pipes = self.pipes(node);
        pipes.iter().enumerate().map(move |(index, pipe)| {
            let end = pipes.get(index + 1).map_or(node.inner.end, |next| next.at);
            Part {
                span: pipe.at + 1..end,
                equals: pipe.equals,
            }
        })
    }
}

/// Returns those of `nodes` that are comments.
fn comments_among(nodes: &[Node]) -> impl DoubleEndedIterator<Item = &Node> {
    nodes.iter().filter(|node| node.kind == Kind::Comment)
}
