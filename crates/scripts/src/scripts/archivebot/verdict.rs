//! This module decides whether each thread is due to be archived, and why.

use std::collections::{HashMap, HashSet};

use chrono::{DateTime, NaiveDate, Utc};
use rwb::wikitext::Title;

use super::bot::Order;
use super::config::Kind;
use super::task::Task;
use super::threads::{Date, DatedThread};

/// A verdict says what one template's settings mean for one thread.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Due(WhyDue),
    Stays(WhyStays),
    /// Another of the page's templates takes the thread, or a part of it.
    Taken,
}

/// This is the reason for which a thread is due.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum WhyDue {
    /// It is older than the settings allow.
    Age,
    /// It has this mark of `|archivenow`.
    Mark(String),
    /// The page would keep more than the parameter with this name allows.
    Cap(&'static str),
}

/// This is the reason for which a thread stays on the page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum WhyStays {
    /// An archiving template stands in it.
    HasSettings,
    /// It has a hold, or a signature in the future.
    HeldUntil(DateTime<Utc>),
    /// Nothing tells how old it is.
    Undated,
    /// It is not old enough.
    Young,
    /// `-keep` was given, and a thread above it stays.
    BelowOneThatStays,
    /// Too few threads would be left on the page.
    TooFewLeft,
    /// Too few threads can go with it.
    TooFewDue,
    /// No archive can take it, for this reason.
    Problem(String),
}

/// A `DueThread` is a thread that is due, with the series of archives that it belongs in.
pub(super) struct DueThread {
    /// This is its index among the task's threads.
    pub index: usize,
    /// Its archive is named for this day.
    pub day: NaiveDate,
    /// This is the title of the series' first archive, or why the settings name none.
    pub series: Result<Title, String>,
}

impl Task<'_> {
    /// Returns a verdict for each thread. `taken` has the indexes of those that another template
    /// takes.
    ///
    /// A thread that is due may yet stay, for the settings' minimums or for its archive's sake.
    /// The placement decides that.
    pub(super) fn verdicts(&self, taken: &HashSet<usize>) -> Vec<Verdict> {
        let mut verdicts = Vec::new();
        for (index, thread) in self.threads.iter().enumerate() {
            if taken.contains(&index) {
                verdicts.push(Verdict::Taken);
            } else {
                verdicts.push(self.own_verdict(thread));
            }
        }
        self.apply_caps(&mut verdicts);
        if self.talk.bot.order == Order::Kept {
            keep_order(&mut verdicts);
        }
        verdicts
    }

    /// Returns the verdict that `thread` would get if it were alone on the page.
    fn own_verdict(&self, thread: &DatedThread<'_>) -> Verdict {
        let dialect = self.talk.site.dialect();
        if self.talk.has_settings_in(&thread.span) {
            return Verdict::Stays(WhyStays::HasSettings);
        }
        if let Some(time) = thread.held_until(dialect)
            && time > self.talk.now()
        {
            return Verdict::Stays(WhyStays::HeldUntil(time));
        }
        if let Some(mark) = thread.first_mark(&self.config.marks, dialect) {
            return Verdict::Due(WhyDue::Mark(mark.to_owned()));
        }
        match thread.date {
            Some(date) if self.is_old(date) => Verdict::Due(WhyDue::Age),
            Some(_) => Verdict::Stays(WhyStays::Young),
            None => Verdict::Stays(WhyStays::Undated),
        }
    }

    /// Counts the threads that would stay, from the bottom. Those past a cap are due, if only
    /// their age kept them.
    fn apply_caps(&self, verdicts: &mut [Verdict]) {
        let mut kept_threads = 0;
        let mut kept_bytes = 0;
        for (verdict, thread) in verdicts.iter_mut().zip(&self.threads).rev() {
            let Verdict::Stays(reason) = verdict else {
                continue;
            };
            kept_threads += 1;
            kept_bytes += thread.text.len();
            if matches!(reason, WhyStays::Young | WhyStays::Undated)
                && let Some(cap) = self.config.exceeded_cap(kept_threads, kept_bytes)
            {
                *verdict = Verdict::Due(WhyDue::Cap(cap));
            }
        }
    }

    /// Returns the threads that are due, in the order in which they get to go. The series with the
    /// oldest thread comes first, and its threads are in the page's order.
    pub(super) fn due_threads(&self, verdicts: &[Verdict]) -> Vec<DueThread> {
        let mut due_threads = Vec::new();
        let mut oldest_in_series = HashMap::new();
        let mut newest_so_far: Option<Date> = None;
        for (index, verdict) in verdicts.iter().enumerate() {
            if !matches!(verdict, Verdict::Due(_)) {
                continue;
            }
            let own = self.date_or_now(&self.threads[index]);
            let newest = newest_so_far.map_or(own, |newest| newest.max(own));
            newest_so_far = Some(newest);
            let date = match self.config.kind {
                Kind::ClueBot => Date::from(self.cutoff()),
                // It must not go to an earlier archive than a thread above it.
                Kind::MiszaBot if self.talk.bot.order == Order::Kept => newest,
                Kind::MiszaBot => own,
            };
            let series = self.archive_title(date.day, 1);
            let oldest = oldest_in_series.entry(series.clone()).or_insert(date);
            *oldest = date.min(*oldest);
            due_threads.push(DueThread {
                index,
                day: date.day,
                series,
            });
        }
        due_threads.sort_by_key(|due| oldest_in_series.get(&due.series).copied());
        due_threads
    }

    /// Returns the thread's date, or the present if it has none or one in the future.
    fn date_or_now(&self, thread: &DatedThread<'_>) -> Date {
        let now = self.talk.now();
        match thread.date {
            Some(date) if date.instant <= now => date,
            _ => Date::from(now),
        }
    }
}

/// Keeps each old thread that stands below one that is young or held, as `-keep` asks.
fn keep_order(verdicts: &mut [Verdict]) {
    let mut is_blocked = false;
    for verdict in verdicts {
        match verdict {
            Verdict::Stays(WhyStays::Young | WhyStays::HeldUntil(_)) => is_blocked = true,
            Verdict::Due(WhyDue::Age) if is_blocked => {
                *verdict = Verdict::Stays(WhyStays::BelowOneThatStays);
            }
            _ => {}
        }
    }
}
