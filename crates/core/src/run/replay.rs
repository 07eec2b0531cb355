//! Runs whose changes come from a record and not from a bot: applying a plan, and undoing a run.

use std::iter::Peekable;

use chrono::{DateTime, Utc};
use futures::future::join_all;

use super::settle::Settled;
use super::task::Task;
use super::{Report, Runner};
use crate::change::Outcome;
use crate::error::{Error, Result};
use crate::facts::WikiId;
use crate::history::{
    Applier, JournalGroup, Journals, PastRun, Plan, PlannedGroup, Provenance, Reversal,
    UndoSummary, contributions,
};
use crate::output::Event;

/// So many groups' pages are read together.
const READ_TOGETHER: usize = 100;

impl Runner {
    /// Saves exactly the changes of `plans`. What is there already is skipped. A group whose pages
    /// have changed fails whole, unless it `merges` and can be merged.
    ///
    /// A plan for another wiki is refused before any write.
    pub async fn apply(&mut self, plans: &[Plan], merges: bool) -> Result<Report> {
        for plan in plans {
            self.open_wikis_of(plan).await?;
        }
        for failure in plans.iter().flat_map(|plan| &plan.failures) {
            let event = Event::of_failure(failure);
            tracing::error!(
                "the plan lacks what its run failed at: {}",
                event.told_reason()
            );
            self.record(event)?;
        }

        let wikis = self.wikis.clone();
        let mut applier = Applier::new(&wikis, merges);
        for plan in plans {
            let mut groups = plan.groups()?.peekable();
            while groups.peek().is_some() {
                let chunk = independent_groups(&mut groups)?;
                let outcomes = join_all(chunk.iter().map(|group| pending(&applier, group))).await;
                for (group, outcome) in chunk.iter().zip(outcomes) {
                    self.apply_group(&mut applier, group, &plan.header.script, outcome)
                        .await?;
                }
            }
        }
        Ok(self.take_report())
    }

    /// Takes back the writes of `run`, newest first, and keeps other people's later edits. A group
    /// is undone whole or not at all, and one that is not is a failure.
    pub async fn undo(
        &mut self,
        journals: &Journals,
        run: &PastRun,
        summary: Option<&str>,
    ) -> Result<Report> {
        let WikiId { name, url, .. } = &run.header.wiki;
        if !run.header.wiki.is(&self.site.id()) {
            return Err(Error::usage(format!(
                "the run {} was on {name} at {url}; give that wiki as -site",
                run.name()
            )));
        }
        let undone = journals.undone_groups(run);
        let mut groups = Vec::new();
        for (number, mut group) in run.contents()?.groups.into_iter().enumerate() {
            if group.has_written() && !undone.contains(&number) {
                let mut provenance = run.provenance_of(&group);
                provenance.undoes = Some(run.group_id(number));
                group.provenance = Some(provenance);
                groups.push(group);
            }
        }
        if groups.is_empty() {
            tracing::info!("Nothing is left to undo of the run {}", run.name());
        }
        self.undo_groups(&groups, run.header.started, summary)
            .await?;
        Ok(self.take_report())
    }

    /// Takes back what the account did between two times, going by its contributions and the wiki's
    /// logs.
    pub async fn undo_between(
        &mut self,
        since: DateTime<Utc>,
        until: DateTime<Utc>,
        summary: Option<&str>,
    ) -> Result<()> {
        if self.site.account().is_none() {
            return Err(Error::usage("-since needs an account; run `rwb login`"));
        }
        let found = contributions(
            &self.site,
            since,
            until,
            &undo_summary(summary).on(&self.site),
        )
        .await?;
        self.undo_groups(&found.groups, since, summary).await?;
        for reason in found.irreversible {
            self.fail(&Error::page(reason))?;
        }
        Ok(())
    }

    async fn open_wikis_of(&self, plan: &Plan) -> Result<()> {
        let path = plan.path.display();
        let WikiId { name, url, .. } = &plan.header.wiki;
        let own = self.site.id();
        if !plan.header.wiki.is(&own) {
            return Err(Error::usage(format!(
                "{path} is a plan for {name} at {url}, and this is {}",
                own.url
            )));
        }
        for wiki in &plan.wikis {
            let site = self
                .wikis
                .find(wiki)
                .await
                .map_err(|error| error.at(&path))?;
            self.gate.check_writable(&site)?;
        }
        Ok(())
    }

    async fn apply_group(
        &mut self,
        applier: &mut Applier<'_>,
        group: &PlannedGroup,
        script: &str,
        mut outcome: Result<Outcome>,
    ) -> Result<()> {
        let reason_to_skip = applier.reason_to_skip(group);
        if let Some(reason) = &reason_to_skip {
            outcome = Ok(Outcome::skip(reason));
        } else if outcome
            .as_ref()
            .is_ok_and(|outcome| !outcome.changes().is_empty())
        {
            outcome = applier.check_links(group).and(outcome);
        }

        self.show_progress();
        let provenance = group
            .provenance
            .clone()
            .unwrap_or_else(|| Provenance::of(script));
        let decide = async || applier.pending(group).await;
        let mut task = Task::of_record(&group.wiki, &group.page, provenance, &decide);
        task.after.clone_from(&group.after);
        let settled = self.settle(&task, outcome).await?;
        if settled == Settled::Left || reason_to_skip.is_some() {
            applier.note_missed(group);
        } else {
            applier.note_made(group, settled == Settled::Changed);
        }
        Ok(())
    }

    async fn undo_groups(
        &mut self,
        groups: &[JournalGroup],
        started: DateTime<Utc>,
        summary: Option<&str>,
    ) -> Result<()> {
        let wikis = self.wikis.clone();
        for write in groups.iter().flat_map(|group| &group.changes) {
            self.gate
                .check_writable(&wikis.find(&write.step.basis.wiki).await?)?;
        }
        let mut reversal = Reversal::new(undo_summary(summary), started);
        for group in groups.iter().rev() {
            self.show_progress();
            let decide = async || reversal.of_group(group, &wikis).await;
            let outcome = async { decide().await?.look_ahead().await }.await;
            let is_clean = outcome
                .as_ref()
                .is_ok_and(|outcome| outcome.problems().is_empty());
            let provenance = group.provenance.clone().unwrap_or_else(Provenance::of_undo);
            let task = Task::of_record(&group.wiki, &group.page, provenance, &decide);
            let settled = self.settle(&task, outcome).await?;
            if settled == Settled::Needless && is_clean {
                self.gate.note_needless(&task);
            }
            if settled == Settled::Left {
                reversal.note_kept(group, &wikis).await?;
                // A conflict is for good, and so is the operator's no.
                if self
                    .report
                    .errors
                    .get(&group.page)
                    .is_some_and(|error| !error.is_conflict())
                {
                    reversal.note_blocked(group);
                }
            }
        }
        Ok(())
    }
}

fn undo_summary(typed: Option<&str>) -> UndoSummary<'_> {
    typed.map_or(UndoSummary::Undo, UndoSummary::Typed)
}

async fn pending(applier: &Applier<'_>, group: &PlannedGroup) -> Result<Outcome> {
    applier.pending(group).await?.look_ahead().await
}

/// The next group, and those after it that can be judged before it is saved.
fn independent_groups(
    groups: &mut Peekable<impl Iterator<Item = Result<PlannedGroup>>>,
) -> Result<Vec<PlannedGroup>> {
    let mut chunk = Vec::from_iter(groups.next().transpose()?);
    while chunk.len() < READ_TOGETHER
        && let Some(group) =
            groups.next_if(|next| next.as_ref().is_ok_and(|group| !group.is_chained()))
    {
        chunk.push(group?);
    }
    Ok(chunk)
}
