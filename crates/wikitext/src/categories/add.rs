//! A new category link goes where an editor would put it, in the layout that the page has.

use super::link_wikitext;
use super::noinclude::{WRAPPER_END, WRAPPER_START};
use crate::scan::Node;
use crate::{Document, Kind, Link, Namespace, Title};

/// An insertion tells where a new link goes, and what is put around it.
struct Insertion {
    at: usize,
    before: &'static str,
    after: &'static str,
}

impl Insertion {
    /// Puts the link at the byte `at`, with nothing around it.
    fn at(at: usize) -> Self {
        Self {
            at,
            before: "",
            after: "",
        }
    }

    /// Puts `text` before the link.
    fn preceded_by(mut self, text: &'static str) -> Self {
        self.before = text;
        self
    }

    /// Puts `text` after the link.
    fn followed_by(mut self, text: &'static str) -> Self {
        self.after = text;
        self
    }
}

impl Document<'_> {
    /// Returns the text of `page` with one more link, to `category` and with the sort key `key`.
    ///
    /// The link joins the categories at the end of the page. On a template it goes inside
    /// `<noinclude>`. [`Document::recategorize`] can take it out again without a trace.
    pub fn with_category(&self, page: &Title, category: &Title, key: Option<&str>) -> String {
        let is_template = page.namespace() == Namespace::TEMPLATE;
        let Insertion { at, before, after } = self.insertion_for_category(is_template);
        let link = link_wikitext(category, key);
        [&self.text[..at], before, &link, after, &self.text[at..]].concat()
    }

    /// Chooses where a new category link goes.
    fn insertion_for_category(&self, is_template: bool) -> Insertion {
        let end = self.visible_end();
        let trailing = self.trailing_nodes(end);
        for node in &trailing {
            let is_category = node.kind == Kind::Link && Link::new(self, node).is_category();
            if is_category && (!is_template || self.is_in_noinclude(node.span.start)) {
                return self.insertion_after_category(node, end);
            }
        }
        if is_template {
            return self.insertion_in_noinclude(&trailing, end);
        }
        match first_language_link(&trailing) {
            Some(link) => self.insertion_before_language_link(link),
            None => self.insertion_at_end(end),
        }
    }

    /// Returns the categories, language links, templates, include tags and comments that stand
    /// before `end` with only white space between them, the last one first.
    fn trailing_nodes(&self, end: usize) -> Vec<&Node> {
        let mut trailing = Vec::new();
        let mut read_from = end;
        for node in self.outermost_nodes().into_iter().rev() {
            if node.span.end > end {
                continue;
            }
            let gap = &self.text[node.span.end..read_from];
            if !gap.trim_ascii().is_empty() {
                break;
            }
            match node.kind {
                Kind::Comment | Kind::IncludeMark | Kind::Template => trailing.push(node),
                Kind::Link if self.belongs_in_footer(node) => trailing.push(node),
                _ => break,
            }
            read_from = node.span.start;
        }
        trailing
    }

    /// Puts the link on a new line after the category link `last`, or right beside that one if
    /// another construct than a whole comment follows it on its line.
    fn insertion_after_category(&self, last: &Node, end: usize) -> Insertion {
        let line_end = match self.text[last.span.end..end].find('\n') {
            Some(length) => last.span.end + length,
            None => end,
        };
        let runs_into_unclosed = line_end == end && end != self.text.len();
        let only_comments_follow = self
            .nodes_within(&(last.span.end..line_end))
            .iter()
            .all(|node| node.kind == Kind::Comment && node.span.end <= line_end);
        if only_comments_follow && !runs_into_unclosed {
            Insertion::at(line_end).preceded_by("\n")
        } else {
            Insertion::at(last.span.end)
        }
    }

    /// Puts the link into the `<noinclude>` that ends a template, or into a new one.
    fn insertion_in_noinclude(&self, trailing: &[&Node], end: usize) -> Insertion {
        if let Some(last) = trailing.first()
            && last.kind == Kind::IncludeMark
            && self.is_in_noinclude(last.span.start)
        {
            let insertion = Insertion::at(last.span.start);
            let before = &self.text[..last.span.start];
            // A line break here would make an empty `<noinclude>` look like a wrapper, which is
            // removed together with its link.
            if before.ends_with('\n') && !before.ends_with(WRAPPER_START) {
                return insertion.followed_by("\n");
            }
            return insertion;
        }
        if self.is_in_noinclude(end) {
            return self.insertion_at_end(end);
        }
        Insertion::at(end)
            .preceded_by(WRAPPER_START)
            .followed_by(WRAPPER_END)
    }

    /// Puts the link before a language link, and on a line of its own if that one begins a line.
    fn insertion_before_language_link(&self, link: &Node) -> Insertion {
        let insertion = Insertion::at(link.span.start);
        if self.text[..link.span.start].ends_with('\n') {
            insertion.followed_by("\n")
        } else {
            insertion
        }
    }

    /// Puts the link at `end`, after a blank line unless the page has a footer already.
    fn insertion_at_end(&self, end: usize) -> Insertion {
        let insertion = Insertion::at(end);
        let precedes_unclosed = end < self.text.len();
        if end == 0 || precedes_unclosed {
            insertion
        } else if self.footer_start() < end {
            insertion.preceded_by("\n")
        } else {
            insertion.preceded_by("\n\n")
        }
    }
}

/// Returns the first of the links that follow the page's last template. `trailing` lists the last
/// node first and holds no category link, so each of its links is a language link.
fn first_language_link<'n>(trailing: &[&'n Node]) -> Option<&'n Node> {
    let mut first = None;
    for &node in trailing {
        match node.kind {
            Kind::Template => break,
            Kind::Link => first = Some(node),
            _ => {}
        }
    }
    first
}
