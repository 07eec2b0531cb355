//! A wiki, whatever holds its pages: all that a bot may read.
//!
//! In a preview, every read here shows the changes that have been simulated so far.

mod batch;
mod dates;
mod draft;
mod dump;
mod files;
mod history;
mod lists;
mod open;
mod page;
mod pages;
mod preview;
mod queries;
mod tidying;
mod wikis;
mod written;

use std::collections::HashSet;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rwb_wikitext::{Dialect, Document, Namespace, Title};

use self::batch::Batcher;
pub(crate) use self::draft::{Draft, Purpose};
pub use self::dump::Sieve;
pub(crate) use self::history::Deleted;
pub use self::page::Page;
pub use self::pages::{Entry, Pages};
pub use self::wikis::Wikis;
use self::written::Written;
use crate::backend::simulation::Overlay;
use crate::backend::{Backend, Rendered, TestedAction};
use crate::clock::Clock;
use crate::error::{Error, Refusal, Result};
use crate::facts::{Account, PageData, Protocol, SiteFacts, WikiId};
use crate::files::StateFolder;
use crate::messages::{Argument, MESSAGES, Messages, Translator};

/// What is escaped of a title in a page's URL.
pub(crate) const ESCAPED_IN_URLS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b':')
    .remove(b'/')
    .remove(b'_')
    .remove(b'-')
    .remove(b'.');

/// A wiki to read from: a live one, an export, or one in memory. It is cheap to clone, and lives
/// in one Tokio runtime.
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
pub struct Site {
    shared: Arc<Shared>,
    /// The changes that have only been simulated, which is none in a live run.
    overlay: Arc<Overlay>,
}

/// What a site has in common with its drafts.
struct Shared {
    backend: Arc<dyn Backend>,
    pages: Batcher<Title, Result<PageData>>,
    denials: Batcher<TestedAction, Option<Refusal>>,
    written: Written,
    surroundings: Surroundings,
    /// Whether a dump is being read from standard input, whose lines are then no answers to
    /// questions.
    is_input_reserved: AtomicBool,
    /// What the operator has been told does not show a preview's changes.
    told_unpreviewed: Mutex<HashSet<String>>,
}

/// What a site takes from the run that opened it.
#[derive(Clone)]
struct Surroundings {
    translator: Arc<Translator>,
    clock: Clock,
    state: Option<StateFolder>,
    between_writes: Duration,
    /// What the job opened it by, unless it is the job's own wiki.
    opened_as: Option<String>,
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

    /// Whether an account is logged in and lacks `right`. A preview without an account is taken
    /// to have every right.
    pub fn lacks_right(&self, right: &str) -> bool {
        self.account()
            .is_some_and(|account| !account.has_right(right))
    }

    /// The size in bytes that no page may pass.
    pub fn largest_page(&self) -> usize {
        self.facts().largest_page
    }

    /// The address at which people read a page.
    pub fn url_of(&self, title: &Title) -> String {
        let mut name = title.to_string();
        if self.dialect().is_mediawiki() {
            name = name.replace(' ', "_");
        }
        format!(
            "{}{}",
            self.facts().page_url,
            utf8_percent_encode(&name, ESCAPED_IN_URLS)
        )
    }

    /// Whether an export stands in for the wiki.
    pub fn is_export(&self) -> bool {
        self.facts().protocol == Protocol::Export
    }

    /// Whether `other` is the same wiki, however each was opened.
    pub fn is_same_wiki(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
            || (!self.facts().page_url.is_empty() && self.id().is(&other.id()))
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
        &self.shared.surroundings.clock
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
        let title = self.dialect().title_in(default, name);
        title.map_err(|error| Error::page(error.to_string()).at(name))
    }

    /// The message `id` in the wiki's language, with `arguments` put in by name. It is `id` itself
    /// if no language has it.
    pub fn translate(
        &self,
        messages: Messages,
        id: &str,
        arguments: &[(&str, Argument)],
    ) -> String {
        self.shared
            .surroundings
            .translator
            .format(messages, id, arguments)
    }

    /// Reads one page. Reads that are made at the same time share their requests.
    pub async fn page(&self, title: &Title) -> Result<Page> {
        let page = self.pages([title.clone()]).await?.pop();
        page.ok_or_else(|| Error::page("the wiki did not return the page").at(title))
    }

    /// Reads several pages, in the order of their titles.
    pub async fn pages(&self, titles: impl IntoIterator<Item = Title>) -> Result<Vec<Page>> {
        let pages = self.try_pages(titles.into_iter().collect()).await?;
        pages.into_iter().collect()
    }

    /// The level that an account needs for `action`, such as `edit`, on a protected page.
    /// [`Page::protection`] tells the same of a page that has been read.
    pub async fn protection(&self, title: &Title, action: &str) -> Result<Option<String>> {
        if self.is_export() || !self.dialect().is_mediawiki() {
            return Err(self.facts().lacks("a page's protection"));
        }
        let page = self.page(title).await?;
        Ok(page.protection().level(action).map(str::to_owned))
    }

    /// The page's HTML with its categories, as readers get it.
    pub async fn html(&self, title: &Title) -> Result<String> {
        let Some(state) = self.overlay.get(title)? else {
            return self.backend().html(title, Rendered::Current).await;
        };
        let Some(page) = &state.page else {
            return Err(Error::page("it does not exist").with_code("missingtitle"));
        };
        self.backend()
            .html(title, Rendered::Text(page.text()))
            .await
    }

    /// `text` as the wiki would store it on `page`, with signatures and `subst:` expanded. `None`
    /// if there is no live MediaWiki to ask.
    pub async fn expand_for_saving(&self, page: &Page, text: &str) -> Result<Option<String>> {
        self.backend().expand_for_saving(&page.data, text).await
    }

    /// One of the wiki's interface messages as it is written, such as `move-redirect-text`. `None` if
    /// it is empty or switched off, or if there is no live MediaWiki to ask.
    pub async fn interface_message(&self, key: &str) -> Result<Option<String>> {
        self.backend().interface_message(key).await
    }

    /// Whether `summary` is one that rwb gives, in the wiki's language, when it undoes a run or takes
    /// back a part of a group.
    pub fn is_undo_summary(&self, summary: &str) -> bool {
        ["undo", "take-back"]
            .iter()
            .any(|id| self.translate(MESSAGES, id, &[]) == summary)
    }

    /// One result for each title, so that a page that cannot be read fails alone.
    pub(crate) async fn try_pages(&self, titles: Vec<Title>) -> Result<Vec<Result<Page>>> {
        let stamp = self.shared.written.count();
        let mut simulated = Vec::new();
        let mut real_titles = Vec::new();
        for title in titles {
            let page = self.simulated_page(&title)?;
            if page.is_none() {
                real_titles.push(title);
            }
            simulated.push(page);
        }

        let mut real = self.shared.pages.ask(real_titles).await?.into_iter();
        let mut pages = Vec::new();
        for page in simulated {
            let page = match page {
                Some(page) => Ok(page),
                None => match real.next() {
                    // The wiki may spell it otherwise, and know it under that title.
                    Some(Ok(page)) => Ok(self.simulated_page(&page.title)?.unwrap_or(page)),
                    Some(Err(error)) => Err(error),
                    None => break,
                },
            };
            pages.push(page.map(|data| Page::new(self, data, stamp)));
        }
        Ok(pages)
    }

    /// For each action, why the account may not take it.
    pub(crate) async fn denials(&self, actions: Vec<TestedAction>) -> Result<Vec<Option<Refusal>>> {
        self.shared.denials.ask(actions).await
    }

    /// The account's name, or the empty text without one.
    pub(crate) fn account_name(&self) -> &str {
        self.account().map_or("", Account::name)
    }

    /// What plans and journals know the wiki by.
    pub(crate) fn id(&self) -> WikiId {
        WikiId {
            name: self.name().to_owned(),
            url: self.facts().page_url.clone(),
            site: self.shared.surroundings.opened_as.clone(),
        }
    }

    /// Notes that this run has changed `title`, so that what was read of it earlier is out of date.
    pub(crate) fn note_write(&self, title: &Title) {
        self.shared.written.note(title);
    }

    /// Whether this run has changed `title`.
    pub(crate) fn has_written(&self, title: &Title) -> bool {
        self.shared.written.has_changed_since(title, 0)
    }

    pub(crate) fn between_writes(&self) -> Duration {
        self.shared.surroundings.between_writes
    }

    pub(crate) fn is_input_reserved(&self) -> bool {
        self.shared.is_input_reserved.load(Ordering::Relaxed)
    }

    pub(crate) fn state_folder(&self) -> Option<&StateFolder> {
        self.shared.surroundings.state.as_ref()
    }

    pub(crate) fn facts(&self) -> &SiteFacts {
        self.shared.backend.facts()
    }

    pub(crate) fn backend(&self) -> &dyn Backend {
        &*self.shared.backend
    }

    /// `None` unless simulated writes have touched the title.
    fn simulated_page(&self, title: &Title) -> Result<Option<PageData>> {
        let state = self.overlay.get(title)?;
        Ok(state.map(|state| state.read(title, self.clock().now())))
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Site").field(&self.facts().address).finish()
    }
}
