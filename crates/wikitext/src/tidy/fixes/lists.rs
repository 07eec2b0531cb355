use super::SPACED_PUNCTUATION;
use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Puts a space after the `*` or `#` of a list's item.
    "lists", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for line in &context.layout.lines {
        let written = &context.text[line.span.clone()];
        let item = written.trim_start_matches(['*', '#', ':', ';']);
        let marks = &written[..written.len() - item.len()];
        // A template or what follows a comment may bring more marks.
        let may_be_markup = item.starts_with(['{', '_', '-'])
            || item.starts_with("<!")
            || item.starts_with("<no")
            || item.starts_with("<includeonly");
        let is_spaced = item.is_empty()
            || item.starts_with(char::is_whitespace)
            || item.starts_with(SPACED_PUNCTUATION);
        let is_redirect = context
            .dialect
            .after_magic_word("redirect", written)
            .is_some();
        if marks.contains(['*', '#'])
            && !marks.contains(';')
            && !may_be_markup
            && !is_spaced
            && !is_redirect
        {
            edits.insert(line.span.start + marks.len(), " ");
        }
    }
}
