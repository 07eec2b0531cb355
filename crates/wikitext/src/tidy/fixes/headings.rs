use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Puts one space on each side of a heading's text: `==Uses==` as `== Uses ==`.
    "headings", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for heading in context.document.headings() {
        let inner = heading.node.inner.clone();
        let visible = context.document.without_comments(inner.clone());
        let visible = visible.trim_ascii();
        // Spaces would decide which of unequal marks count.
        if !visible.is_empty()
            && !visible.starts_with('=')
            && !visible.ends_with('=')
            && !heading.text().contains('\n')
        {
            edits.replace(inner, format!(" {} ", heading.text()));
        }
    }
}
