//! Finding a wiki's API, logging in and learning its facts, or recalling all that.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use cookie_store::CookieStore;
use url::Url;

use super::cache::{Cache, Cached};
use super::client::Client;
use super::siteinfo::SiteInfo;
use super::{Api, discovery, reply};
use crate::backend::http::{Transport, Web, encode};
use crate::error::{Error, Result};
use crate::files::StateFolder;
use crate::settings::{Target, account_name};

/// How long the site's facts and the account's rights are trusted.
const FACTS_KEEP: Duration = Duration::from_hours(1);

impl Api {
    /// With `may_recall`, a run soon after another makes no request here at all.
    pub async fn connect(
        web: Arc<Web>,
        state: Option<StateFolder>,
        target: &Target,
        may_recall: bool,
    ) -> Result<Self> {
        let cache = Cache::new(state, target);
        let cached = if may_recall { cache.recall() } else { None };
        let (client, info) = match cached {
            Some(cached) => resume(web, cache, target, cached).await?,
            None => begin(web, cache, target).await?,
        };
        Ok(Self {
            facts: info.facts(&client.transport.endpoint()),
            client,
            zone: info.general.timezone,
            date_style: info.defaultoptions.date,
            date_words: tokio::sync::OnceCell::new(),
            interface_messages: tokio::sync::Mutex::default(),
            parsing: tokio::sync::Mutex::default(),
            largest_part: u64::MAX.into(),
        })
    }
}

/// Connects to a wiki of which nothing is known but `target`.
async fn begin(web: Arc<Web>, cache: Cache, target: &Target) -> Result<(Arc<Client>, SiteInfo)> {
    if let Some(user) = &target.user {
        offer_user_page(&web, &target.url, user);
    }
    warn_if_nameless(&web, target);
    let endpoint = discovery::find_endpoint(&web, &target.url).await?;
    let credentials = target.credentials.clone();
    let transport = Transport::new(web, endpoint, CookieStore::default(), credentials);
    let client = Arc::new(Client::new(transport, cache, None));
    client.log_in(0).await?;
    let info = learn(&client, target).await?;
    Ok((client, info))
}

/// Goes on with the login that an earlier run left.
async fn resume(
    web: Arc<Web>,
    cache: Cache,
    target: &Target,
    cached: Cached,
) -> Result<(Arc<Client>, SiteInfo)> {
    let user = cached
        .info
        .account()
        .map(|account| account.name().to_owned());
    if let Some(user) = &user {
        offer_user_page(&web, &cached.endpoint, user);
    }
    warn_if_nameless(&web, target);
    let cookies = cached.cookies.into_iter().map(Ok::<_, Infallible>);
    let Ok(cookies) = CookieStore::from_cookies(cookies, false);
    let transport = Transport::new(web, cached.endpoint, cookies, target.credentials.clone());
    let is_fresh = transport.host.clock.since(cached.learnt_at) < FACTS_KEEP;
    let client = Arc::new(Client::new(transport, cache, user));
    let info = if is_fresh {
        cached.info
    } else {
        learn(&client, target).await?
    };
    Ok((client, info))
}

/// Asks the wiki about itself and the account, and keeps the answer for later runs.
async fn learn(client: &Arc<Client>, target: &Target) -> Result<SiteInfo> {
    let info: SiteInfo = reply::take(&mut client.read(SiteInfo::request()).await?, "/query")?;
    let transport = &client.transport;
    if let Some(account) = info.account() {
        let name = account.name();
        if let Some(user) = &target.user
            && account_name(user).to_lowercase() != name.to_lowercase()
        {
            return Err(Error::usage(format!(
                "the credentials belong to {name}, not to the account that the settings name"
            )));
        }
        client.set_user(name).await;
        // An OAuth token does not say whose it is.
        offer_user_page(&transport.web, &transport.endpoint(), name);
    } else if target.credentials.is_some() {
        return Err(Error::usage(
            "the wiki does not take the credentials for any account",
        ));
    }
    client.cache.keep(&Cached {
        endpoint: transport.endpoint(),
        cookies: client.cookies(),
        info: info.clone(),
        learnt_at: transport.host.clock.now(),
    });
    Ok(info)
}

/// Makes the page of `user`, on the wiki at `script`, the contact unless there is one.
fn offer_user_page(web: &Web, script: &Url, user: &str) {
    let name = encode(&account_name(user).replace(' ', "_"));
    if let Ok(page) = script.join(&format!("index.php?title=User:{name}")) {
        web.offer_contact(page.into());
    }
}

fn warn_if_nameless(web: &Web, target: &Target) {
    if !web.has_contact() && target.credentials.is_none() && target.is_wikimedia() {
        tracing::warn!(
            "Wikimedia allows ten requests a minute to those who give no contact; \
             give -contact:ADDRESS"
        );
    }
}
