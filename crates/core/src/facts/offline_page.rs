//! What a live wiki would know about a page, worked out from the page's own text.

use rwb_wikitext::{Dialect, Document, Link, LinkTarget, Template, Title};

/// A page for [`Listing::offline`](crate::Listing::offline) to judge. What its templates would
/// add is not seen.
#[derive(Clone, Copy, Debug)]
pub struct OfflinePage<'a> {
    pub(crate) dialect: &'a Dialect,
    pub(crate) title: &'a Title,
    pub(crate) text: &'a str,
    pub(crate) is_wikitext: bool,
    pub(crate) is_redirect: bool,
}

impl<'a> OfflinePage<'a> {
    /// Its title.
    pub fn title(&self) -> &'a Title {
        self.title
    }

    /// Its text.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Whether it redirects to another page.
    pub fn is_redirect(&self) -> bool {
        self.is_redirect
    }

    /// The page that it redirects to.
    pub fn redirect_target(&self) -> Option<Title> {
        if !self.is_redirect {
            return None;
        }
        self.dialect.scan(self.text).redirect_target()
    }

    /// What each link in its text does, also inside references and the like.
    pub fn links(&self) -> Vec<LinkTarget> {
        let documents = self.documents();
        let links = documents.iter().flat_map(Document::links);
        links.filter_map(Link::target).collect()
    }

    /// The categories that its text puts it in.
    pub fn categories(&self) -> Vec<Title> {
        let mut categories = Vec::new();
        for target in self.links() {
            if let LinkTarget::Category(title) = target {
                categories.push(title);
            }
        }
        categories
    }

    /// The templates that its text uses.
    pub fn templates(&self) -> Vec<Title> {
        let documents = self.documents();
        let templates = documents.iter().flat_map(Document::templates);
        templates.filter_map(Template::title).collect()
    }

    /// Every page that its text refers to in any way.
    pub(crate) fn references(&self) -> Vec<Title> {
        let references = self.document().references(self.title);
        let titles = references.iter().map(|reference| reference.title().clone());
        titles.collect()
    }

    fn documents(&self) -> Vec<Document<'a>> {
        self.document().with_rendered_tags()
    }

    fn document(&self) -> Document<'a> {
        self.dialect
            .scan(if self.is_wikitext { self.text } else { "" })
    }
}
