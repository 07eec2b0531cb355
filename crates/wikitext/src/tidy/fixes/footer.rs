use crate::tidy::Context;
use crate::{Edits, Kind, Link, LinkTarget};

fix! {
    /// Lays out the end of the page, one to a line: the sort key, the categories in their order, a blank line, and the
    /// language links by code. A closing block that holds a comment or `<noinclude>` stays as it is.
    "footer", keeps_look: true
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    let (document, start) = (context.document, context.document.footer_start());
    let (mut keys, mut categories, mut languages) = (Vec::new(), Vec::new(), Vec::new());
    let mut end = start;
    for node in document.nodes_within(&(start..context.text.len())) {
        if node.span.start < end {
            continue;
        }
        if !context.text[end..node.span.start].trim_ascii().is_empty() {
            return;
        }
        end = node.span.end;
        let written = &context.text[node.span.clone()];
        match (
            node.kind,
            (node.kind == Kind::Link)
                .then(|| Link { document, node }.target())
                .flatten(),
        ) {
            (Kind::Template, _) => keys.push(written),
            (_, Some(LinkTarget::Category(_))) => categories.push(written),
            // On a talk page these are links that readers see.
            (_, Some(LinkTarget::Language(code))) if !context.title.namespace().is_talk() => {
                languages.push((code, written))
            }
            _ => return,
        }
    }
    let body = context.text[..start].trim_ascii_end();
    let would_be_a_heading = body.ends_with('=') && !context.text[body.len()..start].contains('\n');
    // A sort key alone does not swallow the blank line before it, and a comment belongs to what follows it.
    if (categories.is_empty() && languages.is_empty())
        || would_be_a_heading
        || body.ends_with("-->")
        || !context.text[end..].trim_ascii().is_empty()
    {
        return;
    }
    languages.sort_by(|(a, _), (b, _)| a.cmp(b));
    let languages: Vec<&str> = languages.into_iter().map(|(_, written)| written).collect();
    let blocks = [[keys, categories].concat().join("\n"), languages.join("\n")];
    let footer = blocks
        .into_iter()
        .filter(|block| !block.is_empty())
        .collect::<Vec<_>>()
        .join("\n\n");
    edits.replace(
        body.len()..end,
        format!("{}{footer}", if body.is_empty() { "" } else { "\n\n" }),
    );
}
