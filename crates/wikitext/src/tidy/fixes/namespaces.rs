//! A namespace has several names. This fix uses the one that the wiki prefers.

use crate::tidy::Context;
use crate::{Edits, Link, LinkTarget, Namespace};

fix! {
    /// Writes a link's namespace as the wiki names it, where readers do not see it: `[[image:` as
    /// `[[Datei:` on a German wiki. The names of the user and project namespaces stay, since people
    /// choose among those.
    id: "namespaces",
    keeps_look: true,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for &link in &context.layout.links {
        let written = link.written_target();
        let colon = if written.starts_with(':') { ":" } else { "" };
        let Some((prefix, rest)) = written[colon.len()..].split_once(':') else {
            continue;
        };
        let Some(name) = preferred_name(context, prefix) else {
            continue;
        };
        let is_tidy = prefix == name && !rest.starts_with(' ');
        if !is_tidy && hides_its_target(link) {
            let target = link.target_span();
            let page_start = target.end - rest.trim_start_matches(' ').len();
            edits.replace(target.start..page_start, format!("{colon}{name}:"));
        }
    }
}

/// Returns the wiki's own name for the namespace that `prefix` names, unless people choose among
/// the names of that one.
fn preferred_name<'a>(context: &Context<'a>, prefix: &str) -> Option<&'a str> {
    match context.dialect.namespace_named(prefix)? {
        Namespace::MAIN | Namespace::USER | Namespace::USER_TALK | Namespace::PROJECT => None,
        namespace => Some(context.dialect.namespace(namespace)?.name()),
    }
}

/// Returns whether readers do not see how the target of `link` is written.
fn hides_its_target(link: Link<'_>) -> bool {
    match link.target() {
        Some(LinkTarget::Category(_) | LinkTarget::File(_)) => true,
        Some(LinkTarget::Page(_)) => link.has_label(),
        _ => false,
    }
}
