//! The start of a line decides how the wiki reads the rest of it. This module cuts a page into
//! lines, and tells which of them are prose.

use std::iter::once;

use memchr::memchr_iter;

use crate::line::BLANKS;
use crate::scan::Node;
use crate::span::SpanCursor;
use crate::{Document, Kind, Span};

/// A line that begins with one of these is preformatted, a heading, a rule, a behaviour switch, or
/// the start of a table's row or its end.
const MARKUP_LINE_STARTS: [&str; 7] = [" ", "\t", "=", "----", "__", "|-", "|}"];

/// This is one line of a page. A construct that holds line breaks is part of a single line.
pub(super) struct Line {
    /// The span does not include the line break.
    pub span: Span,
    /// This is false if the line is preformatted, a heading, a rule or a table's attributes.
    pub is_prose: bool,
    /// This is true if the line begins with a template and a blank. It is then preformatted if the
    /// template gives nothing.
    pub may_be_preformatted: bool,
}

impl Line {
    /// Classifies the line at `span`.
    fn new(document: &Document<'_>, span: Span) -> Self {
        let content = without_invisible_start(document, &span);
        let begins_with_template = document.text()[span.start..].starts_with('{');
        let may_be_preformatted = begins_with_template && content.starts_with(BLANKS);
        Self {
            span,
            is_prose: may_be_preformatted || !is_markup_line(content),
            may_be_preformatted,
        }
    }
}

/// Cuts `document` at each line break that stands outside all its `outermost` nodes.
pub(super) fn split_lines(document: &Document<'_>, outermost: &[&Node]) -> Vec<Line> {
    let text = document.text();
    let mut constructs = SpanCursor::new(outermost.iter().map(|node| &node.span));
    let line_breaks = memchr_iter(b'\n', text.as_bytes()).filter(|&at| !constructs.covers(at));
    let mut lines = Vec::new();
    let mut start = 0;
    for end in line_breaks.chain(once(text.len())) {
        lines.push(Line::new(document, start..end));
        start = end + 1;
    }
    lines
}

/// Returns the text of `line` without the constructs at its start that may show nothing. If they
/// do, it is what follows them that begins the line.
fn without_invisible_start<'a>(document: &Document<'a>, line: &Span) -> &'a str {
    let mut start = line.start;
    for node in document.nodes_within(line) {
        if node.span.start > start {
            break;
        }
        let may_show_nothing = match node.kind {
            Kind::Heading => false,
            Kind::Link => document.belongs_in_footer(node),
            _ => true,
        };
        if may_show_nothing {
            start = start.max(node.span.end);
        }
    }
    &document.text()[start.min(line.end)..line.end]
}

/// Returns whether a line with this content is something other than prose.
fn is_markup_line(content: &str) -> bool {
    let mut starts = MARKUP_LINE_STARTS.iter();
    if starts.any(|start| content.starts_with(start)) {
        return true;
    }
    let begins_table = content.trim_start_matches([':', ' ']).starts_with("{|");
    let is_cell_with_attributes = content.starts_with(['|', '!']) && content.contains('=');
    begins_table || is_cell_with_attributes
}
