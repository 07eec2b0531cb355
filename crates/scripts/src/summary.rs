//! Users' texts in edit summaries.

use rwb_wikitext::Title;

/// So that a summary shows it as typed, and makes no link of it, which could notify a user.
pub(crate) fn quoted(typed: &str) -> String {
    let inert = typed
        .replace('&', "&amp;")
        .replace('[', "&#91;")
        .replace("/*", "/&#42;")
        .replace('\n', "\\n");
    format!("\"{inert}\"")
}

/// Links to `titles`, for a summary.
pub(crate) fn links<'a>(titles: impl IntoIterator<Item = &'a Title>) -> String {
    titles
        .into_iter()
        .map(Title::link)
        .collect::<Vec<_>>()
        .join(", ")
}
