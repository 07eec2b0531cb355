//! This fix gives the categories and the language links at the end of a page their usual layout.

use crate::tidy::Context;
use crate::{Edits, Kind, Link, LinkTarget};

fix! {
    /// Lays out the end of the page, one to a line: the sort key, the categories in their order, a
    /// blank line, and the language links by code. A closing block that holds a comment or
    /// `<noinclude>` stays as it is.
    id: "footer",
    keeps_look: true,
}

/// This holds the parts of a page's footer, each as it is written.
#[derive(Default)]
struct Footer<'a> {
    sort_keys: Vec<&'a str>,
    categories: Vec<&'a str>,
    language_links: Vec<LanguageLink<'a>>,
    /// The last part ends at this byte.
    end: usize,
}

/// This is one language link, with the code that it is sorted by.
struct LanguageLink<'a> {
    code: String,
    written: &'a str,
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    let start = context.document.footer_start();
    let Some(footer) = Footer::read(context, start) else {
        return;
    };
    // Unlike a link, a sort key alone does not swallow the blank line before it.
    if footer.categories.is_empty() && footer.language_links.is_empty() {
        return;
    }
    let body = context.text[..start].trim_ascii_end();
    let shares_line = !context.text[body.len()..start].contains('\n');
    let would_become_heading = shares_line && body.ends_with('=');
    // A comment belongs to what follows it.
    if would_become_heading || body.ends_with("-->") {
        return;
    }
    let span = body.len()..footer.end;
    let blank_line = if body.is_empty() { "" } else { "\n\n" };
    edits.replace(span, format!("{blank_line}{}", footer.laid_out()));
}

impl<'a> Footer<'a> {
    /// Reads the footer that begins at `start`. Returns `None` if it holds anything but sort keys,
    /// categories and language links.
    fn read(context: &Context<'a>, start: usize) -> Option<Self> {
        let Context { document, text, .. } = *context;
        let mut footer = Self {
            end: start,
            ..Self::default()
        };
        for node in document.nodes_within(&(start..text.len())) {
            if node.span.start < footer.end {
                continue;
            }
            if !text[footer.end..node.span.start].trim_ascii().is_empty() {
                return None;
            }
            footer.end = node.span.end;
            let written = &text[node.span.clone()];
            match node.kind {
                Kind::Template => footer.sort_keys.push(written),
                Kind::Link => match Link::new(document, node).target()? {
                    LinkTarget::Category(_) => footer.categories.push(written),
                    // On a talk page, a language link is an ordinary link that readers see.
                    LinkTarget::Language(code) if !context.title.namespace().is_talk() => {
                        footer.language_links.push(LanguageLink { code, written });
                    }
                    _ => return None,
                },
                _ => return None,
            }
        }
        if !text[footer.end..].trim_ascii().is_empty() {
            return None;
        }
        Some(footer)
    }

    /// Returns the parts one to a line, with a blank line before the language links.
    fn laid_out(mut self) -> String {
        let mut lines = [self.sort_keys, self.categories].concat();
        if !lines.is_empty() && !self.language_links.is_empty() {
            lines.push("");
        }
        self.language_links.sort_by(|a, b| a.code.cmp(&b.code));
        lines.extend(self.language_links.iter().map(|link| link.written));
        lines.join("\n")
    }
}
