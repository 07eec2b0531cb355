//! Which archives must be read: those that threads may go to, and those that an interrupted run may have written.

use std::collections::HashMap;

use chrono::NaiveDate;
use rwb::Result;

use super::board::Board;
use super::config::{Kind, bad_setting};
use super::copies::Copy;
use super::fate::{Cause, Fate, Reason};
use super::shelf::{Series, Shelf};
use super::topics;

/// With more periods than this to look through, the page's history is asked which of them can matter.
const FEW_PERIODS: usize = 3;
/// How far back an interrupted run is looked for in archives that are named for the time of the run.
const MOST_PERIODS: usize = 120;
const MOST_DAYS: usize = 3660;

/// What the archives of one template hold.
#[derive(Default)]
pub(super) struct Survey {
    pub shelf: Shelf,
    /// By the index of the topic.
    pub copies: HashMap<usize, Copy>,
}

/// One for each board. Most pages have nothing to archive, and for them nothing is read.
pub(super) async fn surveys(boards: &[Board<'_>]) -> Result<Vec<Survey>> {
    let dates: Vec<Vec<NaiveDate>> = boards.iter().map(Board::likely_dates).collect();
    if dates.iter().all(Vec::is_empty) {
        return Ok(boards.iter().map(|_| Survey::default()).collect());
    }
    let (mut surveys, mut levels) = (Vec::new(), HashMap::new());
    for (board, mut dates) in boards.iter().zip(dates) {
        dates.extend(board.possible_dates(boards.len() > 1).await?);
        let shelf = board.read_shelf(dates.into_iter()).await?;
        // A thread of one would be taken for a part of the other's.
        for title in shelf.values().flat_map(Series::titles) {
            if *levels.entry(title.clone()).or_insert(board.config.level) != board.config.level {
                return Err(bad_setting(format!(
                    "two templates with different values of |headerlevel share {title}"
                )));
            }
        }
        surveys.push(Survey {
            copies: board.find_copies(&shelf).await?,
            shelf,
        });
    }
    Ok(surveys)
}

impl Board<'_> {
    /// Those of the threads that are due, and of those that may have been until someone changed them.
    fn likely_dates(&self) -> Vec<NaiveDate> {
        let revivals = topics::dates_before_revivals(&self.topics, self.age());
        let mut dates: Vec<NaiveDate> = revivals
            .into_iter()
            .filter(|date| self.is_old(*date))
            .map(|date| date.day)
            .collect();
        if self.config.kind == Kind::ClueBot {
            let is_answered = |topic: &topics::Topic<'_>| {
                topic.opens_unsigned && topic.signatures.iter().all(|date| !self.is_old(*date))
            };
            let is_revived = !dates.is_empty() || self.topics.iter().any(is_answered);
            dates = Vec::from_iter(is_revived.then(|| self.cutoff().date_naive()));
        }
        let mut fates = self.fates(|_| false);
        let is_age_all = self.config.marks.is_empty()
            && self
                .config
                .most_left
                .or(self.config.most_bytes_left)
                .is_none();
        for (fate, topic) in fates.iter_mut().zip(&self.topics) {
            // It may have been due until a hold was added, or a mark removed.
            if !is_age_all
                || topic.date.is_some_and(|date| self.is_old(date))
                    && matches!(fate, Fate::Stays(Reason::HeldUntil(_)))
            {
                *fate = Fate::Due(Cause::Age);
            }
        }
        dates.extend(self.due(&fates).iter().map(|due| due.date));
        dates
    }

    /// The other dates that an earlier run may have named an archive for.
    async fn possible_dates(&self, is_one_of_several: bool) -> Result<Vec<NaiveDate>> {
        if self.config.kind == Kind::ClueBot {
            return self.earlier_cutoffs().await;
        }
        // A mark sends a thread off under whichever of its dates was then the newest.
        let is_needed = is_one_of_several || !self.config.marks.is_empty();
        let signed = self
            .topics
            .iter()
            .flat_map(|topic| &topic.signatures)
            .map(|date| date.day);
        Ok(signed
            .chain([self.now().date_naive()])
            .filter(|_| is_needed)
            .collect())
    }

    /// A day in each period since the page's threads began, or since this account last finished archiving it.
    async fn earlier_cutoffs(&self) -> Result<Vec<NaiveDate>> {
        let periods = |since: Option<chrono::DateTime<chrono::Utc>>| {
            let first = since
                .and_then(|since| since.checked_sub_signed(self.age()))
                .map(|time| time.date_naive());
            let back = std::iter::successors(Some(self.cutoff().date_naive()), NaiveDate::pred_opt)
                .take(if self.config.archive.has_date() {
                    MOST_DAYS
                } else {
                    1
                });
            let mut days: Vec<NaiveDate> = back
                .enumerate()
                .take_while(|&(step, day)| step == 0 || Some(day) >= first)
                .map(|(_, day)| day)
                .collect();
            days.dedup_by_key(|day| self.fill(&self.config.archive, *day, 1));
            days.truncate(MOST_PERIODS);
            days
        };
        let begun = self
            .topics
            .iter()
            .map(|topic| topic.signatures.first().filter(|_| !topic.opens_unsigned))
            .min();
        let begun = begun.flatten().map(|date| date.instant);
        let days = periods(begun);
        if days.len() <= FEW_PERIODS {
            return Ok(days);
        }
        let archived = self
            .trail(self.page.title(), 0)
            .await?
            .last_archiving()
            .map(rwb::Revision::timestamp);
        Ok(periods(begun.max(archived)))
    }
}
