//! The few lists that WikiRPC has, asked for and given in the Action API's terms.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use futures::stream::{self, BoxStream};
use futures::{StreamExt, TryStreamExt};
use rwb_wikitext::Title;
use serde_json::json;

use super::client::UNEXPLAINED;
use super::wire::Value;
use super::{Rpc, Server};
use crate::backend::http::Failure;
use crate::error::Result;
use crate::facts::{Listing, PageData, Record};

const NO_CHANGES: [&str; 2] = ["321", UNEXPLAINED];
/// DokuWiki takes only times of ten digits.
const EARLIEST_SECOND: i64 = 1_000_000_000;

impl Rpc {
    pub(super) async fn read_list(&self, listing: &Listing) -> Result<Vec<Title>> {
        let dialect = &self.facts.dialect;
        let named = listing
            .parameter("title")
            .and_then(|name| dialect.title(name).ok());
        let subject = listing.subject_titles().first().cloned().or(named);
        match (listing.module.as_str(), subject) {
            ("allpages", _) => {
                let is_member = |title: &Title| {
                    let page = PageData::missing(title.clone(), DateTime::UNIX_EPOCH);
                    listing
                        .membership
                        .as_ref()
                        .is_none_or(|test| test(&page.offline(dialect)))
                };
                Ok(self
                    .all_titles()
                    .await?
                    .into_iter()
                    .filter(is_member)
                    .collect())
            }
            ("recentchanges", _) => Ok(self
                .read_changes(listing)
                .await?
                .iter()
                .filter_map(|change| change.title(dialect))
                .collect()),
            ("links", Some(title)) => Ok(self
                .read_referrer(&title)
                .await?
                .references
                .iter()
                .map(|link| link.title().clone())
                .collect()),
            ("backlinks", Some(title)) if !matches!(self.server, Server::Version1 { .. }) => {
                Ok(self.titles(
                    &self
                        .client
                        .read("wiki.getBackLinks", &[self.name(&title)])
                        .await?,
                ))
            }
            _ => Err(self.facts.lacks(&listing.name())),
        }
    }

    pub(super) fn stream_changes(
        self: Arc<Self>,
        listing: Listing,
    ) -> BoxStream<'static, Result<Record>> {
        let changes = stream::once(async move { self.read_changes(&listing).await });
        changes
            .map_ok(|changes| stream::iter(changes).map(Ok))
            .try_flatten()
            .boxed()
    }

    async fn all_titles(&self) -> Result<Vec<Title>> {
        // DokuWiki's `getAllPages` leaves out what its search has not indexed.
        let pages = if self.server == Server::DokuWiki {
            self.client
                .read(
                    "dokuwiki.getPagelist",
                    &["".into(), Value::structure([("depth", Value::Int(0))])],
                )
                .await?
        } else {
            self.client.read("wiki.getAllPages", &[]).await?
        };
        Ok(self.titles(&pages))
    }

    fn titles(&self, list: &Value) -> Vec<Title> {
        let title = |item: &Value| self.title(item).or_else(|| self.title(item.get("id")));
        let mut titles: Vec<Title> = list.items().into_iter().filter_map(title).collect();
        titles.sort();
        titles
    }

    /// The records have no `revid`, since one of DokuWiki's versions can stand for two saves.
    async fn read_changes(&self, listing: &Listing) -> Result<Vec<Record>> {
        if listing.module != "recentchanges" {
            return Err(self.facts.lacks(&listing.name()));
        } else if listing.parameter("tag").is_some() {
            return Err(self.facts.lacks("a change's tag"));
        }
        let is_forwards = listing.parameter("dir") == Some("newer");
        let [since, until] = if is_forwards {
            ["start", "end"]
        } else {
            ["end", "start"]
        }
        .map(|name| listing.parameter(name)?.parse::<DateTime<Utc>>().ok());
        let since = since.unwrap_or_default();
        let argument = match self.server {
            Server::DokuWiki => Value::Int(since.timestamp().max(EARLIEST_SECOND)),
            _ => Value::Time(since),
        };
        let changes = match self.client.call("wiki.getRecentChanges", &[argument]).await {
            Err(Failure::Api(fault)) if NO_CHANGES.contains(&fault.code.as_str()) => Value::Nil,
            result => result?.value,
        };
        let record = |change: &Value| {
            let (time, user) = (
                change.get("lastModified").time()?,
                self.user(change.get("author")),
            );
            let is_excluded = user.is_some() && user.as_deref() == listing.parameter("excludeuser");
            let title = self
                .title(change.get("name"))
                .filter(|_| !is_excluded && until.is_none_or(|end| time <= end))?;
            Some(Record(
                json!({"type": "edit", "ns": 0, "title": title.text(), "timestamp": time, "user": user}),
            ))
        };
        let mut records: Vec<Record> = changes.items().into_iter().filter_map(record).collect();
        records.sort_by_key(|record| record.time("timestamp"));
        if !is_forwards {
            records.reverse();
        }
        Ok(records)
    }
}
