//! The few lists that WikiRPC has, asked for and given in the Action API's terms.

use chrono::{DateTime, Utc};
use rwb_wikitext::Title;
use serde_json::json;

use super::client::UNEXPLAINED;
use super::value::Value;
use super::{Rpc, Server};
use crate::backend::http::Failure;
use crate::error::Result;
use crate::facts::{Listing, PageData, Record};

/// The codes of the faults by which DokuWiki says that there are no recent changes.
const NO_CHANGES: [&str; 2] = ["321", UNEXPLAINED];
/// The earliest time that DokuWiki can be asked about, since it takes only times of ten digits.
const EARLIEST_SECOND: i64 = 1_000_000_000;

/// One of the wiki's recent changes.
struct RecentChange {
    title: Title,
    time: DateTime<Utc>,
    user: Option<String>,
}

impl Rpc {
    /// Reads the titles in a list, or fails if this server has no such list.
    pub(super) async fn read_list(&self, listing: &Listing) -> Result<Vec<Title>> {
        let has_backlinks = !matches!(self.server, Server::Version1 { .. });
        match (listing.module.as_str(), self.subject_of(listing)) {
            ("allpages", _) => self.read_members(listing).await,
            ("recentchanges", _) => self.read_changed_pages(listing).await,
            ("links", Some(title)) => self.read_links(&title).await,
            ("backlinks", Some(title)) if has_backlinks => self.read_backlinks(&title).await,
            _ => Err(self.facts.lacks(&listing.name())),
        }
    }

    /// Returns the page that a list of links or backlinks is about.
    fn subject_of(&self, listing: &Listing) -> Option<Title> {
        if let Some(title) = listing.subject_titles().first() {
            return Some(title.clone());
        }
        self.facts.dialect.title(listing.parameter("title")?).ok()
    }

    /// Reads all titles, and keeps those that `listing` takes by their title alone.
    async fn read_members(&self, listing: &Listing) -> Result<Vec<Title>> {
        let mut titles = self.read_all_titles().await?;
        if let Some(is_member) = &listing.membership {
            titles.retain(|title| {
                let page = PageData::missing(title.clone(), DateTime::UNIX_EPOCH);
                is_member(&page.offline(&self.facts.dialect))
            });
        }
        Ok(titles)
    }

    async fn read_all_titles(&self) -> Result<Vec<Title>> {
        // DokuWiki's `getAllPages` leaves out what its search has not indexed.
        let pages = if self.is_dokuwiki() {
            let root_namespace = Value::from("");
            let any_depth = Value::structure([("depth", Value::Int(0))]);
            let parameters = [root_namespace, any_depth];
            self.client
                .read("dokuwiki.getPagelist", &parameters)
                .await?
        } else {
            self.client.read("wiki.getAllPages", &[]).await?
        };
        Ok(self.sorted_titles(&pages))
    }

    async fn read_links(&self, title: &Title) -> Result<Vec<Title>> {
        let links = self.read_referrer(title).await?.references;
        Ok(links.iter().map(|link| link.title().clone()).collect())
    }

    async fn read_backlinks(&self, title: &Title) -> Result<Vec<Title>> {
        let parameters = [self.encode_title(title)];
        let pages = self.client.read("wiki.getBackLinks", &parameters).await?;
        Ok(self.sorted_titles(&pages))
    }

    /// Reads a list whose items are names, or structs that have a name as their `id`.
    fn sorted_titles(&self, list: &Value) -> Vec<Title> {
        let mut titles = Vec::new();
        for item in list.items() {
            let name = match item {
                Value::Struct(_) => item.get("id"),
                _ => item,
            };
            if let Some(title) = self.decode_title(name) {
                titles.push(title);
            }
        }
        titles.sort();
        titles
    }

    async fn read_changed_pages(&self, listing: &Listing) -> Result<Vec<Title>> {
        let dialect = &self.facts.dialect;
        let records = self.read_changes(listing).await?;
        let titles = records.iter().filter_map(|record| record.title(dialect));
        Ok(titles.collect())
    }

    /// Reads the recent changes that `listing` asks for. No other list has records.
    pub(super) async fn read_changes(&self, listing: &Listing) -> Result<Vec<Record>> {
        if listing.module != "recentchanges" {
            return Err(self.facts.lacks(&listing.name()));
        }
        if listing.parameter("tag").is_some() {
            return Err(self.facts.lacks("a change's tag"));
        }
        let is_oldest_first = listing.parameter("dir") == Some("newer");
        let start = time_parameter(listing, "start");
        let end = time_parameter(listing, "end");
        let since = if is_oldest_first { start } else { end };
        let until = if is_oldest_first { end } else { start };

        let mut changes = self.read_changes_since(since.unwrap_or_default()).await?;
        if let Some(until) = until {
            changes.retain(|change| change.time <= until);
        }
        if let Some(excluded) = listing.parameter("excludeuser") {
            changes.retain(|change| change.user.as_deref() != Some(excluded));
        }
        changes.sort_by_key(|change| change.time);
        if !is_oldest_first {
            changes.reverse();
        }
        Ok(changes.iter().map(RecentChange::record).collect())
    }

    async fn read_changes_since(&self, since: DateTime<Utc>) -> Result<Vec<RecentChange>> {
        let since = if self.is_dokuwiki() {
            Value::Int(since.timestamp().max(EARLIEST_SECOND))
        } else {
            Value::Time(since)
        };
        let list = match self.client.call("wiki.getRecentChanges", &[since]).await {
            Ok(reply) => reply.value,
            Err(Failure::Api(fault)) if NO_CHANGES.contains(&fault.code.as_str()) => {
                return Ok(Vec::new());
            }
            Err(failure) => return Err(failure.into()),
        };
        let mut changes = Vec::new();
        for item in list.items() {
            if let Some(title) = self.decode_title(item.get("name"))
                && let Some(time) = item.get("lastModified").time()
            {
                let user = self.decode_user(item.get("author"));
                changes.push(RecentChange { title, time, user });
            }
        }
        Ok(changes)
    }
}

impl RecentChange {
    /// Returns the change as the Action API would list it. It has no `revid`, since one of
    /// DokuWiki's versions can stand for two saves.
    fn record(&self) -> Record {
        Record(json!({
            "type": "edit",
            "ns": 0,
            "title": self.title.text(),
            "timestamp": self.time,
            "user": self.user,
        }))
    }
}

fn time_parameter(listing: &Listing, name: &str) -> Option<DateTime<Utc>> {
    listing.parameter(name)?.parse().ok()
}
