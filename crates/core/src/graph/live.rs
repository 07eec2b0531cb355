//! Reading the graph's pages from the wiki: all of them, or those that have changed.

use std::collections::BTreeSet;

use chrono::{DateTime, TimeDelta, Utc};
use futures::{StreamExt, TryStreamExt};
use rwb_wikitext::Title;

use super::store::{key, title};
use super::writer::{Row, Writer};
use crate::error::{Error, Result};
use crate::facts::{Listing, Record, Referrer};
use crate::progress::report_pages;
use crate::site::{Pages, Site};

/// A change can reach the wiki's list after one that was made later.
const OVERLAP: TimeDelta = TimeDelta::minutes(5);
/// The logs of what creates, removes or replaces a page with no edit.
const LOGS: [&str; 6] = [
    "contentmodel",
    "delete",
    "import",
    "merge",
    "move",
    "upload",
];

/// A graph that is being written, with the wiki that it is of.
pub(super) struct Live<'a> {
    pub site: &'a Site,
    pub writer: &'a mut Writer,
}

impl Live<'_> {
    /// Brings a graph that was whole at `since` up to date, and gives the time at which it is whole now.
    pub async fn update(&mut self, since: Option<DateTime<Utc>>) -> Result<DateTime<Utc>> {
        if let Some(since) = since {
            if let Some(now) = self
                .catch_up(since, since.checked_sub_signed(OVERLAP))
                .await?
            {
                return Ok(now);
            }
            tracing::info!("The wiki's recent changes no longer reach back to the link graph");
        }
        tracing::info!("Building the link graph from every page of the wiki");
        let newest = if self.site.is_export() {
            None
        } else {
            self.end_of_changes("older").await?
        };
        self.writer.clear()?;
        self.read(self.all_pages()).await?;
        Ok(newest.unwrap_or_default())
    }

    /// Reads the pages that were changed from `start` on. `None` if changes after `since` may have been forgotten.
    pub async fn catch_up(
        &mut self,
        since: DateTime<Utc>,
        start: Option<DateTime<Utc>>,
    ) -> Result<Option<DateTime<Utc>>> {
        if self
            .end_of_changes("newer")
            .await?
            .is_none_or(|oldest| oldest > since)
        {
            return Ok(None);
        }
        let mut listing = changes().with("dir", "newer");
        if let Some(start) = start {
            listing = listing.with_time("start", start);
        }
        let mut changes = self.site.records(&listing);
        let mut newest = since;
        let mut changed = BTreeSet::new();
        while let Some(change) = changes.try_next().await? {
            newest = newest.max(change.time("timestamp").unwrap_or(newest));
            changed.extend(self.pages_changed_by(&change)?);
        }
        // WikiRPC need not list deletions, nor pages that were written as files.
        if !self.site.dialect().is_mediawiki() {
            let listed: BTreeSet<Title> = self.all_pages().titles().await?.into_iter().collect();
            let keys = self.writer.keys()?;
            let kept = keys
                .iter()
                .filter_map(|key| title(key, self.site.dialect()))
                .collect();
            changed.extend(listed.symmetric_difference(&kept).cloned());
        }
        self.read(Pages::of(changed)).await?;
        Ok(Some(newest))
    }

    fn pages_changed_by(&self, change: &Record) -> Result<Vec<Title>> {
        let dialect = self.site.dialect();
        let Some(page) = change.title(dialect) else {
            return Ok(Vec::new());
        };
        let Some(key) = key(&page) else {
            return Ok(Vec::new());
        };
        let mut pages = Vec::new();
        match change.text("logtype") {
            Some(log) if LOGS.contains(&log) => {
                for details in change.records("logparams") {
                    pages.extend(details.title_under("target_", dialect));
                    pages.extend(details.title_under("dest_", dialect));
                }
                pages.push(page);
            }
            Some(_) => {}
            None => {
                let revision = change.number("revid");
                if revision.is_none() || revision > self.writer.revision(&key)? {
                    pages.push(page);
                }
            }
        }
        Ok(pages)
    }

    /// The time of the first change that the wiki lists in this direction.
    async fn end_of_changes(&self, direction: &str) -> Result<Option<DateTime<Utc>>> {
        let listing = changes().with("dir", direction).expecting(Some(1));
        let first = self.site.records(&listing).try_next().await?;
        Ok(first.and_then(|change| change.time("timestamp")))
    }

    fn all_pages(&self) -> Pages {
        let mut lists = Vec::new();
        for info in self.site.dialect().namespaces() {
            let namespace = info.id();
            if namespace.id() >= 0 {
                let listing = Listing::new("allpages", "ap")
                    .with("namespace", namespace.id())
                    .offline(move |page| page.title().namespace() == namespace);
                lists.push(self.site.list(listing));
            }
        }
        Pages::concat(lists)
    }

    async fn read(&mut self, pages: Pages) -> Result<()> {
        let titles = pages.map_ok(|entry| entry.title().clone());
        let mut batches = titles.chunks(self.site.facts().batch_size());
        let mut count = 0;
        while let Some(titles) = batches.next().await {
            let titles: Vec<Title> = titles.into_iter().collect::<Result<_>>()?;
            let pages = self.site.backend().references(&titles).await?;
            count += titles.len();
            let mut rows = Vec::new();
            for (title, page) in titles.into_iter().zip(pages) {
                rows.extend(Row::of(
                    &page.unwrap_or_else(|error| unreadable(title, &error)),
                ));
            }
            self.writer.set(rows)?;
            report_pages(count);
        }
        Ok(())
    }
}

/// What stands in for a page whose text cannot be had.
fn unreadable(title: Title, error: &Error) -> Referrer {
    tracing::warn!("{error}; the link graph lacks its links");
    Referrer {
        title,
        revision: Some(0),
        references: Vec::new(),
    }
}

fn changes() -> Listing {
    Listing::of_changes("edit|new|log", "title|ids|timestamp|loginfo")
}
