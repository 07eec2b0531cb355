use percent_encoding::percent_decode_str;

use crate::tidy::Context;
use crate::{Edits, Kind};

fix! {
    /// Mends `[[https://example.org]]` and `[https://example.org/a.html|label]`, and writes a bracketed link to a page
    /// of this wiki as an internal one.
    "external-links", keeps_look: false
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for found in pattern!(r"(\[?)\[(https?://[^\s\[\]|<>{}]+)(?:([ |]) *([^\[\]\n<>{}]*))?\](\]?)")
        .captures_iter(context.text)
    {
        let mut span = found.get_match().range();
        let is_doubled = !found[1].is_empty() && !found[5].is_empty();
        if !is_doubled {
            span = span.start + found[1].len()..span.end - found[5].len();
        }
        let is_link = context
            .document
            .nodes_within(&span)
            .first()
            .is_some_and(|node| node.kind == Kind::Link && !node.nested);
        if !(if is_doubled {
            is_link
        } else {
            context.layout.is_bare(&span)
        }) {
            continue;
        }
        let (url, label) = (&found[2], found.get(4).map_or("", |label| label.as_str()));
        // A pipe can be part of a query.
        let has_stray_pipe = found.get(3).is_some_and(|mark| mark.as_str() == "|");
        if has_stray_pipe && url.contains('?') {
            continue;
        }
        match own_page(context, url).filter(|_| !label.is_empty() && !label.contains('|')) {
            Some(link) => edits.replace(span, format!("{}|{label}]]", link.trim_end_matches(']'))),
            None if is_doubled || has_stray_pipe => {
                edits.replace(span, format!("[{}]", format!("{url} {label}").trim_end()))
            }
            None => {}
        }
    }
}

fn own_page(context: &Context<'_>, url: &str) -> Option<String> {
    let name = url
        .split_once(':')?
        .1
        .strip_prefix(context.dialect.page_url.as_ref()?)
        .filter(|name| !name.contains(['?', '&', '#']))?;
    Some(
        context
            .dialect
            .title(&percent_decode_str(name).decode_utf8().ok()?)
            .ok()?
            .link(),
    )
}
