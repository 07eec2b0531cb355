//! A page as it was when it was read.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use rwb_wikitext::Title;

use crate::{Change, Deletion, Edit, Email, LanguageChange, Move, Refusal, Restoration};

pub(crate) const WIKITEXT: &str = "wikitext";

/// A page as it was when it was read. It is cheap to clone.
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
    pub model: String,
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
            model: WIKITEXT.to_owned(),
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
        Self { data: Arc::new(data), refusals: Vec::new() }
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

    /// Whether it holds wikitext, as opposed to CSS, JSON or a program.
    pub fn is_wikitext(&self) -> bool {
        self.data.model == WIKITEXT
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
        Move { page: self.clone(), to: title, leaves_redirect: true, reason: reason.into() }
    }

    /// A change that deletes this page.
    pub fn delete(&self, reason: impl Into<String>) -> Deletion {
        Deletion { page: self.clone(), reason: reason.into() }
    }

    /// A change that gives this page the content language with this code.
    pub fn set_language(&self, code: impl Into<String>, reason: impl Into<String>) -> LanguageChange {
        LanguageChange { page: self.clone(), to: code.into(), reason: reason.into() }
    }

    /// An email to the user whose page or talk page this is.
    pub fn email_owner(&self, subject: impl Into<String>, text: impl Into<String>) -> Email {
        Email { page: self.clone(), subject: subject.into(), text: text.into() }
    }

    pub(crate) fn restore(&self, reason: &str) -> Change {
        Change::Restore(Restoration { page: self.clone(), reason: reason.to_owned() })
    }

    pub(crate) fn with_refusals(self, refusals: &[Refusal]) -> Self {
        Self { refusals: refusals.to_vec(), ..self }
    }

    pub(crate) fn revision_id(&self) -> Option<u64> {
        self.revision().map(Revision::id)
    }
}

/// One entry of a page's history.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Revision {
    pub(crate) id: u64,
    pub(crate) parent: Option<u64>,
    pub(crate) timestamp: DateTime<Utc>,
    pub(crate) user: Option<String>,
    pub(crate) summary: Option<String>,
}

impl Revision {
    /// Whether it was saved with `summary`. The wiki trims and cuts summaries, and makes one up for some that are empty.
    pub(crate) fn has_summary(&self, summary: &str) -> bool {
        let gist = |summary: &str| {
            rwb_wikitext::as_stored(summary).chars().filter(|c| !c.is_whitespace()).take(200).collect::<String>()
        };
        summary.trim().is_empty() || self.summary().is_some_and(|given| gist(given) == gist(summary))
    }

    /// Its number.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The number of the revision before it.
    pub fn parent(&self) -> Option<u64> {
        self.parent
    }

    /// When it was saved.
    pub fn timestamp(&self) -> DateTime<Utc> {
        self.timestamp
    }

    /// Who saved it, unless that is hidden.
    pub fn user(&self) -> Option<&str> {
        self.user.as_deref()
    }

    /// Its edit summary, unless that is hidden.
    pub fn summary(&self) -> Option<&str> {
        self.summary.as_deref()
    }
}
