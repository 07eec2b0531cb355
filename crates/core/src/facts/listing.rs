//! One of the wiki's lists of pages, described so that any back end can serve it.

use std::fmt::{self, Display};
use std::sync::Arc;

use chrono::{DateTime, Utc};
use rwb_wikitext::Title;

use super::{OfflinePage, api_time};

type Membership = Arc<dyn Fn(&OfflinePage<'_>) -> bool + Send + Sync>;
type Targets = fn(&OfflinePage<'_>) -> Vec<Title>;

/// One of the API's lists, for [`Site::list`](crate::Site::list) and
/// [`Site::records`](crate::Site::records). It is how a generator of your own is made.
///
/// ```
/// use rwb_core::{Listing, Pages, Site};
///
/// fn short_articles(site: &Site) -> Pages {
///     let listing = Listing::new("allpages", "ap")
///         .with("maxsize", 100)
///         .offline(|page| page.title().namespace().id() == 0 && page.text().len() <= 100);
///     site.list(listing)
/// }
/// ```
#[derive(Clone)]
#[must_use]
pub struct Listing {
    pub(crate) module: String,
    pub(crate) prefix: String,
    pub(crate) parameters: Vec<(String, String)>,
    pub(crate) subjects: Option<Subjects>,
    pub(crate) is_ordered: bool,
    pub(crate) with_text: bool,
    pub(crate) expected: Option<usize>,
    pub(crate) membership: Option<Membership>,
    /// Every member refers to one of these, if there are any.
    pub(crate) mentioned: Vec<Title>,
    pub(crate) targets: Option<Targets>,
}

/// The pages that a list is about.
#[derive(Clone, Debug)]
pub(crate) enum Subjects {
    Titles(Vec<Title>),
    Ids(Vec<u64>),
}

impl Listing {
    /// The list that the API's query `module` gives, whose parameters begin with `prefix`.
    pub fn new(module: &str, prefix: &str) -> Self {
        Self {
            module: module.to_owned(),
            prefix: prefix.to_owned(),
            parameters: Vec::new(),
            subjects: None,
            is_ordered: false,
            with_text: false,
            expected: None,
            membership: None,
            mentioned: Vec::new(),
            targets: None,
        }
    }

    /// The recent changes of these `kinds`, such as `edit|new`, with these `fields`, in the
    /// wiki's order.
    pub fn of_changes(kinds: &str, fields: &str) -> Self {
        Self::new("recentchanges", "rc")
            .with("type", kinds)
            .with("prop", fields)
            .in_order()
    }

    /// The pages with these ids.
    pub fn of_ids(ids: &[u64]) -> Self {
        Self {
            subjects: Some(Subjects::Ids(ids.to_vec())),
            ..Self::new("", "")
        }
    }

    /// Names the pages for a module that tells something about given pages, such as `links`.
    pub fn about(mut self, titles: &[Title]) -> Self {
        self.subjects = Some(Subjects::Titles(titles.to_vec()));
        self
    }

    /// Keeps the wiki's own order, at the price of reading the texts in requests of their own.
    /// A module that is no generator needs this.
    pub fn in_order(mut self) -> Self {
        self.is_ordered = true;
        self
    }

    /// Sets one of the module's parameters, named without its prefix. A later value replaces an
    /// earlier one.
    pub fn with(mut self, name: &str, value: impl Display) -> Self {
        self.parameters.retain(|(known, _)| known != name);
        self.parameters.push((name.to_owned(), value.to_string()));
        self
    }

    /// Sets a parameter that is a time.
    pub fn with_time(self, name: &str, time: DateTime<Utc>) -> Self {
        self.with(name, api_time(time))
    }

    /// Sets whether the pages' texts come in the same requests as their titles.
    pub fn with_text(mut self, with_text: bool) -> Self {
        self.with_text = with_text;
        self
    }

    /// Says how many pages will probably be read, so that no more are asked for at a time.
    pub fn expecting(mut self, count: Option<usize>) -> Self {
        self.expected = count;
        self
    }

    /// Says how to tell from a page itself whether it is in the list. Without this, the list
    /// cannot be had from an export or a [`MemoryWiki`](crate::MemoryWiki), and does not show a
    /// preview's own changes.
    pub fn offline(
        mut self,
        is_member: impl Fn(&OfflinePage<'_>) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.membership = Some(Arc::new(is_member));
        self
    }

    /// Says that each member's text refers to one of `titles`, so that a preview need not try
    /// every page that it has changed.
    pub fn mentioning(mut self, titles: &[Title]) -> Self {
        self.mentioned = titles.to_vec();
        self
    }

    /// Does for a list [`about`](Self::about) pages what [`offline`](Self::offline) does for the
    /// others: says how to find its entries in the text of each.
    pub fn found_in_text(mut self, targets: fn(&OfflinePage<'_>) -> Vec<Title>) -> Self {
        self.targets = Some(targets);
        self
    }

    /// What errors call it.
    pub(crate) fn name(&self) -> String {
        format!("the list {:?}", self.module)
    }

    pub(crate) fn parameter(&self, wanted: &str) -> Option<&str> {
        let (_, value) = self.parameters.iter().find(|(name, _)| name == wanted)?;
        Some(value)
    }

    /// The titles that it is about.
    pub(crate) fn subject_titles(&self) -> &[Title] {
        match &self.subjects {
            Some(Subjects::Titles(titles)) => titles,
            Some(Subjects::Ids(_)) | None => &[],
        }
    }

    /// Whether the wiki continues it by counting, so that it shifts when an edit takes a page out.
    pub(crate) fn is_paged_by_offset(&self) -> bool {
        ["search", "querypage", "exturlusage", "prefixsearch"].contains(&self.module.as_str())
    }
}

impl fmt::Debug for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listing")
            .field("module", &self.module)
            .field("parameters", &self.parameters)
            .finish_non_exhaustive()
    }
}
