//! An Arabic keyboard types letters that look like those of Persian and Sorani, but are other
//! characters. This fix replaces them.

use crate::pattern::Pattern;
use crate::tidy::Context;
use crate::{Digits, Edits};

fix! {
    /// On a Persian or Sorani wiki, writes the language's own kaf, yeh and digits for the Arabic
    /// ones in prose, and an Arabic comma after an Arabic letter.
    id: "arabic-letters",
    keeps_look: false,
}

/// This matches a word in Arabic script, with a Latin comma if one follows its last letter.
static WORD: Pattern = Pattern::new(r"[\p{Arabic}&&[^،]]*[\p{Arabic}&&\p{L}],|\p{Arabic}+");

const ARABIC_KAF: char = '\u{643}';
const ARABIC_YEH: char = '\u{64A}';
const ALEF_MAKSURA: char = '\u{649}';
const ARABIC_COMMA: char = '\u{60C}';
const PERSIAN_KAF: char = '\u{6A9}';
const PERSIAN_YEH: char = '\u{6CC}';

fn find(context: &Context<'_>, edits: &mut Edits) {
    let language = context.dialect.language();
    if !matches!(language.code(), "fa" | "ckb") {
        return;
    }
    let digits = language.digits();
    for found in context.matches_in_prose(&WORD) {
        let word = found.get_match();
        let respelt: String = word.as_str().chars().map(|c| own_form(c, digits)).collect();
        edits.replace(word.range(), respelt);
    }
}

/// Returns the character that a language with these `digits` writes for `c`.
fn own_form(c: char, digits: Digits) -> char {
    match c {
        ARABIC_KAF => PERSIAN_KAF,
        ARABIC_YEH | ALEF_MAKSURA => PERSIAN_YEH,
        ',' => ARABIC_COMMA,
        // These are the Arabic and the Persian digits. The last hexadecimal digit of each one's
        // code is its value.
        '\u{660}'..='\u{669}' | '\u{6F0}'..='\u{6F9}' => {
            let latin = char::from_digit(u32::from(c) % 16, 10).unwrap_or(c);
            digits.localize_char(latin)
        }
        _ => c,
    }
}
