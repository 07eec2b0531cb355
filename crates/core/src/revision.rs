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
    /// Whether it was saved with `summary`. The wiki trims and cuts summaries, and makes one up for some that are empty.
    pub(crate) fn has_summary(&self, summary: &str) -> bool {
        let gist = |summary: &str| {
            rwb_wikitext::as_stored(summary)
                .chars()
                .filter(|c| !c.is_whitespace())
                .take(200)
                .collect::<String>()
        };
        summary.trim().is_empty()
            || self
                .summary()
                .is_some_and(|given| gist(given) == gist(summary))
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
