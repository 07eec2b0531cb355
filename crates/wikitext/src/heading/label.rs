//! A heading's label is what readers see of it, from which the wiki makes its anchor.

use crate::pattern::Pattern;
use crate::scan::Node;
use crate::title::normalize;
use crate::{Document, Heading, Kind, Link, LinkTarget, Tag};

/// This matches the markup that styles a heading. Its groups hold what readers still see.
static INLINE_MARKUP: Pattern = Pattern::new(
    r"(?x)
    # Bold and italics. Of four apostrophes, the first is shown.
    '{5} | (')'{3} | '{2,3}
    # The HTML tags that the wiki allows within a line.
    | </?(?i:abbr|b|bd[io]|big|br|center|cite|code|data|del|dfn|div|em|font|i|ins|kbd|mark|q
        |r[bpt]|ruby|s|samp|small|span|strike|strong|su[bp]|time|tt|u|var|wbr)
        (?:[\s/][^<>]*)?>
    # An external link, of which the label is shown.
    | \[(?:(?:[a-z]+:)?//|mailto:)[^\s\]]+\s+([^\]]+)\]",
);

impl Heading<'_> {
    /// Returns what readers see, as plain text.
    ///
    /// Returns `None` if only the wiki could say, as for a heading with a template or a footnote.
    pub fn label(self) -> Option<String> {
        let shown = without_inline_markup(&self.with_nodes_resolved()?);
        // A switch such as `__TOC__` shows nothing, but only the wiki knows which words are one.
        if shown.matches("__").count() > 1 {
            return None;
        }
        let label = normalize(&shown).trim_end_matches(' ').to_owned();
        // An external link with no label shows a number.
        let has_numbered_link = label.contains("[http") || label.contains("[//");
        if label.is_empty() || has_numbered_link {
            return None;
        }
        Some(label)
    }

    /// Returns the heading's text with each construct replaced by what it shows, or `None` if only
    /// the wiki knows that for one of them.
    fn with_nodes_resolved(self) -> Option<String> {
        let document = self.document;
        let inner = self.inner_span();
        let mut shown = String::new();
        let mut at = inner.start;
        for node in document.nodes_within(&inner) {
            if node.span.start < at {
                continue;
            }
            shown.push_str(&document.text[at..node.span.start]);
            at = node.span.end;
            match node.kind {
                Kind::Comment | Kind::IncludeMark | Kind::IncludeOnly => {}
                Kind::ExtensionTag if Tag::new(document, node).is("nowiki") => {
                    shown.push_str(&escape_inline_markup(&document.text[node.inner.clone()]));
                }
                Kind::Link => shown.push_str(shown_by_link(document, node)?),
                _ => return None,
            }
        }
        shown.push_str(document.text.get(at..inner.end)?);
        Some(shown)
    }
}

/// Returns what the link at `node` shows, or `None` if only the wiki knows.
fn shown_by_link<'a>(document: &Document<'a>, node: &Node) -> Option<&'a str> {
    if !document.nodes_within(&node.inner).is_empty() {
        return None;
    }
    let link = Link::new(document, node);
    match link.target() {
        Some(LinkTarget::Category(_)) => return Some(""),
        Some(LinkTarget::File(_)) => return None,
        _ => {}
    }
    let written = &document.text[node.inner.clone()];
    // What `[[/Subpage/]]` shows depends on the page that holds it.
    if written.ends_with('/') {
        return None;
    }
    match link.label_span() {
        Some(label) => Some(&document.text[label]),
        None => Some(written.trim_start_matches(':')),
    }
}

/// Hides the content of a `<nowiki>` from [`INLINE_MARKUP`]. Entities stay as they are, since the
/// wiki reads them inside `<nowiki>` too.
fn escape_inline_markup(text: &str) -> String {
    text.replace('<', "&lt;")
        .replace('[', "&#91;")
        .replace('\'', "&#39;")
}

/// Drops the marks of bold and italics, HTML tags, and the addresses of labelled external links.
fn without_inline_markup(text: &str) -> String {
    if text.contains(['\'', '<', '['])
        && let Some(markup) = INLINE_MARKUP.regex()
    {
        return markup.replace_all(text, "$1$2").into_owned();
    }
    text.to_owned()
}
