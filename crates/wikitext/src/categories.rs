//! Adding, renaming and removing category links where they stand.

use crate::scan::Node;
use crate::{Document, Kind, Link, LinkTarget, Namespace, Span, Title};

const WRAPPER: (&str, &str) = ("<noinclude>\n", "\n</noinclude>");

/// What becomes of a renamed link's sort key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortKeys {
    /// It stays as written.
    Keep,
    /// It is dropped.
    Drop,
}

/// A text after [`Document::recategorize`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recategorized {
    /// The new text.
    pub text: String,
    /// How many renamed links lost a sort key.
    pub dropped_keys: usize,
}

struct CategoryLink {
    category: Title,
    span: Span,
    key: Option<Span>,
    /// Where the tag that holds it begins; 0 in the page itself.
    tag: usize,
    in_noinclude: bool,
    in_template: bool,
}

impl CategoryLink {
    /// Whether this link has its effect whenever `other` does.
    fn covers(&self, other: &Self) -> bool {
        !self.in_template && self.tag == other.tag && (other.in_noinclude || !self.in_noinclude)
    }
}

impl Document<'_> {
    /// The categories that the text links itself into, or those that include it.
    pub fn categories(&self) -> Vec<Title> {
        self.category_links()
            .into_iter()
            .map(|link| link.category)
            .collect()
    }

    /// Whether the text holds any link that files a page, even one whose category is computed.
    pub fn may_categorize(&self) -> bool {
        self.with_included()
            .iter()
            .flat_map(Document::links)
            .any(Link::is_category)
    }

    /// The text with each link to a category replaced by links to its `targets`, which may be none.
    ///
    /// Links in references, in templates' parameters and in `<includeonly>` count. No link is added that the page
    /// already has.
    pub fn recategorize<'t>(
        &self,
        targets: impl Fn(&Title) -> Option<&'t [Title]>,
        keys: SortKeys,
    ) -> Recategorized {
        let (old, mut kept): (Vec<_>, Vec<_>) = self
            .category_links()
            .into_iter()
            .partition(|link| targets(&link.category).is_some());
        let mut result = Recategorized {
            text: self.text.to_owned(),
            dropped_keys: 0,
        };
        // From the end, so that spans stay true, and so that the last sort key wins as it does on the wiki.
        for link in old.into_iter().rev() {
            let is_new = |target: &&Title| {
                !kept
                    .iter()
                    .any(|other| other.category == **target && other.covers(&link))
            };
            let new: Vec<&Title> = targets(&link.category)
                .unwrap_or_default()
                .iter()
                .filter(is_new)
                .collect();
            let key = link
                .key
                .clone()
                .filter(|_| keys == SortKeys::Keep)
                .map(|key| &self.text[key]);
            let separator = if is_alone_on_its_line(&result.text, &link.span) {
                "\n"
            } else {
                ""
            };
            let written = new
                .iter()
                .map(|target| written(target, key))
                .collect::<Vec<_>>()
                .join(separator);
            let span = if new.is_empty() {
                with_its_room(&result.text, link.span.clone())
            } else {
                link.span.clone()
            };
            result.text.replace_range(span, &written);
            result.dropped_keys +=
                usize::from(!new.is_empty() && link.key.is_some() && key.is_none());
            kept.extend(new.into_iter().map(|target| CategoryLink {
                category: target.clone(),
                span: 0..0,
                key: None,
                ..link
            }));
        }
        result
    }

    /// The text of the page `page` with one more category, which [`Document::recategorize`] can take out again
    /// without a trace. It joins the closing categories; on a template it goes inside `<noinclude>`.
    pub fn with_category(&self, page: &Title, category: &Title, key: Option<&str>) -> String {
        let (link, end) = (written(category, key), self.visible_end());
        let (at, before, after) =
            self.place_for_category(page.namespace() == Namespace::TEMPLATE, end);
        [&self.text[..at], before, &link, after, &self.text[at..]].concat()
    }

    /// Where a new link goes, and what stands before and after it.
    fn place_for_category(
        &self,
        is_template: bool,
        end: usize,
    ) -> (usize, &'static str, &'static str) {
        let closing = self.closing_nodes(end);
        let fits = |node: &&&Node| !is_template || self.is_in_noinclude(node.span.start);
        let is_category = |node: &&&Node| {
            node.kind == Kind::Link
                && Link {
                    document: self,
                    node,
                }
                .is_category()
        };
        if let Some(last) = closing.iter().filter(fits).find(is_category) {
            let line_end = self.text[last.span.end..end]
                .find('\n')
                .map_or(end, |length| last.span.end + length);
            let rest = self.nodes_within(&(last.span.end..line_end));
            let ends_line = (line_end < end || end == self.text.len())
                && rest
                    .iter()
                    .all(|node| node.kind == Kind::Comment && node.span.end <= line_end);
            return if ends_line {
                (line_end, "\n", "")
            } else {
                (last.span.end, "", "")
            };
        }
        let last_mark = closing
            .first()
            .filter(|node| node.kind == Kind::IncludeMark);
        let first_language = closing
            .iter()
            .take_while(|node| node.kind != Kind::Template)
            .filter(|node| node.kind == Kind::Link)
            .last();
        match (last_mark, first_language) {
            (Some(mark), _) if is_template && self.is_in_noinclude(mark.span.start) => {
                let before = &self.text[..mark.span.start];
                (
                    mark.span.start,
                    "",
                    if before.ends_with('\n') && !before.ends_with(WRAPPER.0) {
                        "\n"
                    } else {
                        ""
                    },
                )
            }
            _ if is_template && !self.is_in_noinclude(end) => (end, WRAPPER.0, WRAPPER.1),
            (_, Some(link)) if !is_template => (
                link.span.start,
                "",
                if self.text[..link.span.start].ends_with('\n') {
                    "\n"
                } else {
                    ""
                },
            ),
            _ if end < self.text.len() || end == 0 => (end, "", ""),
            _ if self.footer_start() < end => (end, "\n", ""),
            _ => (end, "\n\n", ""),
        }
    }

    /// The run of categories, language links, templates and comments that ends the text, last first.
    fn closing_nodes(&self, end: usize) -> Vec<&Node> {
        let mut next = end;
        let is_closing = |node: &&Node| {
            let is_adjacent = self.text
                [node.span.end..std::mem::replace(&mut next, node.span.start)]
                .trim_ascii()
                .is_empty();
            is_adjacent
                && (matches!(
                    node.kind,
                    Kind::Comment | Kind::IncludeMark | Kind::Template
                ) || self.belongs_in_footer(node))
        };
        self.outermost()
            .into_iter()
            .rev()
            .skip_while(|node| node.span.end > end)
            .take_while(is_closing)
            .collect()
    }

    fn is_in_noinclude(&self, at: usize) -> bool {
        self.nodes_within(&(0..at))
            .iter()
            .rev()
            .find_map(|node| self.opens_noinclude(node))
            .unwrap_or(false)
    }

    /// `Some(true)` for `<noinclude>`, and `Some(false)` for its closing tag.
    fn opens_noinclude(&self, node: &Node) -> Option<bool> {
        let mark = Some(node)
            .filter(|node| node.kind == Kind::IncludeMark)
            .map(|node| self.text[node.span.clone()].to_ascii_lowercase())?;
        mark.contains("noinclude")
            .then(|| !mark.starts_with("</") && !mark.ends_with("/>"))
    }

    /// This document, and one for each tag in it that is wikitext here or where the page is included.
    fn with_included(&self) -> Vec<Self> {
        let included = self
            .tags()
            .filter(|tag| tag.is("includeonly"))
            .map(|tag| Self::new(self.dialect, self.text, tag.content_span()));
        included
            .chain([self.clone()])
            .flat_map(Document::with_rendered_tags)
            .collect()
    }

    /// In the order of the text.
    fn category_links(&self) -> Vec<CategoryLink> {
        // A redirect's own link files the page nowhere.
        let redirect = self
            .redirect_target()
            .and_then(|_| Some(self.links().next()?.span()));
        let mut links = Vec::new();
        for document in self.with_included() {
            let mut in_noinclude = false;
            for node in document
                .nodes()
                .iter()
                .filter(|node| Some(&node.span) != redirect.as_ref())
            {
                in_noinclude = document.opens_noinclude(node).unwrap_or(in_noinclude);
                let link = Link {
                    document: &document,
                    node,
                };
                if let Some(LinkTarget::Category(category)) =
                    (node.kind == Kind::Link).then(|| link.target()).flatten()
                {
                    let (span, key, tag) = (link.span(), link.label_span(), document.range.start);
                    links.push(CategoryLink {
                        category,
                        span,
                        key,
                        tag,
                        in_noinclude,
                        in_template: node.nested,
                    });
                }
            }
        }
        links.sort_by_key(|link| link.span.start);
        // One in another's sort key breaks both, and would overlap it.
        links.dedup_by(|inner, outer| inner.span.start < outer.span.end);
        links
    }
}

fn written(category: &Title, key: Option<&str>) -> String {
    key.map_or_else(
        || format!("[[{category}]]"),
        |key| format!("[[{category}|{key}]]"),
    )
}

fn is_alone_on_its_line(text: &str, span: &Span) -> bool {
    let after = text[span.end..].trim_start_matches([' ', '\t']);
    (span.start == 0 || text[..span.start].ends_with('\n'))
        && (after.is_empty() || after.starts_with('\n'))
}

/// A link with whatever was there only to hold it.
fn with_its_room(text: &str, span: Span) -> Span {
    let (before, after) = (&text[..span.start], &text[span.end..]);
    let spaces = after.len() - after.trim_start_matches([' ', '\t']).len();
    if before.ends_with(WRAPPER.0) && after.starts_with(WRAPPER.1) {
        span.start - WRAPPER.0.len()..span.end + WRAPPER.1.len()
    } else if !is_alone_on_its_line(text, &span) {
        // A space left at the start of a line would make it preformatted.
        span.start
            ..span.end
                + if before.is_empty() || before.ends_with('\n') {
                    spaces
                } else {
                    0
                }
    } else if before.is_empty() {
        0..text.len().min(span.end + spaces + 1)
    } else {
        let was_a_paragraph = before.ends_with("\n\n")
            && (after.len() == spaces || after[spaces..].starts_with("\n\n"));
        span.start - if was_a_paragraph { 2 } else { 1 }..span.end + spaces
    }
}
