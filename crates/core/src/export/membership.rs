//! What a live wiki would know about a page, worked out from the page's own text.

use rwb_wikitext::{Dialect, Document, Link, LinkTarget, Template, Title};

use crate::Page;

/// A page of an export, for [`Listing::offline`](crate::Listing::offline). What a template would add is not seen.
pub struct ExportedPage<'a> {
    dialect: &'a Dialect,
    page: &'a Page,
}

impl<'a> ExportedPage<'a> {
    pub(crate) fn new(dialect: &'a Dialect, page: &'a Page) -> Self {
        Self { dialect, page }
    }

    /// The page.
    pub fn page(&self) -> &Page {
        self.page
    }

    /// Whether its text holds a link that does this.
    pub fn has_link(&self, target: &LinkTarget) -> bool {
        self.documents()
            .iter()
            .flat_map(Document::links)
            .any(|link| link.target().as_ref() == Some(target))
    }

    /// The categories that its text puts it in.
    pub fn categories(&self) -> Vec<Title> {
        let category = |link: Link<'_>| {
            if let Some(LinkTarget::Category(title)) = link.target() {
                Some(title)
            } else {
                None
            }
        };
        self.documents()
            .iter()
            .flat_map(Document::links)
            .filter_map(category)
            .collect()
    }

    /// Whether its text uses a template by one of these names.
    pub fn transcludes(&self, names: &[Title]) -> bool {
        self.documents()
            .iter()
            .flat_map(Document::templates)
            .filter_map(Template::title)
            .any(|used| names.contains(&used))
    }

    pub(super) fn redirect_target(&self) -> Option<Title> {
        self.page
            .is_redirect()
            .then(|| self.dialect.scan(self.page.text()).redirect_target())?
    }

    fn documents(&self) -> Vec<Document<'a>> {
        self.dialect
            .scan(if self.page.is_wikitext() {
                self.page.text()
            } else {
                ""
            })
            .with_rendered_tags()
    }
}
