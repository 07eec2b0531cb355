//! A browser shows a run of spaces as one. This fix removes the spaces that nobody sees.

use crate::tidy::Context;
use crate::tidy::typography::{NO_BREAK_AFTER, NO_BREAK_BEFORE, has_balanced_emphasis};
use crate::{Edits, Span};

fix! {
    /// Makes a run of spaces in prose one space, and drops those at the end of a line.
    id: "spaces",
    keeps_look: true,
}

/// A value of `white-space` is looked for within this many characters from the property's start.
const STYLE_LENGTH: usize = 20;

fn find(context: &Context<'_>, edits: &mut Edits) {
    if has_style_that_shows_spaces(context) {
        return;
    }
    let text = context.text;
    let doubled = context.positions_of("  ");
    let trailing = context.positions_of(" \n");
    for start in doubled.chain(trailing) {
        // Each run is handled once, from its first space.
        if text[..start].ends_with(' ') {
            continue;
        }
        let after = text[start..].trim_start_matches(' ');
        let spaces = start..text.len() - after.len();
        if may_shorten(context, &spaces) {
            let replacement = if after.starts_with('\n') { "" } else { " " };
            edits.replace(spaces, replacement);
        }
    }
}

/// Returns whether the page has a style such as `white-space: pre`, which makes every space show.
fn has_style_that_shows_spaces(context: &Context<'_>) -> bool {
    context.positions_of("white-space").any(|at| {
        let style: String = context.text[at..].chars().take(STYLE_LENGTH).collect();
        style.contains("pre")
    })
}

/// Returns whether the run of `spaces` matters neither to readers nor to editors.
fn may_shorten(context: &Context<'_>, spaces: &Span) -> bool {
    let Some(line) = context.layout.line_at(spaces.start) else {
        return false;
    };
    if line.may_be_preformatted || !context.layout.is_prose(spaces) {
        return false;
    }

    let before = &context.text[..spaces.start];
    let after = &context.text[spaces.end..];
    let is_non_breaking = before.ends_with(NO_BREAK_AFTER) || after.starts_with(NO_BREAK_BEFORE);
    // A comment or a template may hide the punctuation that makes a space non-breaking.
    let may_be_non_breaking = after.starts_with("<!--") || after.starts_with('{');
    if is_non_breaking || may_be_non_breaking {
        return false;
    }

    let line_text = &context.text[line.span.clone()];
    if after.starts_with('\n') {
        // Bold or italics that are left open take in the spaces at the end of their line.
        has_balanced_emphasis(line_text)
    } else {
        // Editors align the cells of a table with spaces.
        !line_text.starts_with(['|', '!'])
    }
}
