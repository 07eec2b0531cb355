//! What a [`Site`](super::Site) needs from whatever holds the pages.

use std::collections::HashMap;
use std::sync::Arc;

use async_trait::async_trait;
use chrono::{DateTime, Utc};
use futures::StreamExt;
use futures::stream::{self, BoxStream};
use rwb_wikitext::{Dialect, SignatureReader, Title};

use super::{Account, Listing, Record};
use crate::dump::DumpFile;
use crate::{Edit, Email, Error, LanguageChange, Move, Page, Pages, Refusal, Result, Revision};

/// What a wiki says about itself.
pub(crate) struct Facts {
    pub name: String,
    pub dialect: Dialect,
    /// The content language's code, then its fallbacks'.
    pub languages: Vec<String>,
    pub largest_page: usize,
    pub account: Option<Account>,
    /// Tells this wiki from every other.
    pub address: String,
    /// What stands before a title in a page's URL.
    pub page_url: String,
    pub is_export: bool,
}

impl Facts {
    /// How many pages one request may name.
    pub fn batch_size(&self) -> usize {
        if self.account.as_ref().is_some_and(|account| account.has_right("apihighlimits")) { 500 } else { 50 }
    }
}

/// MediaWiki's default, in bytes.
pub(crate) const USUAL_LARGEST_PAGE: usize = 2 << 20;

/// An edit that the wiki confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Saved {
    pub revision: u64,
    /// The revision before it. If that is not the one that was read, the wiki merged the edit with someone else's.
    pub parent: Option<u64>,
}

#[derive(Debug)]
pub(crate) enum WriteError {
    /// The page is no longer as it was read. Nothing was written.
    Conflict,
    /// Nothing was written.
    Refused(Refusal),
    /// Nothing was written.
    Failed(Error),
    /// The write may or may not have happened.
    Unknown(Error),
}

impl From<Error> for WriteError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// What a back end does not provide is refused by name.
#[async_trait]
pub(crate) trait Backend: Send + Sync {
    fn facts(&self) -> &Facts;

    /// The file that stands in for the wiki.
    fn dump_file(&self) -> Option<&DumpFile> {
        None
    }

    /// One result for each title, in the same order.
    async fn load(&self, _titles: &[Title]) -> Result<Vec<Result<Page>>> {
        Err(needs_live_wiki("a page"))
    }

    fn list(self: Arc<Self>, listing: Listing) -> Pages {
        Pages::from_titles([Err(listing.unavailable())])
    }

    fn records(self: Arc<Self>, listing: &Listing) -> BoxStream<'static, Result<Record>> {
        stream::iter([Err(listing.unavailable())]).boxed()
    }

    /// For each title, the categories that the page is in.
    async fn categories(&self, _titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        Err(needs_live_wiki("a page's categories"))
    }

    /// The page's HTML with its categories, as readers get it.
    async fn html(&self, _title: &Title) -> Result<String> {
        Err(needs_live_wiki("a rendered page"))
    }

    /// What readers would see of `page` with `text`, to compare with another text's. `None` if it cannot be said.
    async fn look(&self, _page: &Page, _text: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// The body of any URL, fetched without credentials.
    async fn download(&self, _url: &str) -> Result<Vec<u8>> {
        Err(needs_live_wiki("a URL"))
    }

    /// For each title: the page that it leads to, then every redirect to that.
    async fn aliases(&self, _titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        Err(needs_live_wiki("a page's redirects"))
    }

    /// The newest revisions first.
    async fn history(&self, _title: &Title, _user: Option<&str>, _most: usize) -> Result<Vec<Revision>> {
        Err(needs_live_wiki("a history"))
    }

    async fn revision_at(&self, title: &Title, time: DateTime<Utc>) -> Result<Option<Revision>> {
        Ok(self.history(title, None, usize::MAX).await?.into_iter().find(|revision| revision.timestamp <= time))
    }

    /// The texts of those revisions that can be read.
    async fn revision_texts(&self, _ids: &[u64]) -> Result<HashMap<u64, String>> {
        Err(needs_live_wiki("an old revision"))
    }

    async fn signature_reader(&self) -> Result<SignatureReader> {
        Err(needs_live_wiki("the form of signatures"))
    }

    /// The wiki's own names for the twelve months.
    async fn month_names(&self) -> Result<Vec<(String, String)>> {
        Err(needs_live_wiki("the names of months"))
    }

    /// `text` as it would be stored under `title`, or `None` if only a live wiki could say.
    async fn expand_for_saving(&self, _title: &Title, _text: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// `None` if the page already had that text.
    async fn edit(&self, _edit: &Edit) -> Result<Option<Saved>, WriteError> {
        Err(read_only())
    }

    /// Reverts one revision and keeps later ones.
    async fn undo(&self, _title: &Title, _revision: u64, _summary: &str) -> Result<Option<Saved>, WriteError> {
        Err(read_only())
    }

    async fn delete(&self, _title: &Title, _reason: &str) -> Result<(), WriteError> {
        Err(read_only())
    }

    async fn undelete(&self, _title: &Title, _reason: &str) -> Result<(), WriteError> {
        Err(read_only())
    }

    /// An account without the right to suppress the redirect leaves one whatever it asks for.
    async fn move_page(&self, _change: &Move) -> Result<(), WriteError> {
        Err(read_only())
    }

    async fn set_language(&self, _change: &LanguageChange) -> Result<(), WriteError> {
        Err(read_only())
    }

    async fn send_email(&self, _email: &Email) -> Result<(), WriteError> {
        Err(read_only())
    }

    /// Has the wiki work out these pages' categories and links again now.
    async fn refresh_links(&self, _titles: &[Title]) -> Result<()> {
        Ok(())
    }
}

fn read_only() -> WriteError {
    Error::run("this wiki can only be read").into()
}

pub(crate) fn needs_live_wiki(what: &str) -> Error {
    Error::usage(format!("{what} cannot be had from an export"))
}

/// From the main page's URL, which is all that an export gives.
pub(crate) fn page_url(main_page: &str) -> String {
    main_page[..main_page.rfind(['/', '=']).map_or(0, |at| at + 1)].to_owned()
}
