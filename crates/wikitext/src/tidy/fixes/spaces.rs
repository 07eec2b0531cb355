use super::{SPACED_PUNCTUATION, is_paired};
use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Makes a run of spaces in prose one space, and drops those at the end of a line.
    "spaces", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    // A style can make every space show.
    if context.places("white-space").any(|at| {
        context.text[at..]
            .chars()
            .take(20)
            .collect::<String>()
            .contains("pre")
    }) {
        return;
    }
    let text = context.text;
    for start in context
        .places("  ")
        .chain(context.places(" \n"))
        .filter(|&at| !text[..at].ends_with(' '))
    {
        let span = start..text.len() - text[start..].trim_start_matches(' ').len();
        let (before, after) = (&text[..span.start], &text[span.end..]);
        let Some(line) = context
            .layout
            .line_at(start)
            .filter(|line| !line.may_be_preformatted)
        else {
            continue;
        };
        // Editors align tables' cells, and an open bold or italic mark takes in the end of its line.
        let may_go = if after.starts_with('\n') {
            is_paired(&text[line.span.clone()])
        } else {
            !text[line.span.start..].starts_with(['|', '!'])
        };
        let is_protected = before.ends_with(['«', '‹'])
            || after.starts_with(SPACED_PUNCTUATION)
            || after.starts_with("<!--")
            || after.starts_with('{');
        if !is_protected && may_go && context.layout.is_prose(&span) {
            edits.replace(span, if after.starts_with('\n') { "" } else { " " });
        }
    }
}
