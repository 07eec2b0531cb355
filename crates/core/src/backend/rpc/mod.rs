//! The back end for WikiRPC, in version 1 as JSPWiki speaks it and in version 2 as DokuWiki does.
//!
//! From the bottom up: `wire` writes and reads the XML of a `value`, `client` makes one call, and
//! the other files each ask about one kind of thing. WikiRPC calls a revision a version.

mod client;
mod connect;
mod history;
mod lists;
mod read;
mod value;
mod wire;
mod write;

use std::collections::HashMap;
use std::sync::Arc;

use async_trait::async_trait;
use futures::future::join_all;
use percent_encoding::percent_decode_str;
use rwb_wikitext::{Namespace, Title};
use tokio::sync::OnceCell;
use url::form_urlencoded;

use self::client::Client;
use self::value::Value;
pub(crate) use self::write::Put;
use super::http::{Host, WebRequest, WebResponse};
use super::{Backend, Channel, HistoryQuery, Reading, Rendered, deferred, stream_of};
use crate::error::{ErrorKind, Result};
use crate::facts::{Listed, Listing, PageData, Record, Referrer, Revision, SiteFacts};

/// A live wiki that is reached through WikiRPC.
pub(crate) struct Rpc {
    client: Arc<Client>,
    server: Server,
    facts: SiteFacts,
    /// The name of DokuWiki's start page, once it has been needed.
    start_page: OnceCell<String>,
}

/// The kinds of server, which differ in the calls that they have and in their habits.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Server {
    /// A server of version 1, such as JSPWiki.
    Version1 {
        /// Whether names are URL-encoded. At `/RPCU/`, JSPWiki takes them as they are.
        encodes_names: bool,
    },
    /// A server of version 2 other than DokuWiki.
    Version2,
    /// DokuWiki, which adds calls of its own to version 2.
    DokuWiki,
}

impl Server {
    fn encodes_names(self) -> bool {
        match self {
            Self::Version1 { encodes_names } => encodes_names,
            Self::Version2 | Self::DokuWiki => false,
        }
    }

    /// Returns the name of the markup that the server's pages are written in.
    fn content_model(self) -> &'static str {
        match self {
            Self::Version1 { .. } => "text/x-wiki.jspwiki",
            Self::Version2 => "text/plain",
            Self::DokuWiki => "text/x-wiki.dokuwiki",
        }
    }
}

impl Rpc {
    pub fn host(&self) -> &Host {
        &self.client.transport.host
    }

    fn is_dokuwiki(&self) -> bool {
        self.server == Server::DokuWiki
    }

    /// Returns a title as the server wants it.
    fn encode_title(&self, title: &Title) -> Value {
        if self.server.encodes_names() {
            Value::Text(form_urlencoded::byte_serialize(title.text().as_bytes()).collect())
        } else {
            title.text().into()
        }
    }

    /// Reads the name of a page or a user that the server gave. An empty one counts as none.
    fn decode_name(&self, name: &Value) -> Option<String> {
        let name = name.text()?;
        if name.is_empty() {
            return None;
        }
        if !self.server.encodes_names() {
            return Some(name);
        }
        let name = name.replace('+', " ");
        Some(percent_decode_str(&name).decode_utf8_lossy().into_owned())
    }

    fn decode_title(&self, name: &Value) -> Option<Title> {
        let name = self.decode_name(name)?;
        Some(self.facts.dialect.reported_title(Namespace::MAIN, &name))
    }

    /// Reads a user's name. The run's own account keeps the spelling that it logged in with, since
    /// a wiki may take a login in any case and then record its own.
    fn decode_user(&self, name: &Value) -> Option<String> {
        let name = self.decode_name(name)?;
        if let Some(account) = &self.facts.account
            && account.name().to_lowercase() == name.to_lowercase()
        {
            return Some(account.name().to_owned());
        }
        Some(name)
    }
}

/// Runs the reads of several pages at once, and returns the result for each page. It fails as a
/// whole if one of them has an error that is not about its page alone.
async fn read_all<T>(reads: Vec<impl Future<Output = Result<T>>>) -> Result<Vec<Result<T>>> {
    let mut results = Vec::new();
    for result in join_all(reads).await {
        match result {
            Err(error) if error.kind() != ErrorKind::Page => return Err(error),
            result => results.push(result),
        }
    }
    Ok(results)
}

#[async_trait]
impl Backend for Rpc {
    fn facts(&self) -> &SiteFacts {
        &self.facts
    }

    fn channel(&self) -> Channel<'_> {
        Channel::Rpc(self)
    }

    async fn load(&self, titles: &[Title]) -> Result<Vec<Result<PageData>>> {
        let reads = titles.iter().map(|title| self.read_page(title));
        read_all(reads.collect()).await
    }

    fn list(self: Arc<Self>, listing: Listing) -> Reading<Listed> {
        deferred(async move {
            let titles = self.read_list(&listing).await?;
            Ok(stream_of(titles.into_iter().map(Listed::Title).collect()))
        })
    }

    fn records(self: Arc<Self>, listing: &Listing) -> Reading<Record> {
        let listing = listing.clone();
        deferred(async move { Ok(stream_of(self.read_changes(&listing).await?)) })
    }

    async fn references(&self, titles: &[Title]) -> Result<Vec<Result<Referrer>>> {
        let reads = titles.iter().map(|title| self.read_referrer(title));
        read_all(reads.collect()).await
    }

    async fn html(&self, title: &Title, text: Rendered<'_>) -> Result<String> {
        match text {
            Rendered::Current => self.read_html(title, None).await,
            Rendered::Revision(id) => self.read_html(title, Some(id)).await,
            Rendered::Text(_) => Err(self.facts.lacks("rendering a text that is not saved")),
        }
    }

    async fn fetch(&self, request: &WebRequest) -> Result<WebResponse> {
        self.client.transport.web.fetch(request).await
    }

    /// Each page has only its own title, since WikiRPC knows no redirects.
    async fn aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        Ok(titles.iter().map(|title| vec![title.clone()]).collect())
    }

    async fn history(&self, title: &Title, query: HistoryQuery<'_>) -> Result<Vec<Revision>> {
        self.read_history(title, query).await
    }

    async fn first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        self.read_first_revision(title).await
    }

    async fn was_deleted(&self, title: &Title) -> Result<bool> {
        Ok(self.version_before_deletion(title).await?.is_some())
    }

    async fn revision_texts(&self, title: &Title, ids: &[u64]) -> Result<HashMap<u64, String>> {
        self.read_versions(title, ids).await
    }
}
