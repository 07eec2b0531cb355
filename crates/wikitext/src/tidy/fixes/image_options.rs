//! Every wiki understands the English options of an image, but its editors may not. This fix
//! translates them.

use crate::tidy::Context;
use crate::{Dialect, Edits, LinkTarget};

fix! {
    /// Writes a picture's options in the wiki's own words: `thumb` as `mini` on a German wiki.
    id: "image-options",
    keeps_look: true,
}

/// These are the ids of the magic words for the options that take no value.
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
    for link in &context.layout.links {
        if !link.written_target().contains(':') {
            continue;
        }
        for part in context.document.parts(link.node) {
            let written = &context.text[part.span.clone()];
            let word = written.trim_ascii();
            // Reading the target costs the most, so it comes last.
            if let Some(preferred) = better_spelling(context.dialect, word)
                && matches!(link.target(), Some(LinkTarget::File(_)))
            {
                edits.replace(part.span, written.replace(word, preferred));
            }
        }
    }
}

/// Returns the wiki's preferred spelling of the option `word`, if that is another and surely means
/// the same.
fn better_spelling<'a>(dialect: &'a Dialect, word: &str) -> Option<&'a str> {
    let option = option_meant_by(dialect, word)?;
    let preferred = dialect.magic_word(option).first()?;
    let takes_value = preferred.contains('$');
    if preferred == word || takes_value || option_meant_by(dialect, preferred) != Some(option) {
        return None;
    }
    Some(preferred)
}

/// Returns the id of the option that `word` spells, unless it spells none or several.
fn option_meant_by(dialect: &Dialect, word: &str) -> Option<&'static str> {
    let mut meant = None;
    for option in OPTIONS {
        let spellings = dialect.magic_word(option);
        if spellings.iter().any(|spelling| spelling == word) {
            if meant.is_some() {
                return None;
            }
            meant = Some(option);
        }
    }
    meant
}
