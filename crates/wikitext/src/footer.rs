//! The footer is the block that ends a page: its default sort key, categories and language links.

use crate::scan::Node;
use crate::{Document, Kind, Link, Template};

impl Document<'_> {
    /// Returns where the footer begins, or the length of the text if there is none.
    ///
    /// The footer is the default sort key, the categories and the language links that end the
    /// page. It may hold comments, switches such as `__NOINDEX__` and whole `<noinclude>` pairs
    /// with their templates, but does not begin with a comment or a switch.
    pub fn footer_start(&self) -> usize {
        let mut footer_start = self.range.end;
        let mut read_from = self.range.end;
        let mut has_content = false;
        // The page is read backwards, so a `</noinclude>` waits for its `<noinclude>`.
        let mut unpaired_tags = 0_usize;
        for node in self.outermost_nodes().into_iter().rev() {
            let gap = &self.text[node.span.end..read_from];
            if !gap.split_ascii_whitespace().all(is_switch) {
                break;
            }
            read_from = node.span.start;
            match node.kind {
                Kind::Comment => continue,
                Kind::IncludeMark if self.text[read_from..].starts_with("</") => unpaired_tags += 1,
                Kind::IncludeMark if unpaired_tags > 0 => unpaired_tags -= 1,
                _ if self.belongs_in_footer(node) => has_content = true,
                Kind::Template if unpaired_tags > 0 => {}
                _ => break,
            }
            if has_content && unpaired_tags == 0 {
                footer_start = read_from;
            }
        }
        footer_start
    }

    /// Returns the last position at which added text would still show. That is the end of the
    /// text, or the start of a comment or an `<includeonly>` that is never closed.
    pub fn visible_end(&self) -> usize {
        match self.nodes().last() {
            Some(node) if self.is_never_closed(node) => node.span.start,
            _ => self.range.end,
        }
    }

    /// Returns whether `node` is a comment or an `<includeonly>` that takes the rest of the text.
    fn is_never_closed(&self, node: &Node) -> bool {
        let is_self_closing = node.inner.is_empty() && self.text[..node.span.end].ends_with("/>");
        matches!(node.kind, Kind::Comment | Kind::IncludeOnly)
            && node.inner.end == self.range.end
            && !is_self_closing
    }

    /// Returns whether `node` is a category link, a language link or a default sort key.
    pub(crate) fn belongs_in_footer(&self, node: &Node) -> bool {
        match node.kind {
            Kind::Link => {
                let link = Link::new(self, node);
                link.is_category() || link.is_language_link()
            }
            Kind::Template => Template::new(self, node).begins_with_magic_word("defaultsort"),
            _ => false,
        }
    }
}

/// Returns whether `word` looks like a behaviour switch, such as `__NOTOC__`.
pub(crate) fn is_switch(word: &str) -> bool {
    word.len() > 4
        && word.starts_with("__")
        && word.ends_with("__")
        && !word.contains(char::is_lowercase)
}
