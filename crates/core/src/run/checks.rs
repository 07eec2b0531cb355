//! What is checked for a whole group before its first write.

use std::time::Duration;

use rwb_wikitext::as_stored;
use rwb_wikitext::{Namespace, Title};

use super::exclusion::Exclusion;
use crate::{Change, Edit, Refusal, Result, Site};

/// A page read longer ago is looked at again before it is written or a person is asked about it.
const TRUSTED_FOR: Duration = Duration::from_mins(1);

pub(super) enum Obstacle {
    Excluded(Refusal),
    Refused(Refusal),
}

pub(super) struct Checks {
    site: Site,
    script: String,
    exclusion: Option<Exclusion>,
}

impl Checks {
    pub fn new(site: Site, script: &str) -> Self {
        Self {
            site,
            script: script.to_owned(),
            exclusion: None,
        }
    }

    pub async fn first_obstacle(&mut self, changes: &[Change]) -> Result<Option<Obstacle>> {
        for change in changes {
            if let Some(reason) = self.exclusion(change).await? {
                return Ok(Some(Obstacle::Excluded(Refusal::new(
                    change.title(),
                    "nobots",
                    reason,
                ))));
            }
        }
        let edits: Vec<&Edit> = changes.iter().filter_map(Change::as_edit).collect();
        if let Some(refusal) = changes.iter().find_map(|change| self.refusal(change)) {
            return Ok(Some(Obstacle::Refused(refusal)));
        }
        // Such text does harm wherever in the group it ends up. A bot's own signature or `subst:` is meant to expand.
        if let Some(source) = self
            .first_to_expand(&edits, |edit| edit.page.text())
            .await?
            && self
                .first_to_expand(&edits, |edit| &edit.text)
                .await?
                .is_some()
        {
            let reason = "It holds tildes, a subst: or a pipe trick that any save would expand; save it once by hand.";
            return Ok(Some(Obstacle::Refused(Refusal::new(
                source,
                "wouldexpand",
                reason,
            ))));
        }
        Ok(None)
    }

    pub async fn exclusion(&mut self, change: &Change) -> Result<Option<String>> {
        if !self.site.dialect().is_mediawiki() {
            return Ok(None);
        }
        let exclusion = match &self.exclusion {
            Some(exclusion) => exclusion,
            None => self
                .exclusion
                .insert(Exclusion::load(&self.site, &self.script).await?),
        };
        Ok(exclusion.reason(
            &self.site,
            change.page(),
            change.as_edit().and_then(|edit| edit.notice.as_deref()),
        ))
    }

    /// Whether someone has changed one of the pages that were read long ago.
    pub async fn is_stale(&self, changes: &[Change]) -> Result<bool> {
        let old = changes
            .iter()
            .map(Change::page)
            .filter(|page| self.site.clock().since(page.data.received_at) > TRUSTED_FOR);
        let current = self
            .site
            .pages(
                old.clone()
                    .map(|page| page.title().clone())
                    .collect::<Vec<_>>(),
            )
            .await?;
        Ok(old
            .zip(&current)
            .any(|(old, current)| old.revision_id() != current.revision_id()))
    }

    fn refusal(&self, change: &Change) -> Option<Refusal> {
        let (page, most) = (change.page(), self.site.largest_page());
        let refuse = |code: &str, reason: String| Some(Refusal::new(page.title(), code, reason));
        let right = match change {
            Change::Edit(_) => "edit",
            Change::Move(_) if page.title().namespace() == Namespace::CATEGORY => {
                "move-categorypages"
            }
            Change::Move(_) => "move",
            Change::Delete(_) => "delete",
            Change::Restore(_) => "undelete",
            Change::Language(_) => "pagelang",
            Change::Email(_) => "sendemail",
        };
        let is_foreign = !self.site.dialect().is_mediawiki();
        match change.as_edit() {
            Some(_) if !page.is_wikitext() => refuse(
                "contentmodel",
                format!(
                    "It holds {}, and rwb edits only wikitext.",
                    page.media_type()
                ),
            ),
            // PHP takes "0" for empty.
            Some(edit) if is_foreign && (edit.text.trim().is_empty() || edit.text == "0") => {
                refuse(
                    "emptypage",
                    "The wiki would take the new text for none, and that deletes a page."
                        .to_owned(),
                )
            }
            Some(edit)
                if is_foreign && edit.text.contains(|c| c < ' ' && !matches!(c, '\t' | '\n')) =>
            {
                refuse(
                    "badcharacter",
                    "The text holds a control character, which XML cannot carry.".to_owned(),
                )
            }
            Some(edit) if edit.text.len() > most => refuse(
                "contenttoobig",
                format!(
                    "The new text has {} bytes, and the wiki takes {most}.",
                    edit.text.len()
                ),
            ),
            None if self
                .site
                .account()
                .is_some_and(|account| !account.has_right(right)) =>
            {
                refuse(
                    "permissiondenied",
                    format!("The account lacks the right {right}."),
                )
            }
            _ => page.data.denial.clone(),
        }
    }

    /// The first page under whose title saving `text_of` its edit would store something else.
    async fn first_to_expand<'e>(
        &self,
        edits: &[&'e Edit],
        text_of: fn(&Edit) -> &str,
    ) -> Result<Option<&'e Title>> {
        for edit in edits
            .iter()
            .filter(|edit| self.site.scan(text_of(edit)).may_expand_when_saved())
        {
            let stored = self
                .site
                .expand_for_saving(edit.page.title(), text_of(edit))
                .await?;
            if stored.is_some_and(|stored| stored != as_stored(text_of(edit))) {
                return Ok(Some(edit.page.title()));
            }
        }
        Ok(None)
    }
}
