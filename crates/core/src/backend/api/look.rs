//! Reducing the wiki's HTML to what readers can see of it, so that two renderings can be compared.

use rwb_wikitext::decode_entities;

/// The tags around which white space does not show.
const BLOCKS: [&str; 24] = [
    "p",
    "div",
    "li",
    "ul",
    "ol",
    "dl",
    "dd",
    "dt",
    "table",
    "tbody",
    "tr",
    "td",
    "th",
    "caption",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "br",
    "hr",
    "blockquote",
    "center",
];

/// Empty paragraphs, as [`Look`] writes them. At the very end of a page they cannot be seen.
const EMPTY_PARAGRAPHS: [&str; 4] = [
    "<p ></p >",
    "<p ><br ></p >",
    "<p class=\"mw-empty-elt\"></p >",
    "<p class=\"mw-empty-elt\"><br ></p >",
];

/// HTML that is being rewritten, so that all spellings of what looks the same become one.
#[derive(Default)]
struct Look {
    shown: String,
    /// How many `<pre>` tags are open. Within them, all white space shows.
    preformatted: usize,
    /// Whether the last thing written was one of the tags in [`BLOCKS`].
    is_after_block: bool,
    /// Whether white space has been read and not yet written.
    has_space: bool,
}

/// Returns `html` without its comments, and with its white space, entities and synonymous tags in
/// one form.
pub(super) fn visible(html: &str) -> String {
    let mut look = Look {
        is_after_block: true,
        ..Look::default()
    };
    // The wiki's HTML is well formed, and has no `<` but in tags and comments.
    for piece in without_comments(html).split('<') {
        if let Some((tag, text)) = piece.split_once('>') {
            look.add_tag(tag);
            look.add_text(&decode_entities(text));
        }
    }
    without_empty_end(&look.shown).to_owned()
}

impl Look {
    /// Writes a tag, which is given without its angle brackets.
    fn add_tag(&mut self, tag: &str) {
        let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
        let is_closing = name.starts_with('/');
        let name = match name.trim_matches('/') {
            "strong" => "b",
            "em" => "i",
            other => other,
        };
        let is_block = BLOCKS.contains(&name);
        if self.has_space && !is_block && !self.is_after_block {
            self.shown.push(' ');
        }
        self.has_space = false;
        self.is_after_block = is_block;

        let opening = if is_closing { "</" } else { "<" };
        let attributes = decode_entities(attributes.trim_end_matches(['/', ' ']));
        self.shown.extend([opening, name, " ", &attributes, ">"]);
        if name == "pre" {
            if is_closing {
                self.preformatted = self.preformatted.saturating_sub(1);
            } else {
                self.preformatted += 1;
            }
        }
    }

    /// Writes text, with each run of white space as one space, as a browser shows it.
    fn add_text(&mut self, text: &str) {
        for c in text.chars() {
            if self.preformatted == 0 && matches!(c, ' ' | '\t' | '\n') {
                self.has_space = true;
                continue;
            }
            if self.has_space && !self.is_after_block {
                self.shown.push(' ');
            }
            self.shown.push(c);
            self.has_space = false;
            self.is_after_block = false;
        }
    }
}

fn without_comments(html: &str) -> String {
    let mut parts = html.split("<!--");
    let mut kept = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        if let Some((_comment, after)) = part.split_once("-->") {
            kept.push_str(after);
        }
    }
    kept
}

/// Drops the end of the `<div>` that the wiki wraps a page in, and any empty paragraphs before it.
fn without_empty_end(shown: &str) -> &str {
    let mut shown = shown.strip_suffix("</div >").unwrap_or(shown);
    while let Some(shorter) = strip_empty_paragraph(shown) {
        shown = shorter;
    }
    shown
}

fn strip_empty_paragraph(shown: &str) -> Option<&str> {
    EMPTY_PARAGRAPHS
        .iter()
        .find_map(|paragraph| shown.strip_suffix(paragraph))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn look_alike(a: &str, b: &str) -> bool {
        visible(&format!("<div>{a}</div>")) == visible(&format!("<div>{b}</div>"))
    }

    #[test]
    fn only_what_readers_see_counts() {
        assert!(look_alike(
            "<p> a \n b <strong>caf&#233;</strong>\n</p><!-- x --><p><br />\n</p>",
            "<p>a b <b>café</b></p>"
        ));
        assert!(!look_alike("a <b>b</b>", "a<b>b</b>"));
        assert!(!look_alike("a&#160;b", "a b"));
        assert!(!look_alike("<pre>a  b</pre>", "<pre>a b</pre>"));
        assert!(!look_alike("<p><br /></p>a", "a"));
        assert!(!look_alike("<a href=\"a\">", "<a href=\"b\">"));
    }
}
