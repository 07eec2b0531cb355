//! Seeing one page through, from the decision to the count.

use futures::StreamExt;
use tracing::{debug, error, info};

use super::gate::Verdict;
use super::task::{Decider, Task, decide};
use super::{Bot, Policy, Runner};
use crate::change::{FollowUp, Outcome, Step, Treat};
use crate::error::{Error, ErrorKind, Refusal, Result};
use crate::output::{Ending, Event, about, printable};
use crate::site::{Page, Site};

const MOST_CONFLICTS: usize = 5;
/// Each refusal names another page or another part of the text, so only very odd pages reach this.
const MOST_REFUSALS: usize = 50;
/// So many failures in a row mean that the job is wrong, and not the pages.
const MOST_FAILURES_IN_A_ROW: usize = 10;
/// The codes by which the wiki refuses every write of the account.
const BLOCKS: [&str; 2] = ["blocked", "autoblocked"];

/// What became of a task's changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Settled {
    /// They were saved or, in a preview, shown.
    Changed,
    /// There were none to make.
    Needless,
    /// They were not made.
    Left,
}

/// How the last attempt at a task ended, short of an error.
enum Attempt {
    Made(Vec<Step>),
    Needless(String),
    Left(String),
}

/// What the attempts at one task have met so far.
#[derive(Default)]
struct Attempts {
    conflicts: usize,
    refusals: Vec<Refusal>,
    /// The latest decision, without its changes.
    outcome: Outcome,
}

/// The work of [`Outcome::then`], as a bot.
struct FollowUpBot {
    treat: Box<Treat>,
    asks: bool,
}

impl Runner {
    /// Saves what was decided for `task`, and then what follows from that. It fails only if the
    /// run cannot go on.
    pub(super) async fn settle(
        &mut self,
        task: &Task<'_>,
        first: Result<Outcome>,
    ) -> Result<Settled> {
        let mut attempts = Attempts::default();
        let settled = self.settle_alone(task, first, &mut attempts).await?;
        if settled != Settled::Left {
            for follow_up in attempts.outcome.follow_ups {
                self.follow_up(follow_up, task, settled).await?;
            }
        }
        Ok(settled)
    }

    async fn follow_up(
        &mut self,
        FollowUp { pages, treat }: FollowUp,
        leader: &Task<'_>,
        settled: Settled,
    ) -> Result<()> {
        let bot = FollowUpBot {
            treat,
            asks: leader.policy.asks,
        };
        let mut pages = pages.read(&self.wikis.find(&leader.wiki).await?);
        while let Some(page) = pages.next().await {
            let Some(mut page) = self.survive(page)? else {
                continue;
            };
            if page.is_overtaken() {
                let Some(current) = self.survive(page.site().page(page.title()).await)? else {
                    continue;
                };
                page = current;
            }
            // The operator did not name these pages, so those that need nothing are not counted.
            let outcome = decide(&bot, &page).await;
            if outcome.as_ref().is_ok_and(Outcome::is_idle) {
                continue;
            }
            let mut task = Task::of_bot(&bot, &page);
            if settled == Settled::Changed {
                task.after = Some(leader.name.clone());
            }
            self.settle_alone(&task, outcome, &mut Attempts::default())
                .await?;
        }
        Ok(())
    }

    async fn settle_alone(
        &mut self,
        task: &Task<'_>,
        first: Result<Outcome>,
        attempts: &mut Attempts,
    ) -> Result<Settled> {
        self.tally.read += 1;
        let attempt = self
            .attempt(task, first, attempts)
            .await
            .map_err(Error::for_one_page);
        for note in &attempts.outcome.notes {
            info!("{note}");
        }
        for line in &attempts.outcome.printed {
            self.output.print(Some(&self.site), &printable(line))?;
        }

        let mut errors: Vec<Error> = attempts.outcome.problems.iter().map(Error::page).collect();
        let mut event = Event::new(
            task.wiki.clone(),
            Some(task.title().to_owned()),
            Ending::Skipped,
        );
        let mut settled = Settled::Left;
        match attempt {
            Ok(Attempt::Made(steps)) => {
                settled = Settled::Changed;
                self.tally.add(&attempts.outcome.counts);
                self.report.changed.insert(task.name.clone());
                event.outcome = if self.simulates() {
                    Ending::Proposed
                } else {
                    Ending::Saved
                };
                event.changes = self.output.shown(steps);
            }
            Ok(Attempt::Needless(reason)) => {
                settled = Settled::Needless;
                event.reason = Some(reason);
            }
            Ok(Attempt::Left(reason)) if task.is_undo() => {
                errors = vec![Error::conflict(format!("it is not undone, since {reason}"))];
            }
            Ok(Attempt::Left(reason)) => event.reason = Some(reason),
            Err(error) if error.kind() == ErrorKind::Page => errors.push(error),
            Err(error) => return Err(error),
        }
        self.add_errors(task, &mut event, errors, &attempts.refusals);

        // A page that others keep changing says nothing about the job.
        let is_fruitless = event.outcome == Ending::Failed && settled == Settled::Left;
        self.failures_in_a_row = if is_fruitless {
            self.failures_in_a_row + 1
        } else {
            0
        };
        self.record(event)?;
        if self.failures_in_a_row == MOST_FAILURES_IN_A_ROW {
            return Err(Error::run(format!(
                "stopped after {MOST_FAILURES_IN_A_ROW} failures in a row"
            )));
        }
        Ok(settled)
    }

    /// Tells the operator of `errors`, and makes `event` a failure if there are any, or any
    /// `refusals`, which the operator has been told of.
    fn add_errors(
        &mut self,
        task: &Task<'_>,
        event: &mut Event,
        mut errors: Vec<Error>,
        refusals: &[Refusal],
    ) {
        for error in &errors {
            error!("{}", about(task.title(), &error.to_string()));
        }
        let own = errors.last().cloned();
        errors.extend(
            refusals
                .iter()
                .map(|refusal| Error::from(refusal.clone()).at(refusal.title())),
        );
        let Some(cause) = own.or_else(|| errors.last().cloned()) else {
            return;
        };
        let reasons: Vec<String> = errors.iter().map(Error::to_string).collect();
        event.reason = Some(reasons.join("\n"));
        event.outcome = if cause.is_conflict() {
            Ending::Conflict
        } else {
            Ending::Failed
        };
        self.report.errors.insert(task.name.clone(), cause);
    }

    /// Passes the task's changes to the gate, and has them decided anew while that may help.
    async fn attempt(
        &mut self,
        task: &Task<'_>,
        first: Result<Outcome>,
        attempts: &mut Attempts,
    ) -> Result<Attempt> {
        let title = task.title();
        attempts.outcome = if task.is_overtaken() {
            attempts.decide_again(task).await?
        } else {
            first?
        };
        loop {
            let outcome = &mut attempts.outcome;
            if outcome.changes.is_empty() && !outcome.is_overtaken() {
                if let Some(reason) = &outcome.skip_reason {
                    info!("Skipped {title}: {reason}");
                } else {
                    debug!("Skipped {title}: nothing to change");
                }
                let reason = outcome.skip_reason().unwrap_or("nothing to change");
                return Ok(Attempt::Needless(reason.to_owned()));
            }

            let is_single = outcome.changes.len() == 1;
            match self.gate.pass(task, outcome, &attempts.refusals).await? {
                Verdict::Made(steps) if steps.is_empty() => {
                    debug!("Skipped {title}: the wiki has that already");
                    return Ok(Attempt::Needless("the wiki has that already".to_owned()));
                }
                Verdict::Made(steps) => return Ok(Attempt::Made(steps)),
                Verdict::Declined => return Ok(Attempt::Left("you declined it".to_owned())),
                Verdict::Excluded(refusal) if is_single || task.is_subject_of(&refusal) => {
                    return Ok(attempts.leave_excluded(task, refusal));
                }
                Verdict::Excluded(refusal) | Verdict::Refused(refusal) => {
                    attempts.note_refusal(task, refusal)?
                }
                Verdict::Overtaken => attempts.note_conflict()?,
                Verdict::Conflict => {
                    attempts.note_conflict()?;
                    info!("Reading {title} again after an edit conflict");
                }
            }
            attempts.outcome = attempts.decide_again(task).await?;
        }
    }
}

impl Attempts {
    async fn decide_again(&mut self, task: &Task<'_>) -> Result<Outcome> {
        // What an earlier decision had to say no longer holds.
        self.outcome = Outcome::default();
        let outcome = task.decide_again(&self.refusals).await?;
        outcome.ok_or_else(|| Error::conflict("one of its pages has changed since it was read"))
    }

    fn leave_excluded(&mut self, task: &Task<'_>, refusal: Refusal) -> Attempt {
        if !task.is_undo() {
            info!("Skipped {}: {}", refusal.title, refusal.reason);
        }
        self.outcome.problems.clear();
        if !self.outcome.printed.is_empty() {
            self.outcome
                .printed
                .push(format!("None of that happens, since {}.", refusal.reason));
        }
        Attempt::Left(refusal.reason)
    }

    fn note_conflict(&mut self) -> Result<()> {
        self.conflicts += 1;
        if self.conflicts > MOST_CONFLICTS {
            return Err(Error::conflict(format!(
                "gave up after {MOST_CONFLICTS} edit conflicts"
            )));
        }
        Ok(())
    }

    /// Succeeds if treating the page again may let the rest of the work go ahead.
    fn note_refusal(&mut self, task: &Task<'_>, refusal: Refusal) -> Result<()> {
        if BLOCKS.contains(&refusal.code()) {
            return Err(
                Error::run(format!("the account is blocked: {refusal}")).with_code(refusal.code())
            );
        }
        if task.is_subject_of(&refusal) {
            return Err(refusal.into());
        }
        let title = refusal.title.clone();
        if !matches!(task.decider, Decider::Bot(..)) {
            return Err(Error::from(refusal).at(title));
        }
        if self.refusals.contains(&refusal) || self.refusals.len() == MOST_REFUSALS {
            return Err(
                Error::page(format!("nothing was saved, since {title} cannot be"))
                    .with_code(refusal.code()),
            );
        }
        error!("{title}: {refusal}");
        self.refusals.push(refusal);
        Ok(())
    }
}

impl Bot for FollowUpBot {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        (self.treat)(page, site)
    }

    fn policy(&self) -> Policy {
        Policy::default()
            .missing(true)
            .redirects(true)
            .asks(self.asks)
    }
}
