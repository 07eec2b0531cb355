use crate::entity::leading_entity;
use crate::tidy::Context;
use crate::{Edits, as_stored};

fix! {
    /// Writes an entity as its character: `caf&eacute;` as `café`. Those that escape markup, that are invisible or
    /// that look like another, such as `&#124;`, `&nbsp;` and `&minus;`, stay.
    "entities", keeps_look: true
}

const SYMBOLS: &str = "¡¢£¤¥§©®°±¶·¿×÷–—‘’‚“”„†‡•…‰€™←↑→↓↔⇒⇔∞≈≠≡≤≥♠♣♥♦";

fn find(context: &Context<'_>, edits: &mut Edits) {
    for at in context.places("&") {
        let Some((length, meaning)) = leading_entity(&context.text[at..]) else {
            continue;
        };
        let (span, mut characters) = (at..at + length, meaning.chars());
        let Some(c) = characters.next().filter(|_| characters.next().is_none()) else {
            continue;
        };
        let is_visible = !c.is_ascii()
            && (c.is_uppercase()
                || c.is_lowercase()
                || SYMBOLS.contains(c)
                || ('\u{4E00}'..='\u{9FFF}').contains(&c));
        // A letter would join a link that its word touches, or hide the start of a URL.
        let word = |c: char| {
            c.is_alphanumeric() || c == '&' || c == ';' || c == '#' || SYMBOLS.contains(c)
        };
        let before = context.text[..at]
            .chars()
            .rev()
            .take(100)
            .find(|&c| !word(c));
        let after = context.text[span.end..]
            .chars()
            .take(100)
            .find(|&c| !word(c));
        let touches_link =
            matches!(before, Some(']' | '}' | '>')) || matches!(after, Some('[' | '{' | '<' | ':'));
        let would_compose =
            context.text[span.end..].starts_with(unicode_normalization::char::is_combining_mark);
        if is_visible
            && !touches_link
            && !would_compose
            && as_stored(&meaning) == meaning
            && context.layout.is_prose(&span)
        {
            edits.replace(span, meaning);
        }
    }
}
