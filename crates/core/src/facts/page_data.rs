//! A page as a back end gives it.

use chrono::{DateTime, Utc};
use rwb_wikitext::{Dialect, Reference, Title};

use super::{ContentModel, Model, OfflinePage, Protection, Revision};
use crate::error::Refusal;

/// A page as it was when it was read.
#[derive(Clone, Debug)]
pub(crate) struct PageData {
    pub title: Title,
    /// `None` if the page does not exist.
    pub revision: Option<Revision>,
    pub text: String,
    pub model: Model,
    pub language: String,
    pub is_redirect: bool,
    pub is_disambiguation: bool,
    /// Whether the wiki lists `{{nobots}}` among its templates, which it does for one inside
    /// another template too.
    pub includes_nobots: bool,
    pub protection: Protection,
    /// Why the account may not edit it.
    pub denial: Option<Refusal>,
    /// Set if it is as changes leave it that have only been simulated.
    pub previewed: Option<Previewed>,
    /// When it was read, by the wiki's clock.
    pub read_at: DateTime<Utc>,
    /// When it was read, by ours.
    pub received_at: DateTime<Utc>,
}

/// What is real about a page that simulated changes have touched.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Previewed {
    /// Its newest revision on the wiki itself, under whichever title.
    pub saved_revision: Option<u64>,
}

/// One entry of a list, which comes with its text or without.
#[derive(Clone, Debug)]
pub(crate) enum Listed {
    Title(Title),
    Page(Box<PageData>),
}

/// A page with what it refers to, for the link graph.
pub(crate) struct Referrer {
    pub title: Title,
    /// `None` if the page does not exist.
    pub revision: Option<u64>,
    pub references: Vec<Reference>,
}

impl PageData {
    pub fn missing(title: Title, now: DateTime<Utc>) -> Self {
        Self {
            revision: None,
            text: String::new(),
            model: Model::usual_for(&title),
            language: String::new(),
            is_redirect: false,
            is_disambiguation: false,
            includes_nobots: false,
            protection: Protection::default(),
            denial: None,
            previewed: None,
            read_at: now,
            received_at: now,
            title,
        }
    }

    pub fn revision_id(&self) -> Option<u64> {
        self.revision.as_ref().map(Revision::id)
    }

    pub fn is_wikitext(&self) -> bool {
        self.model.content_model() == ContentModel::Wikitext
    }

    pub fn offline<'a>(&'a self, dialect: &'a Dialect) -> OfflinePage<'a> {
        OfflinePage {
            dialect,
            title: &self.title,
            text: &self.text,
            is_wikitext: self.is_wikitext(),
            is_redirect: self.is_redirect,
        }
    }
}

impl Listed {
    pub fn title(&self) -> &Title {
        match self {
            Self::Title(title) => title,
            Self::Page(page) => &page.title,
        }
    }
}

impl From<PageData> for Listed {
    fn from(page: PageData) -> Self {
        Self::Page(Box::new(page))
    }
}

impl Referrer {
    pub fn of(page: &PageData, dialect: &Dialect) -> Self {
        let text = if page.is_wikitext() { &page.text } else { "" };
        Self {
            title: page.title.clone(),
            revision: page.revision_id(),
            references: dialect.scan(text).references(&page.title),
        }
    }
}
