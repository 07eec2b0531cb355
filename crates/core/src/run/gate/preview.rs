//! The gate's ending for `-simulate` and `-plan`: the changes are made to a copy of the wiki.

use super::{Group, Verdict};
use crate::change::{Basis, Rehearsal, Step};
use crate::error::Result;
use crate::facts::WikiId;
use crate::history::{PlannedFailure, PlannedGroup, Planner};
use crate::output::{Event, Output};
use crate::run::RunOptions;
use crate::site::Site;

/// Shows changes, and writes them to a plan if one is wanted.
pub(super) struct Preview {
    home: WikiId,
    output: Output,
    planner: Option<Planner>,
    shows_diffs: bool,
    /// How many writes it has stood in for.
    pub shown: usize,
}

impl Preview {
    pub fn new(site: &Site, options: &RunOptions, output: &Output) -> Result<Self> {
        let planner = options
            .plan
            .as_ref()
            .map(|path| Planner::create(path, site, &options.script));
        Ok(Self {
            home: site.id(),
            output: output.clone(),
            shows_diffs: planner.is_none(),
            planner: planner.transpose()?,
            shown: 0,
        })
    }

    /// From now on shows diffs only under `-v`.
    pub fn hide_diffs(&mut self) {
        self.shows_diffs = false;
    }

    /// Keeps the changes that `rehearsal` has simulated, so that later reads show them.
    pub fn show(&mut self, group: &Group<'_>, rehearsal: Rehearsal) -> Result<Verdict> {
        let steps: Vec<Step> = group
            .changes
            .iter()
            .map(|one| Step::of(&one.change))
            .collect();
        if let Some(planner) = &mut self.planner {
            planner.add_group(PlannedGroup {
                wiki: group.task.wiki.clone(),
                page: group.task.name.clone(),
                after: group.task.after.clone(),
                provenance: group.task.provenance.clone(),
                relies_on: group.outcome.relied_on.iter().map(Basis::of).collect(),
                tags: group.tags.clone(),
                unmergeable: group.outcome.is_unmergeable,
                changes: steps.clone(),
            })?;
        }
        if self.shows_diffs || self.output.screen().is_verbose() {
            for step in &steps {
                self.output.show_step(step, &self.home);
            }
        }
        rehearsal.commit()?;
        for change in &group.changes {
            change.note_written();
        }
        self.shown += steps.len();
        Ok(Verdict::Made(steps))
    }

    pub fn add_failure(&mut self, event: &Event) -> Result<()> {
        let Some(planner) = &mut self.planner else {
            return Ok(());
        };
        planner.add_failure(PlannedFailure {
            wiki: event.wiki.clone(),
            title: event.title.clone(),
            reason: event.reason.clone().unwrap_or_default(),
        })
    }

    pub fn finish(self, early_end: Option<PlannedFailure>) -> Result<()> {
        match self.planner {
            Some(planner) => planner.finish(early_end),
            None => Ok(()),
        }
    }
}
