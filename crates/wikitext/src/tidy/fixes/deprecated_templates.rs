//! This fix takes templates out of use. It knows none by itself: the operator names them.

use crate::line::is_line_start;
use crate::tidy::Context;
use crate::{Edits, Span};

fix! {
    /// Renames or removes the templates that `-deprecated` lists.
    id: "deprecated-templates",
    keeps_look: false,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    if context.deprecated_templates.is_empty() {
        return;
    }
    for template in context.document.templates() {
        let Some(title) = template.title() else {
            continue;
        };
        let mut listed = context.deprecated_templates.iter();
        let Some(deprecated) = listed.find(|deprecated| deprecated.title == title) else {
            continue;
        };
        match &deprecated.new_name {
            Some(name) => edits.replace(template.name_span(), name),
            None => edits.delete(with_own_line_break(context.text, template.span())),
        }
    }
}

/// Returns `span` with the line break after it, if it fills a whole line.
fn with_own_line_break(text: &str, span: Span) -> Span {
    if is_line_start(&text[..span.start]) && text[span.end..].starts_with('\n') {
        span.start..span.end + 1
    } else {
        span
    }
}
