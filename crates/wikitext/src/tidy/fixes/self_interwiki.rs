use crate::tidy::Context;
use crate::{Edits, Interwiki, LinkTarget, Namespace};

fix! {
    /// Drops a prefix that leads back to this wiki from a link with a label: `[[:en:Pear|pears]]` on an English wiki.
    "self-interwiki", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for link in context
        .layout
        .links
        .iter()
        .filter(|link| link.label_span().is_some_and(|label| !label.is_empty()))
    {
        if let Some((prefix, name)) = context.text[link.target_span()]
            .trim_start_matches([' ', ':'])
            .split_once(':')
            && context.dialect.interwiki(prefix) == Some(Interwiki::Own)
            && let Some(LinkTarget::Page(title)) = link.target()
            && context.dialect.title(name).as_ref() == Ok(&title)
        {
            let name = name.trim_start_matches([' ', ':']);
            let needs_colon = matches!(title.namespace(), Namespace::CATEGORY | Namespace::FILE)
                || name.starts_with(['/', '.']);
            edits.replace(
                link.target_span(),
                format!("{}{name}", if needs_colon { ":" } else { "" }),
            );
        }
    }
}
