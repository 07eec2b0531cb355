//! A marker is a comment that holds a directive. One begins a report, and another ends it.

use super::Placement;
use crate::scan::Node;
use crate::{Directive, Document, Kind, Span};

/// This is one comment that holds a directive, with what is known of its surroundings.
pub(super) struct Marker {
    /// This is the span of the whole comment.
    pub span: Span,
    pub directive: Directive,
    /// A heading or a link around the comment decides the placement of its report.
    pub forced_placement: Option<Placement>,
    /// The comment stands in this part of a template or a link, or else in the page itself.
    container: Option<Container>,
}

/// A container is one part of a template or a link: its name, or what follows one of its pipes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Container {
    /// The template or the link begins at this byte.
    start: usize,
    /// This many of its pipes stand before the part.
    pipes_before: usize,
}

impl Marker {
    /// Returns whether this asks for a report, which every directive does but `End` and `SET`.
    pub fn begins_report(&self) -> bool {
        !self.directive.is("End") && !self.directive.is("SET")
    }

    /// Returns whether this ends the report that `start`, the marker before it, began.
    pub fn ends_report_of(&self, start: &Self) -> bool {
        self.directive.is("End") && self.container == start.container
    }
}

impl Document<'_> {
    /// Returns every marker, in the order of the text.
    pub(super) fn markers(&self) -> Vec<Marker> {
        let mut markers = Vec::new();
        let mut last_heading = None;
        // These nodes have begun and not yet ended. Headings are not among them.
        let mut enclosing: Vec<&Node> = Vec::new();
        for node in self.nodes() {
            if node.kind == Kind::Heading {
                last_heading = Some(node);
                continue;
            }
            while let Some(innermost) = enclosing.last()
                && innermost.span.end <= node.span.start
            {
                enclosing.pop();
            }
            let Some(directive) = self.directive_in(node) else {
                enclosing.push(node);
                continue;
            };
            let parent = enclosing.last().copied();
            markers.push(Marker {
                span: node.span.clone(),
                directive,
                forced_placement: self.forced_placement(node, last_heading, parent),
                container: parent.map(|parent| self.container(parent, node)),
            });
        }
        markers
    }

    /// Reads the directive in `node`, if that is a closed comment that begins with `[{`.
    fn directive_in(&self, node: &Node) -> Option<Directive> {
        if node.kind != Kind::Comment {
            return None;
        }
        let written = &self.text[node.span.clone()];
        let content = written.strip_prefix("<!--")?.strip_suffix("-->")?;
        let content = content.trim_start();
        if !content.starts_with("[{") {
            return None;
        }
        let start = node.span.end - "-->".len() - content.len();
        let end = start + content.trim_end().len();
        Some(Directive::read(self.text, start..end))
    }

    /// Returns the part of `parent` that `comment` stands in.
    fn container(&self, parent: &Node, comment: &Node) -> Container {
        let pipes = self.pipes(parent);
        Container {
            start: parent.span.start,
            pipes_before: pipes.partition_point(|pipe| pipe.at < comment.span.start),
        }
    }

    /// Returns the placement that a heading or a link around `comment` demands.
    fn forced_placement(
        &self,
        comment: &Node,
        last_heading: Option<&Node>,
        parent: Option<&Node>,
    ) -> Option<Placement> {
        let at = comment.span.start;
        if let Some(heading) = last_heading
            && heading.span.contains(&at)
        {
            // Text after the closing `=` would undo the heading, so it must begin a new line.
            if at >= heading.inner.end {
                return Some(Placement::OwnLines);
            }
            return Some(Placement::InHeadingOrLink);
        }
        let is_in_link = parent.is_some_and(|parent| parent.kind == Kind::Link);
        if is_in_link || ends_in_external_link(&self.text[..at]) {
            return Some(Placement::InHeadingOrLink);
        }
        None
    }
}

/// Returns whether `text` ends inside an external link. The scanner cannot tell, since it does not
/// pair single brackets.
fn ends_in_external_link(text: &str) -> bool {
    let Some(last_mark) = text.rfind(['[', ']', '\n']) else {
        return false;
    };
    let Some(inside) = text[last_mark..].strip_prefix('[') else {
        return false;
    };
    let address = inside.split(' ').next().unwrap_or_default();
    address.starts_with("//") || address.contains(':')
}
