use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Writes `50ccm` as `50&nbsp;cm³`, and `20°C` or `20 ºC` as `20&nbsp;°C`.
    "units", keeps_look: false
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for (span, found) in
        context.prose_matches(pattern!(r"([0-9])(?: |&nbsp;)?(?:ccm|[°º] ?([CF]))\b"))
    {
        let unit = found
            .get(2)
            .map_or("cm³".to_owned(), |scale| format!("°{}", scale.as_str()));
        edits.replace(span, format!("{}&nbsp;{unit}", &found[1]));
    }
}
