//! Users' texts in edit summaries.

use rwb::wikitext::{Title, decode_entities};

/// A character that nobody sees. The wiki decodes entities before it looks for links in a summary,
/// so only something between the brackets keeps them from making one.
const WORD_JOINER: char = '\u{2060}';

/// `typed` in quotes, so that a summary shows it as it is. It makes no link of it, which could
/// notify a user, and no section's name.
pub(crate) fn quoted(typed: &str) -> String {
    let has_entities = decode_entities(typed) != typed;
    let mut inert = String::new();
    let mut previous = None;
    for c in typed.chars() {
        if matches!((previous, c), (Some('['), '[') | (Some('/'), '*')) {
            inert.push(WORD_JOINER);
        }
        match c {
            '\n' => inert.push_str("\\n"),
            '&' if has_entities => inert.push_str("&amp;"),
            _ => inert.push(c),
        }
        previous = Some(c);
    }
    format!("\"{inert}\"")
}

/// Links to `titles`, with commas between them.
pub(crate) fn links<'a>(titles: impl IntoIterator<Item = &'a Title>) -> String {
    let links: Vec<String> = titles.into_iter().map(Title::link).collect();
    links.join(", ")
}

/// `summary` with the links to the `discussions` that decided on its edit.
pub(crate) fn citing<'a>(
    summary: &str,
    discussions: impl IntoIterator<Item = &'a String>,
) -> String {
    let mut cited: Vec<&str> = Vec::new();
    for discussion in discussions {
        if !cited.contains(&discussion.as_str()) {
            cited.push(discussion);
        }
    }
    if cited.is_empty() {
        return summary.to_owned();
    }
    format!("{summary} ({})", cited.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_broken_by_what_nobody_sees() {
        assert_eq!(
            quoted("[[[User:A]] /* b"),
            "\"[\u{2060}[\u{2060}[User:A]] /\u{2060}* b\""
        );
        assert_eq!(quoted("a & [b]\n"), "\"a & [b]\\n\"");
        assert_eq!(quoted("&#91;&#91;A]]"), "\"&amp;#91;&amp;#91;A]]\"");
    }
}
