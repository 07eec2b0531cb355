//! Finding out which kind of WikiRPC server is at a URL, and logging in to it.

use std::sync::Arc;

use cookie_store::CookieStore;
use rwb_wikitext::Dialect;
use tokio::sync::OnceCell;
use url::Url;

use super::client::Client;
use super::value::Value;
use super::{Rpc, Server};
use crate::backend::http::{Failure, Transport, Web};
use crate::error::{Error, Result};
use crate::facts::{Account, Protocol, SiteFacts};
use crate::settings::{Credentials, RPC_SCHEME, Target};

/// What PHP takes in one request by default. WikiRPC does not tell a wiki's own limit.
const LARGEST_PAGE: usize = 8 << 20;
/// DokuWiki grants access page by page, so an account is taken to have these until it is refused.
const DOKUWIKI_RIGHTS: [&str; 4] = ["edit", "createpage", "delete", "undelete"];

/// What a server says about itself.
struct Identity {
    server: Server,
    /// The wiki's name, which only DokuWiki tells.
    name: Option<String>,
}

impl Rpc {
    /// Connects to the server of `target`, and logs in if there are credentials.
    pub async fn connect(web: Arc<Web>, target: &Target) -> Result<Self> {
        let url = target.url.as_str().trim_start_matches(RPC_SCHEME);
        let endpoint = Url::parse(url)
            .map_err(|error| Error::usage(format!("the wiki's URL is not valid: {error}")))?;
        let credentials = target.credentials.clone();
        let transport = Transport::new(web, endpoint, CookieStore::default(), credentials);
        let client = Client::new(transport);

        let identity = identify(&client).await?;
        let account = match &target.credentials {
            Some(credentials) => Some(log_in(&client, identity.server, credentials).await?),
            None => None,
        };
        Ok(Self {
            server: identity.server,
            facts: site_facts(identity, &client.transport.endpoint(), account),
            client,
            start_page: OnceCell::new(),
        })
    }
}

async fn identify(client: &Arc<Client>) -> Result<Identity> {
    let endpoint = client.transport.endpoint();
    let version = match client.call("wiki.getRPCVersionSupported", &[]).await {
        Ok(reply) => reply.value.number(),
        // A host that cannot be reached says nothing about the path in the URL.
        Err(Failure::Fatal(error)) if !client.transport.host.has_answered() => return Err(error),
        Err(failure) => return Err(no_server(&Error::from(failure).to_string())),
    };
    match version {
        Some(1) => {
            let encodes_names = !endpoint.path().contains("/RPCU");
            Ok(Identity {
                server: Server::Version1 { encodes_names },
                name: None,
            })
        }
        Some(2) => identify_version_2(client).await,
        _ => Err(no_server(&format!(
            "{endpoint} speaks neither version 1 nor version 2"
        ))),
    }
}

/// Tells DokuWiki from other servers of version 2, by a call that only DokuWiki has.
async fn identify_version_2(client: &Arc<Client>) -> Result<Identity> {
    match client.call("dokuwiki.getTitle", &[]).await {
        Ok(reply) => Ok(Identity {
            server: Server::DokuWiki,
            name: reply.value.text(),
        }),
        Err(Failure::Api(_)) => Ok(Identity {
            server: Server::Version2,
            name: None,
        }),
        Err(failure) => Err(failure.into()),
    }
}

fn no_server(cause: &str) -> Error {
    Error::usage(format!(
        "found no WikiRPC server (DokuWiki's is at lib/exe/xmlrpc.php and needs the setting \
         `remote`, and JSPWiki's at RPC2/): {cause}"
    ))
}

/// Returns the account of `credentials`, which go with every call.
///
/// On DokuWiki they are checked first. It takes a wrong password for no account at all, and might
/// then save without one.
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
    // DokuWiki's login form takes a name in any case, but this call takes it only as it is stored.
    let mut spellings = vec![login.clone(), login.to_lowercase()];
    spellings.dedup();
    for name in spellings {
        let parameters = [Value::Text(name), password.expose().into()];
        let reply = client.read("dokuwiki.login", &parameters).await?;
        if matches!(reply, Value::Bool(true) | Value::Int(1)) {
            return Ok(Account::new(login, &DOKUWIKI_RIGHTS));
        }
    }
    Err(Error::usage(format!(
        "cannot log in as {login}: the wiki does not take the name or the password"
    )))
}

fn site_facts(identity: Identity, endpoint: &Url, account: Option<Account>) -> SiteFacts {
    let Identity { server, name } = identity;
    let is_dokuwiki = server == Server::DokuWiki;
    SiteFacts {
        name: name.unwrap_or_else(|| endpoint.authority().to_owned()),
        dialect: Dialect::foreign(is_dokuwiki),
        languages: Vec::new(),
        largest_page: LARGEST_PAGE,
        account,
        address: format!("{RPC_SCHEME}{endpoint}"),
        page_url: page_url(server, endpoint),
        licence: None,
        protocol: Protocol::WikiRpc {
            can_save: is_dokuwiki,
        },
        protection_rules: None,
        upload_rules: None,
    }
}

/// Returns what stands before a page's name in its URL.
fn page_url(server: Server, endpoint: &Url) -> String {
    let relative = match server {
        Server::DokuWiki => "../../doku.php?id=",
        Server::Version1 { .. } => "../Wiki.jsp?page=",
        Server::Version2 => "#",
    };
    match endpoint.join(relative) {
        Ok(url) => url.into(),
        Err(_) => endpoint.to_string(),
    }
}
