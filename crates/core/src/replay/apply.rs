//! Saving a plan.

use std::collections::HashSet;

use futures::future::join_all;

use super::{has_revision, own_edit};
use crate::stored::{Action, Name, PlannedGroup, Step, Wiki};
use crate::{Account, Change, Edit, Error, Move, Outcome, Page, Plan, Result, Runner, Site};

/// So many groups' pages are read together.
const READ_TOGETHER: usize = 100;

impl Runner {
    /// Saves exactly the changes of `plans`. What is there already is skipped, and a group whose pages have changed
    /// fails whole. A plan for another wiki is refused before any write.
    pub async fn apply(&mut self, plans: &[Plan]) -> Result<()> {
        let site = self.site().clone();
        if let Some(plan) = plans.iter().find(|plan| !plan.header.wiki.is(&Wiki::of(&site))) {
            let Wiki { name, url } = &plan.header.wiki;
            return Err(Error::usage(format!(
                "{} is a plan for {name} at {url}, and this is {}",
                plan.path.display(),
                Wiki::of(&site).url
            )));
        }
        let mut moved = HashSet::new();
        for plan in plans {
            self.replay_for(&plan.header.script)?;
            let mut groups = plan.groups()?.peekable();
            while groups.peek().is_some() {
                let chunk: Vec<PlannedGroup> = groups.by_ref().take(READ_TOGETHER).collect::<Result<_>>()?;
                // What a move or a deletion finds depends on the groups before it, so those are not read ahead.
                let is_plain =
                    |group: &PlannedGroup| group.changes.iter().all(|step| matches!(step.action, Action::Edit { .. }));
                let ahead =
                    join_all(chunk.iter().map(async |group| {
                        if is_plain(group) { Some(pending(&site, group, &moved).await) } else { None }
                    }))
                    .await;
                for (group, outcome) in chunk.iter().zip(ahead) {
                    self.settle_record(group.page.title(site.dialect()), outcome, async || {
                        pending(&site, group, &moved).await
                    })
                    .await?;
                    moved.extend(
                        group
                            .changes
                            .iter()
                            .filter(|step| matches!(step.action, Action::Move { .. }))
                            .map(|step| step.page.clone()),
                    );
                }
            }
        }
        Ok(())
    }
}

/// The changes of `group` that are still to be made. `moved` are the pages that the plan moved before it.
async fn pending(site: &Site, group: &PlannedGroup, moved: &HashSet<Name>) -> Result<Outcome> {
    let pages =
        site.pages(group.changes.iter().map(|step| step.page.title(site.dialect())).collect::<Vec<_>>()).await?;
    let mut changes = Vec::new();
    for (step, page) in group.changes.iter().zip(pages) {
        // The plan could not know the revision of the redirect that its move would leave.
        let is_as_read = if moved.contains(&step.page) && matches!(step.action, Action::Delete) {
            page.revision().is_some_and(|left| {
                left.parent.is_none() && Some(left.id) != step.base && left.user() == site.account().map(Account::name)
            })
        } else {
            page.revision_id() == step.base
        };
        if is_as_read && let Action::Move { to, .. } = &step.action {
            let target = site.page(&to.title(site.dialect())).await?;
            if target.exists() && !target.is_redirect() {
                return Err(Error::conflict(format!(
                    "{} has been created since the plan was made, so nothing is moved",
                    to.title
                )));
            }
        }
        if is_as_read {
            changes.push(change(site, step, &page));
        } else if !is_applied(site, step, &page).await? {
            return Err(Error::conflict(format!(
                "{} has changed since the plan was made, so nothing is saved",
                page.title()
            )));
        }
    }
    Ok(if changes.is_empty() { Outcome::skip("it is applied already") } else { Outcome::group(changes) })
}

fn change(site: &Site, step: &Step, page: &Page) -> Change {
    match &step.action {
        Action::Edit { minor, notice, .. } => {
            Edit { notice: notice.clone(), ..page.edit(step.texts().1).summary(&step.summary).minor(*minor) }.into()
        }
        Action::Move { to, redirect } => {
            Move { leaves_redirect: *redirect, ..page.move_to(to.title(site.dialect()), &step.summary) }.into()
        }
        Action::Delete => page.delete(&step.summary).into(),
        Action::Restore => page.restore(&step.summary),
    }
}

async fn is_applied(site: &Site, step: &Step, page: &Page) -> Result<bool> {
    Ok(match &step.action {
        Action::Edit { .. } => {
            page.exists() && (page.text() == step.texts().1 || own_edit(site, step, None).await?.is_some())
        }
        Action::Move { to, .. } => has_revision(site, &to.title(site.dialect()), step.base).await?,
        Action::Delete => !page.exists(),
        Action::Restore => page.exists(),
    })
}
