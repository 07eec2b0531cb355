//! This fix sets the items of bulleted and numbered lists off from their marks.

use crate::Edits;
use crate::tidy::Context;
use crate::tidy::typography::NO_BREAK_BEFORE;

fix! {
    /// Puts a space after the `*` or `#` of a list's item.
    id: "lists",
    keeps_look: true,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for line in &context.layout.lines {
        let written = &context.text[line.span.clone()];
        let item = written.trim_start_matches(['*', '#', ':', ';']);
        let marks = &written[..written.len() - item.len()];
        let is_list_item = marks.contains(['*', '#']) && !marks.contains(';');
        if !is_list_item || !can_take_space(item) {
            continue;
        }
        let after_redirect = context.dialect.strip_magic_word("redirect", written);
        if after_redirect.is_none() {
            edits.insert(line.span.start + marks.len(), " ");
        }
    }
}

/// Returns whether `item` lacks a space before it, and would show the same with one.
fn can_take_space(item: &str) -> bool {
    if item.is_empty() || item.starts_with(char::is_whitespace) {
        return false;
    }
    // A template may give further marks, and so may what follows something that shows nothing.
    let may_give_marks = item.starts_with(['{', '_', '-'])
        || item.starts_with("<!")
        || item.starts_with("<no")
        || item.starts_with("<includeonly");
    !may_give_marks && !item.starts_with(NO_BREAK_BEFORE)
}
