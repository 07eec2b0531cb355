//! What an export's pages are looked up by.

use rwb_wikitext::{Dialect, Title};

use crate::facts::PageData;

/// A title, a revision, or something that several pages have in common. Its first letter says
/// which, so that one table can hold all kinds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Key(String);

impl Key {
    /// Returns the key that finds the page with this title.
    pub fn title(title: &Title) -> Self {
        Self::about('t', title)
    }

    /// Returns the key that finds the redirects to `target`.
    pub fn redirects_to(target: &Title) -> Self {
        Self::about('r', target)
    }

    /// Returns the key that finds the pages in `category`.
    pub fn members_of(category: &Title) -> Self {
        Self::about('c', category)
    }

    /// Returns the key that finds the page whose newest revision is `id`.
    pub fn revision(id: u64) -> Self {
        Self(format!("v{id}"))
    }

    /// Returns every key that finds `page`.
    pub fn all_of(page: &PageData, dialect: &Dialect) -> Vec<Self> {
        let offline = page.offline(dialect);
        let mut keys = vec![Self::title(&page.title)];
        if let Some(id) = page.revision_id() {
            keys.push(Self::revision(id));
        }
        if let Some(target) = offline.redirect_target() {
            keys.push(Self::redirects_to(&target));
        }
        for category in offline.categories() {
            keys.push(Self::members_of(&category));
        }
        keys
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    fn about(kind: char, title: &Title) -> Self {
        Self(format!("{kind}{}:{}", title.namespace(), title.text()))
    }
}
