//! What a live wiki would know about a page, worked out from the page's own text.

use rwb_wikitext::{Document, Link, LinkTarget, Template, Title};

use super::Export;
use crate::Page;

/// A page of an export, for [`Listing::offline`](crate::Listing::offline). What a template would add is not seen.
pub struct ExportedPage<'a> {
    export: &'a Export,
    page: &'a Page,
}

impl<'a> ExportedPage<'a> {
    pub(super) fn new(export: &'a Export, page: &'a Page) -> Self {
        Self { export, page }
    }

    /// The page.
    pub fn page(&self) -> &Page {
        self.page
    }

    /// Whether its text holds a link that does this.
    pub fn has_link(&self, target: &LinkTarget) -> bool {
        self.documents().iter().flat_map(Document::links).any(|link| link.target().as_ref() == Some(target))
    }

    /// The categories that its text puts it in.
    pub fn categories(&self) -> Vec<Title> {
        let category =
            |link: Link<'_>| if let Some(LinkTarget::Category(title)) = link.target() { Some(title) } else { None };
        self.documents().iter().flat_map(Document::links).filter_map(category).collect()
    }

    /// Whether its text uses `template`, or a redirect to it.
    pub fn transcludes(&self, template: &Title) -> bool {
        let leads_there =
            |used: Title| used == *template || self.export.redirect_target(&used).as_ref() == Some(template);
        self.documents().iter().flat_map(Document::templates).filter_map(Template::title).any(leads_there)
    }

    fn documents(&self) -> Vec<Document<'a>> {
        self.export.facts.dialect.scan(if self.page.is_wikitext() { self.page.text() } else { "" }).with_rendered_tags()
    }
}
