use crate::tidy::Context;
use crate::{Edits, LinkTarget};

fix! {
    /// Writes a picture's options in the wiki's own words: `thumb` as `mini` on a German wiki.
    "image-options", keeps_look: true
}

const OPTIONS: [&str; 9] = [
    "img_thumbnail",
    "img_framed",
    "img_frameless",
    "img_border",
    "img_upright",
    "img_left",
    "img_right",
    "img_center",
    "img_none",
];

fn find(context: &Context<'_>, edits: &mut Edits) {
    let sole_meaning = |word: &str| {
        let mut meanings = OPTIONS.into_iter().filter(|id| {
            context
                .dialect
                .magic_word(id)
                .iter()
                .any(|spelling| spelling == word)
        });
        meanings.next().filter(|_| meanings.next().is_none())
    };
    for link in context
        .layout
        .links
        .iter()
        .filter(|link| context.text[link.target_span()].contains(':'))
    {
        for span in context.document.parts(link.node).map(|(_, span)| span) {
            let word = context.text[span.clone()].trim_ascii();
            if let Some(id) = sole_meaning(word)
                && let Some(preferred) = context.dialect.magic_word(id).first()
                && preferred != word
                && !preferred.contains('$')
                && sole_meaning(preferred) == Some(id)
                && matches!(link.target(), Some(LinkTarget::File(_)))
            {
                edits.replace(span.clone(), context.text[span].replace(word, preferred));
            }
        }
    }
}
