//! HTML character references, as wikitext allows them.

use std::borrow::Cow;

/// No reference is longer, so a stray `&` costs a bounded look ahead.
const LONGEST: usize = 34;

/// `text` with `&amp;`, `&#38;` and `&#x26;` decoded. Unlike in HTML, the semicolon is required.
pub fn decode_entities(text: &str) -> Cow<'_, str> {
    if !text.contains('&') {
        return text.into();
    }
    let (mut decoded, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(at) = rest.find('&') {
        decoded.push_str(&rest[..at]);
        let (length, meaning) = leading_entity(&rest[at..]).unwrap_or((1, "&".into()));
        decoded.push_str(&meaning);
        rest = &rest[at + length..];
    }
    (decoded + rest).into()
}

/// `text` as wikitext that shows just that text, on one line and wherever it is put.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        match c {
            '\n' | '\t' => escaped.push(' '),
            _ if "&<>[]{}|!='~_:;".contains(c) || (at == 0 && " *#-".contains(c)) => {
                escaped.extend(["&#", &u32::from(c).to_string(), ";"])
            }
            _ => escaped.push(c),
        }
    }
    escaped
}

/// The length and the meaning of the reference that `text` begins with.
pub(crate) fn leading_entity(text: &str) -> Option<(usize, Cow<'static, str>)> {
    let end = text.bytes().take(LONGEST).position(|byte| byte == b';')?;
    let Some(number) = text[..end].strip_prefix("&#") else {
        let meaning = htmlize::ENTITIES.get(&text.as_bytes()[..=end])?;
        return Some((end + 1, str::from_utf8(meaning).ok()?.into()));
    };
    let (digits, radix) = number
        .strip_prefix(['x', 'X'])
        .map_or((number, 10), |digits| (digits, 16));
    let code = u32::from_str_radix(digits, radix)
        .ok()
        .filter(|_| !digits.starts_with('+'))?;
    Some((end + 1, char::from_u32(code)?.to_string().into()))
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
    fn only_whole_references_are_decoded() {
        assert_eq!(
            decode_entities("caf&eacute; &#65;&#x42; &amp;lt;"),
            "café AB &lt;"
        );
        for text in ["&copy 2020", "R&D;", "&#xD800;", "&#+65;", "&", "&;"] {
            assert_eq!(decode_entities(text), text);
        }
    }
}
