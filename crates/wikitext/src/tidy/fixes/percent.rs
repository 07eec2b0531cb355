use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Writes `5&nbsp;%` as `5 %`, since the wiki keeps a space before a percent sign from breaking by itself.
    "percent", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for at in context.places("&nbsp;%") {
        let span = at..at + "&nbsp;".len();
        // It does not where a word goes on after the sign.
        let is_last = context.text[span.end + 1..]
            .chars()
            .next()
            .is_none_or(|c| c.is_whitespace() || ".,;:)".contains(c));
        if is_last
            && context.text[..at].ends_with(|c: char| c.is_ascii_digit())
            && context.layout.is_prose(&span)
        {
            edits.replace(span, " ");
        }
    }
}
