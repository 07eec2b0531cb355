//! Dating threads that nobody signed by when they last changed.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use rwb::{Result, Revision};

use super::board::Board;
use super::topics::Date;

/// How far back `-explain` looks for the very edit.
const REVISIONS_SEARCHED: usize = 500;

/// The threads' texts in those revisions that have been read.
#[derive(Default)]
struct Versions(HashMap<u64, HashSet<String>>);

impl Board<'_> {
    /// For each unsigned topic, a time since which it has not changed.
    ///
    /// To decide, it is enough to look at the page as it was at the cutoff. Only `-explain` needs the earliest such time.
    pub(super) async fn dates_from_history(&self) -> Result<Vec<(usize, Date)>> {
        let unsigned: Vec<usize> = (0..self.topics.len())
            .filter(|&index| self.topics[index].date.is_none())
            .collect();
        let Some(newest) = self.page.revision().filter(|_| !unsigned.is_empty()) else {
            return Ok(Vec::new());
        };
        let is_open = !self.is_old(newest.timestamp().into()) && self.config.age.is_some();
        let at_cutoff = if is_open {
            self.site
                .revision_at(self.page.title(), self.cutoff())
                .await?
        } else {
            None
        };
        let history = if self.bot.explains {
            self.site
                .history(self.page.title(), None, REVISIONS_SEARCHED)
                .await?
        } else {
            Vec::new()
        };
        // The same words may have been archived since the cutoff, and then posted again.
        let own = match (&at_cutoff, self.site.account()) {
            (Some(then), Some(account)) => self
                .site
                .history(self.page.title(), Some(account.name()), 1)
                .await?
                .pop()
                .filter(|own| own.id() > then.id()),
            _ => None,
        };
        let (mut versions, mut dates) = (Versions::default(), Vec::new());
        for index in unsigned {
            let (text, mut since, mut floor) = (self.topics[index].text, newest, 0);
            for revision in own.iter().chain(&at_cutoff) {
                if !versions.has(self, revision, text).await? {
                    floor = revision.id();
                    break;
                }
                since = revision;
            }
            let older_than = |id: u64| history.partition_point(|revision| revision.id() >= id);
            let mut earlier = history
                .get(older_than(since.id())..older_than(floor + 1))
                .unwrap_or_default();
            while let Some(middle) = earlier.get(earlier.len() / 2) {
                let (newer, older) = (
                    &earlier[..earlier.len() / 2],
                    &earlier[earlier.len() / 2 + 1..],
                );
                (since, earlier) = if versions.has(self, middle, text).await? {
                    (middle, older)
                } else {
                    (since, newer)
                };
            }
            dates.push((index, since.timestamp().into()));
        }
        Ok(dates)
    }
}

impl Versions {
    async fn has(&mut self, board: &Board<'_>, revision: &Revision, thread: &str) -> Result<bool> {
        let threads = match self.0.entry(revision.id()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                let texts = board
                    .site
                    .revision_texts(board.page.title(), &[revision.id()])
                    .await?;
                place.insert(
                    texts
                        .values()
                        .flat_map(|text| board.threads_of(text).texts)
                        .collect(),
                )
            }
        };
        Ok(threads.contains(thread.trim_ascii_end()))
    }
}
