//! Which parts of a page are plain prose, where white space and characters mean only themselves.

use memchr::{memchr_iter, memmem};

use crate::scan::Node;
use crate::{Document, Kind, Link, Span};

pub(super) struct Layout<'a> {
    document: &'a Document<'a>,
    /// Lines outside every construct. A construct that holds line breaks is part of one line.
    pub lines: Vec<Line>,
    /// Everything that is not prose, in order and without overlaps.
    markup: Vec<Span>,
    /// The links that stand in no template or heading.
    pub links: Vec<Link<'a>>,
}

pub(super) struct Line {
    /// Without its line break.
    pub span: Span,
    /// Not preformatted, a heading, a rule or a table's attributes.
    pub is_prose: bool,
    /// It is preformatted if the template that begins it gives nothing.
    pub may_be_preformatted: bool,
}

impl<'a> Layout<'a> {
    pub fn new(document: &'a Document<'a>) -> Self {
        let (text, outermost) = (document.text(), document.outermost());
        let lines = lines(document, &outermost);
        let mut markup: Vec<Span> = outermost.iter().map(|node| node.span.clone()).collect();
        markup.extend(
            lines
                .iter()
                .filter(|line| !line.is_prose)
                .map(|line| line.span.clone()),
        );
        let mut markup = merged(markup);
        let is_outside = |at: &usize| !overlaps(&markup, &(*at..at + 1));
        let tags = runs(
            memchr_iter(b'<', text.as_bytes()).filter(is_outside),
            |at| html_tag(text, at),
        );
        let urls = runs(
            memmem::find_iter(text.as_bytes(), "//")
                .chain(memmem::find_iter(text.as_bytes(), "mailto:"))
                .filter(is_outside),
            |at| url(text, at),
        );
        markup.extend(tags.into_iter().chain(urls));
        let conversions = merged(
            document
                .nodes()
                .iter()
                .filter(|node| node.kind == Kind::Conversion)
                .map(|node| node.span.clone())
                .collect(),
        );
        let links = document
            .links()
            .filter(|link| !link.node.nested && !overlaps(&conversions, &link.node.span))
            .collect();
        Self {
            document,
            lines,
            markup: merged(markup),
            links,
        }
    }

    pub fn is_prose(&self, span: &Span) -> bool {
        !overlaps(&self.markup, span)
    }

    /// The line that holds byte `at`.
    pub fn line_at(&self, at: usize) -> Option<&Line> {
        self.lines
            .get(self.lines.partition_point(|line| line.span.end < at))
    }

    /// Whether no construct of the scanner's begins in `span`, or covers its start.
    pub fn is_bare(&self, span: &Span) -> bool {
        self.document.nodes_within(span).is_empty()
            && self.line_at(span.start).is_some_and(|line| {
                self.document
                    .nodes_within(&(line.span.start..span.start))
                    .iter()
                    .all(|node| node.span.end <= span.start)
            })
    }
}

fn lines(document: &Document<'_>, outermost: &[&Node]) -> Vec<Line> {
    let (text, mut nodes) = (document.text(), outermost.iter().peekable());
    let is_outside = |&at: &usize| {
        while nodes.next_if(|node| node.span.end <= at).is_some() {}
        nodes.peek().is_none_or(|node| node.span.start > at)
    };
    let mut start = 0;
    let line = |end: usize| {
        let span = std::mem::replace(&mut start, end + 1)..end;
        let content = content_of(document, &span);
        let may_be_preformatted =
            content.starts_with([' ', '\t']) && text[span.start..].starts_with('{');
        Line {
            is_prose: may_be_preformatted || is_prose(content),
            may_be_preformatted,
            span,
        }
    };
    memchr_iter(b'\n', text.as_bytes())
        .filter(is_outside)
        .chain([text.len()])
        .map(line)
        .collect()
}

/// A line without what begins it and may come to nothing, since what follows that would then begin the line.
fn content_of<'a>(document: &Document<'a>, line: &Span) -> &'a str {
    let mut start = line.start;
    for node in document.nodes_within(line) {
        if node.span.start > start {
            break;
        } else if node.kind != Kind::Heading
            && (node.kind != Kind::Link || document.belongs_in_footer(node))
        {
            start = start.max(node.span.end);
        }
    }
    &document.text()[start.min(line.end)..line.end]
}

fn is_prose(content: &str) -> bool {
    let is_table = content.starts_with(['|', '!']);
    let is_markup = [" ", "\t", "=", "----", "__", "|-", "|}"]
        .iter()
        .any(|mark| content.starts_with(mark));
    !(is_markup
        || content.trim_start_matches([':', ' ']).starts_with("{|")
        || (is_table && content.contains('=')))
}

/// The span that begins at each place, leaving out places inside an earlier span so that no byte is read twice.
fn runs(places: impl Iterator<Item = usize>, span_at: impl Fn(usize) -> Span) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    for at in places {
        if !spans.last().is_some_and(|last| last.contains(&at)) {
            spans.push(span_at(at));
        }
    }
    spans
}

fn html_tag(text: &str, start: usize) -> Span {
    let rest = &text[start + 1..];
    let is_tag = rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/');
    let length = rest
        .find(['<', '>'])
        .filter(|&at| is_tag && rest[at..].starts_with('>'));
    start..start + length.map_or(1, |length| length + 2)
}

/// With the space that ends it, since in `[url  label]` that is not prose either.
fn url(text: &str, start: usize) -> Span {
    start
        ..text[start..]
            .find([' ', '\n'])
            .map_or(text.len(), |length| start + length + 1)
}

fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by_key(|span| span.start);
    spans.dedup_by(|later, earlier| {
        let joins = later.start <= earlier.end;
        earlier.end = if joins {
            earlier.end.max(later.end)
        } else {
            earlier.end
        };
        joins
    });
    spans
}

fn overlaps(sorted: &[Span], span: &Span) -> bool {
    sorted
        .get(sorted.partition_point(|other| other.end <= span.start))
        .is_some_and(|other| other.start < span.end)
}
