//! What a dump says about a page, as plain values.

use chrono::{DateTime, Utc};
use rwb_wikitext::Title;

/// A page at the newest revision that the dump has of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PageRecord {
    /// The title, by the namespaces that the dump lists.
    pub title: Title,
    /// The newest revision.
    pub revision: RevisionRecord,
    /// The revision that created the page, if the dump has it. Old schemas do not say which one
    /// that is.
    pub first_revision: Option<RevisionRecord>,
    /// The content model, such as `wikitext`. Old schemas name none.
    pub model: Option<String>,
    /// The text, unless the wiki hides it or the dump leaves it out.
    pub text: Option<String>,
    /// Whether the dump marks the page as a redirect, or its text is one.
    pub is_redirect: bool,
}

/// Who saved a revision, when and why.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RevisionRecord {
    /// The id of the revision, or 0 if the dump gives none.
    pub id: u64,
    /// The id of the revision before it, if the dump names one.
    pub parent: Option<u64>,
    /// When it was saved.
    pub timestamp: DateTime<Utc>,
    /// The name or the IP address of who saved it, unless that is hidden.
    pub user: Option<String>,
    /// The edit summary, unless there is none or it is hidden.
    pub summary: Option<String>,
    /// Whether it is marked as a minor edit.
    pub is_minor: bool,
}
