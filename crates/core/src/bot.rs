//! The trait that every bot implements.

use crate::{Outcome, Page, Pages, Result, Site};

/// Decides what to do with each page. It never writes: the runner saves what it returns.
///
/// Pages are treated several at a time and ahead of the writes, and one page is treated again after a conflict.
/// So `treat_page` should depend on what it reads and on nothing that an earlier call left behind.
#[expect(
    async_fn_in_trait,
    reason = "the runner awaits each call on the thread that made it"
)]
pub trait Bot {
    /// Looks at one page and says what should change.
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome>;

    /// Runs once, before the first page.
    async fn setup(&mut self, _site: &Site) -> Result<()> {
        Ok(())
    }

    /// The pages to work on when the command line names none.
    fn default_pages(&self, _site: &Site) -> Option<Pages> {
        None
    }

    /// A reason to leave `page` alone without treating it.
    fn skip_page(&self, _page: &Page) -> Option<String> {
        None
    }

    /// Runs once after the last page, also when the run was cut short.
    async fn teardown(&mut self, _site: &Site) -> Result<()> {
        Ok(())
    }

    /// Which pages the bot is shown, and whether the operator is asked.
    fn policy(&self) -> Policy {
        Policy::default()
    }
}

/// Which pages a [`Bot`] is shown, and whether the operator is asked before its edits.
///
/// By default it is shown the pages that exist, hold wikitext and are not redirects, and the operator is asked.
///
/// ```
/// let creates_unasked = rwb_core::Policy::default().missing(true).asks(false);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
#[expect(clippy::struct_excessive_bools, reason = "independent switches")]
pub struct Policy {
    missing: bool,
    redirects: bool,
    disambiguations: bool,
    other_models: bool,
    pub(crate) asks: bool,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            missing: false,
            redirects: false,
            disambiguations: true,
            other_models: false,
            asks: true,
        }
    }
}

impl Policy {
    /// Sets whether pages that do not exist are treated.
    pub fn missing(self, missing: bool) -> Self {
        Self { missing, ..self }
    }

    /// Sets whether redirects are treated.
    pub fn redirects(self, redirects: bool) -> Self {
        Self { redirects, ..self }
    }

    /// Sets whether disambiguation pages are treated.
    pub fn disambiguations(self, disambiguations: bool) -> Self {
        Self {
            disambiguations,
            ..self
        }
    }

    /// Sets whether pages that hold CSS, JSON or a program are treated. They can be read, and never edited.
    pub fn other_models(self, other_models: bool) -> Self {
        Self {
            other_models,
            ..self
        }
    }

    /// Sets whether the operator is asked before each edit, unless they give `-always`.
    pub fn asks(self, asks: bool) -> Self {
        Self { asks, ..self }
    }

    pub(crate) fn reason_to_skip(self, page: &Page) -> Option<&'static str> {
        if !page.exists() && !self.missing {
            Some("it does not exist")
        } else if !page.is_wikitext() && !self.other_models {
            Some("it does not hold wikitext")
        } else if page.is_redirect() && !self.redirects {
            Some("it is a redirect")
        } else if page.is_disambiguation() && !self.disambiguations {
            Some("it is a disambiguation page")
        } else {
            None
        }
    }
}
