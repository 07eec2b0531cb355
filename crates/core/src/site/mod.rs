//! A wiki, whatever holds its pages.

mod account;
mod backend;
mod batch;
mod dates;
mod facts;
mod history;
mod listing;
mod once;
mod open;
mod proposals;
mod record;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use futures::{Stream, TryStreamExt};
use rwb_wikitext::{Dialect, Document, Namespace, Title};

pub use self::account::Account;
pub(crate) use self::backend::{Backend, Referrer, Saved, WriteError};
use self::batch::Batcher;
pub(crate) use self::facts::{Facts, Protocol, USUAL_LARGEST_PAGE, page_url};
pub use self::listing::Listing;
pub(crate) use self::once::{Attempt, write_once};
use self::proposals::Proposals;
pub use self::record::Record;
pub use crate::export::ExportedPage;
use crate::messages::Messages;
use crate::state::StateFolder;
use crate::{Argument, Clock, Error, Page, Pages, Result};

/// A wiki to read from: a live one, or an export. It is cheap to clone, and lives in one Tokio runtime.
///
/// ```
/// use rwb_core::{Clock, Site};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> rwb_core::Result<()> {
/// let site = Site::with_pages(Default::default(), Clock::default(), [("Talk:Pear", "Ripe?")])?;
/// let page = site.page(&site.title("talk:pear")?).await?;
/// assert_eq!((page.title().text(), page.text()), ("Pear", "Ripe?"));
/// # Ok(())
/// # }
/// ```
#[derive(Clone)]
pub struct Site(Arc<Inner>);

struct Inner {
    backend: Arc<dyn Backend>,
    batcher: Batcher,
    proposals: Proposals,
    /// Whether a dump is being read from standard input, whose lines are then no answers to questions.
    is_input_reserved: AtomicBool,
    messages: Arc<Messages>,
    clock: Clock,
    state: Option<StateFolder>,
}

impl Site {
    /// The wiki's name.
    pub fn name(&self) -> &str {
        &self.facts().name
    }

    /// The code of the wiki's content language. It is empty over WikiRPC, which does not tell.
    pub fn language(&self) -> &str {
        self.facts().languages.first().map_or("", String::as_str)
    }

    /// The wiki's rules for titles and markup.
    pub fn dialect(&self) -> &Dialect {
        &self.facts().dialect
    }

    /// The account that is logged in.
    pub fn account(&self) -> Option<&Account> {
        self.facts().account.as_ref()
    }

    /// The size in bytes that no page may pass.
    pub fn largest_page(&self) -> usize {
        self.facts().largest_page
    }

    /// The address at which people read a page.
    pub fn url_of(&self, title: &Title) -> String {
        const KEPT: &percent_encoding::AsciiSet = &percent_encoding::NON_ALPHANUMERIC
            .remove(b':')
            .remove(b'/')
            .remove(b'_')
            .remove(b'-')
            .remove(b'.');
        let name = title.to_string().replace(
            ' ',
            if self.dialect().is_mediawiki() {
                "_"
            } else {
                " "
            },
        );
        format!(
            "{}{}",
            self.facts().page_url,
            percent_encoding::utf8_percent_encode(&name, KEPT)
        )
    }

    /// Whether an export stands in for the wiki.
    pub fn is_export(&self) -> bool {
        self.facts().protocol == Protocol::Export
    }

    /// Fails on a wiki that is no MediaWiki, saying that `what` needs one.
    pub fn require_mediawiki(&self, what: &str) -> Result<()> {
        if self.dialect().is_mediawiki() {
            Ok(())
        } else {
            Err(self.facts().lacks(what))
        }
    }

    /// The URL of the licence of the wiki's content, or else its name, if the wiki gives one.
    pub fn licence(&self) -> Option<&str> {
        self.facts().licence.as_deref()
    }

    /// The run's clock.
    pub fn clock(&self) -> &Clock {
        &self.0.clock
    }

    /// Finds the markup in `text` by this wiki's rules.
    pub fn scan<'a>(&'a self, text: &'a str) -> Document<'a> {
        self.dialect().scan(text)
    }

    /// The title that `name` means here.
    pub fn title(&self, name: &str) -> Result<Title> {
        self.title_in(Namespace::MAIN, name)
    }

    /// The title that `name` means here, which is in `default` unless it names a namespace.
    pub fn title_in(&self, default: Namespace, name: &str) -> Result<Title> {
        self.dialect()
            .title_in(default, name)
            .map_err(|error| Error::page(error.to_string()).at(name))
    }

    /// Reads one page. Reads that are made at the same time share their requests.
    pub async fn page(&self, title: &Title) -> Result<Page> {
        let page = self.pages([title.clone()]).await?.pop();
        page.ok_or_else(|| Error::page("the wiki did not return the page").at(title))
    }

    /// Reads several pages, in the order of their titles.
    pub async fn pages(&self, titles: impl IntoIterator<Item = Title>) -> Result<Vec<Page>> {
        self.try_pages(titles.into_iter().collect())
            .await?
            .into_iter()
            .collect()
    }

    /// One of the wiki's lists, read lazily.
    #[doc(hidden)]
    pub fn list(&self, listing: Listing) -> Pages {
        self.0.backend.clone().list(listing)
    }

    /// The rows of one of the wiki's lists in its own order, or one row for each page that the list is about.
    #[doc(hidden)]
    pub fn records(
        &self,
        listing: &Listing,
    ) -> impl Stream<Item = Result<Record>> + Send + Unpin + use<> {
        self.0.backend.clone().records(listing)
    }

    /// For each title, the categories that the page is in.
    pub async fn categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        self.backend().categories(titles).await
    }

    /// The level that an account needs for `action`, such as `edit`, on a protected page.
    pub async fn protection(&self, title: &Title, action: &str) -> Result<Option<String>> {
        let listing = Listing::new("info", "in")
            .about(std::slice::from_ref(title))
            .with("prop", "protection");
        let entries = self
            .records(&listing)
            .try_next()
            .await?
            .map(|page| page.records("protection"))
            .unwrap_or_default();
        let holds = |entry: &&Record| {
            entry.text("type") == Some(action)
                && entry
                    .time("expiry")
                    .is_none_or(|end| end > self.clock().now())
        };
        // The level for new accounts is the weakest, so any other that also applies counts.
        Ok(entries
            .iter()
            .filter(holds)
            .filter_map(|entry| entry.text("level"))
            .min_by_key(|level| *level == "autoconfirmed")
            .map(str::to_owned))
    }

    /// The page's HTML with its categories, as readers get it.
    pub async fn html(&self, title: &Title) -> Result<String> {
        self.backend().html(title, None).await
    }

    /// The text at any URL, fetched without credentials.
    #[doc(hidden)]
    pub async fn download_text(&self, url: &str) -> Result<String> {
        crate::text_file::decode(&self.backend().download(url).await?, url)
    }

    /// For each title, every title that leads to the same page: that page's own first, then its redirects'.
    pub async fn aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        self.backend().aliases(titles).await
    }

    /// `text` as it would be stored under `title`, with signatures and `subst:` expanded. `None` for an export.
    #[doc(hidden)]
    pub async fn expand_for_saving(&self, title: &Title, text: &str) -> Result<Option<String>> {
        self.backend().expand_for_saving(title, text).await
    }

    /// The message `id` of the translation files, in the wiki's language.
    #[doc(hidden)]
    pub fn summary(&self, id: &str, arguments: &[(&str, Argument)]) -> String {
        self.0.messages.format(id, arguments)
    }

    /// One result for each title, so that a page that cannot be read fails alone.
    pub(crate) async fn try_pages(&self, titles: Vec<Title>) -> Result<Vec<Result<Page>>> {
        Ok(self
            .0
            .batcher
            .load(titles)
            .await?
            .into_iter()
            .map(|page| self.as_proposed(page?))
            .collect())
    }

    /// Up to `most` members of `title`, freshly listed. A page that is no category has none.
    pub(crate) async fn some_members(&self, title: &Title, most: usize) -> Result<Vec<Title>> {
        if title.namespace() != Namespace::CATEGORY {
            return Ok(Vec::new());
        }
        self.list(
            Listing::new("categorymembers", "cm")
                .with("title", title)
                .expecting(Some(most)),
        )
        .limit(most)
        .titles()
        .await
    }

    pub(crate) fn reserve_standard_input(&self) {
        self.0.is_input_reserved.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_input_reserved(&self) -> bool {
        self.0.is_input_reserved.load(Ordering::Relaxed)
    }

    pub(crate) fn state_folder(&self) -> Option<&StateFolder> {
        self.0.state.as_ref()
    }

    pub(crate) fn batch_size(&self) -> usize {
        self.facts().batch_size()
    }

    pub(crate) fn facts(&self) -> &Facts {
        self.0.backend.facts()
    }

    pub(crate) fn backend(&self) -> &dyn Backend {
        &*self.0.backend
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Site").field(&self.facts().address).finish()
    }
}
