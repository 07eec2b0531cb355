use crate::tidy::Context;
use crate::{Edits, LinkTarget, Namespace};

fix! {
    /// Writes a link's namespace as the wiki names it, where readers do not see it: `[[image:` as `[[Datei:` on a
    /// German wiki. The names of the user and project namespaces stay, since people choose among those.
    "namespaces", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for link in &context.layout.links {
        let (span, written) = (link.target_span(), &context.text[link.target_span()]);
        let start = if written.starts_with(':') { ":" } else { "" };
        let Some((prefix, rest)) = written[start.len()..].split_once(':') else {
            continue;
        };
        let Some(info) = context
            .dialect
            .namespace_named(prefix)
            .and_then(|id| context.dialect.namespace(id))
        else {
            continue;
        };
        let is_chosen = [
            Namespace::MAIN,
            Namespace::USER,
            Namespace::USER_TALK,
            Namespace::PROJECT,
        ]
        .contains(&info.id());
        if is_chosen || (prefix == info.name() && !rest.starts_with(' ')) {
            continue;
        }
        let is_unseen = match link.target() {
            Some(LinkTarget::Category(_) | LinkTarget::File(_)) => true,
            Some(LinkTarget::Page(_)) => link.label_span().is_some_and(|label| !label.is_empty()),
            _ => false,
        };
        if is_unseen {
            edits.replace(
                span.start..span.end - rest.trim_start_matches(' ').len(),
                format!("{start}{}:", info.name()),
            );
        }
    }
}
