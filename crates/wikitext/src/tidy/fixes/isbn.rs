use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Hyphenates a valid ISBN in prose, by the ranges of the International ISBN Agency. An invalid one stays.
    "isbn", keeps_look: false
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for (_, found) in context.prose_matches(pattern!(
        r"\bISBN +((?:97[89][- ]?)?(?:[0-9][- ]?){9}[0-9Xx])\b"
    )) {
        let Some(number) = found.get(1) else { continue };
        let parsed = number
            .as_str()
            .replace(['-', ' '], "")
            .to_uppercase()
            .parse::<::isbn::Isbn>();
        if let Some(hyphenated) = parsed.ok().and_then(|isbn| isbn.hyphenate().ok()) {
            edits.replace(number.range(), hyphenated.as_str());
        }
    }
}
