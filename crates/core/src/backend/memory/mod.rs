//! The back end for a wiki that is all in memory. It takes every kind of write, and faults.

mod fault;

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use async_trait::async_trait;
use rwb_wikitext::{Namespace, Title};
use serde_json::Value;
use tokio::sync::Notify;

pub use self::fault::Fault;
use super::http::{Host, WebRequest, WebResponse};
use super::simulation::{Overlay, SimulatedPage, TitleState};
use super::{Backend, Channel, HistoryQuery, Reading, TestedAction, deferred, failing, stream_of};
use crate::clock::Clock;
use crate::error::{Error, Refusal, Result};
use crate::facts::{
    FileVersion, Listed, Listing, LoggedDeletion, PageData, Protocol, Request, Revision, SiteFacts,
};
use crate::interrupt::Interrupt;
use crate::settings::Pace;

/// Nothing in memory is worth waiting for.
pub(crate) const PACE: Pace = Pace {
    between_writes: Duration::ZERO,
    between_requests: Duration::ZERO,
    first_retry_wait: Duration::ZERO,
    longest_retry_wait: Duration::ZERO,
    retries: 3,
    maxlag: 0,
};

/// A whole wiki.
pub(crate) struct Memory {
    facts: SiteFacts,
    pub pages: Arc<Overlay>,
    host: Host,
    arranged: Mutex<Arranged>,
    /// Tells whatever drives a run to drop it.
    pub cut_off: Notify,
}

/// What a test has arranged to happen.
#[derive(Default)]
pub(crate) struct Arranged {
    /// How many writes have been tried.
    pub writes: usize,
    /// By the number of the write that meets them.
    pub faults: BTreeMap<usize, Fault>,
    pub replies: Vec<(Request, Value)>,
    pub web_pages: HashMap<String, Vec<u8>>,
}

impl Memory {
    /// The user who makes every edit that is not the account's.
    pub const SOMEONE: &str = "Someone";

    pub fn new(facts: SiteFacts, clock: Clock) -> Self {
        Self {
            facts,
            pages: Overlay::alone(),
            host: Host::new(PACE, clock, Interrupt::default()),
            arranged: Mutex::default(),
            cut_off: Notify::new(),
        }
    }

    pub fn host(&self) -> &Host {
        &self.host
    }

    pub fn arranged(&self) -> MutexGuard<'_, Arranged> {
        self.arranged.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Counts one attempt at a write, and gives the fault that it is to meet.
    pub fn next_fault(&self) -> Option<Fault> {
        self.pass_a_second();
        let mut arranged = self.arranged();
        let number = arranged.writes;
        arranged.writes += 1;
        arranged.faults.remove(&number)
    }

    /// Never returns, as a run that is killed does not.
    pub async fn cut_off(&self) {
        self.cut_off.notify_one();
        std::future::pending().await
    }

    /// Saves `text` on the page called `name` as `user`, past the gate and every check.
    pub fn save(&self, name: &str, text: &str, user: Option<&str>) -> Result<()> {
        let dialect = &self.facts.dialect;
        let title = dialect
            .title(name)
            .map_err(|error| Error::usage(error.to_string()).at(name))?;
        self.pass_a_second();
        let revision = Revision {
            id: self.pages.next_revision(),
            timestamp: self.host.clock.now(),
            user: user.map(str::to_owned),
            ..Revision::default()
        };
        let mut state = self.state(&title)?;
        state.save(revision, text.to_owned(), dialect);
        self.pages.put(&title, state)
    }

    pub fn read(&self, title: &Title) -> Result<PageData> {
        let mut page = self.state(title)?.read(title, self.host.clock.now());
        page.previewed = None;
        page.denial = self.denial(&page, "edit");
        Ok(page)
    }

    /// Gives each write a time of its own. An export's clock is its caller's, and is left alone.
    pub fn pass_a_second(&self) {
        if self.facts.protocol == Protocol::Memory {
            self.host.clock.advance(Duration::from_secs(1));
        }
    }

    fn state(&self, title: &Title) -> Result<TitleState> {
        if let Some(state) = self.pages.get(title)? {
            return Ok(TitleState::clone(&state));
        }
        let mut blank = PageData::missing(title.clone(), self.host.clock.now());
        blank.language = self.facts.languages.first().cloned().unwrap_or_default();
        Ok(TitleState::of(&blank))
    }

    fn page(&self, title: &Title) -> Result<SimulatedPage> {
        Ok(self.state(title)?.page.unwrap_or_default())
    }

    fn existing_pages(&self) -> Result<Vec<PageData>> {
        let mut pages = Vec::new();
        for title in self.pages.titles() {
            let page = self.read(&title)?;
            if page.revision.is_some() {
                pages.push(page);
            }
        }
        Ok(pages)
    }

    /// Why the page's protection keeps the account from `action`.
    fn denial(&self, page: &PageData, action: &str) -> Option<Refusal> {
        let is_creation = action == "edit" && page.revision.is_none();
        let level = page
            .protection
            .level(if is_creation { "create" } else { action })?;
        let right = match level {
            "sysop" => "editprotected",
            "autoconfirmed" => "editsemiprotected",
            other => other,
        };
        if self.facts.account.as_ref()?.has_right(right) {
            return None;
        }
        Some(Refusal::new(
            &page.title,
            "protectedpage",
            "It is protected.",
        ))
    }
}

#[async_trait]
impl Backend for Memory {
    fn facts(&self) -> &SiteFacts {
        &self.facts
    }

    fn channel(&self) -> Channel<'_> {
        match self.facts.protocol {
            Protocol::Memory => Channel::Memory(self),
            _ => Channel::ReadOnly,
        }
    }

    async fn load(&self, titles: &[Title]) -> Result<Vec<Result<PageData>>> {
        Ok(titles.iter().map(|title| self.read(title)).collect())
    }

    fn list(self: Arc<Self>, listing: Listing) -> Reading<Listed> {
        deferred(async move {
            let Some(is_member) = &listing.membership else {
                return Err(self.facts.lacks(&listing.name()));
            };
            let mut pages = self.existing_pages()?;
            pages.retain(|page| is_member(&page.offline(&self.facts.dialect)));
            // In the order in which they were last saved, as an export would have them.
            pages.sort_by_key(PageData::revision_id);
            Ok(stream_of(pages.into_iter().map(Listed::from).collect()))
        })
    }

    fn query(self: Arc<Self>, request: Request) -> Reading<Value> {
        let mut replies = self.arranged().replies.clone();
        replies.retain(|(asked, _)| *asked == request);
        if replies.is_empty() {
            return failing(
                self.facts
                    .lacks(&format!("the query `{}`", request.outline())),
            );
        }
        stream_of(replies.into_iter().map(|(_, reply)| reply).collect())
    }

    async fn fetch(&self, request: &WebRequest) -> Result<WebResponse> {
        let url = request.full_url()?;
        let origin = url.authority().to_owned();
        let Some(body) = self.arranged().web_pages.get(url.as_str()).cloned() else {
            let error = Error::page(format!("{origin} answered HTTP 404 Not Found"));
            return Err(error.with_code("http-404"));
        };
        Ok(WebResponse {
            origin,
            media_type: None,
            body,
        })
    }

    async fn categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let mut all = Vec::new();
        for title in titles {
            all.push(self.read(title)?.offline(&self.facts.dialect).categories());
        }
        Ok(all)
    }

    async fn aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let mut redirects = BTreeMap::new();
        for page in self.existing_pages()? {
            if let Some(target) = page.offline(&self.facts.dialect).redirect_target() {
                redirects.insert(page.title, target);
            }
        }
        let mut groups = Vec::new();
        for title in titles {
            let target = redirects.get(title).unwrap_or(title);
            let leading_there = redirects.iter().filter(|(_, to)| *to == target);
            let mut names = vec![target.clone()];
            names.extend(leading_there.map(|(from, _)| from.clone()));
            groups.push(names);
        }
        Ok(groups)
    }

    async fn denials(&self, actions: &[TestedAction]) -> Result<Vec<Option<Refusal>>> {
        let mut denials = Vec::new();
        for (title, action) in actions {
            denials.push(self.denial(&self.read(title)?, action));
        }
        Ok(denials)
    }

    async fn history(&self, title: &Title, query: HistoryQuery<'_>) -> Result<Vec<Revision>> {
        let revisions = self.page(title)?.revisions.into_iter().rev();
        let wanted = revisions
            .map(|it| it.revision)
            .filter(|revision| query.takes(revision));
        Ok(wanted.take(query.most).collect())
    }

    /// As on MediaWiki, a revision is found wherever its page has been moved.
    async fn revision_texts(&self, _: &Title, ids: &[u64]) -> Result<HashMap<u64, String>> {
        let mut texts = HashMap::new();
        for title in self.pages.titles() {
            texts.extend(self.page(&title)?.known_texts(ids));
        }
        Ok(texts)
    }

    async fn deletions(&self, title: &Title) -> Result<Vec<LoggedDeletion>> {
        Ok(self.state(title)?.deletions.into_iter().rev().collect())
    }

    async fn deleted_revisions(&self, title: &Title) -> Result<Vec<Revision>> {
        let pages = self.state(title)?.deleted.into_iter();
        let revisions = pages.flat_map(|page| page.revisions);
        let mut revisions: Vec<Revision> = revisions.map(|it| it.revision).collect();
        revisions.sort_by_key(|revision| std::cmp::Reverse(revision.id));
        Ok(revisions)
    }

    async fn deleted_text(&self, title: &Title, id: u64) -> Result<Option<String>> {
        let pages = self.state(title)?.deleted;
        Ok(pages
            .iter()
            .find_map(|page| page.known_texts(&[id]).remove(&id)))
    }

    async fn files(&self, titles: &[Title]) -> Result<Vec<Option<FileVersion>>> {
        titles
            .iter()
            .map(|title| Ok(self.page(title)?.files.pop()))
            .collect()
    }

    async fn file_history(&self, title: &Title) -> Result<Vec<FileVersion>> {
        Ok(self.page(title)?.files.into_iter().rev().collect())
    }

    async fn deleted_files(&self, title: &Title) -> Result<Vec<FileVersion>> {
        let pages = self.state(title)?.deleted.into_iter();
        Ok(pages.flat_map(|page| page.files).rev().collect())
    }

    async fn files_with_sha1(&self, sha1: &str) -> Result<Vec<Title>> {
        let mut titles = Vec::new();
        for title in self.pages.titles() {
            let is_file = title.namespace() == Namespace::FILE;
            if is_file
                && self
                    .page(&title)?
                    .files
                    .last()
                    .is_some_and(|file| file.sha1() == sha1)
            {
                titles.push(title);
            }
        }
        Ok(titles)
    }
}
