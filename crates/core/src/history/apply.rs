//! Deciding what is still to be made of a plan.

use std::collections::HashMap;

use futures::future::try_join_all;

use super::PlannedGroup;
use crate::change::{Basis, Change, Outcome, PlannedWrite, Step};
use crate::error::{Error, Result};
use crate::facts::Name;
use crate::site::{Page, Wikis};

const APPLIED: &str = "it is applied already";

/// Goes through the groups of plans, and remembers what became of them.
pub(crate) struct Applier<'a> {
    wikis: &'a Wikis,
    /// Whether an edit is fitted to later edits elsewhere on its page.
    merges: bool,
    /// For each title that an earlier group touches, whether the last such group was made.
    made: HashMap<Place, bool>,
    /// The new titles of the moves that were not made.
    missed_titles: Vec<Name>,
    /// The latest group that follows no other, if it was made.
    leader: Option<Leader>,
}

/// A title on one wiki.
#[derive(PartialEq, Eq, Hash)]
struct Place {
    wiki: String,
    name: Name,
}

/// A group that others may follow from.
struct Leader {
    page: Name,
    /// Whether this run made it, and not an earlier one.
    is_made_now: bool,
}

impl<'a> Applier<'a> {
    pub fn new(wikis: &'a Wikis, merges: bool) -> Self {
        Self {
            wikis,
            merges,
            made: HashMap::new(),
            missed_titles: Vec::new(),
            leader: None,
        }
    }

    /// Why `group` is to be skipped, because of what became of the group that it follows from.
    pub fn reason_to_skip(&self, group: &PlannedGroup) -> Option<String> {
        let after = group.after.as_ref()?;
        let Some(leader) = self.leader.as_ref().filter(|leader| leader.page == *after) else {
            return Some(format!(
                "it follows from changes to {} that were not made",
                after.title
            ));
        };
        let leaves_no_trace = group
            .changes
            .iter()
            .any(|step| step.kind().leaves_no_trace());
        (leaves_no_trace && !leader.is_made_now)
            .then(|| "its email may have been sent already".to_owned())
    }

    /// Fails if `group` would link to a new title that its page did not get.
    pub fn check_links(&self, group: &PlannedGroup) -> Result<()> {
        for step in &group.changes {
            let (old, new) = step.kind().texts();
            if let Some(name) = self
                .missed_titles
                .iter()
                .find(|name| links_to(name, new) > links_to(name, old))
            {
                return Err(Error::conflict(format!(
                    "it would link to {}, and the move there was not made",
                    name.title
                )));
            }
        }
        Ok(())
    }

    /// The changes of `group` that are still to be made.
    pub async fn pending(&self, group: &PlannedGroup) -> Result<Outcome> {
        let pages = try_join_all(group.changes.iter().map(|step| self.read(&step.basis))).await?;
        if self.is_finished(group, &pages).await? {
            return Ok(Outcome::skip(APPLIED));
        }

        let mut changes = Vec::new();
        // For each title that the group has touched so far, whether that step is still to be made.
        let mut is_pending: HashMap<Place, bool> = HashMap::new();
        for (step, page) in group.changes.iter().zip(&pages) {
            let change = match is_pending.get(&Place::of(&step.basis)) {
                // The gate makes it to what the earlier step leaves.
                Some(true) => Some(step.to_change(page)),
                Some(false) => self.pending_step(group, step, page, true).await?,
                None => {
                    self.pending_step(group, step, page, self.is_chain_made(&step.basis))
                        .await?
                }
            };
            is_pending.extend(Place::touched_by(step).map(|place| (place, change.is_some())));
            changes.extend(change);
        }
        let mut outcome = Outcome::group(changes);
        if outcome.changes().is_empty() {
            return Ok(Outcome::skip(APPLIED));
        }

        outcome.tags.clone_from(&group.tags);
        outcome.is_unmergeable = group.unmergeable;
        for basis in &group.relies_on {
            let page = self.read(basis).await?;
            if !self.is_chain_made(basis) || !basis.holds_for(&page).await? {
                let title = page.title();
                return Err(Error::conflict(format!(
                    "it relies on {title}, which has changed since the plan was made"
                )));
            }
            outcome = outcome.relying_on(&page);
        }
        Ok(outcome)
    }

    /// Takes note that `group` is on the wiki, whether this run has made it or an earlier one.
    pub fn note_made(&mut self, group: &PlannedGroup, is_made_now: bool) {
        self.made.extend(
            group
                .changes
                .iter()
                .flat_map(Place::touched_by)
                .map(|place| (place, true)),
        );
        if group.after.is_none() {
            let page = group.page.clone();
            self.leader = Some(Leader { page, is_made_now });
        }
    }

    /// Takes note that `group` is not on the wiki.
    pub fn note_missed(&mut self, group: &PlannedGroup) {
        self.made.extend(
            group
                .changes
                .iter()
                .flat_map(Place::touched_by)
                .map(|place| (place, false)),
        );
        self.missed_titles.extend(
            group
                .changes
                .iter()
                .filter_map(|step| step.kind().target().cloned()),
        );
        if group.after.is_none() {
            self.leader = None;
        }
    }

    async fn read(&self, basis: &Basis) -> Result<Page> {
        let site = self.wikis.find(&basis.wiki).await?;
        site.page(&basis.title(&site)).await
    }

    /// Whether the earlier changes that `basis` builds on, if any, have been made.
    fn is_chain_made(&self, basis: &Basis) -> bool {
        !basis.chained || self.made.get(&Place::of(basis)) == Some(&true)
    }

    /// A group is saved in order, so its last change can vouch for all, whatever has happened to
    /// the other pages since.
    async fn is_finished(&self, group: &PlannedGroup, pages: &[Page]) -> Result<bool> {
        let ([_, .., step], Some(page)) = (group.changes.as_slice(), pages.last()) else {
            return Ok(false);
        };
        let planned = PlannedWrite {
            step,
            page,
            has_same_revision: !step.basis.chained && step.basis.holds_for(page).await?,
            is_relied_on: false,
        };
        Ok(!planned.has_same_revision && step.kind().vouches_for_group(&planned).await?)
    }

    /// `None` if `step` is on the wiki already.
    async fn pending_step(
        &self,
        group: &PlannedGroup,
        step: &Step,
        page: &Page,
        is_chain_made: bool,
    ) -> Result<Option<Change>> {
        let planned = PlannedWrite {
            step,
            page,
            has_same_revision: is_chain_made && step.basis.holds_for(page).await?,
            is_relied_on: group.changes.len() > 1,
        };
        if step.kind().is_as_planned(&planned).await? {
            return Ok(Some(step.to_change(page)));
        }
        if step.kind().is_applied(&planned).await? {
            return Ok(None);
        }

        let title = page.title();
        let left = if group.changes.len() > 1 {
            "none of its group's changes is made"
        } else {
            "it is left as it is"
        };
        if !is_chain_made {
            return Err(Error::conflict(format!(
                "{title} lacks an earlier change of the plan, so {left}"
            )));
        }
        if !self.may_merge(group) || !page.exists() || !step.basis.existed() {
            return Err(Error::conflict(format!(
                "{title} has changed since the plan was made, so {left}"
            )));
        }
        let mut merged = step.clone();
        if !merged.action.kind_mut().merge_into(page) {
            return Err(Error::conflict(format!(
                "{title} has changed since in a way that cannot be merged, so {left}"
            )));
        }
        Ok(Some(merged.to_change(page)))
    }

    /// A second change to one page in a group would overwrite what was merged into the first.
    fn may_merge(&self, group: &PlannedGroup) -> bool {
        let places: Vec<Place> = group.changes.iter().flat_map(Place::touched_by).collect();
        let is_repeated = |place: &Place| places.iter().filter(|other| *other == place).count() > 1;
        self.merges && !group.unmergeable && !places.iter().any(is_repeated)
    }
}

impl Place {
    fn of(basis: &Basis) -> Self {
        Self {
            wiki: basis.wiki.key().to_owned(),
            name: basis.page.clone(),
        }
    }

    fn touched_by(step: &Step) -> impl Iterator<Item = Self> {
        let names = std::iter::once(&step.basis.page).chain(step.kind().target());
        names.map(|name| Self {
            name: name.clone(),
            ..Self::of(&step.basis)
        })
    }
}

/// How many links in `text` end in this very title.
fn links_to(name: &Name, text: &str) -> usize {
    let after_each = text.split(&name.title).skip(1);
    after_each
        .filter(|rest| rest.starts_with("]]") || rest.starts_with('|'))
        .count()
}
