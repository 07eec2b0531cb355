//! One of the wiki's lists of pages, described so that any back end can serve it.

use std::sync::Arc;

use chrono::{DateTime, SecondsFormat, Utc};
use rwb_wikitext::Title;

use crate::ExportedPage;

type Membership = Arc<dyn Fn(&ExportedPage<'_>) -> bool + Send + Sync>;

/// One of the wiki's lists of pages, for [`Site::list`](crate::Site::list).
#[derive(Clone)]
#[must_use]
pub struct Listing {
    pub(crate) module: &'static str,
    pub(crate) prefix: &'static str,
    pub(crate) parameters: Vec<(&'static str, String)>,
    /// The pages that it is about, as the API's `titles` or `pageids`.
    pub(crate) subjects: Option<(&'static str, Vec<String>)>,
    pub(crate) is_ordered: bool,
    pub(crate) with_text: bool,
    pub(crate) expected: Option<usize>,
    pub(crate) membership: Option<Membership>,
}

impl Listing {
    /// The list that the API's query `module` gives, whose parameters begin with `prefix`.
    pub fn new(module: &'static str, prefix: &'static str) -> Self {
        Self {
            module,
            prefix,
            parameters: Vec::new(),
            subjects: None,
            is_ordered: false,
            with_text: false,
            expected: None,
            membership: None,
        }
    }

    /// The recent changes of these `kinds`, such as `edit|new`, with these `fields`, in the wiki's order.
    pub fn of_changes(kinds: &str, fields: &str) -> Self {
        Self::new("recentchanges", "rc")
            .with("type", kinds)
            .with("prop", fields)
            .in_order()
    }

    /// The pages with these ids.
    pub fn of_ids(ids: &[u64]) -> Self {
        Self {
            subjects: Some(("pageids", ids.iter().map(u64::to_string).collect())),
            ..Self::new("", "")
        }
    }

    /// For a module that tells something about given pages, such as `links`.
    pub fn about(self, titles: &[Title]) -> Self {
        Self {
            subjects: Some(("titles", titles.iter().map(Title::to_string).collect())),
            ..self
        }
    }

    /// Keeps the wiki's own order, at the price of reading the texts in requests of their own.
    pub fn in_order(self) -> Self {
        Self {
            is_ordered: true,
            ..self
        }
    }

    /// Sets one of the module's parameters, named without its prefix.
    pub fn with(mut self, name: &'static str, value: &(impl ToString + ?Sized)) -> Self {
        self.parameters.push((name, value.to_string()));
        self
    }

    /// Sets a parameter that is a time.
    pub fn with_time(self, name: &'static str, time: DateTime<Utc>) -> Self {
        self.with(name, &time.to_rfc3339_opts(SecondsFormat::Secs, true))
    }

    /// Sets whether the pages' texts come in the same requests as their titles.
    pub fn with_text(self, with_text: bool) -> Self {
        Self { with_text, ..self }
    }

    /// Says how many pages will probably be read, so that no more are asked for at a time.
    pub fn expecting(self, count: Option<usize>) -> Self {
        Self {
            expected: count,
            ..self
        }
    }

    pub(crate) fn name(&self) -> String {
        format!("the list {:?}", self.module)
    }

    pub(crate) fn parameter(&self, name: &str) -> Option<&str> {
        self.parameters
            .iter()
            .find(|(given, _)| *given == name)
            .map(|(_, value)| value.as_str())
    }

    /// Says which pages of an export are in the list. Without this the list cannot be had offline.
    pub fn offline(
        self,
        is_member: impl Fn(&ExportedPage<'_>) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self {
            membership: Some(Arc::new(is_member)),
            ..self
        }
    }
}
