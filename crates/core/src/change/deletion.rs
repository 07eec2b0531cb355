//! Deleting a page.

use std::ops::Not;

use async_trait::async_trait;
use futures::TryStreamExt;
use rwb_wikitext::Namespace;
use serde::{Deserialize, Serialize};

use super::contents::Contents;
use super::kind::{BotGuard, Sent, Simulated, Write};
use super::protection::return_to;
use super::purge::refresh_links;
use super::{Change, Description, Inverse, Kind, PastWrite, Step};
use crate::backend::api::Api;
use crate::backend::rpc::{Put, Rpc};
use crate::backend::{Receipt, TestedAction, WriteError};
use crate::error::{Error, Result};
use crate::facts::{LogFilter, Protection, Protocol};
use crate::site::{Draft, Page, Site};

/// So many members of a category are refreshed before it is taken to have any.
const REFRESHED_MEMBERS: usize = 25;

/// The deletion of a page, from [`Page::delete`]. A category is deleted only if it is empty at that
/// moment, unless it is told otherwise.
#[derive(Clone, Debug)]
#[must_use = "a deletion does nothing until `treat_page` returns it"]
pub struct Deletion {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: DeleteAction,
}

/// What a [`Deletion`] does.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct DeleteAction {
    #[serde(default, skip_serializing_if = "Not::not")]
    even_with_members: bool,
    /// What it takes. The wiki's log cannot tell that afterwards.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    takes: Option<Contents>,
    /// The page's protection, which ends with it.
    #[serde(default, skip_serializing_if = "Protection::is_none")]
    protection: Protection,
    /// The page's language, which ends with it too, unless that is the wiki's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    language: Option<String>,
}

impl Page {
    /// A change that deletes this page, and its file if it has one.
    pub fn delete(&self, reason: impl Into<String>) -> Deletion {
        Deletion {
            page: self.clone(),
            summary: reason.into(),
            action: DeleteAction::default(),
        }
    }
}

impl Deletion {
    /// Deletes a category's page although the category has members.
    pub fn even_with_members(mut self) -> Self {
        self.action.even_with_members = true;
        self
    }
}

impl DeleteAction {
    /// The deletion that would take all of `page` now.
    pub(super) async fn of_all(page: &Page) -> Result<Self> {
        let mut action = Self {
            takes: Some(Contents::of_page(page.site(), page.title()).await?),
            ..Self::default()
        };
        action.note_settings(page);
        Ok(action)
    }

    pub(super) fn note_settings(&mut self, page: &Page) {
        self.protection = page.own_protection();
        let is_usual = page.language().is_empty() || page.language() == page.site().language();
        self.language = (!is_usual).then(|| page.language().to_owned());
    }

    /// What gives `page`, once it is back, the protection and the language that it had.
    pub(super) fn restoring_settings(&self, page: &Page, summary: &str) -> Inverse {
        let mut inverse = Inverse::default();
        match &self.language {
            Some(language) if !page.site().lacks_right("pagelang") => {
                inverse
                    .changes
                    .push(page.set_language(language, summary).into());
            }
            // A missing page shows the language in which it would come back.
            Some(language) if page.language() != language => inverse.leftovers.push(format!(
                "the language of {} was {language}, and the account lacks the right pagelang",
                page.title()
            )),
            _ => {}
        }
        if !self.protection.is_none() {
            inverse.extend(return_to(&self.protection, page, summary));
        }
        inverse
    }

    /// The members keep a category if another page takes the place of this one.
    fn must_be_empty(&self, write: &Write<'_>) -> bool {
        write.title().namespace() == Namespace::CATEGORY
            && !self.even_with_members
            && !write.makes_room
    }

    /// What it took and is still deleted.
    async fn still_deleted(&self, past: &PastWrite<'_>, inverse: &mut Inverse) -> Result<Contents> {
        let title = past.title();
        if let Some(taken) = &self.takes {
            return taken.still_deleted(past).await;
        }
        inverse.notes.push(format!(
            "The record of this run does not say which revisions the deletion of {title} took, or \
             how it was protected, so only the revisions that are certain come back"
        ));
        let certain = Contents::of_last_deletion(past.site(), title, past.step.basis.base).await?;
        if !certain.is_whole_history {
            inverse.leftovers.push(format!(
                "older revisions of {title} stay deleted, for an administrator to judge"
            ));
        }
        Ok(certain.contents)
    }

    /// What is left to do when the page is back.
    async fn rest_of_inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        let (page, title) = (past.page, past.title());
        if !past.is_same_page().await? {
            return Err(Error::conflict(format!("someone has created {title} anew")));
        }
        let mut inverse = Inverse::default();
        let Some(taken) = &self.takes else {
            return Ok(inverse);
        };
        let rest = taken.still_deleted(past).await?;
        let mut settings = self.restoring_settings(page, past.summary);
        // A protection that the page has now is someone's later choice.
        settings.changes.retain(|change| match change {
            Change::Protect(_) => page.own_protection().is_none(),
            other => !other.kind().changes_nothing(page),
        });
        // What someone else chose to leave out stays out.
        if (rest.is_empty() && settings.changes.is_empty()) || !was_restored_by_us(past).await? {
            return Ok(inverse);
        }
        inverse
            .changes
            .push(page.restore_just(rest, past.summary).into());
        inverse.extend(settings);
        Ok(inverse)
    }
}

#[async_trait(?Send)]
impl Kind for DeleteAction {
    fn changes_nothing(&self, page: &Page) -> bool {
        !page.exists()
    }

    fn bot_guard<'a>(&'a self, _: &'a Page) -> Option<BotGuard<'a>> {
        None
    }

    fn rights(&self, _: &Page) -> Vec<&'static str> {
        vec!["delete"]
    }

    fn tested_actions(&self, page: &Page) -> Vec<TestedAction> {
        vec![
            (page.title().clone(), "edit"),
            (page.title().clone(), "delete"),
        ]
    }

    async fn simulate(&mut self, write: &Write<'_>, draft: &Draft) -> Simulated {
        let mut state = draft.state(write.page)?;
        if draft.stands_in() && self.must_be_empty(write) {
            check_empty(write, draft.site()).await?;
        }
        state.delete(draft.new_deletion(write.summary));
        draft.put(write.title(), state)?;
        Ok(Some(Receipt::default()))
    }

    fn describe(&self, step: &Step) -> Description {
        Description::new("Delete", "Deleted", step.name())
    }

    async fn prepare(&mut self, write: &Write<'_>) -> Result<(), WriteError> {
        let (site, title) = (write.site(), write.title());
        if self.must_be_empty(write) && check_empty(write, site).await.is_err() {
            // The list lags behind a change to a template.
            refresh_links(site, &site.some_members(title, REFRESHED_MEMBERS).await?).await?;
            check_empty(write, site).await?;
        }
        if site.dialect().is_mediawiki() {
            self.takes = Some(Contents::of_page(site, title).await?);
        }
        self.note_settings(&write.reread().await?);
        Ok(())
    }

    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        let title = write.title();
        let request = write
            .request("delete")
            .with("title", title)
            .with("reason", write.summary);
        let reply = api.write(title, request).await?;
        if reply["delete"]["scheduled"] == true {
            tracing::warn!("{title} has a long history, so the wiki will delete it later");
        }
        Ok(Some(Api::confirmed(&reply, "delete")?))
    }

    async fn send_over_rpc(&mut self, write: &Write<'_>, rpc: &Rpc) -> Sent {
        let put = Put {
            page: &write.page.data,
            text: "",
            summary: write.summary,
            is_minor: false,
        };
        rpc.put(&put).await?;
        Ok(Some(Receipt::default()))
    }

    async fn landed(&self, step: &Step, site: &Site, _: &str) -> Result<Option<Receipt>> {
        let page = site.page(&step.basis.title(site)).await?;
        Ok((!page.exists()).then(Receipt::default))
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        let (page, title) = (past.page, past.title());
        if page.exists() {
            return self.rest_of_inverse(past).await;
        }
        if !past.site().dialect().is_mediawiki() {
            return Ok(Inverse::of(page.restore(past.summary)));
        }
        if past.site().lacks_right("undelete") {
            return Err(Error::page(format!(
                "{title} stays deleted, since the account lacks the right undelete"
            )));
        }
        if let Some(last) = past.site().deletions(title).await?.first()
            && !past.is_us(last.user.as_deref())
        {
            return Err(Error::conflict(format!(
                "someone else has deleted {title} again since"
            )));
        }

        let mut inverse = Inverse::default();
        let contents = self.still_deleted(past, &mut inverse).await?;
        if contents.is_empty() {
            return Err(Error::conflict(format!(
                "what was deleted at {title} is no longer there"
            )));
        }
        inverse
            .changes
            .push(page.restore_just(contents, past.summary).into());
        inverse.extend(self.restoring_settings(page, past.summary));
        Ok(inverse)
    }
}

async fn check_empty(write: &Write<'_>, site: &Site) -> Result<(), WriteError> {
    match site.some_members(write.title(), 1).await?.first() {
        Some(member) => Err(write
            .refusal("notempty", format!("It still holds {member}."))
            .into()),
        None => Ok(()),
    }
}

/// Whether the page's return was the start of an undo that was cut short.
async fn was_restored_by_us(past: &PastWrite<'_>) -> Result<bool> {
    // Nobody else restores pages on a wiki in memory.
    if past.site().facts().protocol == Protocol::Memory {
        return Ok(true);
    }
    let restorations = LogFilter::default()
        .kind("delete/restore")
        .title(past.title());
    let newest = past.site().log(&restorations).try_next().await?;
    Ok(newest.is_some_and(|entry| past.is_us(entry.user())))
}
