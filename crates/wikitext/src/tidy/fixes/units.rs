//! This fix writes cubic centimetres and degrees in their standard form, and keeps each on one line
//! with its number.

use crate::Edits;
use crate::pattern::Pattern;
use crate::tidy::Context;

fix! {
    /// Writes `50ccm` as `50&nbsp;cm³`, and `20°C` or `20 ºC` as `20&nbsp;°C`.
    id: "units",
    keeps_look: false,
}

/// This matches the last digit of a number, and a unit after it.
static QUANTITY: Pattern =
    Pattern::new(r"(?<digit>[0-9])(?: |&nbsp;)?(?:ccm|[°º] ?(?<scale>[CF]))\b");

fn find(context: &Context<'_>, edits: &mut Edits) {
    for found in context.matches_in_prose(&QUANTITY) {
        let digit = &found["digit"];
        let quantity = match found.name("scale") {
            Some(scale) => format!("{digit}&nbsp;°{}", scale.as_str()),
            None => format!("{digit}&nbsp;cm³"),
        };
        edits.replace(found.get_match().range(), quantity);
    }
}
