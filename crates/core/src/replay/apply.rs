//! Saving a plan.

use std::collections::HashMap;

use futures::future::join_all;
use rwb_wikitext::Title;

use super::has_revision;
use crate::stored::{Action, Name, PlannedGroup, Step, Wiki};
use crate::surplus::surplus;
use crate::{
    Account, Change, Edit, Error, Move, Outcome, Page, Plan, Result, Revision, Runner, Site,
};

/// So many groups' pages are read together.
const READ_TOGETHER: usize = 100;
const APPLIED: &str = "it is applied already";
/// How many of the account's edits to a page are searched for one of the plan's.
const EDITS_SEARCHED: usize = 50;

/// The plan's moves so far, by old name. A plan is made against the wiki as it was before all of them.
#[derive(Default)]
struct Moves(HashMap<Name, Moved>);

struct Moved {
    to: Name,
    has_happened: bool,
}

impl Runner {
    /// Saves exactly the changes of `plans`. What is there already is skipped, and a group whose pages have changed
    /// fails whole. A plan for another wiki is refused before any write.
    pub async fn apply(&mut self, plans: &[Plan]) -> Result<()> {
        let site = self.site().clone();
        if let Some(plan) = plans
            .iter()
            .find(|plan| !plan.header.wiki.is(&Wiki::of(&site)))
        {
            let Wiki { name, url } = &plan.header.wiki;
            return Err(Error::usage(format!(
                "{} is a plan for {name} at {url}, and this is {}",
                plan.path.display(),
                Wiki::of(&site).url
            )));
        }
        let mut moves = Moves::default();
        for plan in plans {
            self.replay_for(&plan.header.script)?;
            let (mut groups, mut last_done, mut was_saved_now) =
                (plan.groups()?.peekable(), None, false);
            while let Some(first) = groups.next().transpose()? {
                // What follows a move or a deletion depends on it, so only edits that depend on nothing are read ahead.
                let is_plain = |group: &PlannedGroup| {
                    group
                        .changes
                        .iter()
                        .all(|step| matches!(step.action, Action::Edit { chained: false, .. }))
                };
                let more = if is_plain(&first) { READ_TOGETHER } else { 0 };
                let following = std::iter::from_fn(|| {
                    groups.next_if(|group| group.as_ref().is_ok_and(is_plain))
                })
                .take(more);
                let chunk: Vec<PlannedGroup> = [Ok(first)]
                    .into_iter()
                    .chain(following)
                    .collect::<Result<_>>()?;
                let outcomes =
                    join_all(chunk.iter().map(|group| pending(&site, group, &moves))).await;
                for (group, mut outcome) in chunk.iter().zip(outcomes) {
                    if let Some(leader) = group
                        .after
                        .as_ref()
                        .filter(|&leader| last_done.as_ref() != Some(leader))
                    {
                        outcome = Ok(Outcome::skip(format!(
                            "it follows from changes to {} that were not made",
                            leader.title
                        )));
                    }
                    if !was_saved_now
                        && group.after.is_some()
                        && group
                            .changes
                            .iter()
                            .any(|step| matches!(step.action, Action::Email { .. }))
                    {
                        outcome = Ok(Outcome::skip("its email may have been sent already"));
                    }
                    let was_applied = outcome
                        .as_ref()
                        .is_ok_and(|outcome| outcome.changes().is_empty());
                    let decide = async || pending(&site, group, &moves).await;
                    let is_saved = self
                        .settle_record(group.page.title(site.dialect()), outcome, decide)
                        .await?;
                    if group.after.is_none() {
                        (last_done, was_saved_now) = (
                            (was_applied || is_saved).then(|| group.page.clone()),
                            is_saved,
                        );
                    }
                    if !self.simulates() {
                        moves.note(&site, group).await?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl Moves {
    async fn note(&mut self, site: &Site, group: &PlannedGroup) -> Result<()> {
        for step in &group.changes {
            if let Action::Move { to, .. } = &step.action {
                let has_happened = has_revision(site, &to.title(site.dialect()), step.base).await?;
                self.0.insert(
                    step.page.clone(),
                    Moved {
                        to: to.clone(),
                        has_happened,
                    },
                );
            }
        }
        Ok(())
    }

    /// An edit follows its page to the new name.
    fn title_for(&self, site: &Site, step: &Step) -> Title {
        let moved = self
            .0
            .get(&step.page)
            .filter(|moved| moved.has_happened && matches!(step.action, Action::Edit { .. }));
        moved
            .map_or(&step.page, |moved| &moved.to)
            .title(site.dialect())
    }

    /// A new name that `step` would link to, although its page did not get it.
    fn missed_by(&self, step: &Step) -> Option<&Name> {
        let (old, new) = step.texts();
        let links = |text: &str, name: &Name| {
            ["]]", "|"]
                .iter()
                .map(|end| text.matches(&format!("{}{end}", name.title)).count())
                .sum::<usize>()
        };
        self.0
            .values()
            .filter(|moved| !moved.has_happened)
            .map(|moved| &moved.to)
            .find(|to| links(new, to) > links(old, to))
    }

    fn is_as_read(&self, site: &Site, step: &Step, page: &Page) -> bool {
        match (self.0.get(&step.page), &step.action) {
            (_, Action::Language { from, .. }) => page.exists() && page.language() == from,
            // It goes with the group that it follows, or not at all.
            (_, Action::Email { .. }) => true,
            _ if step.is_chained() => page.exists() && page.text() == step.texts().0,
            // The plan could not know the revisions that its move would add.
            (Some(moved), Action::Delete) => {
                let is_redirect_left = |left: &Revision| {
                    left.parent.is_none() && left.user() == site.account().map(Account::name)
                };
                moved.has_happened && page.revision().is_some_and(is_redirect_left)
            }
            (
                Some(Moved {
                    has_happened: true, ..
                }),
                Action::Edit { .. },
            ) => {
                page.revision()
                    .is_some_and(|added| added.parent == step.base)
                    && page.text() == step.texts().0
            }
            _ => page.revision_id() == step.base && page.data.proposal.is_none(),
        }
    }
}

/// The changes of `group` that are still to be made.
async fn pending(site: &Site, group: &PlannedGroup, moves: &Moves) -> Result<Outcome> {
    let pages = site
        .pages(
            group
                .changes
                .iter()
                .map(|step| moves.title_for(site, step))
                .collect::<Vec<_>>(),
        )
        .await?;
    // A group is saved in order, so its last edit vouches for all, whatever has happened to the other pages since.
    if let Some((last, page)) = group
        .changes
        .last()
        .zip(pages.last())
        .filter(|(last, page)| group.changes.len() > 1 && !moves.is_as_read(site, last, page))
        && matches!(last.action, Action::Edit { .. })
        && is_saved_and_not_reverted(site, last, page).await?
    {
        return Ok(Outcome::skip(APPLIED));
    }
    let mut changes = Vec::new();
    for (step, page) in group.changes.iter().zip(pages) {
        if !moves.is_as_read(site, step, &page) {
            if is_applied(site, step, &page, group.changes.len() > 1).await? {
                continue;
            }
            return Err(Error::conflict(format!(
                "{} has changed since the plan was made, so nothing is saved",
                page.title()
            )));
        } else if let Some(name) = moves.missed_by(step) {
            return Err(Error::conflict(format!(
                "it would link to {}, and the move there was not made",
                name.title
            )));
        } else if let Action::Move { to, .. } = &step.action {
            let target = site.page(&to.title(site.dialect())).await?;
            let is_cleared = changes.iter().any(|earlier| {
                matches!(earlier, Change::Delete(_)) && earlier.title() == target.title()
            });
            if target.exists() && !target.is_redirect() && !is_cleared {
                return Err(Error::conflict(format!(
                    "{} has been created since the plan was made, so nothing is moved",
                    to.title
                )));
            }
        }
        changes.push(change(site, step, &page));
    }
    if changes.is_empty() {
        return Ok(Outcome::skip(APPLIED));
    }
    let mut outcome = Outcome::group(changes);
    for (name, base) in &group.relies_on {
        let page = site.page(&name.title(site.dialect())).await?;
        if page.revision_id() != *base {
            return Err(Error::conflict(format!(
                "it relies on {}, which has changed since the plan was made",
                name.title
            )));
        }
        outcome = outcome.relying_on(&page);
    }
    Ok(outcome)
}

async fn is_saved_and_not_reverted(site: &Site, step: &Step, page: &Page) -> Result<bool> {
    Ok(page.text() != step.texts().0 && text_as_saved(site, step, page).await?.is_some())
}

fn change(site: &Site, step: &Step, page: &Page) -> Change {
    match &step.action {
        Action::Edit { minor, notice, .. } => Edit {
            notice: notice.clone(),
            ..page
                .edit(step.texts().1)
                .summary(&step.summary)
                .minor(*minor)
        }
        .into(),
        Action::Move { to, redirect } => Move {
            leaves_redirect: *redirect,
            ..page.move_to(to.title(site.dialect()), &step.summary)
        }
        .into(),
        Action::Delete => page.delete(&step.summary).into(),
        Action::Restore => page.restore(&step.summary),
        Action::Language { to, .. } => page.set_language(to, &step.summary).into(),
        Action::Email { text } => page.email_owner(&step.summary, text).into(),
    }
}

/// `is_relied_on` if its group has other changes, for which what an edit added must still be there.
async fn is_applied(site: &Site, step: &Step, page: &Page, is_relied_on: bool) -> Result<bool> {
    Ok(match &step.action {
        Action::Edit { .. } if !page.exists() => false,
        Action::Edit { .. } => {
            let stands = |stored: String| {
                surplus(&stored, step.texts().0).is_disjoint(&surplus(&stored, page.text()))
            };
            page.text() == step.texts().1
                || text_as_saved(site, step, page)
                    .await?
                    .is_some_and(|stored| !is_relied_on || stands(stored))
        }
        Action::Move { to, .. } => has_revision(site, &to.title(site.dialect()), step.base).await?,
        Action::Delete => !page.exists(),
        Action::Restore => page.exists(),
        Action::Language { to, .. } => page.language() == to,
        Action::Email { .. } => false,
    })
}

/// What the wiki stored, if the account has made this very edit.
async fn text_as_saved(site: &Site, step: &Step, page: &Page) -> Result<Option<String>> {
    let Some(account) = site.account() else {
        return Ok(None);
    };
    let mut own = site
        .history(page.title(), Some(account.name()), EDITS_SEARCHED)
        .await?;
    own.retain(|edit| {
        Some(edit.id) > step.base
            && edit.has_summary(&step.summary)
            && (step.is_chained() || edit.parent == step.base)
    });
    let texts = site
        .revision_texts(
            page.title(),
            &own.iter().map(Revision::id).collect::<Vec<_>>(),
        )
        .await?;
    let (_, new) = step.texts();
    let may_differ = !step.is_chained() && site.scan(new).may_expand_when_saved();
    Ok(texts
        .into_values()
        .find(|stored| stored == new || may_differ))
}
