//! What a [`Site`](super::Site) needs from whatever holds the pages.

use std::collections::HashMap;
use std::sync::Arc;

use async_trait::async_trait;
use chrono::{DateTime, Utc};
use futures::StreamExt;
use futures::stream::{self, BoxStream};
use rwb_wikitext::Reference;
use rwb_wikitext::{Dialect, SignatureReader, Title};

use super::{Facts, Listing, Record};
use crate::dump::DumpFile;
use crate::{Edit, Email, Error, LanguageChange, Move, Page, Pages, Refusal, Result, Revision};

/// A page, for the link graph.
pub(crate) struct Referrer {
    pub title: Title,
    /// `None` if the page does not exist.
    pub revision: Option<u64>,
    pub references: Vec<Reference>,
}

impl Referrer {
    pub fn of(page: &Page, dialect: &Dialect) -> Self {
        let references = dialect
            .scan(if page.is_wikitext() { page.text() } else { "" })
            .references(page.title());
        Self {
            title: page.title().clone(),
            revision: page.revision_id(),
            references,
        }
    }
}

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
        Err(self.facts().lacks("a page"))
    }

    fn list(self: Arc<Self>, listing: Listing) -> Pages {
        Pages::from_titles([Err(self.facts().lacks(&listing.name()))])
    }

    fn records(self: Arc<Self>, listing: &Listing) -> BoxStream<'static, Result<Record>> {
        stream::iter([Err(self.facts().lacks(&listing.name()))]).boxed()
    }

    /// For each title, the categories that the page is in.
    async fn categories(&self, _titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        Err(self.facts().lacks("a page's categories"))
    }

    /// For each title, the page with what it refers to.
    async fn references(&self, titles: &[Title]) -> Result<Vec<Result<Referrer>>> {
        let pages = self.load(titles).await?.into_iter();
        Ok(pages
            .map(|page| Ok(Referrer::of(&page?, &self.facts().dialect)))
            .collect())
    }

    /// The HTML that readers get of the page, or of one of its revisions.
    async fn html(&self, _title: &Title, _revision: Option<u64>) -> Result<String> {
        Err(self.facts().lacks("a rendered page"))
    }

    /// What readers would see of `page` with `text`, to compare with another text's. `None` if it cannot be said.
    async fn look(&self, _page: &Page, _text: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// The body of any URL, fetched without credentials.
    async fn download(&self, _url: &str) -> Result<Vec<u8>> {
        Err(self.facts().lacks("a URL"))
    }

    /// For each title: the page that it leads to, then every redirect to that.
    async fn aliases(&self, _titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        Err(self.facts().lacks("a page's redirects"))
    }

    /// The newest revisions first.
    async fn history(
        &self,
        _title: &Title,
        _user: Option<&str>,
        _most: usize,
    ) -> Result<Vec<Revision>> {
        Err(self.facts().lacks("a history"))
    }

    async fn revision_at(&self, title: &Title, time: DateTime<Utc>) -> Result<Option<Revision>> {
        Ok(self
            .history(title, None, usize::MAX)
            .await?
            .into_iter()
            .find(|revision| revision.timestamp <= time))
    }

    async fn first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        Ok(self.history(title, None, usize::MAX).await?.pop())
    }

    /// Whether the wiki remembers deleting a page with this title.
    async fn was_deleted(&self, _title: &Title) -> Result<bool> {
        Ok(false)
    }

    /// The texts of those revisions that can be read.
    async fn revision_texts(&self, _title: &Title, _ids: &[u64]) -> Result<HashMap<u64, String>> {
        Err(self.facts().lacks("an old revision"))
    }

    async fn signature_reader(&self) -> Result<SignatureReader> {
        Err(self.facts().lacks("the form of signatures"))
    }

    /// The wiki's own names for the twelve months.
    async fn month_names(&self) -> Result<Vec<(String, String)>> {
        Err(self.facts().lacks("the names of months"))
    }

    /// `text` as it would be stored under `title`, or `None` if only a live wiki could say.
    async fn expand_for_saving(&self, _title: &Title, _text: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// `None` if the page already had that text.
    async fn edit(&self, _edit: &Edit) -> Result<Option<Saved>, WriteError> {
        Err(self.facts().lacks("an edit").into())
    }

    /// Reverts one revision and keeps later ones.
    async fn undo(
        &self,
        _title: &Title,
        _saved: Saved,
        _summary: &str,
    ) -> Result<Option<Saved>, WriteError> {
        Err(self.facts().lacks("taking an edit back").into())
    }

    async fn delete(&self, _page: &Page, _reason: &str) -> Result<(), WriteError> {
        Err(self.facts().lacks("a deletion").into())
    }

    async fn undelete(&self, _title: &Title, _reason: &str) -> Result<(), WriteError> {
        Err(self.facts().lacks("restoring a page").into())
    }

    /// An account without the right to suppress the redirect leaves one whatever it asks for.
    async fn move_page(&self, _change: &Move) -> Result<(), WriteError> {
        Err(self.facts().lacks("a move").into())
    }

    async fn set_language(&self, _change: &LanguageChange) -> Result<(), WriteError> {
        Err(self.facts().lacks("a page's language").into())
    }

    async fn send_email(&self, _email: &Email) -> Result<(), WriteError> {
        Err(self.facts().lacks("an email").into())
    }

    /// Has the wiki work out these pages' categories and links again now.
    async fn refresh_links(&self, _titles: &[Title]) -> Result<()> {
        Ok(())
    }
}
