//! The changes that take a group of writes back.

use std::collections::HashSet;

use chrono::{DateTime, SubsecRound, Utc};

use super::{REVISIONS_SEARCHED, has_revision, own_edit};
use crate::site::Saved;
use crate::stored::{Action, Fate, Written};
use crate::surplus::surplus;
use crate::{Change, Error, Move, Outcome, Page, Result, Site};

pub(super) struct Inverse<'a> {
    pub site: &'a Site,
    /// Who made the writes.
    pub account: &'a str,
    /// When they began.
    pub started: DateTime<Utc>,
    pub summary: &'a str,
    /// Lines that later edits removed and that could not be put back. An edit that added one may hold its only copy.
    pub unrestored: &'a HashSet<String>,
}

/// An edit with the texts around it.
struct PastEdit {
    saved: Saved,
    before: String,
    after: String,
}

impl Inverse<'_> {
    /// In reverse order, so that moved text is back where it came from before its copy goes.
    pub async fn of(&self, writes: &[Written]) -> Result<Outcome> {
        let (mut changes, mut elsewhere) = (Vec::new(), self.unrestored.clone());
        for write in writes.iter().rev() {
            let page = self
                .site
                .page(&write.step.page.title(self.site.dialect()))
                .await?;
            let change = match (&write.step.action, write.fate) {
                (Action::Edit { .. }, _) => {
                    let Some(edit) = self.past_edit(write, &page).await? else {
                        // A later run may have finished the group, relying on the writes that this one made.
                        let base = self.text(write, write.step.base).await?.unwrap_or_default();
                        elsewhere
                            .extend(surplus(&base, page.text()).into_iter().map(str::to_owned));
                        continue;
                    };
                    self.of_edit(&edit, &page, &elsewhere).await?
                }
                (_, Fate::NotSaved) | (Action::Email { .. }, _) => None,
                (Action::Language { from, to }, _)
                    if [from, to].iter().any(|code| page.language() == *code) =>
                {
                    Some(page.set_language(from, self.summary).into())
                }
                (Action::Language { .. }, _) => {
                    return Err(Error::conflict(format!(
                        "someone has set the language of {} since",
                        page.title()
                    )));
                }
                (Action::Move { to, .. }, _) => {
                    let back = self
                        .of_move(
                            write,
                            &page,
                            self.site.page(&to.title(self.site.dialect())).await?,
                        )
                        .await?;
                    // The wiki moves a page over a redirect, but not over the text that some wikis leave for one.
                    let is_in_the_way = back.is_some() && page.exists() && !page.is_redirect();
                    changes.extend(is_in_the_way.then(|| page.delete(self.summary).into()));
                    back
                }
                (Action::Delete, _) if !page.exists() => Some(page.restore(self.summary)),
                (Action::Delete, _)
                    if write.step.base.is_none()
                        || has_revision(self.site, page.title(), write.step.base).await? =>
                {
                    None
                }
                (Action::Delete, _) => {
                    return Err(Error::conflict(format!(
                        "someone has created {} anew",
                        page.title()
                    )));
                }
                (Action::Restore, _) => Some(self.of_restoration(&page).await?),
            };
            changes.extend(change);
        }
        let outcome = Outcome::group(changes);
        Ok(if outcome.changes().is_empty() {
            Outcome::skip("there is nothing left to undo")
        } else {
            outcome
        })
    }

    pub async fn removed_lines(&self, writes: &[Written]) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        for write in writes {
            if let Fate::Saved(Some(Saved { revision, parent })) = write.fate
                && let Some((before, after)) = self
                    .text(write, parent)
                    .await?
                    .zip(self.text(write, Some(revision)).await?)
            {
                lines.extend(surplus(&before, &after).into_iter().map(str::to_owned));
            }
        }
        Ok(lines)
    }

    /// `None` if the edit was never saved, or went with the page that it created.
    async fn past_edit(&self, write: &Written, page: &Page) -> Result<Option<PastEdit>> {
        let saved = match write.fate {
            Fate::Saved(saved) => saved,
            Fate::Unknown => self.find_unanswered(write, page).await?,
            Fate::NotSaved => None,
        };
        let saved = match saved {
            Some(saved) if !self.site.dialect().is_mediawiki() => {
                Some(self.as_logged_over_rpc(saved, write, page).await?)
            }
            saved => saved,
        };
        let Some(saved) = saved.filter(|saved| page.exists() || saved.parent.is_some()) else {
            return Ok(None);
        };
        let mut texts = self
            .site
            .revision_texts(
                page.title(),
                &[&[saved.revision], saved.parent.as_slice()].concat(),
            )
            .await?;
        let before = saved
            .parent
            .map_or(Some(String::new()), |parent| texts.remove(&parent));
        let (before, after) = before.zip(texts.remove(&saved.revision)).ok_or_else(|| {
            Error::page(format!("the edit to {} is deleted or hidden", page.title()))
        })?;
        Ok(Some(PastEdit {
            saved,
            before,
            after,
        }))
    }

    /// Such a wiki merges nothing, and a save in the same second takes over the version's number.
    async fn as_logged_over_rpc(
        &self,
        saved: Saved,
        write: &Written,
        page: &Page,
    ) -> Result<Saved> {
        let history = self
            .site
            .history(page.title(), None, REVISIONS_SEARCHED)
            .await?;
        if history
            .iter()
            .any(|edit| edit.id == saved.revision && edit.user() != Some(self.account))
        {
            return Err(Error::conflict(format!(
                "someone saved {} in the same second as the run",
                page.title()
            )));
        }
        Ok(Saved {
            parent: write.step.base,
            ..saved
        })
    }

    /// The edit of a run that was killed before the wiki's answer. The account may have edited the page again since.
    async fn find_unanswered(&self, write: &Written, page: &Page) -> Result<Option<Saved>> {
        let history = self
            .site
            .history(page.title(), Some(self.account), REVISIONS_SEARCHED)
            .await?;
        let direct = history
            .iter()
            .find(|edit| edit.parent == write.step.base && edit.has_summary(&write.step.summary));
        match direct {
            Some(edit) => Ok(Some(Saved {
                revision: edit.id,
                parent: edit.parent,
            })),
            None => own_edit(self.site, &write.step, Some(self.account)).await,
        }
    }

    async fn of_edit(
        &self,
        PastEdit {
            saved,
            before,
            after,
        }: &PastEdit,
        page: &Page,
        elsewhere: &HashSet<String>,
    ) -> Result<Option<Change>> {
        let title = page.title();
        if page.text() == before && saved.parent.is_some() {
            return Ok(None);
        } else if surplus(after, before)
            .into_iter()
            .any(|line| elsewhere.contains(line))
        {
            return Err(Error::conflict(format!(
                "{title} holds text that was moved there and is not back where it came from"
            )));
        } else if page.revision_id() != Some(saved.revision)
            && !has_revision(self.site, title, Some(saved.revision)).await?
        {
            return Err(Error::conflict(format!(
                "{title} has been moved or deleted since"
            )));
        } else if saved.parent.is_none() {
            let is_ours = self
                .site
                .history(title, None, REVISIONS_SEARCHED)
                .await?
                .iter()
                .all(|edit| edit.user() == Some(self.account));
            let deletion =
                (is_ours && page.text() == after).then(|| page.delete(self.summary).into());
            return deletion.map(Some).ok_or_else(|| {
                Error::conflict(format!(
                    "{title} was created by the run, but has been edited since"
                ))
            });
        }
        let [after, current, before] = [after, page.text(), before].map(|text| format!("{text}\n"));
        let merged = diffy::merge(&after, &current, &before).map_err(|_| {
            Error::conflict(format!("a later edit to {title} touches the same lines"))
        })?;
        Ok(Some(
            page.edit(merged.strip_suffix('\n').unwrap_or(&merged))
                .summary(self.summary)
                .into(),
        ))
    }

    async fn of_restoration(&self, page: &Page) -> Result<Change> {
        let history = self
            .site
            .history(page.title(), None, REVISIONS_SEARCHED)
            .await?;
        if history.iter().any(|edit| {
            edit.timestamp >= self.started.trunc_subsecs(0) && edit.user() != Some(self.account)
        }) {
            return Err(Error::conflict(format!(
                "{} was restored by the run, but has been edited since",
                page.title()
            )));
        }
        Ok(page.delete(self.summary).into())
    }

    async fn of_move(&self, write: &Written, old: &Page, new: Page) -> Result<Option<Change>> {
        let (from, to, base) = (old.title(), new.title(), write.step.base);
        let is_back = if base.is_some() {
            has_revision(self.site, from, base).await?
        } else {
            !new.exists() || new.is_redirect()
        };
        // A move leaves one revision behind: a redirect, or the text that some wikis use for one.
        let is_free = old
            .revision()
            .is_none_or(|left| left.parent.is_none() && left.user() == Some(self.account));
        if is_back {
            Ok(None)
        } else if !is_free || (base.is_some() && !has_revision(self.site, to, base).await?) {
            Err(Error::conflict(format!(
                "{to} cannot go back to {from}, since one of them has been replaced"
            )))
        } else {
            let member = self.site.some_members(to, 1).await?.pop();
            if let Some(member) = &member {
                tracing::warn!("{to} stays as a redirect, since it still holds {member}");
            }
            Ok(Some(
                Move {
                    leaves_redirect: member.is_some(),
                    ..new.move_to(from.clone(), self.summary)
                }
                .into(),
            ))
        }
    }

    async fn text(&self, write: &Written, revision: Option<u64>) -> Result<Option<String>> {
        let title = write.step.page.title(self.site.dialect());
        Ok(self
            .site
            .revision_texts(&title, revision.as_slice())
            .await?
            .into_values()
            .next())
    }
}
