use crate::tidy::Context;
use crate::{Edits, Heading, Namespace};

fix! {
    /// Removes the heading of an article's section that holds nothing, not even a comment or a subsection.
    "empty-sections", keeps_look: false
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    if context.title.namespace() != Namespace::MAIN {
        return;
    }
    let headings: Vec<Heading<'_>> = context.document.headings().collect();
    // From the end, so that a section whose subsections all go is empty too, and neighbours go as one edit.
    let (mut next_level, mut run_end, mut run_start) = (0, context.document.footer_start(), None);
    for heading in headings.into_iter().rev() {
        let (span, is_plain) = (
            heading.span(),
            context.document.nodes_within(&heading.span()).len() == 1,
        );
        let gap = context
            .text
            .get(span.end..run_start.unwrap_or(run_end))
            .unwrap_or("?");
        if is_plain && gap.trim_ascii().is_empty() && next_level <= heading.level() {
            run_start = Some(span.start);
        } else {
            edits.delete(run_start.take().unwrap_or(run_end)..run_end);
            (next_level, run_end) = (heading.level(), span.start);
        }
    }
    edits.delete(run_start.unwrap_or(run_end)..run_end);
}
