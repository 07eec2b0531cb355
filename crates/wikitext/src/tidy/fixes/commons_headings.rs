//! The readers of a shared file repository have many languages. This fix lets each see the usual
//! headings of a file's page in their own.

use crate::tidy::Context;
use crate::{Edits, Namespace};

fix! {
    /// On a file's page, writes the headings Summary and Licensing as `{{int:filedesc}}` and
    /// `{{int:license-header}}`, which show in each reader's language, as Wikimedia Commons has
    /// them.
    id: "commons-headings",
    keeps_look: false,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    if context.title.namespace() != Namespace::FILE {
        return;
    }
    for heading in context.document.headings() {
        if let Some(message) = message_for(heading.text()) {
            edits.replace(context.document.trim(heading.inner_span()), message);
        }
    }
}

/// Returns the call of the interface message that stands for this heading.
fn message_for(heading: &str) -> Option<&'static str> {
    match heading.trim_end_matches(':').to_lowercase().as_str() {
        "summary" | "description" => Some("{{int:filedesc}}"),
        "licensing" | "license" | "licence" | "license information" | "{{int:license}}" => {
            Some("{{int:license-header}}")
        }
        _ => None,
    }
}
