//! A scanned text, and the ways to look at it.

use std::borrow::Cow;

use crate::scan::{Node, Pipe, Scan, scan};
use crate::{Dialect, Heading, Kind, Link, Span, Tag, Template};

/// A text with the places of its constructs. Every span counts bytes from the start of the whole text.
///
/// Nothing inside a comment or an extension tag is listed; [`Tag::scan_content`] looks there.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    pub(crate) dialect: &'a Dialect,
    pub(crate) text: &'a str,
    pub(crate) range: Span,
    scan: Scan,
}

impl<'a> Document<'a> {
    pub(crate) fn new(dialect: &'a Dialect, text: &'a str, range: Span) -> Self {
        let scanned = if dialect.is_mediawiki() {
            range.clone()
        } else {
            0..0
        };
        Self {
            dialect,
            text,
            scan: scan(dialect, text, scanned),
            range,
        }
    }

    /// The whole text.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Every construct, in the order of the text, the outer before the inner.
    pub fn spans(&self) -> impl Iterator<Item = (Kind, Span)> {
        self.nodes()
            .iter()
            .map(|node| (node.kind, node.span.clone()))
    }

    /// Templates and parser functions, at any depth.
    pub fn templates(&self) -> impl Iterator<Item = Template<'_>> {
        self.nodes_of(Kind::Template).map(|node| Template {
            document: self,
            node,
        })
    }

    /// Everything in double brackets, at any depth.
    pub fn links(&self) -> impl Iterator<Item = Link<'_>> {
        self.nodes_of(Kind::Link).map(|node| Link {
            document: self,
            node,
        })
    }

    /// The headings that begin the page's sections. One inside a template's parameter begins none.
    pub fn headings(&self) -> impl Iterator<Item = Heading<'_>> {
        self.nodes_of(Kind::Heading)
            .filter(|node| !node.nested)
            .map(|node| Heading {
                document: self,
                node,
            })
    }

    /// Extension tags and `<includeonly>`.
    pub fn tags(&self) -> impl Iterator<Item = Tag<'_>> {
        let tags = self
            .nodes()
            .iter()
            .filter(|node| matches!(node.kind, Kind::ExtensionTag | Kind::IncludeOnly));
        tags.map(|node| Tag {
            document: self,
            node,
        })
    }

    /// The text of `span` without the comments in it.
    pub fn without_comments(&self, span: Span) -> Cow<'a, str> {
        let mut comments = self
            .nodes_within(&span)
            .iter()
            .filter(|node| node.kind == Kind::Comment)
            .peekable();
        if comments.peek().is_none() {
            return self.text.get(span).unwrap_or_default().into();
        }
        let (mut kept, mut at) = (String::new(), span.start);
        for comment in comments {
            kept.push_str(self.text.get(at..comment.span.start).unwrap_or_default());
            at = comment.span.end;
        }
        (kept + self.text.get(at..span.end).unwrap_or_default()).into()
    }

    /// `span` without the white space and the comments at its ends.
    pub(crate) fn trimmed(&self, mut span: Span) -> Span {
        let comments = self
            .nodes_within(&span)
            .iter()
            .filter(|node| node.kind == Kind::Comment);
        span = self.without_outer_space(span);
        for comment in comments.clone().rev() {
            if comment.span.end != span.end {
                break;
            }
            span = self.without_outer_space(span.start..comment.span.start);
        }
        for comment in comments {
            if comment.span.start != span.start || span.is_empty() {
                break;
            }
            span = self.without_outer_space(comment.span.end..span.end);
        }
        span
    }

    /// A blank span shrinks to the end of its first line, where a value would be typed.
    fn without_outer_space(&self, span: Span) -> Span {
        let text = &self.text[span.clone()];
        let length = text.trim_ascii().len();
        let skipped = if length == 0 {
            text.find('\n').unwrap_or(text.len())
        } else {
            text.len() - text.trim_ascii_start().len()
        };
        span.start + skipped..span.start + skipped + length
    }

    pub(crate) fn nodes(&self) -> &[Node] {
        &self.scan.nodes
    }

    /// The nodes that begin inside `span`.
    pub(crate) fn nodes_within(&self, span: &Span) -> &[Node] {
        let rest = &self.nodes()[self
            .nodes()
            .partition_point(|node| node.span.start < span.start)..];
        &rest[..rest.partition_point(|node| node.span.start < span.end)]
    }

    pub(crate) fn pipes(&self, node: &Node) -> &[Pipe] {
        &self.scan.pipes[node.pipes.clone()]
    }

    /// What stands in `node` before its first pipe.
    pub(crate) fn head(&self, node: &Node) -> Span {
        node.inner.start
            ..self
                .pipes(node)
                .first()
                .map_or(node.inner.end, |pipe| pipe.at)
    }

    /// Each pipe of `node`, with what follows it up to the next.
    pub(crate) fn parts(&self, node: &Node) -> impl Iterator<Item = (Pipe, Span)> {
        let pipes = self.pipes(node);
        let ends = pipes
            .iter()
            .skip(1)
            .map(|pipe| pipe.at)
            .chain([node.inner.end]);
        pipes
            .iter()
            .zip(ends)
            .map(|(&pipe, end)| (pipe, pipe.at + 1..end))
    }

    /// The name that `node` begins with, without comments. `None` if it is built from other markup.
    pub(crate) fn plain_head(&self, node: &Node) -> Option<Cow<'a, str>> {
        let head = self.head(node);
        self.nodes_within(&head)
            .iter()
            .all(|inner| inner.kind == Kind::Comment)
            .then(|| self.without_comments(head))
    }

    fn nodes_of(&self, kind: Kind) -> impl Iterator<Item = &Node> {
        self.nodes().iter().filter(move |node| node.kind == kind)
    }
}
