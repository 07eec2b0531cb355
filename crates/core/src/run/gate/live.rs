//! The gate's ending for a live run: a group is confirmed, and saved in order.

use std::collections::HashMap;
use std::time::Duration;

use futures::future::try_join_all;
use serde_json::json;

use super::brakes::Brakes;
use super::confirmation::Confirmation;
use super::delivery::deliver;
use super::throttle::Throttle;
use super::{Group, Verdict, verdict_of};
use crate::backend::{Receipt, WriteError};
use crate::change::{Change, Rehearsed, Step};
use crate::error::Result;
use crate::history::{Entry, Fate, Journal, JournalGroup, Written};
use crate::interrupt::Interrupt;
use crate::output::{Output, Prompt};
use crate::run::RunOptions;
use crate::run::task::Task;
use crate::site::{Page, Site};

/// A page that was read longer ago is looked at again before a person is asked about it.
const TRUSTED_FOR: Duration = Duration::from_mins(1);

/// Saves groups, and keeps the journal of that.
pub(super) struct Live {
    confirmation: Confirmation,
    /// By each wiki's address.
    throttles: HashMap<String, Throttle>,
    interrupt: Interrupt,
    pub(super) journal: Journal,
    /// How many writes the wiki has confirmed that were not taken back.
    pub standing: usize,
    /// Whether a write may have happened that the wiki has not confirmed.
    is_in_doubt: bool,
}

/// How far a group has come.
pub(super) struct Progress {
    /// One for each of its changes.
    pub writes: Vec<Written>,
    /// Why it came no further.
    pub error: Option<WriteError>,
}

impl Live {
    pub fn new(site: &Site, options: RunOptions, output: &Output, prompt: &Prompt) -> Self {
        Self {
            confirmation: Confirmation {
                home: site.id(),
                output: output.clone(),
                prompt: prompt.clone(),
                never_asks: options.never_asks,
            },
            throttles: HashMap::new(),
            interrupt: options.interrupt,
            journal: Journal::new(options.journals, site, &options.script),
            standing: 0,
            is_in_doubt: false,
        }
    }

    /// Does all that comes before the first write: asks, waits, and looks for a sign to stop. It
    /// gives a verdict if the group is not to be saved.
    pub async fn clear(
        &mut self,
        group: &mut Group<'_>,
        brakes: &mut Brakes,
    ) -> Result<Option<Verdict>> {
        let pages = group
            .changes
            .iter()
            .filter(|one| !one.is_chained)
            .map(|one| one.change.page());
        let old =
            pages.filter(|page| page.site().clock().since(page.data.received_at) > TRUSTED_FOR);
        if has_any_changed(old).await? {
            return Ok(Some(Verdict::Conflict));
        }
        if !self.confirmation.ask(group).await? {
            return Ok(Some(Verdict::Declined));
        }
        if let Some(first) = group.changes.first() {
            self.wait_for_turn(first.change.page().site()).await;
        }
        brakes.check_signs().await?;
        if has_any_changed(group.outcome.relied_on.iter()).await? {
            return Ok(Some(Verdict::Conflict));
        }
        Ok(None)
    }

    /// Saves the changes in order, as far as the first that fails.
    pub async fn write(&mut self, group: &mut Group<'_>, brakes: &mut Brakes) -> Result<Progress> {
        let writes: Vec<Written> = group
            .changes
            .iter()
            .map(|one| Written::of(&one.change))
            .collect();
        self.journal
            .record(&group_entry(group.task, writes.clone()))?;
        let mut progress = Progress {
            writes,
            error: None,
        };
        let count = group.changes.len();
        for (number, (change, write)) in group
            .changes
            .iter_mut()
            .zip(&mut progress.writes)
            .enumerate()
        {
            if number > 0 {
                self.wait_for_turn(change.change.page().site()).await;
            }
            let result = self
                .write_one(number, change, write, &group.tags, brakes)
                .await;
            progress.error = result.err();
            // What follows was decided without the other edit.
            if number + 1 < count && is_merged(write) {
                progress.error = Some(WriteError::Conflict);
            }
            if progress.error.is_some() {
                break;
            }
        }
        Ok(progress)
    }

    /// Gives the verdict on a group, after taking back its start if it could not be finished.
    pub async fn close(&mut self, group: &Group<'_>, progress: Progress) -> Result<Verdict> {
        let Progress { writes, error } = progress;
        self.is_in_doubt |= writes.iter().any(|write| write.fate == Fate::Unknown);
        match error {
            None => {
                let made = group
                    .changes
                    .iter()
                    .zip(&writes)
                    .filter(|(_, write)| write.may_stand());
                Ok(Verdict::Made(
                    made.map(|(one, _)| Step::of(&one.change)).collect(),
                ))
            }
            // If it did happen, taking the earlier writes back would lose what it moved.
            Some(WriteError::Unknown(error)) => {
                let unknown = writes.iter().find(|write| write.fate == Fate::Unknown);
                let title = unknown.map_or(group.task.title(), |write| write.step.name());
                Err(error.at(format!("{title} may or may not have been saved")))
            }
            Some(error) => match (verdict_of(error), self.take_back(group, &writes).await) {
                (verdict, Ok(())) => verdict,
                (Ok(_), Err(stranded)) => Err(stranded),
                (Err(cause), Err(stranded)) => {
                    tracing::error!("{stranded}");
                    Err(cause)
                }
            },
        }
    }

    pub fn note_needless(&mut self, task: &Task<'_>) {
        self.journal.record_later(group_entry(task, Vec::new()));
    }

    /// Closes the journal, and gives the run's name if there is anything to undo.
    pub fn finish(self) -> Option<String> {
        let name = self.journal.finish()?;
        (self.standing > 0 || self.is_in_doubt).then_some(name)
    }

    /// A run that is told to stop finishes its group without the throttle, so as to be done before
    /// it is killed.
    pub(super) async fn wait_for_turn(&mut self, site: &Site) {
        let address = &site.facts().address;
        let throttle = self.throttles.entry(address.clone()).or_insert_with(|| {
            Throttle::new(
                site.between_writes(),
                site.clock().clone(),
                site.state_folder(),
                address,
            )
        });
        self.interrupt.cut_short(throttle.take_turn()).await;
    }

    /// Makes the change with this `number`, and notes its fate in `write` and in the journal.
    async fn write_one(
        &mut self,
        number: usize,
        change: &mut Rehearsed,
        write: &mut Written,
        tags: &[String],
        brakes: &mut Brakes,
    ) -> Result<(), WriteError> {
        let mut note_intent = |step| self.note_intent(number, step, write);
        let result = deliver(change, tags, Some(brakes), &mut note_intent).await;

        let entry = match &result {
            Ok(Some(receipt)) => {
                write.fate = Fate::Saved(receipt.clone());
                self.standing += 1;
                brakes.count(1);
                tracing::info!("{}", self.told_done(&write.step));
                Entry::saved(number, receipt)
            }
            Ok(None) => {
                write.fate = Fate::Needless;
                Entry::Needless(number)
            }
            Err(WriteError::Unknown(_)) => return result.map(drop),
            Err(_) => {
                write.fate = Fate::NotSaved;
                Entry::NotSaved(number)
            }
        };
        // The intent is enough for an undo, and the next intent will meet the same error.
        self.journal.record(&entry).ok();
        result.map(drop)
    }

    /// Puts on the disk that `step` is about to be sent.
    fn note_intent(&mut self, number: usize, step: Step, write: &mut Written) -> Result<()> {
        let is_amended = json!(step) != json!(write.step);
        if is_amended {
            write.step = step.clone();
            self.journal.record(&Entry::Amended {
                change: number,
                step: Box::new(step),
            })?;
        }
        if is_amended || write.fate != Fate::Unknown {
            self.journal.record(&Entry::Sending(number))?;
            write.fate = Fate::Unknown;
        }
        Ok(())
    }

    fn told_done(&self, step: &Step) -> String {
        let done = step.describe().done;
        if step.basis.wiki.is(&self.confirmation.home) {
            done
        } else {
            format!("{done} on {}", step.basis.wiki.name)
        }
    }
}

impl Progress {
    /// The last change with its receipt, if the wiki has merged that with someone else's edit.
    pub fn merged<'a>(&'a self, group: &'a Group<'_>) -> Option<(&'a Change, &'a Receipt)> {
        let write = self.writes.last()?;
        match &write.fate {
            Fate::Saved(receipt) if is_merged(write) => {
                Some((&group.changes.last()?.change, receipt))
            }
            _ => None,
        }
    }
}

/// Whether the revision that `write` made follows another than the one that was read.
fn is_merged(write: &Written) -> bool {
    matches!(&write.fate, Fate::Saved(receipt) if receipt.revision.is_some() && receipt.parent != write.step.basis.base)
}

fn group_entry(task: &Task<'_>, changes: Vec<Written>) -> Entry {
    Entry::Group(JournalGroup {
        wiki: task.wiki.clone(),
        page: task.name.clone(),
        provenance: task.provenance.clone(),
        changes,
    })
}

/// Whether one of `pages` has another revision now.
async fn has_any_changed(pages: impl Iterator<Item = &Page>) -> Result<bool> {
    Ok(try_join_all(pages.map(has_changed)).await?.contains(&true))
}

async fn has_changed(page: &Page) -> Result<bool> {
    let current = page.site().page(page.title()).await?;
    Ok(current.revision_id() != page.revision_id())
}
