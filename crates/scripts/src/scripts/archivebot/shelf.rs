//! A page's archives, read as they are needed.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use futures::future::try_join_all;
use rwb::wikitext::Title;
use rwb::{Page, Result};

use super::board::Board;
use super::config::Kind;

/// More archives in one series than any page has. It ends the search if all are full.
const MOST_ARCHIVES: usize = 5000;

/// The archives whose names differ only in the counter.
pub(super) struct Series {
    /// A date in its period.
    date: NaiveDate,
    /// By counter.
    archives: BTreeMap<usize, Page>,
}

/// By the title of each series' first archive.
pub(super) type Shelf = BTreeMap<Title, Series>;

impl Board<'_> {
    /// Reads each series from where it may be written to up to its first archive that does not exist.
    pub(super) async fn read_shelf(&self, dates: impl Iterator<Item = NaiveDate>) -> Result<Shelf> {
        let named = dates.filter_map(|date| {
            Some((
                self.archive_title(date, 1).ok()?,
                Series {
                    date,
                    archives: BTreeMap::new(),
                },
            ))
        });
        let mut shelf: Shelf = named.collect();
        try_join_all(shelf.values_mut().map(|series| series.read_existing(self))).await?;
        Ok(shelf)
    }

    /// Whether each new period starts at 1, whatever the settings' counter says.
    fn restarts_counter(&self) -> bool {
        self.config.kind == Kind::Misza
            && self.config.archive.has_date()
            && self.config.archive.has_counter()
    }
}

impl Series {
    async fn read_existing(&mut self, board: &Board<'_>) -> Result<()> {
        // The settings do not say which period their counter belongs to, so a dated series is read from its start.
        // Otherwise it is one before the counter, which someone may have raised after an interrupted run.
        let lowest = match (board.config.archive.has_counter(), board.restarts_counter()) {
            (true, true) => board.config.counter.min(1),
            (true, false) => board.config.counter - usize::from(board.config.counter > 1),
            (false, _) => board.config.counter,
        };
        for counter in lowest.. {
            let exists = self
                .archive(board, counter)
                .await?
                .is_some_and(Page::exists);
            if !exists && (counter >= board.config.counter || counter >= lowest + MOST_ARCHIVES) {
                break;
            }
        }
        Ok(())
    }

    /// The counter to try first: the one in the settings, or in a dated series the last one up to it that exists.
    pub fn first_counter(&self, board: &Board<'_>) -> usize {
        let counter = board.config.counter;
        if !board.restarts_counter() {
            return counter;
        }
        self.archives
            .range(..=counter)
            .rev()
            .find(|(_, page)| page.exists())
            .map_or(1, |(&counter, _)| counter)
    }

    /// `None` if the series has no such archive.
    pub async fn archive(&mut self, board: &Board<'_>, counter: usize) -> Result<Option<&Page>> {
        let is_possible = if board.config.archive.has_counter() {
            self.archives.len() < MOST_ARCHIVES
        } else {
            counter == board.config.counter
        };
        if is_possible && !self.archives.contains_key(&counter) {
            // Reading ever more at a time keeps the requests few when the counter is far behind.
            let ahead = if board.config.archive.has_counter() {
                self.archives.len().clamp(3, 50)
            } else {
                1
            };
            let titles = (counter..counter + ahead)
                .map_while(|counter| board.archive_title(self.date, counter).ok());
            self.archives
                .extend((counter..).zip(board.site.pages(titles.collect::<Vec<_>>()).await?));
        }
        Ok(self.archives.get(&counter))
    }

    pub fn titles(&self) -> impl Iterator<Item = &Title> {
        self.archives.values().map(Page::title)
    }

    pub fn existing(&self) -> impl Iterator<Item = (usize, &Page)> {
        self.archives
            .iter()
            .map(|(&counter, page)| (counter, page))
            .filter(|(_, page)| page.exists())
    }
}
