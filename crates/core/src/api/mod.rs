//! The back end for MediaWiki's Action API.
//!
//! From the bottom up: `reply` reads one answer, `client` makes a call succeed, `continuation` joins replies,
//! and `read` and `write` speak of pages.

mod client;
mod continuation;
mod dates;
mod discovery;
mod lists;
mod memory;
mod read;
mod records;
mod render;
mod reply;
mod request;
mod siteinfo;
mod write;

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use chrono::{DateTime, Utc};
use cookie_store::CookieStore;
use futures::stream::BoxStream;
use rwb_wikitext::{SignatureReader, Title};
use tokio::sync::{Mutex, OnceCell};

use self::client::Client;
use self::memory::{Memory, Remembered};
use self::siteinfo::SiteInfo;
use crate::http::{Pacer, Transport, Web, encode};
use crate::settings::{Target, account_name};
use crate::site::{Backend, Facts, Saved, WriteError};
use crate::{
    Edit, Email, Error, LanguageChange, Listing, Move, Page, Pages, Record, Result, Revision,
    Settings,
};

/// How long the site's facts and the account's rights are trusted.
const FACTS_KEEP: Duration = Duration::from_hours(1);

pub(crate) struct Api {
    client: Arc<Client>,
    facts: Facts,
    zone: Option<String>,
    date_style: Option<String>,
    date_words: OnceCell<HashMap<String, String>>,
    parsing: Mutex<()>,
}

impl Api {
    /// With `may_recall`, a run soon after another makes no request here at all.
    pub async fn connect(settings: &Settings, target: Target, may_recall: bool) -> Result<Self> {
        let memory = Memory::new(settings.state_folder(), &target);
        let recalled = may_recall.then(|| memory.recall()).flatten();
        let pacer = Pacer::new(settings.pace()?, settings.clock.clone());
        let contact = contact(settings, &target, recalled.as_ref());
        if contact.is_none() && target.credentials.is_none() && target.is_wikimedia() {
            tracing::warn!(
                "Wikimedia allows ten requests a minute to those who give no contact; give -contact:ADDRESS"
            );
        }
        let web = Web::new(&settings.script, contact.as_deref());
        let endpoint = match &recalled {
            Some(recalled) => recalled.endpoint.clone(),
            None => discovery::find_endpoint(&web, &target.url).await?,
        };
        let cookies = recalled
            .iter()
            .flat_map(|recalled| recalled.cookies.clone());
        let Ok(cookies) = CookieStore::from_cookies(cookies.map(Ok::<_, Infallible>), false);
        let user = recalled
            .as_ref()
            .and_then(|recalled| Some(recalled.info.account()?.name().to_owned()));
        let client = Arc::new(Client::new(
            Transport::new(web, endpoint, cookies, target.credentials.clone(), pacer),
            memory,
            user,
        ));
        let info = match recalled {
            Some(recalled) if settings.clock.since(recalled.learnt_at) < FACTS_KEEP => {
                recalled.info
            }
            Some(_) => learn(&client, &target).await?,
            None => {
                client.log_in(0).await?;
                learn(&client, &target).await?
            }
        };
        let facts = info.facts(&client.transport.endpoint());
        Ok(Self {
            client,
            facts,
            zone: info.general.timezone,
            date_style: info.defaultoptions.date,
            date_words: OnceCell::new(),
            parsing: Mutex::new(()),
        })
    }
}

async fn learn(client: &Arc<Client>, target: &Target) -> Result<SiteInfo> {
    let info: SiteInfo = reply::take(&mut client.read(SiteInfo::request()).await?, "/query")?;
    let is_expected = |name: &str| {
        target
            .user
            .as_ref()
            .is_none_or(|user| account_name(user).to_lowercase() == name.to_lowercase())
    };
    match info.account().map(crate::Account::name) {
        Some(name) if is_expected(name) => client.set_user(name).await,
        Some(name) => {
            return Err(Error::usage(format!(
                "the credentials belong to {name}, not to the account that the settings name"
            )));
        }
        None if target.credentials.is_some() => {
            return Err(Error::usage(
                "the wiki does not take the credentials for any account",
            ));
        }
        None => {}
    }
    let (endpoint, learnt_at) = (
        client.transport.endpoint(),
        client.transport.pacer.clock.now(),
    );
    client.memory.keep(&Remembered {
        endpoint,
        cookies: client.cookies(),
        info: info.clone(),
        learnt_at,
    });
    Ok(info)
}

fn contact(settings: &Settings, target: &Target, recalled: Option<&Remembered>) -> Option<String> {
    let user = target
        .user
        .as_deref()
        .or_else(|| Some(recalled?.info.account()?.name()));
    let user_page = user.and_then(|user| {
        let script = recalled.map_or(&target.url, |recalled| &recalled.endpoint);
        script
            .join(&format!(
                "index.php?title=User:{}",
                encode(&account_name(user).replace(' ', "_"))
            ))
            .ok()
    });
    settings
        .contact()
        .map(str::to_owned)
        .or(user_page.map(String::from))
}

#[async_trait]
impl Backend for Api {
    fn facts(&self) -> &Facts {
        &self.facts
    }

    async fn load(&self, titles: &[Title]) -> Result<Vec<Result<Page>>> {
        self.read_pages(titles).await
    }

    fn list(self: Arc<Self>, listing: Listing) -> Pages {
        self.read_list(&listing)
    }

    fn records(self: Arc<Self>, listing: &Listing) -> BoxStream<'static, Result<Record>> {
        self.read_records(listing)
    }

    async fn categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        self.read_categories(titles).await
    }

    async fn html(&self, title: &Title, revision: Option<u64>) -> Result<String> {
        self.read_html(title, revision).await
    }

    async fn look(&self, page: &Page, text: &str) -> Result<Option<String>> {
        self.read_look(page, text).await.map(Some)
    }

    async fn download(&self, url: &str) -> Result<Vec<u8>> {
        self.client.transport.web.download(url).await
    }

    async fn aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        self.read_aliases(titles).await
    }

    async fn history(
        &self,
        title: &Title,
        user: Option<&str>,
        most: usize,
    ) -> Result<Vec<Revision>> {
        self.read_history(title, user, most).await
    }

    async fn revision_at(&self, title: &Title, time: DateTime<Utc>) -> Result<Option<Revision>> {
        Ok(self
            .read_history_until(title, None, Some(time), 1)
            .await?
            .pop())
    }

    async fn first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        self.read_first_revision(title).await
    }

    async fn was_deleted(&self, title: &Title) -> Result<bool> {
        self.read_was_deleted(title).await
    }

    async fn revision_texts(&self, _: &Title, ids: &[u64]) -> Result<HashMap<u64, String>> {
        self.read_revisions(ids).await
    }

    async fn signature_reader(&self) -> Result<SignatureReader> {
        self.read_signature_words().await
    }

    async fn month_names(&self) -> Result<Vec<(String, String)>> {
        self.read_month_names().await
    }

    async fn expand_for_saving(&self, title: &Title, text: &str) -> Result<Option<String>> {
        self.read_expansion(title, text).await.map(Some)
    }

    async fn edit(&self, edit: &Edit) -> Result<Option<Saved>, WriteError> {
        self.write_edit(edit).await
    }

    async fn undo(
        &self,
        title: &Title,
        saved: Saved,
        summary: &str,
    ) -> Result<Option<Saved>, WriteError> {
        self.write_undo(title, saved.revision, summary).await
    }

    async fn delete(&self, page: &Page, reason: &str) -> Result<(), WriteError> {
        self.write_deletion(page.title(), reason).await
    }

    async fn undelete(&self, title: &Title, reason: &str) -> Result<(), WriteError> {
        self.write_undeletion(title, reason).await
    }

    async fn move_page(&self, change: &Move) -> Result<(), WriteError> {
        self.write_move(change).await
    }

    async fn set_language(&self, change: &LanguageChange) -> Result<(), WriteError> {
        self.write_language(change).await
    }

    async fn send_email(&self, email: &Email) -> Result<(), WriteError> {
        self.write_email(email).await
    }

    async fn refresh_links(&self, titles: &[Title]) -> Result<()> {
        self.write_purge(titles).await
    }
}
