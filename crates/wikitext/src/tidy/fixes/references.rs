use crate::tidy::Context;
use crate::{Edits, Tag};

fix! {
    /// Writes an empty `<ref name="a"></ref>` as `<ref name="a"/>`, and `name = "a"` as `name="a"`.
    "references", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for tag in context
        .document
        .tags()
        .filter(|tag| !tag.node.nested && Tag::is(*tag, "ref"))
    {
        let (span, content) = (tag.span(), tag.content_span());
        let opening = &context.text[span.start..content.start];
        let Some(rest) = opening
            .strip_prefix("<ref ")
            .and_then(|rest| rest.trim_start().strip_prefix("name"))
        else {
            continue;
        };
        let Some(value) = rest.trim_start().strip_prefix('=').map(str::trim_start) else {
            continue;
        };
        if content.is_empty() && content.end < span.end {
            edits.replace(
                span,
                format!("<ref name={}/>", value.trim_end_matches('>').trim_end()),
            );
        } else if opening.len() != "<ref name=".len() + value.len() {
            edits.replace(span.start..content.start, format!("<ref name={value}"));
        }
    }
}
