//! The entries of a page's history.

use chrono::{DateTime, Utc};

/// One entry of a page's history.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Revision {
    pub(crate) id: u64,
    pub(crate) parent: Option<u64>,
    pub(crate) timestamp: DateTime<Utc>,
    pub(crate) user: Option<String>,
    pub(crate) summary: Option<String>,
    pub(crate) is_minor: Option<bool>,
}

impl Revision {
    /// Far above any real revision's number, so that a simulated one is always the newer.
    pub(crate) const FIRST_SIMULATED: u64 = 1 << 52;

    /// Whether it exists only in a preview, so that its number means nothing to the wiki.
    pub fn is_simulated(&self) -> bool {
        self.id >= Self::FIRST_SIMULATED
    }

    /// Whether it was saved with `summary`. The wiki trims and cuts summaries, and makes one up
    /// for some that are empty.
    pub(crate) fn has_summary(&self, summary: &str) -> bool {
        summary.trim().is_empty() || self.summary().is_some_and(|own| gist(own) == gist(summary))
    }

    /// Whether `user` is known to have saved it.
    pub(crate) fn is_by(&self, user: &str) -> bool {
        self.user() == Some(user)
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

    /// Whether it was marked as minor, unless the wiki does not say.
    pub fn is_minor(&self) -> Option<bool> {
        self.is_minor
    }
}

/// The part of a summary that the wiki keeps as it is.
fn gist(summary: &str) -> String {
    let stored = rwb_wikitext::as_stored(summary);
    let visible = stored.chars().filter(|c| !c.is_whitespace());
    visible.take(200).collect()
}
