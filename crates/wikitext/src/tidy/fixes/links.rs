//! One link can be written in many ways. This fix chooses the shortest that shows the same.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use crate::tidy::Context;
use crate::{Dialect, Edits, Link, LinkTarget, as_stored};

fix! {
    /// Writes links the short way: `[[Fruit|fruit]]` as `[[fruit]]` and `[[tree|trees]]` as
    /// `[[tree]]s`. Decodes `%C3%A9` in targets, and drops the underscores and spaces there that
    /// readers do not see.
    id: "links",
    keeps_look: true,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for &link in &context.layout.links {
        // Reading the target costs the most, so it comes last.
        if let Some(shortest) = shortest_form(context.dialect, link)
            && shortest != context.text[link.span()]
            && matches!(link.target(), Some(LinkTarget::Page(_)))
        {
            edits.replace(link.span(), shortest);
        }
    }
}

/// Returns the shortest way to write `link`, or `None` if it is best left alone.
fn shortest_form(dialect: &Dialect, link: Link<'_>) -> Option<String> {
    let written = link.written_target();
    let label = link.written_label();
    // Without a label, readers see the target as it is written, but for its escapes.
    if label.is_none() && !written.contains('%') {
        return None;
    }
    let is_pipe_trick = label == Some("");
    let is_relative = written.trim_start().starts_with(['/', '.']);
    if is_pipe_trick || is_relative || written.contains(['<', '{', '&']) {
        return None;
    }

    let target = decode_if_safe(written)?;
    let Some(label) = label else {
        return Some(format!("[[{target}]]"));
    };
    let target = target.replace('_', " ");
    let target = target.trim_matches(' ');
    match split_into_name_and_trail(dialect, target, label) {
        Some((name, trail)) => Some(format!("[[{name}]]{trail}")),
        None => Some(format!("[[{target}|{label}]]")),
    }
}

/// Returns `target` with escapes such as `%C3%A9` decoded, or as it is if that would give markup or
/// an unusual character. Returns `None` if the escapes are not UTF-8.
fn decode_if_safe(target: &str) -> Option<Cow<'_, str>> {
    if !target.contains('%') {
        return Some(Cow::Borrowed(target));
    }
    let decoded = percent_decode_str(target).decode_utf8().ok()?;
    let is_plain = decoded
        .chars()
        .all(|c| c.is_alphanumeric() || " _-.,()':/".contains(c));
    if is_plain && !decoded.contains("''") && as_stored(&decoded) == decoded {
        Some(decoded)
    } else {
        Some(Cow::Borrowed(target))
    }
}

/// Splits `label` into a name for the page `target` and a link trail, as `trees` into `tree` and
/// `s`. Returns `None` if the label is anything else.
fn split_into_name_and_trail<'l>(
    dialect: &Dialect,
    target: &str,
    label: &'l str,
) -> Option<(&'l str, &'l str)> {
    // The name may differ from the target in its first letter, and even in that letter's length.
    let first_letter = label.chars().next()?;
    let target_rest = without_first_letter(target)?;
    let (name, trail) = label.split_at_checked(first_letter.len_utf8() + target_rest.len())?;
    if !name.ends_with(target_rest) || target.contains(['#', '%', ':']) || target.contains("''") {
        return None;
    }
    if !trail.is_empty() && !dialect.is_link_trail(trail) {
        return None;
    }
    if name == target || (first_letter.is_alphanumeric() && dialect.is_same_page(name, target)) {
        return Some((name, trail));
    }
    None
}

/// Returns `text` without its first character, or `None` if it is empty.
fn without_first_letter(text: &str) -> Option<&str> {
    let mut letters = text.chars();
    letters.next()?;
    Some(letters.as_str())
}
