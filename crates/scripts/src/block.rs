//! A part of a page that the bot keeps, between two comments. Whatever else people put on the page stays.

use rwb_core::Site;
use rwb_wikitext::{Kind, Span};

/// With the name that the comments give it.
pub(crate) struct Block(pub &'static str);

impl Block {
    /// What it holds, which is nothing if the page lacks it.
    pub fn content<'t>(&self, site: &Site, text: &'t str) -> &'t str {
        self.find(site, text).map_or("", |span| text[span].trim())
    }

    /// `text` with `content` in the block, which is added above the page's categories if need be.
    pub fn replaced(&self, site: &Site, text: &str, content: &str) -> String {
        if let Some(span) = self.find(site, text) {
            return format!("{}\n{content}\n{}", &text[..span.start], &text[span.end..]);
        }
        let (document, [begin, end]) = (site.scan(text), self.marks());
        let (before, after) = text.split_at(document.footer_start().min(document.visible_end()));
        let gap = if before.is_empty() || before.ends_with('\n') {
            ""
        } else {
            "\n\n"
        };
        format!("{before}{gap}{begin}\n{content}\n{end}\n{after}")
    }

    fn find(&self, site: &Site, text: &str) -> Option<Span> {
        let ([begin, end], mut start) = (self.marks(), None);
        site.scan(text)
            .spans()
            .filter(|(kind, _)| *kind == Kind::Comment)
            .find_map(|(_, span)| {
                start = if text[span.clone()] == begin {
                    Some(span.end)
                } else {
                    start
                };
                start
                    .filter(|_| text[span.clone()] == end)
                    .map(|start| start..span.start)
            })
    }

    fn marks(&self) -> [String; 2] {
        ["the bot replaces all from here", "up to here"]
            .map(|words| format!("<!-- {}: {words} -->", self.0))
    }
}
