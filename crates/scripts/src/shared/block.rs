//! A part of a page that the bot keeps, between two comments. Whatever else people put on the page stays.

use rwb::Site;
use rwb::wikitext::{Kind, Span};

/// A block, by the name that its comments give it.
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
        let document = site.scan(text);
        let (before, after) = text.split_at(document.footer_start().min(document.visible_end()));
        let gap = if before.is_empty() || before.ends_with('\n') {
            ""
        } else {
            "\n\n"
        };
        format!(
            "{before}{gap}{}\n{content}\n{}\n{after}",
            self.opening(),
            self.closing()
        )
    }

    /// What lies between its comments.
    fn find(&self, site: &Site, text: &str) -> Option<Span> {
        let mut start = None;
        for (_, span) in site
            .scan(text)
            .spans()
            .filter(|(kind, _)| *kind == Kind::Comment)
        {
            let comment = &text[span.clone()];
            if comment == self.opening() {
                start = Some(span.end);
            } else if let Some(start) = start
                && comment == self.closing()
            {
                return Some(start..span.start);
            }
        }
        None
    }

    fn opening(&self) -> String {
        format!("<!-- {}: the bot replaces all from here -->", self.0)
    }

    fn closing(&self) -> String {
        format!("<!-- {}: up to here -->", self.0)
    }
}
