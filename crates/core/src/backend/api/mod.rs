//! The back end for MediaWiki's Action API.
//!
//! From the bottom up: `reply` reads one answer, `client` makes a call succeed, `continuation`
//! joins replies, and the other files each ask about one kind of thing.

mod cache;
mod client;
mod connect;
mod continuation;
mod discovery;
mod files;
mod history;
mod interface;
mod lists;
mod look;
mod pages;
mod records;
mod render;
mod reply;
mod siteinfo;
mod upload;
mod write;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use async_trait::async_trait;
use rwb_wikitext::{MonthForm, SignatureReader, Title};
use serde_json::Value;
use tokio::sync::{Mutex, OnceCell};

use self::client::Client;
use self::continuation::Continuation;
pub(crate) use self::upload::{Transfer, Uploaded};
use super::http::{Host, WebRequest, WebResponse};
use super::{Backend, Channel, HistoryQuery, Reading, Rendered, TestedAction};
use crate::error::{Refusal, Result};
use crate::facts::{
    FileVersion, Listed, Listing, LoggedDeletion, PageData, Record, Request, Revision, SiteFacts,
};

/// A live MediaWiki.
pub(crate) struct Api {
    client: Arc<Client>,
    facts: SiteFacts,
    zone: Option<String>,
    date_style: Option<String>,
    date_words: OnceCell<HashMap<String, String>>,
    interface_messages: Mutex<HashMap<String, Option<String>>>,
    /// Held while the wiki parses a text.
    parsing: Mutex<()>,
    /// The most bytes of a file that the server takes in one request, as far as is known.
    largest_part: AtomicU64,
}

impl Api {
    pub fn host(&self) -> &Host {
        &self.client.transport.host
    }

    fn continuation(&self, request: Request) -> Continuation {
        Continuation::new(self.client.clone(), request)
    }
}

#[async_trait]
impl Backend for Api {
    fn facts(&self) -> &SiteFacts {
        &self.facts
    }

    fn channel(&self) -> Channel<'_> {
        Channel::Api(self)
    }

    async fn load(&self, titles: &[Title]) -> Result<Vec<Result<PageData>>> {
        self.read_pages(titles).await
    }

    fn list(self: Arc<Self>, listing: Listing) -> Reading<Listed> {
        self.read_list(&listing)
    }

    fn records(self: Arc<Self>, listing: &Listing) -> Reading<Record> {
        self.read_records(listing)
    }

    fn query(self: Arc<Self>, request: Request) -> Reading<Value> {
        self.continuation(request).into_stream()
    }

    async fn fetch(&self, request: &WebRequest) -> Result<WebResponse> {
        self.client.transport.web.fetch(request).await
    }

    async fn categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        self.read_categories(titles).await
    }

    async fn aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        self.read_aliases(titles).await
    }

    async fn denials(&self, actions: &[TestedAction]) -> Result<Vec<Option<Refusal>>> {
        self.read_denials(actions).await
    }

    async fn history(&self, title: &Title, query: HistoryQuery<'_>) -> Result<Vec<Revision>> {
        self.read_history(title, query).await
    }

    async fn first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        self.read_first_revision(title).await
    }

    async fn revision_texts(&self, _: &Title, ids: &[u64]) -> Result<HashMap<u64, String>> {
        self.read_revision_texts(ids).await
    }

    async fn deletions(&self, title: &Title) -> Result<Vec<LoggedDeletion>> {
        self.read_deletions(title).await
    }

    async fn was_deleted(&self, title: &Title) -> Result<bool> {
        self.read_was_deleted(title).await
    }

    async fn deleted_revisions(&self, title: &Title) -> Result<Vec<Revision>> {
        self.read_deleted_revisions(title).await
    }

    async fn deleted_text(&self, _: &Title, id: u64) -> Result<Option<String>> {
        self.read_deleted_text(id).await
    }

    async fn files(&self, titles: &[Title]) -> Result<Vec<Option<FileVersion>>> {
        self.read_files(titles).await
    }

    async fn file_history(&self, title: &Title) -> Result<Vec<FileVersion>> {
        self.read_file_history(title).await
    }

    async fn deleted_files(&self, title: &Title) -> Result<Vec<FileVersion>> {
        self.read_deleted_files(title).await
    }

    async fn files_with_sha1(&self, sha1: &str) -> Result<Vec<Title>> {
        self.read_files_with_sha1(sha1).await
    }

    async fn html(&self, title: &Title, text: Rendered<'_>) -> Result<String> {
        self.read_html(title, text).await
    }

    async fn look(&self, page: &PageData, text: &str) -> Result<Option<String>> {
        self.read_look(page, text).await.map(Some)
    }

    async fn expand_for_saving(&self, page: &PageData, text: &str) -> Result<Option<String>> {
        self.read_expansion(page, text).await.map(Some)
    }

    async fn interface_message(&self, key: &str) -> Result<Option<String>> {
        self.read_interface_message(key).await
    }

    async fn usable_tags(&self) -> Result<Option<Vec<String>>> {
        self.read_usable_tags().await.map(Some)
    }

    async fn signature_reader(&self) -> Result<SignatureReader> {
        self.read_signature_reader().await
    }

    async fn month_names(&self, form: MonthForm) -> Result<Vec<String>> {
        self.read_month_names(form).await
    }
}
