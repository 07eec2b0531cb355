//! What an export's pages are looked up by.

use rwb_wikitext::{Dialect, Title};

use super::ExportedPage;
use crate::Page;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Key(String);

impl Key {
    pub fn title(title: &Title) -> Self {
        Self::about('t', title)
    }

    pub fn redirects_to(target: &Title) -> Self {
        Self::about('r', target)
    }

    pub fn members_of(category: &Title) -> Self {
        Self::about('c', category)
    }

    pub fn revision(id: u64) -> Self {
        Self(format!("v{id}"))
    }

    /// Every key that finds `page`.
    pub fn all_of(page: &Page, dialect: &Dialect) -> Vec<Self> {
        let exported = ExportedPage::new(dialect, page);
        let categories = exported.categories();
        let others = [
            page.revision_id().map(Self::revision),
            exported.redirect_target().as_ref().map(Self::redirects_to),
        ];
        [Self::title(page.title())]
            .into_iter()
            .chain(others.into_iter().flatten())
            .chain(categories.iter().map(Self::members_of))
            .collect()
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    fn about(kind: char, title: &Title) -> Self {
        Self(format!("{kind}{}:{}", title.namespace(), title.text()))
    }
}
