//! Deciding what is still to be made of a plan.

use std::collections::HashMap;
use std::ptr;

use futures::future::try_join_all;

use super::PlannedGroup;
use super::place::Place;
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
    /// For each title that an earlier group touches, what became of the last such group.
    made: HashMap<Place, EarlierGroup>,
    /// The new titles of the moves that were not made.
    missed_titles: Vec<Name>,
    /// The latest group that follows no other, if it was made.
    leader: Option<Leader>,
}

/// What became of the last group that touched some title.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EarlierGroup {
    MadeNow,
    /// An earlier attempt at the plan made it.
    MadeBefore,
    Missed,
}

/// What is known of the last step of a group that touched some title.
#[derive(Clone, Copy)]
enum EarlierStep {
    Made,
    /// It is still to be made, and its page is as the plan found it.
    Pending,
    /// It is still to be made, and does not mind that its page has been edited. A later step may.
    PendingDespiteEdits,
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
        let mut touched: HashMap<Place, EarlierStep> = HashMap::new();
        for (step, page) in group.changes.iter().zip(&pages) {
            let earlier = touched.get(&Place::of(&step.basis)).copied();
            let is_chain_made = earlier.is_some() || self.is_chain_made(&step.basis);
            let planned = PlannedWrite {
                step,
                page,
                has_same_revision: match earlier {
                    Some(EarlierStep::Pending) => true,
                    Some(EarlierStep::PendingDespiteEdits) => false,
                    Some(EarlierStep::Made) | None => {
                        is_chain_made && step.basis.holds_for(page).await?
                    }
                },
                is_relied_on: group.changes.len() > 1 && !is_superseded(group, step),
            };
            let change = match earlier {
                // The gate makes it to what the earlier step leaves.
                Some(EarlierStep::Pending) => Some(step.to_change(page)),
                Some(EarlierStep::PendingDespiteEdits) => {
                    if !step.kind().is_as_planned(&planned).await? {
                        return Err(has_changed(group, page));
                    }
                    Some(step.to_change(page))
                }
                Some(EarlierStep::Made) | None => {
                    self.pending_step(group, &planned, is_chain_made).await?
                }
            };
            let state = match change {
                None => EarlierStep::Made,
                Some(_) if planned.has_same_revision => EarlierStep::Pending,
                Some(_) => EarlierStep::PendingDespiteEdits,
            };
            touched.extend(Place::touched_by(step).map(|place| (place, state)));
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
        let fate = if is_made_now {
            EarlierGroup::MadeNow
        } else {
            EarlierGroup::MadeBefore
        };
        self.note(group, fate);
        if group.after.is_none() {
            let page = group.page.clone();
            self.leader = Some(Leader { page, is_made_now });
        }
    }

    /// Takes note that `group` is not on the wiki.
    pub fn note_missed(&mut self, group: &PlannedGroup) {
        self.note(group, EarlierGroup::Missed);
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

    fn note(&mut self, group: &PlannedGroup, fate: EarlierGroup) {
        for place in group.changes.iter().flat_map(Place::touched_by) {
            self.made.insert(place, fate);
        }
    }

    fn earlier_group(&self, basis: &Basis) -> Option<EarlierGroup> {
        self.made.get(&Place::of(basis)).copied()
    }

    async fn read(&self, basis: &Basis) -> Result<Page> {
        let site = self.wikis.find(&basis.wiki).await?;
        site.page(&basis.title(&site)).await
    }

    /// Whether the earlier changes that `basis` builds on, if any, have been made.
    fn is_chain_made(&self, basis: &Basis) -> bool {
        !basis.chained
            || self
                .earlier_group(basis)
                .is_some_and(|fate| fate != EarlierGroup::Missed)
    }

    /// A group is saved in order, so its last change can vouch for all, whatever has happened to
    /// the other pages since.
    async fn is_finished(&self, group: &PlannedGroup, pages: &[Page]) -> Result<bool> {
        let ([_, .., step], Some(page)) = (group.changes.as_slice(), pages.last()) else {
            return Ok(false);
        };
        // A page that is moved away and back is at its last title from the start.
        let returns = group.changes.iter().any(|earlier| {
            earlier.kind().target().is_some()
                && step.kind().target() == Some(&earlier.basis.page)
                && earlier.basis.base == step.basis.base
        });
        let builds_on_new_work = group.changes.iter().any(|step| {
            step.basis.chained && self.earlier_group(&step.basis) == Some(EarlierGroup::MadeNow)
        });
        if returns || builds_on_new_work {
            return Ok(false);
        }
        let planned = PlannedWrite {
            step,
            page,
            has_same_revision: !step.basis.chained && step.basis.holds_for(page).await?,
            is_relied_on: false,
        };
        Ok(!planned.has_same_revision && step.kind().vouches_for_group(&planned).await?)
    }

    /// `None` if the step is on the wiki already.
    async fn pending_step(
        &self,
        group: &PlannedGroup,
        planned: &PlannedWrite<'_>,
        is_chain_made: bool,
    ) -> Result<Option<Change>> {
        let PlannedWrite { step, page, .. } = *planned;
        if step.kind().is_as_planned(planned).await? {
            return Ok(Some(step.to_change(page)));
        }
        if step.kind().is_applied(planned).await? {
            return Ok(None);
        }

        let title = page.title();
        let left = what_is_left(group);
        if !is_chain_made {
            return Err(Error::conflict(format!(
                "{title} lacks an earlier change of the plan, so {left}"
            )));
        }
        if !self.may_merge(group) || !page.exists() || !step.basis.existed() {
            return Err(has_changed(group, page));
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

fn has_changed(group: &PlannedGroup, page: &Page) -> Error {
    Error::conflict(format!(
        "{} has changed since the plan was made, so {}",
        page.title(),
        what_is_left(group)
    ))
}

fn what_is_left(group: &PlannedGroup) -> &'static str {
    if group.changes.len() > 1 {
        "none of its group's changes is made"
    } else {
        "it is left as it is"
    }
}

/// How many links in `text` end in this very title.
fn links_to(name: &Name, text: &str) -> usize {
    let after_each = text.split(&name.title).skip(1);
    after_each
        .filter(|rest| rest.starts_with("]]") || rest.starts_with('|'))
        .count()
}

/// Whether a later change of `group` is to the same page as `step`.
fn is_superseded(group: &PlannedGroup, step: &Step) -> bool {
    let later = group
        .changes
        .iter()
        .skip_while(|other| !ptr::eq(*other, step));
    later
        .skip(1)
        .any(|other| Place::of(&other.basis) == Place::of(&step.basis))
}
