//! A page as it was when it was read.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use rwb_wikitext::Title;

use crate::{Change, Deletion, Edit, Email, LanguageChange, Move, Refusal, Restoration, Revision};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Model {
    Wikitext,
    /// Another engine's markup, by its media type.
    Foreign(&'static str),
    /// By MediaWiki's name for it.
    Other(String),
}

impl Model {
    pub fn named(name: Option<String>) -> Self {
        name.filter(|name| name != "wikitext")
            .map_or(Self::Wikitext, Self::Other)
    }
}

/// A page as it was when it was read. It is cheap to clone.
///
/// ```
/// use rwb_core::{Outcome, Page};
///
/// fn welcome(page: &Page) -> Outcome {
///     if page.exists() {
///         return Outcome::skip("it has been written to already");
///     }
///     page.edit("Welcome!").summary("Bot: welcoming").minor(false).into()
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Page {
    pub(crate) data: Arc<PageData>,
    refusals: Vec<Refusal>,
}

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
    /// Whether the wiki lists `{{nobots}}` among its templates, which it does for one inside another template too.
    pub includes_nobots: bool,
    /// Why the account may not edit it.
    pub denial: Option<Refusal>,
    /// The number of the edit that gave it this text, if that was only simulated.
    pub proposal: Option<u64>,
    /// By the wiki's clock.
    pub read_at: DateTime<Utc>,
    /// By ours.
    pub received_at: DateTime<Utc>,
}

impl PageData {
    pub fn missing(title: Title, now: DateTime<Utc>) -> Self {
        Self {
            title,
            revision: None,
            text: String::new(),
            model: Model::Wikitext,
            language: String::new(),
            is_redirect: false,
            is_disambiguation: false,
            includes_nobots: false,
            denial: None,
            proposal: None,
            read_at: now,
            received_at: now,
        }
    }
}

impl From<PageData> for Page {
    fn from(data: PageData) -> Self {
        Self {
            data: Arc::new(data),
            refusals: Vec::new(),
        }
    }
}

impl Page {
    /// The title, as the wiki spells it.
    pub fn title(&self) -> &Title {
        &self.data.title
    }

    /// The text, which is empty if the page does not exist. A page whose text is hidden is never handed out.
    pub fn text(&self) -> &str {
        &self.data.text
    }

    /// Whether the wiki has the page.
    pub fn exists(&self) -> bool {
        self.data.revision.is_some()
    }

    /// The revision that the text belongs to.
    pub fn revision(&self) -> Option<&Revision> {
        self.data.revision.as_ref()
    }

    /// Whether it redirects to another page.
    pub fn is_redirect(&self) -> bool {
        self.data.is_redirect
    }

    /// Whether the wiki marks it as a disambiguation page.
    pub fn is_disambiguation(&self) -> bool {
        self.data.is_disambiguation
    }

    /// Whether it holds the wiki's markup, as opposed to CSS, JSON or a program.
    pub fn is_wikitext(&self) -> bool {
        !matches!(self.data.model, Model::Other(_))
    }

    /// The media type of its text, such as `text/x-wiki`.
    pub fn media_type(&self) -> &str {
        match &self.data.model {
            Model::Wikitext => "text/x-wiki",
            Model::Foreign(media_type) => media_type,
            Model::Other(name) if name.ends_with("css") => "text/css",
            Model::Other(name) if name == "javascript" => "text/javascript",
            Model::Other(name) if name.contains("json") || name.starts_with("wikibase") => {
                "application/json"
            }
            Model::Other(_) => "text/plain",
        }
    }

    /// The code of its content language. An export gives the wiki's for every page.
    pub fn language(&self) -> &str {
        &self.data.language
    }

    /// Why the account may not edit it, if the wiki has said so.
    pub fn denial(&self) -> Option<&Refusal> {
        self.data.denial.as_ref()
    }

    /// When it was read, by the wiki's own clock. Measure ages against this.
    pub fn read_at(&self) -> DateTime<Utc> {
        self.data.read_at
    }

    /// The other pages that refused their changes when this page was treated earlier in this run.
    pub fn refusals(&self) -> &[Refusal] {
        &self.refusals
    }

    /// A change that gives this page `text`, creating the page if need be.
    pub fn edit(&self, text: impl Into<String>) -> Edit {
        Edit::new(self.clone(), &text.into())
    }

    /// A change that moves this page, without its talk page.
    pub fn move_to(&self, title: Title, reason: impl Into<String>) -> Move {
        Move {
            page: self.clone(),
            to: title,
            leaves_redirect: true,
            reason: reason.into(),
        }
    }

    /// A change that deletes this page.
    pub fn delete(&self, reason: impl Into<String>) -> Deletion {
        Deletion {
            page: self.clone(),
            reason: reason.into(),
        }
    }

    /// A change that gives this page the content language with this code.
    pub fn set_language(
        &self,
        code: impl Into<String>,
        reason: impl Into<String>,
    ) -> LanguageChange {
        LanguageChange {
            page: self.clone(),
            to: code.into(),
            reason: reason.into(),
        }
    }

    /// An email to the user whose page or talk page this is.
    pub fn email_owner(&self, subject: impl Into<String>, text: impl Into<String>) -> Email {
        Email {
            page: self.clone(),
            subject: subject.into(),
            text: text.into(),
        }
    }

    /// `text` as the wiki would store it here. Only MediaWiki trims and composes.
    pub(crate) fn as_stored(&self, text: &str) -> String {
        match self.data.model {
            Model::Foreign(_) => text.replace("\r\n", "\n").replace('\r', "\n"),
            _ => rwb_wikitext::as_stored(text).into_owned(),
        }
    }

    pub(crate) fn restore(&self, reason: &str) -> Change {
        Change::Restore(Restoration {
            page: self.clone(),
            reason: reason.to_owned(),
        })
    }

    pub(crate) fn with_refusals(self, refusals: &[Refusal]) -> Self {
        Self {
            refusals: refusals.to_vec(),
            ..self
        }
    }

    pub(crate) fn revision_id(&self) -> Option<u64> {
        self.revision().map(Revision::id)
    }
}
