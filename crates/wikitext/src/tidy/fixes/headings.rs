//! This fix spaces all headings alike.

use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Puts one space on each side of a heading's text: `==Uses==` as `== Uses ==`.
    id: "headings",
    keeps_look: true,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for heading in context.document.headings() {
        let uncommented = context.document.without_comments(heading.inner_span());
        let visible = uncommented.trim_ascii();
        // Where one side has more `=` than the other, spaces would decide which of them count.
        let has_spare_marks = visible.starts_with('=') || visible.ends_with('=');
        if visible.is_empty() || has_spare_marks || heading.text().contains('\n') {
            continue;
        }
        edits.replace(heading.inner_span(), format!(" {} ", heading.text()));
    }
}
