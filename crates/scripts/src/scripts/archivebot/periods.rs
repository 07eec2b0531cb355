//! This module tells which periods' archives must be read.
//!
//! An archive's name may hold a date, such as a year or a month. The archives that matter are those
//! that threads may go to now, and those that an interrupted run may have written to. A period is
//! given as any day in it.

use std::collections::HashSet;

use chrono::{DateTime, Days, NaiveDate, TimeDelta, Utc};
use rwb::{Result, Revision};

use super::config::Kind;
use super::history::OwnEdits;
use super::task::Task;
use super::threads::{Date, DatedThread};
use super::verdict::{Verdict, WhyDue, WhyStays};

/// With more periods than this to look through, the page's history is asked which can matter.
const FEW_PERIODS: usize = 3;
/// An interrupted run is looked for in no more periods than this.
const MOST_PERIODS: usize = 120;
/// It is looked for in no more days than this, which is about ten years.
const MOST_DAYS: u64 = 3660;

impl Task<'_> {
    /// Returns the periods of the threads that are due, and of those that may have been due until
    /// someone changed them. If there are none, no archive needs to be read.
    pub(super) fn likely_periods(&self) -> Vec<NaiveDate> {
        let mut days = self.periods_of_revived_threads();
        let mut verdicts = self.verdicts(&HashSet::new());
        for (verdict, thread) in verdicts.iter_mut().zip(&self.threads) {
            if self.may_have_been_due(thread, verdict) {
                *verdict = Verdict::Due(WhyDue::Age);
            }
        }
        for due in self.due_threads(&verdicts) {
            days.push(due.day);
        }
        days
    }

    /// Returns whether `thread` may have been due until a mark was removed, the page shrank below
    /// a cap, or a hold was added.
    fn may_have_been_due(&self, thread: &DatedThread<'_>, verdict: &Verdict) -> bool {
        if self.config.has_marks_or_caps() {
            return true;
        }
        let is_held = matches!(verdict, Verdict::Stays(WhyStays::HeldUntil(_)));
        is_held && thread.date.is_some_and(|date| self.is_old(date))
    }

    /// Returns the periods that threads may have been archived under before someone replied.
    fn periods_of_revived_threads(&self) -> Vec<NaiveDate> {
        let mut days = Vec::new();
        for date in dates_before_late_replies(&self.threads, self.age()) {
            if self.is_old(date) {
                days.push(date.day);
            }
        }
        if self.config.kind == Kind::MiszaBot {
            return days;
        }
        let mut threads = self.threads.iter();
        if !days.is_empty() || threads.any(|thread| self.is_newly_answered(thread)) {
            vec![self.cutoff().date_naive()]
        } else {
            Vec::new()
        }
    }

    /// Returns whether `thread` has only recent replies to an unsigned post, which may be old.
    fn is_newly_answered(&self, thread: &DatedThread<'_>) -> bool {
        thread.opens_unsigned && !thread.signatures.iter().any(|date| self.is_old(*date))
    }

    /// Returns the other periods that an earlier run may have named an archive for.
    pub(super) async fn possible_periods(&self) -> Result<Vec<NaiveDate>> {
        if self.config.kind == Kind::ClueBot {
            return self.periods_of_earlier_runs().await;
        }
        if self.talk.configs.len() == 1 && self.config.marks.is_empty() {
            return Ok(Vec::new());
        }
        // A mark sends a thread off under whichever of its dates was then the newest.
        let mut days = Vec::new();
        for thread in &self.threads {
            days.extend(thread.signatures.iter().map(|date| date.day));
        }
        days.push(self.talk.now().date_naive());
        Ok(days)
    }

    /// Returns the periods of every run since the page's threads began, or since this account last
    /// finished archiving the page. ClueBot III's archives are named for the time of the run.
    async fn periods_of_earlier_runs(&self) -> Result<Vec<NaiveDate>> {
        let begun = self.time_of_first_post();
        let days = self.periods_of_runs_since(begun);
        if days.len() <= FEW_PERIODS {
            return Ok(days);
        }
        let own_edits = OwnEdits::read(self, self.talk.title(), 0).await?;
        let last_run = own_edits.last_archiving().map(Revision::timestamp);
        Ok(self.periods_of_runs_since(begun.max(last_run)))
    }

    /// Returns when the oldest thread was begun. That is not known if an opening post is unsigned.
    fn time_of_first_post(&self) -> Option<DateTime<Utc>> {
        let mut beginnings = Vec::new();
        for thread in &self.threads {
            if thread.opens_unsigned {
                return None;
            }
            beginnings.push(thread.signatures.first()?.instant);
        }
        beginnings.into_iter().min()
    }

    /// Returns the periods that the cutoff has been in since `start`, the present one first.
    fn periods_of_runs_since(&self, start: Option<DateTime<Utc>>) -> Vec<NaiveDate> {
        let mut day = self.cutoff().date_naive();
        let mut earliest = day - Days::new(MOST_DAYS - 1);
        if let Some(start) = start
            && let Some(first_cutoff) = start.checked_sub_signed(self.age())
        {
            earliest = earliest.max(first_cutoff.date_naive());
        }

        let pattern = &self.config.archive;
        let mut days = vec![day];
        let mut name = self.fill(pattern, day, 1);
        while days.len() < MOST_PERIODS
            && let Some(earlier_day) = pattern.previous_change(day)
            && earlier_day >= earliest
        {
            day = earlier_day;
            let earlier_name = self.fill(pattern, day, 1);
            if earlier_name != name {
                days.push(day);
                name = earlier_name;
            }
        }
        days
    }
}

/// Returns every date that a thread may have been archived under, if any thread got a reply after
/// a silence of more than `age`.
fn dates_before_late_replies(threads: &[DatedThread<'_>], age: TimeDelta) -> Vec<Date> {
    let mut dates = Vec::new();
    // Before its first signature, a thread went by the date of the thread below it.
    let mut previous: Option<Date> = None;
    for thread in threads.iter().rev() {
        for &signature in &thread.signatures {
            if let Some(previous) = previous
                && signature.instant - previous.instant > age
            {
                dates.push(previous);
            }
            previous = Some(signature);
        }
    }
    if !dates.is_empty() {
        // The reply may now be holding other threads back.
        dates.extend(threads.iter().filter_map(|thread| thread.signatures.last()));
    }
    dates
}
