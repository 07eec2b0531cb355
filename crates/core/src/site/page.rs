//! A page as it was when it was read.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use chrono::{DateTime, Utc};
use rwb_wikitext::Title;

use super::Site;
use crate::error::Refusal;
use crate::facts::{ContentModel, PageData, Protection, Revision};

/// A page of one wiki, as it was when it was read. It is cheap to clone.
///
/// Its methods such as [`edit`](Self::edit) change nothing. They make a [`Change`](crate::Change)
/// for the runner to save.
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
#[derive(Clone)]
pub struct Page {
    pub(crate) data: Arc<PageData>,
    site: Site,
    /// How many writes the run had made to the site when the read began.
    stamp: u64,
    refusals: Vec<Refusal>,
}

// A page never changes, and its site stays usable after a panic.
impl UnwindSafe for Page {}
impl RefUnwindSafe for Page {}

impl Page {
    pub(super) fn new(site: &Site, data: PageData, stamp: u64) -> Self {
        Self {
            data: Arc::new(data),
            site: site.clone(),
            stamp,
            refusals: Vec::new(),
        }
    }

    /// The page that `data` describes on `site`, as if it had just been read.
    pub(crate) fn made_up(site: &Site, data: PageData) -> Self {
        Self::new(site, data, site.shared.written.count())
    }

    /// The wiki that it is on.
    pub fn site(&self) -> &Site {
        &self.site
    }

    /// The title, as the wiki spells it.
    pub fn title(&self) -> &Title {
        &self.data.title
    }

    /// The text, which is empty if the page does not exist. A page whose text is hidden is never
    /// handed out.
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

    /// The page of this wiki that it redirects to.
    pub fn redirect_target(&self) -> Option<Title> {
        self.data.offline(self.site.dialect()).redirect_target()
    }

    /// Whether the wiki marks it as a disambiguation page.
    pub fn is_disambiguation(&self) -> bool {
        self.data.is_disambiguation
    }

    /// Whether it holds the wiki's markup, as opposed to CSS, JSON or a program.
    pub fn is_wikitext(&self) -> bool {
        self.data.is_wikitext()
    }

    /// What kind of content it holds, or would hold if it were created.
    pub fn content_model(&self) -> ContentModel {
        self.data.model.content_model()
    }

    /// The media type of its text, such as `text/x-wiki`.
    pub fn media_type(&self) -> &str {
        self.data.model.media_type()
    }

    /// The code of its content language. An export gives the wiki's for every page.
    pub fn language(&self) -> &str {
        &self.data.language
    }

    /// Its protection, or that of its title if it does not exist. An export tells of none.
    pub fn protection(&self) -> &Protection {
        &self.data.protection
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

    pub(crate) fn with_refusals(self, refusals: &[Refusal]) -> Self {
        let refusals = refusals.to_vec();
        Self { refusals, ..self }
    }

    /// The same as a page of `site`, which is its own wiki or a draft of that.
    pub(crate) fn on(self, site: &Site) -> Self {
        let site = site.clone();
        Self { site, ..self }
    }

    /// Whether `other` has the same title on the same wiki.
    pub(crate) fn is_same_page(&self, other: &Self) -> bool {
        self.title() == other.title() && self.site.is_same_wiki(&other.site)
    }

    pub(crate) fn revision_id(&self) -> Option<u64> {
        self.data.revision_id()
    }

    /// What was left of its own protection when it was read.
    pub(crate) fn own_protection(&self) -> Protection {
        self.protection().own_at(self.read_at())
    }

    /// Whether it is as changes leave it that have only been simulated.
    pub(crate) fn is_previewed(&self) -> bool {
        self.data.previewed.is_some()
    }

    /// Its newest revision that is not just simulated.
    pub(crate) fn saved_revision(&self) -> Option<u64> {
        match self.data.previewed {
            Some(previewed) => previewed.saved_revision,
            None => self.revision_id(),
        }
    }

    /// Whether this run has changed it since it was read.
    pub(crate) fn is_overtaken(&self) -> bool {
        self.site
            .shared
            .written
            .has_changed_since(self.title(), self.stamp)
    }
}

impl fmt::Debug for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Page")
            .field("title", self.title())
            .field("revision", &self.revision_id())
            .field("text", &self.text())
            .finish_non_exhaustive()
    }
}
