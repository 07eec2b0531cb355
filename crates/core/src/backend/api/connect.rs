//! Finding a wiki's API, logging in and learning its facts, or recalling all that.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::Duration;

use cookie_store::{Cookie, CookieStore};
use tokio::sync::{Mutex, OnceCell};
use url::Url;

use super::cache::{Cache, Cached};
use super::client::Client;
use super::siteinfo::SiteInfo;
use super::{Api, discovery, reply};
use crate::backend::http::{Transport, Web, encode};
use crate::error::{Error, Result};
use crate::facts::Account;
use crate::files::StateFolder;
use crate::settings::{Target, account_name};

/// How long the site's facts and the account's rights are trusted.
const FACTS_LIFETIME: Duration = Duration::from_hours(1);

/// A client that is ready for requests, with what the wiki has said about itself.
struct Connection {
    client: Arc<Client>,
    info: SiteInfo,
}

impl Api {
    /// Connects to the wiki of `target`, and logs in if there are credentials.
    ///
    /// With `may_recall`, a run soon after another makes no request here at all.
    pub async fn connect(
        web: Arc<Web>,
        state: Option<StateFolder>,
        target: &Target,
        may_recall: bool,
    ) -> Result<Self> {
        let cache = Cache::new(state, target);
        let cached = if may_recall { cache.recall() } else { None };
        let Connection { client, info } = match cached {
            Some(cached) => resume(web, cache, target, cached).await?,
            None => begin(web, cache, target).await?,
        };
        Ok(Self {
            facts: info.facts(&client.transport.endpoint()),
            client,
            zone: info.general.timezone,
            date_style: info.defaultoptions.date,
            date_words: OnceCell::new(),
            interface_messages: Mutex::default(),
            parsing: Mutex::default(),
            largest_part: AtomicU64::new(u64::MAX),
        })
    }
}

/// Connects to a wiki of which nothing is known but `target`.
async fn begin(web: Arc<Web>, cache: Cache, target: &Target) -> Result<Connection> {
    if let Some(user) = &target.user {
        offer_user_page(&web, &target.url, user);
    }
    warn_if_no_contact(&web, target);
    let endpoint = discovery::find_endpoint(&web, &target.url).await?;
    let credentials = target.credentials.clone();
    let transport = Transport::new(web, endpoint, CookieStore::default(), credentials);
    let client = Arc::new(Client::new(transport, cache, None));
    client.log_in(0).await?;
    let info = read_site_info(&client, target).await?;
    Ok(Connection { client, info })
}

/// Goes on with the login that an earlier run left.
async fn resume(
    web: Arc<Web>,
    cache: Cache,
    target: &Target,
    cached: Cached,
) -> Result<Connection> {
    let account = cached.info.account();
    let user = account.map(|account| account.name().to_owned());
    if let Some(user) = &user {
        offer_user_page(&web, &cached.endpoint, user);
    }
    warn_if_no_contact(&web, target);
    let cookies = cookie_store(cached.cookies);
    let transport = Transport::new(web, cached.endpoint, cookies, target.credentials.clone());
    let is_fresh = transport.host.clock.since(cached.learnt_at) < FACTS_LIFETIME;
    let client = Arc::new(Client::new(transport, cache, user));
    let info = if is_fresh {
        cached.info
    } else {
        read_site_info(&client, target).await?
    };
    Ok(Connection { client, info })
}

/// Returns a store with those of `cookies` that have not expired.
fn cookie_store(cookies: Vec<Cookie<'static>>) -> CookieStore {
    let cookies = cookies.into_iter().map(Ok::<_, Infallible>);
    let Ok(store) = CookieStore::from_cookies(cookies, false);
    store
}

/// Asks the wiki about itself and the account, and keeps the answer for later runs.
async fn read_site_info(client: &Arc<Client>, target: &Target) -> Result<SiteInfo> {
    let mut reply = client.read(SiteInfo::request()).await?;
    let info: SiteInfo = reply::take(&mut reply, "/query")?;
    check_account(info.account(), target)?;

    let transport = &client.transport;
    if let Some(account) = info.account() {
        client.set_user(account.name()).await;
        // An OAuth token does not say whose it is, so the name may be known only now.
        offer_user_page(&transport.web, &transport.endpoint(), account.name());
    }
    client.cache.keep(&Cached {
        endpoint: transport.endpoint(),
        cookies: client.cookies(),
        info: info.clone(),
        learnt_at: transport.host.clock.now(),
    });
    Ok(info)
}

/// Fails unless the `account` that the wiki sees is the one that the operator meant.
fn check_account(account: Option<&Account>, target: &Target) -> Result<()> {
    let Some(account) = account else {
        if target.credentials.is_some() {
            return Err(Error::usage(
                "the wiki does not take the credentials for any account",
            ));
        }
        return Ok(());
    };
    let name = account.name();
    if let Some(user) = &target.user
        && account_name(user).to_lowercase() != name.to_lowercase()
    {
        return Err(Error::usage(format!(
            "the credentials belong to {name}, not to the account that the settings name"
        )));
    }
    Ok(())
}

/// Makes the user page of `user` the contact, unless there is one already. The wiki has its
/// `index.php` beside `script`.
fn offer_user_page(web: &Web, script: &Url, user: &str) {
    let name = encode(&account_name(user).replace(' ', "_"));
    if let Ok(page) = script.join(&format!("index.php?title=User:{name}")) {
        web.offer_contact(page.into());
    }
}

fn warn_if_no_contact(web: &Web, target: &Target) {
    if !web.has_contact() && target.credentials.is_none() && target.is_wikimedia() {
        tracing::warn!(
            "Wikimedia allows ten requests a minute to those who give no contact; \
             give -contact:ADDRESS"
        );
    }
}
