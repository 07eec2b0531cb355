//! The wiki respells a name before it stores it, so that each page has only one.

use std::borrow::Cow;
use std::net::{Ipv4Addr, Ipv6Addr};

use unicode_normalization::UnicodeNormalization;

use crate::decode_entities;

/// Respells `name` as the wiki does for titles and anchors: decodes entities, composes accents,
/// drops direction marks, and makes every run of spaces and underscores one space.
///
/// A space at the start is dropped, but one at the end stays.
pub(crate) fn normalize(name: &str) -> String {
    let mut decoded = decode_entities(name);
    if !decoded.is_ascii() {
        decoded = Cow::Owned(decoded.nfc().collect());
    }
    let mut normalized = String::with_capacity(decoded.len());
    for c in decoded.chars() {
        if is_direction_mark(c) {
            continue;
        }
        if !counts_as_space(c) {
            normalized.push(c);
        } else if !normalized.is_empty() && !normalized.ends_with(' ') {
            normalized.push(' ');
        }
    }
    normalized
}

/// Returns whether `c` is one of the invisible marks that set the direction of writing.
fn is_direction_mark(c: char) -> bool {
    matches!(c, '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}')
}

/// Returns whether `c` is a space in a title. Tabs and line breaks are not: they are illegal.
fn counts_as_space(c: char) -> bool {
    const MONGOLIAN_VOWEL_SEPARATOR: char = '\u{180E}';
    c == '_' || c == MONGOLIAN_VOWEL_SEPARATOR || (c.is_whitespace() && !c.is_control())
}

/// Returns `text` with a capital first letter. `capital_i` is the language's capital of `i`.
pub(super) fn capitalize(text: &str, capital_i: char) -> String {
    let mut letters = text.chars();
    let first = letters.next();
    let rest = letters.as_str();
    match first {
        Some('i') => format!("{capital_i}{rest}"),
        Some(first) if has_undisputed_capital(first) => format!("{}{rest}", first.to_uppercase()),
        _ => text.to_owned(),
    }
}

/// Returns whether every MediaWiki capitalises `letter` alike.
///
/// Wikis disagree on `ß`, `ǆ`, Georgian and letters whose capitals came late to Unicode, and none
/// says which way it goes. Those letters are left for the wiki to decide.
fn has_undisputed_capital(letter: char) -> bool {
    let is_latin = matches!(
        letter,
        'a'..='z' | 'à'..='ž' | 'ƙ' | 'ơ' | 'ư' | 'ǎ'..='ǯ' | 'ș' | 'ț'
            | 'ɓ' | 'ɔ' | 'ɗ' | 'ə' | 'ɛ' | 'ḁ'..='ỹ'
    );
    let is_greek = matches!(letter, 'ά'..='ώ');
    let is_cyrillic = matches!(letter, 'а'..='ӎ' | 'ӑ'..='ӹ');
    let is_armenian = matches!(letter, 'ա'..='ֆ');
    (is_latin || is_greek || is_cyrillic || is_armenian) && letter.to_uppercase().len() == 1
}

/// Returns the wiki's spelling of `text`, if that is an IP address. It has no leading zeros, and
/// an IPv6 address is unshortened and in capitals.
pub(super) fn ip_address(text: &str) -> Option<String> {
    if let Ok(address) = text.parse::<Ipv6Addr>() {
        let segments = address.segments().map(|segment| format!("{segment:X}"));
        return Some(segments.join(":"));
    }
    // The standard library refuses leading zeros, which the wiki accepts.
    let mut parts = text.split('.');
    let mut octets = [0; 4];
    for octet in &mut octets {
        *octet = parse_octet(parts.next()?)?;
    }
    if parts.next().is_some() {
        return None;
    }
    Some(Ipv4Addr::from(octets).to_string())
}

/// Reads one number of an IPv4 address, which has up to three digits and no sign.
fn parse_octet(digits: &str) -> Option<u8> {
    if digits.len() > 3 || digits.starts_with('+') {
        return None;
    }
    digits.parse().ok()
}
