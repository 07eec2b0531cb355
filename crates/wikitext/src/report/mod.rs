//! A report is a part of a page that a directive in a comment asks a bot to fill.

mod marker;

use self::marker::Marker;
use crate::line::{BLANKS, is_line_end, is_line_start};
use crate::{Directive, Document, Edits, Span};

/// This comment ends the content of a report.
const END_MARKER: &str = "<!-- [{End}] -->";

/// A report is a part of a page that a bot keeps up to date. [`Document::reports`] lists them.
///
/// An editor asks for one with a [`Directive`] in a comment. The bot puts the content after that
/// and ends it with `<!-- [{End}] -->`, so that its next run replaces only what it wrote.
///
/// ```
/// use rwb_wikitext::{Dialect, Edits};
///
/// let text = "We have <!-- [{Count of=Pears}] --> pears.";
/// let mut edits = Edits::new();
/// for report in Dialect::default().scan(text).reports() {
///     if report.directive().name() == "Count" && report.has_room_for("12") {
///         report.fill("12", &mut edits);
///     }
/// }
/// assert_eq!(edits.apply(text)?, "We have <!-- [{Count of=Pears}] -->12<!-- [{End}] --> pears.");
/// # Ok::<(), rwb_wikitext::EditError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    directive: Directive,
    content: Span,
    has_end_marker: bool,
    placement: Placement,
}

/// A placement tells how a report stands among the lines of its page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Placement {
    /// The report has lines of its own, so its content gets them too.
    OwnLines,
    /// The report stands within a line of text. Its content gets lines only if it needs them.
    InText,
    /// The report stands in a heading or a link, which a line break would end.
    InHeadingOrLink,
}

impl Document<'_> {
    /// Returns every report, in the order of the text.
    ///
    /// An end marker belongs to a directive only if no other directive stands between them, and
    /// both are in the same parameter of any template.
    pub fn reports(&self) -> Vec<Report> {
        let mut reports = Vec::new();
        let mut markers = self.markers().into_iter().peekable();
        while let Some(marker) = markers.next() {
            if marker.begins_report() {
                let end = markers.next_if(|next| next.ends_report_of(&marker));
                reports.push(self.report_between(marker, end.as_ref()));
            }
        }
        reports
    }

    /// Returns the report that `start` begins and that `end` ends, if it has an end marker yet.
    fn report_between(&self, start: Marker, end: Option<&Marker>) -> Report {
        let mut content = start.span.end..start.span.end;
        let mut whole = start.span;
        if let Some(end) = end {
            content.end = end.span.start;
            whole.end = end.span.end;
        }
        let placement = match start.forced_placement {
            Some(placement) => placement,
            None if self.has_own_lines(whole) => Placement::OwnLines,
            None => Placement::InText,
        };
        Report {
            directive: start.directive,
            content,
            has_end_marker: end.is_some(),
            placement,
        }
    }

    /// Returns whether only blanks share their lines with `span`.
    fn has_own_lines(&self, span: Span) -> bool {
        let before = self.text[..span.start].trim_end_matches(BLANKS);
        is_line_start(before) && is_line_end(&self.text[span.end..])
    }
}

impl Report {
    /// Returns the directive that says what is asked for.
    pub fn directive(&self) -> &Directive {
        &self.directive
    }

    /// Returns the span between the two comments. It is empty if there is no end marker yet.
    pub fn content_span(&self) -> Span {
        self.content.clone()
    }

    /// Returns whether `content` can stand here without breaking a heading or a link around it.
    pub fn has_room_for(&self, content: &str) -> bool {
        self.placement != Placement::InHeadingOrLink || !needs_own_lines(content)
    }

    /// Adds the edit that puts `content` between the two comments, and adds the end marker if there
    /// is none yet. Ask [`Report::has_room_for`] first.
    ///
    /// The content gets lines of its own, unless it is a few words and the report stands within a
    /// line.
    pub fn fill(&self, content: &str, edits: &mut Edits) {
        let content = content.trim_matches('\n');
        let has_own_lines = self.placement == Placement::OwnLines || needs_own_lines(content);
        let mut filled = String::new();
        if has_own_lines {
            filled.push('\n');
        }
        filled.push_str(content);
        if has_own_lines && !content.is_empty() {
            filled.push('\n');
        }
        if !self.has_end_marker {
            filled.push_str(END_MARKER);
        }
        edits.replace(self.content_span(), filled);
    }
}

/// Returns whether `content` has several lines, or begins with markup that must begin a line.
fn needs_own_lines(content: &str) -> bool {
    content.contains('\n') || content.starts_with(['*', '#', ':', ';', '='])
}
