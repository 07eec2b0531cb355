use percent_encoding::percent_decode_str;

use crate::tidy::Context;
use crate::{Edits, Link, LinkTarget, as_stored};

fix! {
    /// Writes links the short way: `[[Fruit|fruit]]` as `[[fruit]]` and `[[tree|trees]]` as `[[tree]]s`.
    /// Decodes `%C3%A9` in targets, and drops the underscores and spaces there that readers do not see.
    "links", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for &link in &context.layout.links {
        // Reading a title costs the most, so it comes last.
        if let Some(shorter) =
            shorter(context, link).filter(|shorter| *shorter != context.text[link.span()])
            && matches!(link.target(), Some(LinkTarget::Page(_)))
        {
            edits.replace(link.span(), shorter);
        }
    }
}

fn shorter(context: &Context<'_>, link: Link<'_>) -> Option<String> {
    let (written, label) = (
        &context.text[link.target_span()],
        link.label_span().map(|span| &context.text[span]),
    );
    let is_relative = written.trim_start().starts_with(['/', '.']);
    if (label.is_none() && !written.contains('%'))
        || label == Some("")
        || is_relative
        || written.contains(['<', '{', '&'])
    {
        return None;
    }
    let decoded = percent_decode_str(written).decode_utf8().ok()?;
    let is_plain = |c: char| c == ' ' || c.is_alphanumeric() || "_-.,()':/".contains(c);
    let is_safely_decoded = written.contains('%')
        && decoded.chars().all(is_plain)
        && !decoded.contains("''")
        && as_stored(&decoded) == decoded;
    let target = if is_safely_decoded { &decoded } else { written };
    let Some(label) = label else {
        return Some(format!("[[{target}]]"));
    };
    let target = target.replace('_', " ");
    let target = target.trim_matches(' ');
    Some(match split_label(context, target, label) {
        Some((name, trail)) => format!("[[{name}]]{trail}"),
        None => format!("[[{target}|{label}]]"),
    })
}

/// The label as the target's name and a trail, if that is what it is.
fn split_label<'l>(
    context: &Context<'_>,
    target: &str,
    label: &'l str,
) -> Option<(&'l str, &'l str)> {
    let (first, rest) = (
        label.chars().next()?,
        target.get(target.chars().next()?.len_utf8()..)?,
    );
    let (name, trail) = label.split_at_checked(first.len_utf8() + rest.len())?;
    let is_same = name.ends_with(rest)
        && !target.contains(['#', '%', ':'])
        && !target.contains("''")
        && (first.is_alphanumeric() || name == target);
    let is_one_page = || {
        name == target
            || context
                .dialect
                .title(name)
                .is_ok_and(|title| context.dialect.title(target) == Ok(title))
    };
    (is_same && (trail.is_empty() || context.dialect.is_link_trail(trail)) && is_one_page())
        .then_some((name, trail))
}
