//! The closing block of a page: its sort key, categories and language links.

use crate::scan::Node;
use crate::{Document, Kind, Link, LinkTarget, Template};

impl Document<'_> {
    /// Where the closing block begins, or the length of the text if there is none.
    ///
    /// The block may hold comments, switches such as `__NOINDEX__` and whole `<noinclude>` pairs with their templates,
    /// but does not begin with a comment or a switch.
    pub fn footer_start(&self) -> usize {
        let (mut start, mut next) = (self.range.end, self.range.end);
        let (mut open_pairs, mut has_content) = (0_usize, false);
        for node in self.outermost().into_iter().rev() {
            if !self.text[node.span.end..next]
                .split_ascii_whitespace()
                .all(is_switch)
            {
                break;
            }
            next = node.span.start;
            match node.kind {
                Kind::Comment => continue,
                Kind::IncludeMark if self.text[next..].starts_with("</") => open_pairs += 1,
                Kind::IncludeMark if open_pairs > 0 => open_pairs -= 1,
                _ if self.belongs_in_footer(node) => has_content = true,
                Kind::Template if open_pairs > 0 => {}
                _ => break,
            }
            if has_content && open_pairs == 0 {
                start = next;
            }
        }
        start
    }

    /// The last place where added text still shows: the end, or the start of a comment or tag that is never closed.
    pub fn visible_end(&self) -> usize {
        let is_unclosed = |node: &&Node| {
            matches!(node.kind, Kind::Comment | Kind::IncludeOnly)
                && node.inner.end == self.range.end
        };
        self.nodes()
            .last()
            .filter(is_unclosed)
            .filter(|node| !self.text[..node.span.end].ends_with("/>") || !node.inner.is_empty())
            .map_or(self.range.end, |node| node.span.start)
    }

    pub(crate) fn belongs_in_footer(&self, node: &Node) -> bool {
        let link = Link {
            document: self,
            node,
        };
        match node.kind {
            Kind::Link => {
                link.is_category() || matches!(link.target(), Some(LinkTarget::Language(_)))
            }
            Kind::Template => Template {
                document: self,
                node,
            }
            .is_sort_key(),
            _ => false,
        }
    }

    /// The nodes that stand inside no other.
    pub(crate) fn outermost(&self) -> Vec<&Node> {
        let mut end = 0;
        let is_outermost = |node: &&Node| {
            let is_outermost = node.span.start >= end;
            end = end.max(node.span.end);
            is_outermost
        };
        self.nodes().iter().filter(is_outermost).collect()
    }
}

pub(crate) fn is_switch(word: &str) -> bool {
    word.len() > 4
        && word.starts_with("__")
        && word.ends_with("__")
        && !word.contains(char::is_lowercase)
}
