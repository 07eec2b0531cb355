//! This module reads a talk page's archives, as far as they are needed.

use std::collections::{BTreeMap, HashMap};

use chrono::NaiveDate;
use futures::future::try_join_all;
use rwb::wikitext::Title;
use rwb::{Page, Result};

use super::config::bad_setting;
use super::task::Task;

/// No page has this many archives in one series. It ends the search if all are full.
const MOST_ARCHIVES: usize = 5000;
/// At least this many numbered archives are read in one request.
const FEWEST_READ_TOGETHER: usize = 3;
/// At most this many are read in one request.
const MOST_READ_TOGETHER: usize = 50;

/// `Archives` holds the archives of one task that have been read.
#[derive(Default)]
pub(super) struct Archives {
    /// Each series is known by the title of its first archive.
    pub series: BTreeMap<Title, Series>,
}

/// A series is the archives of one period, whose names differ only in the counter.
pub(super) struct Series {
    /// This is a day in its period.
    day: NaiveDate,
    /// These are the pages that have been read, by their counters. Some may not exist.
    pages: BTreeMap<usize, Page>,
}

/// `Levels` remembers which level of heading each archive is used for. Two templates with
/// different levels cannot share one, since a thread of one would be taken for a part of the
/// other's.
#[derive(Default)]
pub(super) struct Levels(HashMap<Title, usize>);

impl Archives {
    /// Reads the series of each of these periods. One for which the settings give no valid title
    /// is left out.
    pub async fn read(task: &Task<'_>, periods: &[NaiveDate]) -> Result<Self> {
        let mut all = BTreeMap::new();
        for &day in periods {
            if let Ok(first_title) = task.archive_title(day, 1) {
                let pages = BTreeMap::new();
                all.insert(first_title, Series { day, pages });
            }
        }
        try_join_all(all.values_mut().map(|series| series.read_existing(task))).await?;
        Ok(Self { series: all })
    }
}

impl Series {
    /// Reads from the lowest archive that may have been written to, up to the first that does not
    /// exist.
    async fn read_existing(&mut self, task: &Task<'_>) -> Result<()> {
        let config = task.config;
        let lowest = if config.restarts_counter() {
            // The settings do not say which period their counter belongs to.
            config.counter.min(1)
        } else if config.archive.has_counter() && config.counter > 1 {
            // Someone may have raised the counter after an interrupted run.
            config.counter - 1
        } else {
            config.counter
        };
        for counter in lowest.. {
            let archive = self.archive(task, counter).await?;
            let exists = archive.is_some_and(Page::exists);
            if !exists && (counter >= config.counter || counter >= lowest + MOST_ARCHIVES) {
                break;
            }
        }
        Ok(())
    }

    /// Returns the counter to try first, which is that of the settings. If each period counts
    /// anew, it is the last one up to that whose archive exists.
    pub fn first_counter(&self, task: &Task<'_>) -> usize {
        if !task.config.restarts_counter() {
            return task.config.counter;
        }
        for (&counter, page) in self.pages.range(..=task.config.counter).rev() {
            if page.exists() {
                return counter;
            }
        }
        1
    }

    /// Returns the archive with this counter, whether it exists or not, and reads it if need be.
    /// It is `None` if the series cannot have such an archive.
    pub async fn archive(&mut self, task: &Task<'_>, counter: usize) -> Result<Option<&Page>> {
        if !self.pages.contains_key(&counter) {
            let titles = self.titles_to_read(task, counter);
            if !titles.is_empty() {
                let pages = task.talk.site.pages(titles).await?;
                self.pages.extend((counter..).zip(pages));
            }
        }
        Ok(self.pages.get(&counter))
    }

    /// Returns the titles of the archive with the counter `first`, and of the next few.
    fn titles_to_read(&self, task: &Task<'_>, first: usize) -> Vec<Title> {
        let has_counter = task.config.archive.has_counter();
        let count = if has_counter && self.pages.len() < MOST_ARCHIVES {
            // Reading ever more at a time keeps the requests few when the counter is far behind.
            let known = self.pages.len();
            known.clamp(FEWEST_READ_TOGETHER, MOST_READ_TOGETHER)
        } else if !has_counter && first == task.config.counter {
            1
        } else {
            return Vec::new();
        };
        (first..first + count)
            .map_while(|counter| task.archive_title(self.day, counter).ok())
            .collect()
    }

    /// Returns the counter and the page of each archive that was read and exists.
    pub fn existing(&self) -> impl Iterator<Item = (&usize, &Page)> {
        self.pages.iter().filter(|(_, page)| page.exists())
    }
}

impl Levels {
    /// Notes that `archives` are for threads of this level, and fails if one is for another.
    pub fn claim(&mut self, archives: &Archives, level: usize) -> Result<()> {
        for series in archives.series.values() {
            for title in series.pages.values().map(Page::title) {
                let claimed = self.0.entry(title.clone()).or_insert(level);
                if *claimed != level {
                    return Err(bad_setting(format!(
                        "two templates with different values of |headerlevel share {title}"
                    )));
                }
            }
        }
        Ok(())
    }
}
