use super::SPACED_PUNCTUATION;
use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Makes a run of spaces in prose one space, and drops those at the end of a line.
    "spaces", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    // A style can make every space show.
    if context.places("white-space").any(|at| context.text[at..].chars().take(20).collect::<String>().contains("pre")) {
        return;
    }
    let text = context.text;
    for start in context.places("  ").chain(context.places(" \n")).filter(|&at| !text[..at].ends_with(' ')) {
        let span = start..text.len() - text[start..].trim_start_matches(' ').len();
        let (before, after) = (&text[..span.start], &text[span.end..]);
        // The wiki trims tables' cells by itself, and their editors align them.
        let is_table =
            context.layout.line_at(start).is_some_and(|line| text[line.span.start..].starts_with(['|', '!']));
        let is_protected = before.ends_with(['«', '‹'])
            || after.starts_with(SPACED_PUNCTUATION)
            || after.starts_with("<!--")
            || after.starts_with('{');
        if !is_protected && (!is_table || after.starts_with('\n')) && context.layout.is_prose(&span) {
            edits.replace(span, if after.starts_with('\n') { "" } else { " " });
        }
    }
}
