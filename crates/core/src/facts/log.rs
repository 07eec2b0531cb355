//! The wiki's logs.

use chrono::{DateTime, Utc};
use rwb_wikitext::{Dialect, Title};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Listing, Record};

/// Which entries [`Site::log`](crate::Site::log) gives. The default is all, newest first.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct LogFilter {
    kind: Option<String>,
    title: Option<Title>,
    user: Option<String>,
    since: Option<DateTime<Utc>>,
    until: Option<DateTime<Utc>>,
    is_oldest_first: bool,
}

/// One entry of the wiki's logs.
#[derive(Clone, Debug)]
pub struct LogEntry {
    record: Record,
    title: Option<Title>,
    target: Option<Title>,
}

/// The little of a deletion's log entry that tells which revisions it can have taken.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LoggedDeletion {
    pub user: Option<String>,
    pub timestamp: DateTime<Utc>,
    pub summary: Option<String>,
}

impl LogFilter {
    /// Takes only one log, such as `delete`, or one of its actions, such as `delete/restore`.
    pub fn kind(mut self, kind: &str) -> Self {
        self.kind = Some(kind.to_owned());
        self
    }

    /// Takes only the entries about one page.
    pub fn title(mut self, title: &Title) -> Self {
        self.title = Some(title.clone());
        self
    }

    /// Takes only what one user did.
    pub fn user(mut self, name: &str) -> Self {
        self.user = Some(name.to_owned());
        self
    }

    /// Takes no entry from before `time`.
    pub fn since(mut self, time: DateTime<Utc>) -> Self {
        self.since = Some(time);
        self
    }

    /// Takes no entry from after `time`.
    pub fn until(mut self, time: DateTime<Utc>) -> Self {
        self.until = Some(time);
        self
    }

    /// Gives the oldest entry first.
    pub fn oldest_first(mut self) -> Self {
        self.is_oldest_first = true;
        self
    }

    pub(crate) fn listing(&self) -> Listing {
        let fields = "ids|title|type|user|timestamp|comment|details";
        let mut listing = Listing::new("logevents", "le").with("prop", fields);
        if let Some(kind) = &self.kind {
            let name = if kind.contains('/') { "action" } else { "type" };
            listing = listing.with(name, kind);
        }
        if let Some(title) = &self.title {
            listing = listing.with("title", title);
        }
        if let Some(user) = &self.user {
            listing = listing.with("user", user);
        }
        // The API's list starts wherever its direction does.
        let (direction, start, end) = if self.is_oldest_first {
            ("newer", self.since, self.until)
        } else {
            ("older", self.until, self.since)
        };
        if let Some(start) = start {
            listing = listing.with_time("start", start);
        }
        if let Some(end) = end {
            listing = listing.with_time("end", end);
        }
        listing.with("dir", direction)
    }
}

impl LogEntry {
    pub(crate) fn new(record: Record, dialect: &Dialect) -> Self {
        let details = Record(record.json()["params"].clone());
        Self {
            title: record.title(dialect),
            target: details.title_under("target_", dialect),
            record,
        }
    }

    pub(crate) fn record(&self) -> &Record {
        &self.record
    }

    /// The log that it is in, such as `delete`.
    pub fn kind(&self) -> &str {
        self.record.text("type").unwrap_or_default()
    }

    /// What was done, such as `restore`.
    pub fn action(&self) -> &str {
        self.record.text("action").unwrap_or_default()
    }

    /// The page that it is about, unless that is hidden.
    pub fn title(&self) -> Option<&Title> {
        self.title.as_ref()
    }

    /// The new title, if it is a move.
    pub fn target(&self) -> Option<&Title> {
        self.target.as_ref()
    }

    /// Who did it, unless that is hidden.
    pub fn user(&self) -> Option<&str> {
        self.record.text("user")
    }

    /// When it was done.
    pub fn timestamp(&self) -> DateTime<Utc> {
        self.record.time("timestamp").unwrap_or_default()
    }

    /// The reason that was given, unless that is hidden.
    pub fn comment(&self) -> Option<&str> {
        self.record.text("comment")
    }

    /// What else the wiki tells of this kind of entry: the API's `params`.
    pub fn details(&self) -> &Value {
        &self.record.json()["params"]
    }
}
