//! Pages as they are changed, by polling.

use std::collections::HashSet;
use std::time::Duration;

use async_stream::try_stream;
use chrono::{DateTime, TimeDelta};
use futures::TryStreamExt;
use rwb_core::{Entry, Pages, Record};

use super::recentchanges::changes;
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
        Ok(parse_count(count)?
            .into_iter()
            .fold(source.live_changes(), Pages::limit))
    },
};

impl Source {
    /// Each page as it is edited from now on, without end. The account's own edits are left out.
    pub fn live_changes(&self) -> Pages {
        let site = self.site.clone();
        let others = site
            .account()
            .iter()
            .fold(changes("edit|new"), |listing, account| {
                listing.with("excludeuser", account.name())
            });
        self.restrict(Pages::new(try_stream! {
            // The wiki's latest change tells its time, which may not be ours.
            let latest = site.records(&others.clone().expecting(Some(1))).try_next().await?;
            let mut newest = latest.and_then(|change| change.time("timestamp")).unwrap_or(DateTime::UNIX_EPOCH + OVERLAP);
            let (mut seen, mut is_first) = (HashSet::new(), true);
            loop {
                let since = newest - OVERLAP;
                let listing = others.clone().with("dir", "newer").with_time("start", since);
                seen.retain(|(time, _, _)| *time >= since);
                for change in site.records(&listing).try_collect::<Vec<Record>>().await? {
                    let time = change.time("timestamp").unwrap_or(newest);
                    newest = newest.max(time);
                    let title = change.title(site.dialect());
                    let is_news = seen.insert((time, change.number("rcid"), title.clone())) && !is_first;
                    if let Some(title) = title.filter(|_| is_news) {
                        yield Entry::from(title);
                    }
                }
                is_first = false;
                site.clock().sleep(BETWEEN_POLLS).await;
            }
        }))
    }
}
