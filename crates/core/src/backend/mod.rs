//! What holds a site's pages: MediaWiki's API, a WikiRPC server, an export or memory.
//!
//! Each reads through the trait [`Backend`]. Writes are the business of their kinds, which reach
//! the back end through its [`Channel`].

pub(crate) mod api;
pub(crate) mod export;
pub(crate) mod http;
pub(crate) mod memory;
pub(crate) mod rpc;
pub(crate) mod simulation;
mod write;

use std::collections::HashMap;
use std::sync::Arc;

use async_trait::async_trait;
use chrono::{DateTime, Utc};
use futures::StreamExt;
use futures::stream::{self, BoxStream};
use rwb_dump::DumpFile;
use rwb_wikitext::{MonthForm, SignatureReader, Title};
use serde_json::Value;

use self::http::{WebRequest, WebResponse};
pub(crate) use self::write::{Channel, Receipt, SendError, WriteError};
use crate::error::{Error, Refusal, Result};
use crate::facts::{
    FileVersion, Listed, Listing, LoggedDeletion, PageData, Record, Referrer, Request, Revision,
    SiteFacts,
};

/// A stream of what a back end reads.
pub(crate) type Reading<T> = BoxStream<'static, Result<T>>;

/// An action, such as `move`, that the account may or may not take on a page.
pub(crate) type TestedAction = (Title, &'static str);

/// Which text of a page is to be rendered.
#[derive(Clone, Copy)]
pub(crate) enum Rendered<'a> {
    Current,
    Revision(u64),
    /// One that has not been saved.
    Text(&'a str),
}

/// Which of a page's revisions are wanted.
#[derive(Clone, Copy)]
pub(crate) struct HistoryQuery<'a> {
    pub user: Option<&'a str>,
    /// The latest time that counts.
    pub until: Option<DateTime<Utc>>,
    pub most: usize,
}

/// Reads from one wiki. What a back end does not provide is refused by name.
#[async_trait]
pub(crate) trait Backend: Send + Sync {
    fn facts(&self) -> &SiteFacts;

    /// The way by which writes reach it.
    fn channel(&self) -> Channel<'_> {
        Channel::ReadOnly
    }

    /// The file that stands in for the wiki.
    fn dump_file(&self) -> Option<&DumpFile> {
        None
    }

    /// One result for each title, in the same order.
    async fn load(&self, _titles: &[Title]) -> Result<Vec<Result<PageData>>> {
        Err(self.facts().lacks("a page"))
    }

    fn list(self: Arc<Self>, listing: Listing) -> Reading<Listed> {
        failing(self.facts().lacks(&listing.name()))
    }

    fn records(self: Arc<Self>, listing: &Listing) -> Reading<Record> {
        failing(self.facts().lacks(&listing.name()))
    }

    /// The replies to any request that only reads.
    fn query(self: Arc<Self>, _request: Request) -> Reading<Value> {
        failing(self.facts().lacks("a query to the API"))
    }

    async fn fetch(&self, _request: &WebRequest) -> Result<WebResponse> {
        Err(self.facts().lacks("a URL"))
    }

    /// For each title, the categories that the page is in.
    async fn categories(&self, _titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        Err(self.facts().lacks("a page's categories"))
    }

    /// For each title, the page with what it refers to.
    async fn references(&self, titles: &[Title]) -> Result<Vec<Result<Referrer>>> {
        let dialect = &self.facts().dialect;
        let pages = self.load(titles).await?.into_iter();
        Ok(pages
            .map(|page| Ok(Referrer::of(&page?, dialect)))
            .collect())
    }

    /// For each title: the page that it leads to, then every redirect to that.
    async fn aliases(&self, _titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        Err(self.facts().lacks("a page's redirects"))
    }

    /// For each action, why the account may not take it. A back end that cannot tell denies none.
    async fn denials(&self, actions: &[TestedAction]) -> Result<Vec<Option<Refusal>>> {
        Ok(vec![None; actions.len()])
    }

    /// The newest revisions first.
    async fn history(&self, _title: &Title, _query: HistoryQuery<'_>) -> Result<Vec<Revision>> {
        Err(self.facts().lacks("a history"))
    }

    async fn first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        Ok(self.history(title, HistoryQuery::ALL).await?.pop())
    }

    /// The texts of those revisions that can be read.
    async fn revision_texts(&self, _title: &Title, _ids: &[u64]) -> Result<HashMap<u64, String>> {
        Err(self.facts().lacks("an old revision"))
    }

    /// The times at which a page with this title was deleted, newest first.
    async fn deletions(&self, _title: &Title) -> Result<Vec<LoggedDeletion>> {
        Ok(Vec::new())
    }

    /// Whether the wiki remembers deleting a page with this title.
    async fn was_deleted(&self, title: &Title) -> Result<bool> {
        Ok(!self.deletions(title).await?.is_empty())
    }

    /// All the deleted revisions of a title, newest first.
    async fn deleted_revisions(&self, _title: &Title) -> Result<Vec<Revision>> {
        Err(self.facts().lacks("a deleted revision"))
    }

    /// The text of a deleted revision, if the account may read it.
    async fn deleted_text(&self, _title: &Title, _id: u64) -> Result<Option<String>> {
        Ok(None)
    }

    /// For each title, the file's current version, whether it is this wiki's or a shared one.
    async fn files(&self, _titles: &[Title]) -> Result<Vec<Option<FileVersion>>> {
        Err(self.facts().lacks("a file"))
    }

    /// The versions of this wiki's own file at `title`, newest first.
    async fn file_history(&self, _title: &Title) -> Result<Vec<FileVersion>> {
        Err(self.facts().lacks("a file"))
    }

    /// The deleted versions of a file, newest first.
    async fn deleted_files(&self, _title: &Title) -> Result<Vec<FileVersion>> {
        Ok(Vec::new())
    }

    /// This wiki's files whose current version has these bytes.
    async fn files_with_sha1(&self, _sha1: &str) -> Result<Vec<Title>> {
        Ok(Vec::new())
    }

    /// The HTML that readers get of a page.
    async fn html(&self, _title: &Title, _text: Rendered<'_>) -> Result<String> {
        Err(self.facts().lacks("a rendered page"))
    }

    /// What readers would see of `page` with `text`, to compare with another text's. `None` if it
    /// cannot be said.
    async fn look(&self, _page: &PageData, _text: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// `text` as it would be stored on `page`, or `None` if only a live wiki could say.
    async fn expand_for_saving(&self, _page: &PageData, _text: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// One of the wiki's interface messages as it is written, unless it is empty or switched off.
    async fn interface_message(&self, _key: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// The change tags that may be put on a write, or `None` if only a live wiki could say.
    async fn usable_tags(&self) -> Result<Option<Vec<String>>> {
        Ok(None)
    }

    async fn signature_reader(&self) -> Result<SignatureReader> {
        if !self.facts().is_offline() {
            return Err(self.facts().lacks("the form of signatures"));
        }
        Ok(SignatureReader::new(self.facts().dialect.language()))
    }

    /// The wiki's own names for the twelve months, in one form.
    async fn month_names(&self, form: MonthForm) -> Result<Vec<String>> {
        if !self.facts().is_offline() {
            return Err(self.facts().lacks("the names of months"));
        }
        let names = self.facts().dialect.language().months(form);
        Ok(names.map(str::to_owned).collect())
    }
}

impl HistoryQuery<'_> {
    pub const ALL: Self = Self::newest(usize::MAX);

    pub const fn newest(most: usize) -> Self {
        Self {
            user: None,
            until: None,
            most,
        }
    }

    /// Whether `revision` is by the user and early enough.
    pub fn takes(&self, revision: &Revision) -> bool {
        self.user.is_none_or(|user| revision.is_by(user))
            && self.until.is_none_or(|until| revision.timestamp <= until)
    }
}

/// A stream of one error.
pub(crate) fn failing<T: Send + 'static>(error: Error) -> Reading<T> {
    stream::iter([Err(error)]).boxed()
}

/// The stream that `future` makes when it is first read.
pub(crate) fn deferred<T: Send + 'static>(
    future: impl Future<Output = Result<Reading<T>>> + Send + 'static,
) -> Reading<T> {
    let streams = stream::once(future);
    streams
        .flat_map(|made| made.unwrap_or_else(failing))
        .boxed()
}

/// A stream of `items`.
pub(crate) fn stream_of<T: Send + 'static>(items: Vec<T>) -> Reading<T> {
    stream::iter(items).map(Ok).boxed()
}
