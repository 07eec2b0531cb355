//! Reading the graph's pages from the wiki: all of them, or those that have changed.

use std::collections::BTreeSet;

use chrono::{DateTime, TimeDelta, Utc};
use futures::{StreamExt, TryStreamExt};
use rwb_wikitext::{Namespace, Title};

use super::store::{key, title};
use super::writer::{Row, Writer};
use crate::site::Referrer;
use crate::{Listing, Pages, Record, Result, Site};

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
        let listing = changes().with("dir", "newer");
        let listing = start
            .iter()
            .fold(listing, |all, start| all.with_time("start", *start));
        let (mut changes, mut newest, mut changed) =
            (self.site.records(&listing), since, BTreeSet::new());
        while let Some(change) = changes.try_next().await? {
            newest = newest.max(change.time("timestamp").unwrap_or(newest));
            changed.extend(self.pages_changed_by(&change)?);
        }
        // WikiRPC need not list deletions, nor pages that were written as files.
        if !self.site.dialect().is_mediawiki() {
            let listed: BTreeSet<Title> = self.all_pages().titles().await?.into_iter().collect();
            let kept = self
                .writer
                .keys()?
                .iter()
                .filter_map(|key| title(key, self.site.dialect()))
                .collect();
            changed.extend(listed.symmetric_difference(&kept).cloned());
        }
        self.read(Pages::from_titles(changed.into_iter().map(Ok)))
            .await?;
        Ok(Some(newest))
    }

    fn pages_changed_by(&self, change: &Record) -> Result<Vec<Title>> {
        let dialect = self.site.dialect();
        let Some((page, key)) = change
            .title(dialect)
            .and_then(|page| key(&page).map(|key| (page, key)))
        else {
            return Ok(Vec::new());
        };
        let Some(log) = change.text("logtype") else {
            let is_known = change.number("revid").is_some()
                && change.number("revid") <= self.writer.revision(&key)?;
            return Ok(if is_known { Vec::new() } else { vec![page] });
        };
        let other = |details: Record| {
            ["target_", "dest_"]
                .iter()
                .find_map(|end| details.title_under(end, dialect))
        };
        let others = change.records("logparams").into_iter().filter_map(other);
        Ok(others
            .chain([page])
            .filter(|_| LOGS.contains(&log))
            .collect())
    }

    /// The time of the first change that the wiki lists in this direction.
    async fn end_of_changes(&self, direction: &str) -> Result<Option<DateTime<Utc>>> {
        let first = self
            .site
            .records(&changes().with("dir", direction).expecting(Some(1)))
            .try_next()
            .await?;
        Ok(first.and_then(|change| change.time("timestamp")))
    }

    fn all_pages(&self) -> Pages {
        let list = |namespace: Namespace| {
            let listing = Listing::new("allpages", "ap").with("namespace", &namespace);
            self.site
                .list(listing.offline(move |page| page.page().title().namespace() == namespace))
        };
        let namespaces = self
            .site
            .dialect()
            .namespaces()
            .map(rwb_wikitext::NamespaceInfo::id);
        Pages::concat(
            namespaces
                .filter(|namespace| namespace.id() >= 0)
                .map(list)
                .collect::<Vec<_>>(),
        )
    }

    async fn read(&mut self, pages: Pages) -> Result<()> {
        let (mut batches, mut count) = (
            pages
                .map_ok(|entry| entry.title().clone())
                .chunks(self.site.batch_size()),
            0,
        );
        while let Some(titles) = batches.next().await {
            let titles: Vec<Title> = titles.into_iter().collect::<Result<_>>()?;
            let pages = titles
                .iter()
                .zip(self.site.backend().references(&titles).await?)
                .map(|(title, page)| {
                    page.unwrap_or_else(|error| {
                        tracing::warn!("{error}; the link graph lacks its links");
                        Referrer {
                            title: title.clone(),
                            revision: Some(0),
                            references: Vec::new(),
                        }
                    })
                });
            self.writer.set(pages.filter_map(|page| Row::of(&page)))?;
            count += titles.len();
            crate::run::report_count(count);
        }
        Ok(())
    }
}

fn changes() -> Listing {
    Listing::of_changes("edit|new|log", "title|ids|timestamp|loginfo")
}
