//! A category link files a page in a category. This module finds those links, and its parts add,
//! rename and remove them where they stand.

mod add;
mod noinclude;
mod recategorize;

use self::noinclude::NoincludeTag;
pub use self::recategorize::{Recategorized, SortKeys};
use crate::{Document, Kind, Link, LinkTarget, Span, Title};

/// This is one link that files the page in a category.
struct CategoryLink {
    category: Title,
    span: Span,
    sort_key: Option<Span>,
    scope: Scope,
}

/// A scope is where in the page a category link stands, which decides when the link has an effect.
#[derive(Clone, Copy)]
struct Scope {
    /// The content of the tag that holds the link begins at this byte. It is 0 outside any tag.
    tag_start: usize,
    in_noinclude: bool,
    in_template: bool,
}

impl Scope {
    /// Returns whether a link in this scope has its effect whenever one in `other` does.
    fn covers(self, other: Self) -> bool {
        // A template may ignore the parameter that holds the link.
        if self.in_template || self.tag_start != other.tag_start {
            return false;
        }
        other.in_noinclude || !self.in_noinclude
    }
}

impl Document<'_> {
    /// Returns the categories that the text links to, in its order.
    ///
    /// Those in `<includeonly>` count, although they file only the pages that include this one.
    /// Those that a template adds do not.
    pub fn categories(&self) -> Vec<Title> {
        self.category_links()
            .into_iter()
            .map(|link| link.category)
            .collect()
    }

    /// Returns whether the text holds any category link.
    ///
    /// Unlike [`Document::categories`], this notices a link whose category is computed, such as
    /// `[[Category:{{{1}}}]]`.
    pub fn may_categorize(&self) -> bool {
        self.with_categorizing_tags()
            .iter()
            .flat_map(Document::links)
            .any(Link::is_category)
    }

    /// Returns this document, and one for the content of each tag in which a category link counts,
    /// either on the page itself or where it is included.
    fn with_categorizing_tags(&self) -> Vec<Self> {
        let mut documents = self.clone().with_rendered_tags();
        for tag in self.tags() {
            if tag.is("includeonly") {
                documents.extend(self.scan_range(tag.content_span()).with_rendered_tags());
            }
        }
        documents
    }

    /// Returns every category link, in the order of the text.
    fn category_links(&self) -> Vec<CategoryLink> {
        let mut links = Vec::new();
        for document in self.with_categorizing_tags() {
            document.collect_category_links(&mut links);
        }
        // The link of a redirect to a category files the page nowhere.
        if self.redirect_target().is_some()
            && let Some(redirect) = self.links().next()
        {
            links.retain(|link| link.span != redirect.span());
        }
        links.sort_by_key(|link| link.span.start);
        // A link in another's sort key breaks both, and an edit to it would overlap the other's.
        links.dedup_by(|inner, outer| inner.span.start < outer.span.end);
        links
    }

    /// Adds the category links of this document to `links`, without looking into its tags.
    fn collect_category_links(&self, links: &mut Vec<CategoryLink>) {
        let mut in_noinclude = false;
        for node in self.nodes() {
            if let Some(tag) = self.noinclude_tag(node) {
                in_noinclude = tag == NoincludeTag::Opening;
            }
            if node.kind != Kind::Link {
                continue;
            }
            let link = Link::new(self, node);
            if let Some(LinkTarget::Category(category)) = link.target() {
                links.push(CategoryLink {
                    category,
                    span: link.span(),
                    sort_key: link.label_span(),
                    scope: Scope {
                        tag_start: self.range.start,
                        in_noinclude,
                        in_template: node.is_nested,
                    },
                });
            }
        }
    }
}

/// Returns the wikitext of a link that files a page in `category`.
fn link_wikitext(category: &Title, sort_key: Option<&str>) -> String {
    match sort_key {
        Some(sort_key) => format!("[[{category}|{sort_key}]]"),
        None => format!("[[{category}]]"),
    }
}
