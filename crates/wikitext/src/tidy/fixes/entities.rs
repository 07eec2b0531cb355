//! A character is easier to read in the source than its entity. This fix writes the character
//! wherever that cannot change the page or mislead an editor.

use unicode_normalization::char::is_combining_mark;

use crate::entity::Entity;
use crate::tidy::Context;
use crate::{Edits, Span, as_stored};

fix! {
    /// Writes an entity as its character: `caf&eacute;` as `café`. Those that escape markup, that
    /// are invisible or that look like another, such as `&#124;`, `&nbsp;` and `&minus;`, stay.
    id: "entities",
    keeps_look: true,
}

/// These symbols are no markup, and an editor can tell them from other characters.
const SYMBOLS: &str = "¡¢£¤¥§©®°±¶·¿×÷–—‘’‚“”„†‡•…‰€™←↑→↓↔⇒⇔∞≈≠≡≤≥♠♣♥♦";

/// The ends of a word are looked for within this many characters.
const LONGEST_WORD: usize = 100;

fn find(context: &Context<'_>, edits: &mut Edits) {
    for at in context.positions_of("&") {
        let Some(entity) = Entity::at_start_of(&context.text[at..]) else {
            continue;
        };
        let span = at..at + entity.length;
        // The wiki would compose the character with an accent that follows it.
        let precedes_accent = context.text[span.end..].starts_with(is_combining_mark);
        if is_safe_to_write(&entity.meaning)
            && !precedes_accent
            && !word_touches_markup(context.text, &span)
            && context.layout.is_prose(&span)
        {
            edits.replace(span, entity.meaning);
        }
    }
}

/// Returns whether `meaning` is one character that editors can see and the wiki stores as it is.
fn is_safe_to_write(meaning: &str) -> bool {
    let Ok(c) = meaning.parse::<char>() else {
        return false;
    };
    let is_letter = c.is_uppercase() || c.is_lowercase();
    let is_han = matches!(c, '\u{4E00}'..='\u{9FFF}');
    !c.is_ascii() && (is_letter || is_han || SYMBOLS.contains(c)) && as_stored(meaning) == meaning
}

/// Returns whether the word that holds `entity` touches a link, a template, a tag or a colon. A
/// letter in place of the entity could then become part of a link, or hide the start of a URL.
fn word_touches_markup(text: &str, entity: &Span) -> bool {
    let before = first_outside_word(text[..entity.start].chars().rev());
    let after = first_outside_word(text[entity.end..].chars());
    matches!(before, Some(']' | '}' | '>')) || matches!(after, Some('[' | '{' | '<' | ':'))
}

/// Returns the first of `characters` that is not part of a word. Entities count as part of one.
fn first_outside_word(characters: impl Iterator<Item = char>) -> Option<char> {
    characters.take(LONGEST_WORD).find(|&c| !is_in_word(c))
}

/// Returns whether `c` can be part of a word, before or after its entities are decoded.
fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '&' | '#' | ';') || SYMBOLS.contains(c)
}
