//! What an export's pages are looked up by.

use rwb_wikitext::{Dialect, Title};

use crate::facts::PageData;

/// A title, a revision, or something that several pages have in common.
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
    pub fn all_of(page: &PageData, dialect: &Dialect) -> Vec<Self> {
        let offline = page.offline(dialect);
        let mut keys = vec![Self::title(&page.title)];
        keys.extend(page.revision_id().map(Self::revision));
        keys.extend(offline.redirect_target().as_ref().map(Self::redirects_to));
        keys.extend(offline.categories().iter().map(Self::members_of));
        keys
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    fn about(kind: char, title: &Title) -> Self {
        Self(format!("{kind}{}:{}", title.namespace(), title.text()))
    }
}
