//! This module decides which thread goes to which archive.

use std::collections::{BTreeMap, HashMap, HashSet};

use chrono::{DateTime, Utc};
use rwb::wikitext::{Span, Title};
use rwb::{Page, Result};

use super::archives::Archives;
use super::drafts::{Destination, Drafts, ThreadLimits};
use super::duplicates::Duplicates;
use super::task::Task;
use super::verdict::{DueThread, Verdict, WhyStays};

/// A placement tells where the threads of one talk page go, by all its templates together.
#[derive(Clone)]
pub(super) struct Placement<'a> {
    pub drafts: Drafts<'a>,
    /// These are the threads that leave the page, by the byte at which each begins.
    pub moves: BTreeMap<usize, Move>,
    /// There is one of these for each task.
    pub decisions: Vec<Decision>,
}

/// A move takes one thread off the talk page.
#[derive(Clone)]
pub(super) struct Move {
    /// This is where the thread is on the talk page.
    pub span: Span,
    pub level: usize,
    pub archive: Page,
    /// If an interrupted run has put the thread in the archive already, it begins at this byte.
    pub duplicate_start: Option<usize>,
}

/// A decision is what came of one task.
#[derive(Clone, Default)]
pub(super) struct Decision {
    /// There is one of these for each thread. Those that are still due here do go.
    pub verdicts: Vec<Verdict>,
    /// This is the counter of the last archive that was used.
    pub counter: Option<usize>,
    /// These say why an archive cannot take a thread.
    pub problems: Vec<String>,
    /// These say why the settings name no archive that may be written to.
    pub bad_settings: Vec<String>,
}

/// This is what was read of one task's archives.
#[derive(Default)]
pub(super) struct ArchiveState {
    pub archives: Archives,
    pub duplicates: Duplicates,
}

/// A hold keeps the whole of a thread, with the subsections that another template counts as
/// threads.
struct Hold {
    span: Span,
    until: DateTime<Utc>,
}

/// This is what came of one thread that is due.
enum Attempt {
    /// It goes to the archive with this counter.
    Moved { counter: usize },
    /// No archive takes it, for this reason.
    Refused(String),
    /// The settings name no archive for it, for this reason.
    BadSetting(String),
}

impl<'a> Placement<'a> {
    /// Places the threads of each task in turn, so that the first to want a thread gets it. There
    /// is one of `states` for each task.
    pub async fn new(
        tasks: &[Task<'a>],
        states: &mut [ArchiveState],
        limits: ThreadLimits,
    ) -> Result<Self> {
        let mut already_archived = Vec::new();
        for (task, state) in tasks.iter().zip(states.iter()) {
            already_archived.push(spans_already_archived(task, &state.duplicates));
        }
        let mut placement = Self {
            drafts: Drafts::new(limits),
            moves: BTreeMap::new(),
            decisions: Vec::new(),
        };
        let mut holds = Vec::new();
        for (number, (task, state)) in tasks.iter().zip(states).enumerate() {
            let by_this_task = &already_archived[number];
            let by_later_tasks = already_archived[number + 1..].concat();
            let taken = placement.taken_threads(task, by_this_task, &by_later_tasks);
            let mut verdicts = task.verdicts(&taken);
            apply_holds(task, &mut verdicts, &holds);
            holds.extend(holds_among(task, &verdicts));
            placement.add_task(task, verdicts, state).await?;
        }
        Ok(placement)
    }

    /// Returns the move that takes the talk page's byte `at` away.
    pub fn move_at(&self, at: usize) -> Option<&Move> {
        let (_, last_before) = self.moves.range(..=at).next_back()?;
        last_before.span.contains(&at).then_some(last_before)
    }

    /// Returns the indexes of the task's threads that another task takes. Either an earlier one
    /// moves them, or an interrupted run archived them for a later one, which is to finish that.
    fn taken_threads(
        &self,
        task: &Task<'_>,
        archived_by_task: &[Span],
        archived_by_later: &[Span],
    ) -> HashSet<usize> {
        let mut taken = HashSet::new();
        for (index, thread) in task.threads.iter().enumerate() {
            let span = &thread.span;
            let is_left_to_later = archived_by_later.iter().any(|other| overlap(span, other))
                && !archived_by_task.contains(span);
            if is_left_to_later || self.move_at(span.start).is_some() {
                taken.insert(index);
            }
        }
        taken
    }

    /// Moves the task's threads that are due, as far as its two minimums allow.
    async fn add_task(
        &mut self,
        task: &Task<'a>,
        verdicts: Vec<Verdict>,
        state: &mut ArchiveState,
    ) -> Result<()> {
        let before = self.clone();
        let due_threads = task.due_threads(&verdicts);
        let on_page = verdicts
            .iter()
            .filter(|verdict| **verdict != Verdict::Taken)
            .count();
        let mut decision = Decision {
            verdicts,
            ..Decision::default()
        };
        let mut counters = HashMap::new();
        let mut moved = 0;
        for due in &due_threads {
            if on_page - moved <= task.config.min_threads_left {
                decision.verdicts[due.index] = Verdict::Stays(WhyStays::TooFewLeft);
                continue;
            }
            match self.try_to_move(task, due, state, &mut counters).await? {
                Attempt::Moved { counter } => {
                    decision.counter = Some(counter);
                    moved += 1;
                }
                Attempt::Refused(reason) => decision.note_refusal(task, due.index, reason),
                Attempt::BadSetting(reason) => decision.note_bad_setting(due.index, reason),
            }
        }
        if moved < task.config.min_threads_to_archive {
            *self = before;
            decision.keep_all();
        }
        self.decisions.push(decision);
        Ok(())
    }

    /// Finds one thread its archive. `counters` has the counter that each series has reached.
    async fn try_to_move(
        &mut self,
        task: &Task<'a>,
        due: &DueThread,
        state: &mut ArchiveState,
        counters: &mut HashMap<Title, usize>,
    ) -> Result<Attempt> {
        let first_title = match &due.series {
            Ok(title) => title,
            Err(reason) => return Ok(Attempt::BadSetting(reason.clone())),
        };
        let Some(series) = state.archives.series.get_mut(first_title) else {
            return Ok(Attempt::BadSetting("its archive was not read".to_owned()));
        };
        let reached = counters
            .entry(first_title.clone())
            .or_insert_with(|| series.first_counter(task));

        if let Some(duplicate) = state.duplicates.get(&due.index)
            && duplicate.is_identical
        {
            let archived = &duplicate.archived;
            if archived.series == *first_title {
                *reached = archived.counter.max(*reached);
            }
            let start = archived.span.start;
            self.add_move(task, due, archived.archive.clone(), Some(start));
            return Ok(Attempt::Moved { counter: *reached });
        }
        match self.drafts.add(task, due, series, *reached).await? {
            Destination::Archive { archive, counter } => {
                *reached = counter;
                self.add_move(task, due, archive, None);
                Ok(Attempt::Moved { counter })
            }
            Destination::Refused(reason) => Ok(Attempt::Refused(reason)),
        }
    }

    fn add_move(
        &mut self,
        task: &Task<'_>,
        due: &DueThread,
        archive: Page,
        duplicate_start: Option<usize>,
    ) {
        let moved = Move {
            span: task.threads[due.index].span.clone(),
            level: task.config.level,
            archive,
            duplicate_start,
        };
        self.moves.insert(moved.span.start, moved);
    }
}

impl Decision {
    /// Keeps the thread at `index`, since no archive takes it.
    fn note_refusal(&mut self, task: &Task<'_>, index: usize, reason: String) {
        let heading = task.threads[index].heading;
        self.problems
            .push(format!("the thread {heading:?} stays, since {reason}"));
        self.verdicts[index] = Verdict::Stays(WhyStays::Problem(reason));
    }

    /// Keeps the thread at `index`, since the settings name no archive for it.
    fn note_bad_setting(&mut self, index: usize, reason: String) {
        if !self.bad_settings.contains(&reason) {
            self.bad_settings.push(reason.clone());
        }
        self.verdicts[index] = Verdict::Stays(WhyStays::Problem(reason));
    }

    /// Keeps the threads that were to go, since they are too few.
    fn keep_all(&mut self) {
        self.counter = None;
        for verdict in &mut self.verdicts {
            if matches!(verdict, Verdict::Due(_)) {
                *verdict = Verdict::Stays(WhyStays::TooFewDue);
            }
        }
    }
}

/// Returns the spans of the task's threads that are in an archive already, just as they are.
fn spans_already_archived(task: &Task<'_>, duplicates: &Duplicates) -> Vec<Span> {
    let mut spans = Vec::new();
    for (&index, duplicate) in duplicates {
        if duplicate.is_identical {
            spans.push(task.threads[index].span.clone());
        }
    }
    spans
}

/// Keeps each thread that lies in one that an earlier task found to be held.
fn apply_holds(task: &Task<'_>, verdicts: &mut [Verdict], holds: &[Hold]) {
    for (verdict, thread) in verdicts.iter_mut().zip(&task.threads) {
        let start = thread.span.start;
        if let Some(hold) = holds.iter().find(|hold| hold.span.contains(&start)) {
            *verdict = Verdict::Stays(WhyStays::HeldUntil(hold.until));
        }
    }
}

fn holds_among(task: &Task<'_>, verdicts: &[Verdict]) -> Vec<Hold> {
    let mut holds = Vec::new();
    for (verdict, thread) in verdicts.iter().zip(&task.threads) {
        if let Verdict::Stays(WhyStays::HeldUntil(until)) = *verdict {
            let span = thread.span.clone();
            holds.push(Hold { span, until });
        }
    }
    holds
}

fn overlap(a: &Span, b: &Span) -> bool {
    a.start < b.end && b.start < a.end
}
