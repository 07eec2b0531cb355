//! Users' texts in edit summaries.

/// So that a summary shows it as typed, and makes no link of it, which could notify a user.
pub(crate) fn quoted(typed: &str) -> String {
    let inert = typed.replace('&', "&amp;").replace('[', "&#91;").replace("/*", "/&#42;").replace('\n', "\\n");
    format!("\"{inert}\"")
}
