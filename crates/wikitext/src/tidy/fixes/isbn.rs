//! The hyphens of an ISBN part its country, publisher and title. This fix puts them where they
//! belong.

use ::isbn::Isbn;

use crate::Edits;
use crate::pattern::Pattern;
use crate::tidy::Context;

fix! {
    /// Hyphenates a valid ISBN in prose, by the ranges of the International ISBN Agency. An invalid
    /// one stays.
    id: "isbn",
    keeps_look: false,
}

/// This matches an ISBN of 10 or 13 digits, with any hyphens or spaces between them.
static ISBN: Pattern =
    Pattern::new(r"\bISBN +(?<number>(?:97[89][- ]?)?(?:[0-9][- ]?){9}[0-9Xx])\b");

fn find(context: &Context<'_>, edits: &mut Edits) {
    for found in context.matches_in_prose(&ISBN) {
        let Some(number) = found.name("number") else {
            continue;
        };
        let digits = number.as_str().replace(['-', ' '], "").to_uppercase();
        if let Ok(isbn) = digits.parse::<Isbn>()
            && let Ok(hyphenated) = isbn.hyphenate()
        {
            edits.replace(number.range(), hyphenated.as_str());
        }
    }
}
