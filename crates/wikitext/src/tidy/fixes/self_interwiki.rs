//! Text that is copied from another wiki may link to this one by its interwiki prefix. This fix
//! makes local links of those.

use crate::tidy::Context;
use crate::{Dialect, Edits, Interwiki, Link, LinkTarget, Namespace};

fix! {
    /// Drops a prefix that leads back to this wiki from a link with a label: `[[:en:Pear|pears]]`
    /// on an English wiki.
    id: "self-interwiki",
    keeps_look: true,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for &link in &context.layout.links {
        if link.has_label()
            && let Some(target) = local_target(context.dialect, link)
        {
            edits.replace(link.target_span(), target);
        }
    }
}

/// Returns the target of `link` without the wiki's own prefix, if it has that prefix and leads to
/// the same page without it.
fn local_target(dialect: &Dialect, link: Link<'_>) -> Option<String> {
    let written = link.written_target().trim_start_matches([' ', ':']);
    let (prefix, name) = written.split_once(':')?;
    if dialect.interwiki(prefix) != Some(Interwiki::Own) {
        return None;
    }
    let LinkTarget::Page(title) = link.target()? else {
        return None;
    };
    if dialect.title(name).ok()? != title {
        return None;
    }
    // The prefix kept the link from filing the page, showing a file or being relative.
    let name = name.trim_start_matches([' ', ':']);
    let needs_colon = matches!(title.namespace(), Namespace::CATEGORY | Namespace::FILE)
        || name.starts_with(['/', '.']);
    let colon = if needs_colon { ":" } else { "" };
    Some(format!("{colon}{name}"))
}
