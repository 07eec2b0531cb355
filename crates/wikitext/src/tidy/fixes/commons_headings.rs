use crate::tidy::Context;
use crate::{Edits, Namespace};

fix! {
    /// On a file's page, writes the headings Summary and Licensing as `{{int:filedesc}}` and `{{int:license-header}}`,
    /// which show in each reader's language, as Wikimedia Commons has them.
    "commons-headings", keeps_look: false
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for heading in context
        .document
        .headings()
        .filter(|_| context.title.namespace() == Namespace::FILE)
    {
        let message = match heading.text().trim_end_matches(':').to_lowercase().as_str() {
            "summary" | "description" => "filedesc",
            "licensing" | "license" | "licence" | "license information" | "{{int:license}}" => {
                "license-header"
            }
            _ => continue,
        };
        edits.replace(
            context.document.trimmed(heading.node.inner.clone()),
            format!("{{{{int:{message}}}}}"),
        );
    }
}
