//! The back end for WikiRPC, in version 1 as JSPWiki speaks it and in version 2 as DokuWiki does.

mod client;
mod history;
mod lists;
mod read;
mod wire;
mod write;

use std::collections::HashMap;
use std::sync::Arc;

use async_trait::async_trait;
use cookie_store::CookieStore;
use rwb_wikitext::{Dialect, Namespace, Title};
use tokio::sync::OnceCell;
use url::{Url, form_urlencoded};

use self::client::Client;
use self::wire::Value;
pub(crate) use self::write::Put;
use super::http::{Failure, Host, Transport, Web, WebRequest, WebResponse};
use super::{Backend, Channel, HistoryQuery, Reading, Rendered, deferred, stream_of};
use crate::error::{Error, Result};
use crate::facts::{
    Account, Listed, Listing, PageData, Protocol, Record, Referrer, Revision, SiteFacts,
};
use crate::settings::{Credentials, RPC_SCHEME, Target};

/// What PHP takes in one request by default. WikiRPC does not tell a wiki's own limit.
const LARGEST_PAGE: usize = 8 << 20;

pub(crate) struct Rpc {
    client: Arc<Client>,
    server: Server,
    facts: SiteFacts,
    start_page: OnceCell<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Server {
    /// At `/RPCU/`, JSPWiki takes names as they are.
    Version1 {
        encodes_names: bool,
    },
    Version2,
    DokuWiki,
}

impl Rpc {
    pub async fn connect(web: Arc<Web>, target: &Target) -> Result<Self> {
        let url = target.url.as_str().trim_start_matches(RPC_SCHEME);
        let endpoint = Url::parse(url)
            .map_err(|error| Error::usage(format!("the wiki's URL is not valid: {error}")))?;
        let client = Client::new(Transport::new(
            web,
            endpoint,
            CookieStore::default(),
            target.credentials.clone(),
        ));
        let (server, name) = identify(&client).await?;
        let account = match &target.credentials {
            Some(credentials) => Some(log_in(&client, server, credentials).await?),
            None => None,
        };
        let endpoint = client.transport.endpoint();
        let page_url = match server {
            Server::DokuWiki => endpoint.join("../../doku.php?id="),
            Server::Version1 { .. } => endpoint.join("../Wiki.jsp?page="),
            Server::Version2 => endpoint.join("#"),
        };
        let facts = SiteFacts {
            name: name.unwrap_or_else(|| endpoint.authority().to_owned()),
            dialect: Dialect::foreign(server == Server::DokuWiki),
            languages: Vec::new(),
            largest_page: LARGEST_PAGE,
            account,
            address: format!("{RPC_SCHEME}{endpoint}"),
            page_url: page_url.unwrap_or(endpoint).into(),
            licence: None,
            protocol: Protocol::WikiRpc {
                can_save: server == Server::DokuWiki,
            },
            protection_rules: None,
            upload_rules: None,
        };
        Ok(Self {
            client,
            server,
            facts,
            start_page: OnceCell::new(),
        })
    }

    pub fn host(&self) -> &Host {
        &self.client.transport.host
    }

    /// A title as the server wants it.
    fn name(&self, title: &Title) -> Value {
        match self.server {
            Server::Version1 {
                encodes_names: true,
            } => Value::Text(form_urlencoded::byte_serialize(title.text().as_bytes()).collect()),
            _ => title.text().into(),
        }
    }

    /// A page's or a user's name that the server gave.
    fn decoded(&self, name: &Value) -> Option<String> {
        let name = name.text().filter(|name| !name.is_empty())?;
        Some(match self.server {
            Server::Version1 {
                encodes_names: true,
            } => percent_encoding::percent_decode_str(&name.replace('+', " "))
                .decode_utf8_lossy()
                .into_owned(),
            _ => name,
        })
    }

    fn title(&self, name: &Value) -> Option<Title> {
        Some(
            self.facts
                .dialect
                .reported_title(Namespace::MAIN, &self.decoded(name)?),
        )
    }

    fn own_name(&self) -> Option<&str> {
        self.facts.account.as_ref().map(Account::name)
    }

    /// A wiki may take a login in any case, and then records its own spelling.
    fn user(&self, name: &Value) -> Option<String> {
        let (name, own) = (self.decoded(name)?, self.own_name());
        Some(
            own.filter(|own| own.to_lowercase() == name.to_lowercase())
                .map_or(name, str::to_owned),
        )
    }
}

/// With the wiki's name, if it tells that.
async fn identify(client: &Arc<Client>) -> Result<(Server, Option<String>)> {
    let endpoint = client.transport.endpoint();
    let no_server = |cause: String| {
        let hint = "DokuWiki's is at lib/exe/xmlrpc.php and needs the setting `remote`, and JSPWiki's at RPC2/";
        Error::usage(format!("found no WikiRPC server ({hint}): {cause}"))
    };
    let version = match client.call("wiki.getRPCVersionSupported", &[]).await {
        Ok(reply) => reply.value.number(),
        Err(Failure::Fatal(error)) if !client.transport.host.has_answered() => return Err(error),
        Err(failure) => return Err(no_server(Error::from(failure).to_string())),
    };
    match version {
        Some(1) => Ok((
            Server::Version1 {
                encodes_names: !endpoint.path().contains("/RPCU"),
            },
            None,
        )),
        Some(2) => match client.call("dokuwiki.getTitle", &[]).await {
            Ok(reply) => Ok((Server::DokuWiki, reply.value.text())),
            Err(Failure::Api(_)) => Ok((Server::Version2, None)),
            Err(failure) => Err(failure.into()),
        },
        _ => Err(no_server(format!(
            "{endpoint} speaks neither version 1 nor version 2"
        ))),
    }
}

/// DokuWiki takes a wrong password for no account at all, and might then save without one.
async fn log_in(
    client: &Arc<Client>,
    server: Server,
    credentials: &Credentials,
) -> Result<Account> {
    let Credentials::Password { login, password } = credentials else {
        return Err(Error::usage("WikiRPC takes a password, and no OAuth"));
    };
    if server != Server::DokuWiki {
        return Ok(Account::new(login, &[]));
    }
    // Its login form takes a name in any case, and this call only as it is stored.
    let mut spellings = vec![login.clone(), login.to_lowercase()];
    spellings.dedup();
    for name in &spellings {
        let reply = client
            .read(
                "dokuwiki.login",
                &[name.as_str().into(), password.expose().into()],
            )
            .await?;
        if matches!(reply, Value::Bool(true) | Value::Int(1)) {
            return Ok(Account::new(
                login,
                &["edit", "createpage", "delete", "undelete"],
            ));
        }
    }
    Err(Error::usage(format!(
        "cannot log in as {login}: the wiki does not take the name or the password"
    )))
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
        read::each(titles.iter().map(|title| self.read_page(title)).collect()).await
    }

    fn list(self: Arc<Self>, listing: Listing) -> Reading<Listed> {
        deferred(async move {
            let titles = self.read_list(&listing).await?;
            Ok(stream_of(titles.into_iter().map(Listed::Title).collect()))
        })
    }

    fn records(self: Arc<Self>, listing: &Listing) -> Reading<Record> {
        self.stream_changes(listing.clone())
    }

    async fn references(&self, titles: &[Title]) -> Result<Vec<Result<Referrer>>> {
        read::each(
            titles
                .iter()
                .map(|title| self.read_referrer(title))
                .collect(),
        )
        .await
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

    /// WikiRPC knows no redirects.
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
