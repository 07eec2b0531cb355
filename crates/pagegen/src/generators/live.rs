//! Pages as they are changed, by polling.

use std::collections::HashSet;
use std::time::Duration;

use async_stream::try_stream;
use chrono::{DateTime, TimeDelta, Utc};
use futures::TryStreamExt;
use rwb_core::{Entry, Listing, Pages, Record, Result, Site};
use rwb_wikitext::Title;

use super::recentchanges::recent_edits;
use super::{Flag, parse_count};
use crate::Source;

const BETWEEN_POLLS: Duration = Duration::from_secs(3);
/// A change can reach the list after one that was made later, so each poll looks back this far.
const OVERLAP: TimeDelta = TimeDelta::seconds(60);

pub(crate) const LIVERECENTCHANGES: Flag = Flag {
    name: "liverecentchanges",
    value: "[COUNT]",
    help: "Each page as someone else edits it from now on, without end or until there are so many",
    open: |source, count| {
        let pages = source.live_changes();
        match parse_count(count)? {
            Some(count) => Ok(pages.limit(count)),
            None => Ok(pages),
        }
    },
};

impl Source {
    /// Lists each page as it is edited from now on, without end. The account's own edits are left
    /// out.
    pub fn live_changes(&self) -> Pages {
        let site = self.site.clone();
        self.restrict(Pages::new(try_stream! {
            let mut poller = Poller::start(&site).await?;
            loop {
                site.clock().sleep(BETWEEN_POLLS).await;
                for title in poller.poll().await? {
                    yield Entry::from(title);
                }
            }
        }))
    }
}

/// Asks for the recent changes again and again, and tells the new ones from those it has seen.
struct Poller {
    site: Site,
    /// The edits by anyone but the run's own account.
    edits: Listing,
    /// The time of the newest change so far, by the wiki's clock.
    newest: DateTime<Utc>,
    /// The changes that the next poll may list again.
    seen: HashSet<ChangeId>,
}

/// What tells one change from another. The `rcid` alone would not do, since WikiRPC has none.
#[derive(PartialEq, Eq, Hash)]
struct ChangeId {
    time: DateTime<Utc>,
    rcid: Option<u64>,
    title: Option<Title>,
}

impl Poller {
    /// Returns a poller that has seen the changes made up to now.
    async fn start(site: &Site) -> Result<Self> {
        let mut edits = recent_edits();
        if let Some(account) = site.account() {
            edits = edits.with("excludeuser", account.name());
        }
        // The wiki's latest change tells its time, which may not be ours.
        let only_latest = edits.clone().expecting(Some(1));
        let latest = site.records(&only_latest).try_next().await?;
        let newest = latest.and_then(|change| change.time("timestamp"));
        let mut poller = Self {
            site: site.clone(),
            edits,
            newest: newest.unwrap_or(DateTime::UNIX_EPOCH + OVERLAP),
            seen: HashSet::new(),
        };
        poller.poll().await?;
        Ok(poller)
    }

    /// Returns the page of each change that no earlier poll has listed, oldest first.
    async fn poll(&mut self) -> Result<Vec<Title>> {
        let since = self.newest - OVERLAP;
        self.seen.retain(|change| change.time >= since);
        let oldest_first = self.edits.clone().with("dir", "newer");
        let listing = oldest_first.with_time("start", since);
        let changes: Vec<Record> = self.site.records(&listing).try_collect().await?;

        let mut titles = Vec::new();
        for change in changes {
            let time = change.time("timestamp").unwrap_or(self.newest);
            self.newest = self.newest.max(time);
            let title = change.title(self.site.dialect());
            let is_new = self.seen.insert(ChangeId {
                time,
                rcid: change.number("rcid"),
                title: title.clone(),
            });
            if is_new && let Some(title) = title {
                titles.push(title);
            }
        }
        Ok(titles)
    }
}
