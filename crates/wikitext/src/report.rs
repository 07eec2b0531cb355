//! The parts of a page that a directive in a comment asks a bot to fill.

use crate::scan::Node;
use crate::{Directive, Document, Edits, Kind, Span};

const END_MARK: &str = "<!-- [{End}] -->";

/// A directive in a comment, and what stands between it and its `<!-- [{End}] -->`.
#[derive(Clone, Debug)]
pub struct Report {
    directive: Directive,
    content: Span,
    has_end: bool,
    begins_line: bool,
}

struct Mark<'a> {
    comment: &'a Node,
    directive: Directive,
    /// Where the template or the link that holds it begins, and how far into that its parameter does.
    home: Option<(usize, usize)>,
}

impl Document<'_> {
    /// Every report, in order. An end mark belongs to a directive only if no other directive stands between them,
    /// and both are in the same parameter of any template.
    pub fn reports(&self) -> Vec<Report> {
        let (mut reports, mut marks) = (Vec::new(), self.marks().into_iter().peekable());
        while let Some(Mark { comment, directive, home }) = marks.next() {
            if directive.is("End") || directive.is("SET") {
                continue;
            }
            let end = marks.next_if(|next| next.directive.is("End") && next.home == home);
            let before = self.text[..comment.span.start].trim_end_matches([' ', '\t']);
            reports.push(Report {
                directive,
                content: comment.span.end..end.as_ref().map_or(comment.span.end, |end| end.comment.span.start),
                has_end: end.is_some(),
                begins_line: before.is_empty() || before.ends_with('\n'),
            });
        }
        reports
    }

    fn marks(&self) -> Vec<Mark<'_>> {
        let (mut marks, mut open) = (Vec::new(), Vec::<&Node>::new());
        for node in self.nodes().iter().filter(|node| node.kind != Kind::Heading) {
            while open.pop_if(|outer| outer.span.end <= node.span.start).is_some() {}
            let written = &self.text[node.span.clone()];
            let inner = written.strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->"));
            match inner.filter(|inner| node.kind == Kind::Comment && inner.trim_start().starts_with("[{")) {
                None => open.push(node),
                Some(inner) => {
                    let start = node.span.end - "-->".len() - inner.trim_start().len();
                    let parameter = |outer: &Node| self.pipes(outer).partition_point(|pipe| pipe.at < start);
                    marks.push(Mark {
                        comment: node,
                        directive: Directive::read(self.text, start..start + inner.trim().len()),
                        home: open.last().map(|outer| (outer.span.start, parameter(outer))),
                    });
                }
            }
        }
        marks
    }
}

impl Report {
    /// What is asked for.
    pub fn directive(&self) -> &Directive {
        &self.directive
    }

    /// What lies between the two marks. Without an end mark it is empty.
    pub fn content_span(&self) -> Span {
        self.content.clone()
    }

    /// Adds the edit that puts `content` between the marks, and adds the end mark if there is none.
    ///
    /// The content gets lines of its own, unless it is a few words and the directive stands within a line.
    pub fn fill(&self, content: &str, edits: &mut Edits) {
        let content = content.trim_matches('\n');
        let needs_lines = self.begins_line || content.contains('\n') || content.starts_with(['*', '#', ':', ';', '=']);
        let [before, after] = [needs_lines, needs_lines && !content.is_empty()].map(|is| if is { "\n" } else { "" });
        let end = if self.has_end { "" } else { END_MARK };
        edits.replace(self.content_span(), format!("{before}{content}{after}{end}"));
    }
}
