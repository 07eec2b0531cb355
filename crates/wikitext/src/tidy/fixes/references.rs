//! This fix writes the tags of named footnotes in their short form.

use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Writes an empty `<ref name="a"></ref>` as `<ref name="a"/>`, and `name = "a"` as `name="a"`.
    id: "references",
    keeps_look: true,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for tag in context.document.tags() {
        if tag.node.is_nested || !tag.is("ref") {
            continue;
        }
        let content = tag.content_span();
        let opening_tag = tag.span().start..content.start;
        let Some(rest) = after_name_attribute(&context.text[opening_tag.clone()]) else {
            continue;
        };
        let has_closing_tag = content.end < tag.span().end;
        let has_spare_spaces = opening_tag.len() != "<ref name=".len() + rest.len();
        if content.is_empty() && has_closing_tag {
            let attributes = rest.trim_end_matches('>').trim_end();
            edits.replace(tag.span(), format!("<ref name={attributes}/>"));
        } else if has_spare_spaces {
            edits.replace(opening_tag, format!("<ref name={rest}"));
        }
    }
}

/// Returns the rest of `opening_tag` after `<ref name=`, however that is spaced.
fn after_name_attribute(opening_tag: &str) -> Option<&str> {
    let rest = opening_tag.strip_prefix("<ref ")?;
    let rest = rest.trim_start().strip_prefix("name")?;
    let rest = rest.trim_start().strip_prefix('=')?;
    Some(rest.trim_start())
}
