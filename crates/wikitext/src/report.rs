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
    place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    OwnLines,
    InLine,
    /// In a heading or a link, which a line break would end.
    InOneLine,
}

struct Mark<'a> {
    comment: &'a Node,
    directive: Directive,
    /// Where the template or the link that holds it begins, and how far into that its parameter does.
    home: Option<(usize, usize)>,
    /// If a heading or a link decides it.
    place: Option<Place>,
}

impl Document<'_> {
    /// Every report, in order. An end mark belongs to a directive only if no other directive stands between them,
    /// and both are in the same parameter of any template.
    pub fn reports(&self) -> Vec<Report> {
        let (mut reports, mut marks) = (Vec::new(), self.marks().into_iter().peekable());
        while let Some(Mark {
            comment,
            directive,
            home,
            place,
        }) = marks.next()
        {
            if directive.is("End") || directive.is("SET") {
                continue;
            }
            let end = marks.next_if(|next| next.directive.is("End") && next.home == home);
            let before = self.text[..comment.span.start].trim_end_matches([' ', '\t']);
            let after = self.text[end.as_ref().map_or(comment, |end| end.comment).span.end..]
                .trim_start_matches([' ', '\t']);
            let is_alone = (before.is_empty() || before.ends_with('\n'))
                && (after.is_empty() || after.starts_with('\n'));
            reports.push(Report {
                directive,
                content: comment.span.end
                    ..end
                        .as_ref()
                        .map_or(comment.span.end, |end| end.comment.span.start),
                has_end: end.is_some(),
                place: place.unwrap_or(if is_alone {
                    Place::OwnLines
                } else {
                    Place::InLine
                }),
            });
        }
        reports
    }

    fn marks(&self) -> Vec<Mark<'_>> {
        let (mut marks, mut open) = (Vec::new(), Vec::<&Node>::new());
        let mut heading = None;
        for node in self.nodes() {
            if node.kind == Kind::Heading {
                heading = Some(node);
                continue;
            }
            while open
                .pop_if(|outer| outer.span.end <= node.span.start)
                .is_some()
            {}
            let written = &self.text[node.span.clone()];
            let inner = written
                .strip_prefix("<!--")
                .and_then(|rest| rest.strip_suffix("-->"));
            match inner
                .filter(|inner| node.kind == Kind::Comment && inner.trim_start().starts_with("[{"))
            {
                None => open.push(node),
                Some(inner) => {
                    let start = node.span.end - "-->".len() - inner.trim_start().len();
                    let parameter =
                        |outer: &Node| self.pipes(outer).partition_point(|pipe| pipe.at < start);
                    let place = match heading.filter(|heading| heading.span.contains(&start)) {
                        Some(heading) if start >= heading.inner.end => Some(Place::OwnLines),
                        Some(_) => Some(Place::InOneLine),
                        None if open.last().is_some_and(|outer| outer.kind == Kind::Link) => {
                            Some(Place::InOneLine)
                        }
                        None => ends_in_external_link(&self.text[..node.span.start])
                            .then_some(Place::InOneLine),
                    };
                    marks.push(Mark {
                        place,
                        comment: node,
                        directive: Directive::read(self.text, start..start + inner.trim().len()),
                        home: open
                            .last()
                            .map(|outer| (outer.span.start, parameter(outer))),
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

    /// Whether `content` can stand here without breaking a heading or a link around it.
    pub fn has_room_for(&self, content: &str) -> bool {
        self.place != Place::InOneLine || !needs_lines(content)
    }

    /// Adds the edit that puts `content` between the marks, and adds the end mark if there is none.
    ///
    /// The content gets lines of its own, unless it is a few words and the report stands within a line.
    pub fn fill(&self, content: &str, edits: &mut Edits) {
        let content = content.trim_matches('\n');
        let needs_lines = self.place == Place::OwnLines || needs_lines(content);
        let [before, after] =
            [needs_lines, needs_lines && !content.is_empty()].map(|is| if is { "\n" } else { "" });
        let end = if self.has_end { "" } else { END_MARK };
        edits.replace(
            self.content_span(),
            format!("{before}{content}{after}{end}"),
        );
    }
}

/// The scanner does not pair single brackets.
fn ends_in_external_link(text: &str) -> bool {
    let inside = text
        .rfind(['[', ']', '\n'])
        .and_then(|at| text[at..].strip_prefix('['));
    let address = inside.and_then(|inside| inside.split(' ').next());
    address.is_some_and(|address| address.starts_with("//") || address.contains(':'))
}

fn needs_lines(content: &str) -> bool {
    content.contains('\n') || content.starts_with(['*', '#', ':', ';', '='])
}
