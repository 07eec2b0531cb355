//! This fix removes an entity that the wiki would supply anyway.

use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Writes `5&nbsp;%` as `5 %`, since the wiki keeps a space before a percent sign from breaking
    /// by itself.
    id: "percent",
    keeps_look: true,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for at in context.positions_of("&nbsp;%") {
        let entity = at..at + "&nbsp;".len();
        let follows_number = context.text[..at].ends_with(|c: char| c.is_ascii_digit());
        let after_sign = &context.text[entity.end + "%".len()..];
        // The wiki lets the space break if a word goes on after the sign.
        let ends_word = after_sign.is_empty()
            || after_sign.starts_with(char::is_whitespace)
            || after_sign.starts_with(['.', ',', ';', ':', ')']);
        if follows_number && ends_word && context.layout.is_prose(&entity) {
            edits.replace(entity, " ");
        }
    }
}
