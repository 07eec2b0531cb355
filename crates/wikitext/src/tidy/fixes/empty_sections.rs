//! This fix removes the headings that have nothing under them.

use crate::tidy::Context;
use crate::{Edits, Heading, Namespace};

fix! {
    /// Removes the heading of an article's section that holds nothing, not even a comment or a
    /// subsection.
    id: "empty-sections",
    keeps_look: false,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    if context.title.namespace() != Namespace::MAIN {
        return;
    }
    let headings: Vec<Heading<'_>> = context.document.headings().collect();
    let footer_start = context.document.footer_start();
    // This span grows backwards over empty sections that are neighbours, so they go in one edit.
    let mut empty_sections = footer_start..footer_start;
    let mut next_kept_level = 0;
    // The page is read from the end, so that a section whose subsections all go is empty too.
    for heading in headings.into_iter().rev() {
        let start = heading.span().start;
        let keeps_subsection = next_kept_level > heading.level();
        if !keeps_subsection && is_empty_until(context, heading, empty_sections.start) {
            empty_sections.start = start;
        } else {
            edits.delete(empty_sections);
            empty_sections = start..start;
            next_kept_level = heading.level();
        }
    }
    edits.delete(empty_sections);
}

/// Returns whether `heading` holds no construct, and only white space follows it up to `end`.
fn is_empty_until(context: &Context<'_>, heading: Heading<'_>, end: usize) -> bool {
    let span = heading.span();
    let Some(content) = context.text.get(span.end..end) else {
        return false;
    };
    // The one node is the heading itself.
    content.trim_ascii().is_empty() && context.document.nodes_within(&span).len() == 1
}
