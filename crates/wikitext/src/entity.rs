//! An entity writes a character by its name or number, as `&eacute;` and `&#233;` write `é`.

use std::borrow::Cow;
use std::fmt::Write;

/// No entity has more bytes than this, so a stray `&` costs a bounded look ahead.
const LONGEST_ENTITY: usize = 34;

/// These characters can be part of markup anywhere in a line.
const MARKUP: &str = "&<>[]{}|!='~_:;";

/// These characters are markup only at the start of a line.
const LINE_START_MARKUP: &str = " *#-";

/// Returns `text` with entities such as `&amp;`, `&#38;` and `&#x26;` decoded. Unlike in HTML, the
/// semicolon is required.
pub fn decode_entities(text: &str) -> Cow<'_, str> {
    if !text.contains('&') {
        return Cow::Borrowed(text);
    }
    let mut decoded = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find('&') {
        decoded.push_str(&rest[..at]);
        if let Some(entity) = Entity::at_start_of(&rest[at..]) {
            decoded.push_str(&entity.meaning);
            rest = &rest[at + entity.length..];
        } else {
            decoded.push('&');
            rest = &rest[at + 1..];
        }
    }
    decoded.push_str(rest);
    Cow::Owned(decoded)
}

/// Returns wikitext that shows just `text`, on one line, wherever it is put.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        if c == '\n' || c == '\t' {
            escaped.push(' ');
        } else if MARKUP.contains(c) || (at == 0 && LINE_START_MARKUP.contains(c)) {
            push_entity(&mut escaped, c);
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// Appends `c` to `text` as a numeric entity.
pub(crate) fn push_entity(text: &mut String, c: char) {
    // Writing to a `String` cannot fail.
    write!(text, "&#{};", u32::from(c)).ok();
}

/// This is one entity as it was read from a text.
pub(crate) struct Entity {
    /// It takes this many bytes, from the `&` to the `;`.
    pub length: usize,
    /// It stands for this text, which is one character for all but a few entities.
    pub meaning: Cow<'static, str>,
}

impl Entity {
    /// Reads the entity that `text` begins with.
    pub fn at_start_of(text: &str) -> Option<Self> {
        let mut ahead = text.bytes().take(LONGEST_ENTITY);
        let semicolon = ahead.position(|byte| byte == b';')?;
        let length = semicolon + 1;
        let meaning = if let Some(number) = text[..semicolon].strip_prefix("&#") {
            Cow::Owned(numbered_character(number)?.to_string())
        } else {
            let bytes = htmlize::ENTITIES.get(&text.as_bytes()[..length])?;
            Cow::Borrowed(str::from_utf8(bytes).ok()?)
        };
        Some(Self { length, meaning })
    }
}

/// Returns the character with this number, which is written as `233` or as `xE9`.
fn numbered_character(number: &str) -> Option<char> {
    let (digits, radix) = match number.strip_prefix(['x', 'X']) {
        Some(digits) => (digits, 16),
        None => (number, 10),
    };
    // Rust would accept a sign, but the wiki does not.
    if digits.starts_with('+') {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaped_text_holds_no_markup() {
        let text = "* [[a|b]] {{c}} <!-- ~~~~ &amp; ''d'' http://e __TOC__";
        assert_eq!(decode_entities(&escape(text)), text);
        assert!(!escape(text).contains(['*', '[', '{', '<', '~', '|', '\'', ':', '_']));
    }

    #[test]
    fn only_whole_entities_are_decoded() {
        assert_eq!(
            decode_entities("caf&eacute; &#65;&#x42; &amp;lt;"),
            "café AB &lt;"
        );
        for text in ["&copy 2020", "R&D;", "&#xD800;", "&#+65;", "&", "&;"] {
            assert_eq!(decode_entities(text), text);
        }
    }
}
