//! Bringing deleted revisions back.

use std::ops::Not;

use async_trait::async_trait;
use chrono::{DateTime, SubsecRound, Utc};
use rwb_wikitext::Title;
use serde::{Deserialize, Serialize};

use super::contents::Contents;
use super::kind::{BotGuard, Sent, Simulated, Write};
use super::removal::{Earlier, removal, rest_of_removal, taking_out};
use super::seconds::check_seconds;
use super::{Description, Inverse, Kind, PastWrite, Step};
use crate::backend::api::Api;
use crate::backend::rpc::{Put, Rpc};
use crate::backend::{Channel, Receipt, TestedAction, WriteError};
use crate::error::{Error, Result};
use crate::facts::{Revision, api_time};
use crate::site::{Deleted, Draft, Page, Site};

/// The return of deleted revisions, from [`Page::restore`].
#[derive(Clone, Debug)]
#[must_use = "a restoration does nothing until `treat_page` returns it"]
pub struct Restoration {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: RestoreAction,
}

/// What a [`Restoration`] does. Without `all` and `restores`, it brings back what the last deletion
/// certainly took.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RestoreAction {
    /// Whether it takes all that is deleted when its turn comes.
    #[serde(default, skip_serializing_if = "Not::not")]
    all: bool,
    /// What stays deleted even so.
    #[serde(default, skip_serializing_if = "Contents::is_empty")]
    except: Contents,
    /// Whether every version of the file does.
    #[serde(default, skip_serializing_if = "Not::not")]
    except_files: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    restores: Option<Contents>,
    /// What the page had, if there was one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    earlier: Option<Earlier>,
}

impl Page {
    /// A change that brings back every deleted revision of this title and of its file, also those
    /// that an administrator once left deleted. [`Site::deleted_revisions`] lists them.
    pub fn restore(&self, reason: impl Into<String>) -> Restoration {
        Restoration {
            page: self.clone(),
            summary: reason.into(),
            action: RestoreAction {
                all: true,
                ..RestoreAction::default()
            },
        }
    }

    pub(super) fn restore_just(&self, contents: Contents, reason: &str) -> Restoration {
        let mut restoration = self.restore(reason);
        restoration.action.all = false;
        restoration.action.restores = Some(contents);
        restoration
    }

    pub(super) fn restore_all_but(
        &self,
        contents: Contents,
        every_file: bool,
        reason: &str,
    ) -> Restoration {
        let mut restoration = self.restore(reason);
        restoration.action.except = contents;
        restoration.action.except_files = every_file;
        restoration
    }
}

impl Restoration {
    /// Brings back only the revisions with these numbers, and no version of a file.
    pub fn only_revisions(self, ids: impl IntoIterator<Item = u64>) -> Self {
        let contents = Contents {
            revisions: ids.into_iter().collect(),
            files: Vec::new(),
        };
        self.page.restore_just(contents, &self.summary)
    }
}

impl RestoreAction {
    /// Works out what it is to bring back of all that is `deleted`.
    async fn choose(&mut self, site: &Site, title: &Title, deleted: &Deleted) -> Result<Deleted> {
        let contents = match self.restores.take() {
            _ if self.all && self.except_files => {
                Contents::of(&deleted.revisions, &[]).without(&self.except)
            }
            _ if self.all => Contents::of(&deleted.revisions, &deleted.files).without(&self.except),
            Some(contents) => contents,
            None => {
                Contents::of_last_deletion(site, title, None)
                    .await?
                    .contents
            }
        };
        let chosen = contents.pick(deleted);
        // A simulated revision will have another number on the wiki.
        self.all &= chosen.revisions.iter().any(Revision::is_simulated);
        self.restores = Some(contents);
        Ok(chosen)
    }

    fn has_revision(&self, id: u64) -> bool {
        self.restores
            .as_ref()
            .is_some_and(|contents| contents.has_revision(id))
    }
}

#[async_trait(?Send)]
impl Kind for RestoreAction {
    fn changes_nothing(&self, page: &Page) -> bool {
        match &self.restores {
            Some(contents) => contents.is_empty(),
            None => page.exists() && !(self.all && page.site().dialect().is_mediawiki()),
        }
    }

    fn bot_guard<'a>(&'a self, _: &'a Page) -> Option<BotGuard<'a>> {
        None
    }

    fn rights(&self, _: &Page) -> Vec<&'static str> {
        vec!["undelete"]
    }

    fn tested_actions(&self, page: &Page) -> Vec<TestedAction> {
        vec![
            (page.title().clone(), "edit"),
            (page.title().clone(), "undelete"),
        ]
    }

    async fn simulate(&mut self, write: &Write<'_>, draft: &Draft) -> Simulated {
        let title = write.title();
        let mut state = draft.state(write.page)?;
        if let Channel::Rpc(rpc) = write.site().backend().channel() {
            let text = match state.deleted.pop() {
                Some(page) => page.text().to_owned(),
                None => rpc.text_before_deletion(title).await?,
            };
            state.save(
                draft.new_revision(write.summary),
                text,
                write.site().dialect(),
            );
            draft.put(title, state)?;
            return Ok(Some(Receipt::default()));
        }

        let deleted = draft.site().deleted(title).await?;
        let chosen = self.choose(draft.site(), title, &deleted).await?;
        if chosen.revisions.is_empty() && chosen.files.is_empty() {
            return Ok(None);
        }
        check_seconds(write, &chosen, &deleted)?;
        draft.restore(title, state, chosen).await?;
        Ok(Some(Receipt::default()))
    }

    fn describe(&self, step: &Step) -> Description {
        let mut description = Description::new("Restore", "Restored", step.name());
        if let Some(Contents { revisions, files }) = &self.restores {
            description
                .notes
                .push(format!("Revisions that come back: {}.", revisions.len()));
            if !files.is_empty() {
                description.notes.push(format!(
                    "Versions of the file that come back: {}.",
                    files.len()
                ));
            }
        }
        description
    }

    async fn prepare(&mut self, write: &Write<'_>) -> Result<(), WriteError> {
        let (site, title) = (write.site(), write.title());
        let current = site.page(title).await?.revision_id();
        // A long history takes several requests, and an earlier attempt may have made some.
        let is_begun = current.is_some_and(|id| self.has_revision(id));
        if current != write.page.revision_id() && !is_begun {
            return Err(WriteError::Conflict);
        }
        if !is_begun {
            self.earlier = Earlier::of(write.page).await?;
        }
        if self.all && site.dialect().is_mediawiki() {
            self.choose(site, title, &site.deleted(title).await?)
                .await?;
        }
        Ok(())
    }

    /// The newest revisions go first, so that the page never shows an older text.
    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        let (site, title) = (write.site(), write.title());
        let deleted = site.deleted(title).await?;
        let chosen = self.choose(site, title, &deleted).await?;
        if chosen.revisions.is_empty() && chosen.files.is_empty() {
            return Err(WriteError::Conflict.into());
        }
        check_seconds(write, &chosen, &deleted)?;

        let mut times: Vec<String> = chosen
            .revisions
            .iter()
            .map(|it| api_time(it.timestamp))
            .collect();
        times.dedup();
        let file_ids: Vec<&String> = chosen
            .files
            .iter()
            .filter_map(|it| it.archived_as.as_ref())
            .collect();
        let mut times = times.chunks(site.facts().batch_size());
        let mut file_ids = file_ids.chunks(site.facts().batch_size());
        let mut has_begun = false;
        while times.len() > 0 || file_ids.len() > 0 {
            let mut request = write
                .request("undelete")
                .with("title", title)
                .with("reason", write.summary);
            if let Some(times) = times.next() {
                request = request.list("timestamps", times);
            }
            if let Some(ids) = file_ids.next() {
                request = request.list("fileids", ids);
            }
            // The wiki gives that code also when it has restored a file's versions and no revision.
            if let Err(error) = api.try_write(request, None).await?
                && error.code != "undelete-no-results"
            {
                let rejection = Api::rejection(title, &error);
                return Err(if has_begun {
                    WriteError::Unknown(rejection.into())
                } else {
                    rejection
                }
                .into());
            }
            has_begun = true;
        }

        let deleted = site.deleted(title).await.map_err(WriteError::Unknown)?;
        let left = self.choose(site, title, &deleted).await?;
        if !left.revisions.is_empty() || !left.files.is_empty() {
            return Err(
                WriteError::Unknown(Error::page("the wiki has left a part of it deleted")).into(),
            );
        }
        Ok(Some(Receipt::default()))
    }

    /// The last text is saved again. The earlier versions never left the page's log.
    async fn send_over_rpc(&mut self, write: &Write<'_>, rpc: &Rpc) -> Sent {
        let put = Put {
            page: &write.page.data,
            text: &rpc.text_before_deletion(write.title()).await?,
            summary: write.summary,
            is_minor: false,
        };
        rpc.put(&put).await?;
        Ok(Some(Receipt::default()))
    }

    /// That the page exists proves little, since someone may have created it.
    async fn landed(&self, step: &Step, site: &Site, _: &str) -> Result<Option<Receipt>> {
        let title = step.basis.title(site);
        let mut is_back = site.page(&title).await?.exists();
        if is_back && let Some(contents) = &self.restores {
            let left = contents.pick(&site.deleted(&title).await?);
            is_back = left.revisions.is_empty() && left.files.is_empty();
        }
        Ok(is_back.then(Receipt::default))
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        let (page, title) = (past.page, past.title());
        if !page.exists() {
            return rest_of_removal(past, self.earlier.as_ref()).await;
        }
        let started: DateTime<Utc> = past.started.trunc_subsecs(0);
        for revision in past.site().recent_history(title).await? {
            let was_there =
                self.has_revision(revision.id) || Some(revision.id) <= past.step.basis.base;
            if !was_there && revision.timestamp >= started && !past.is_ours(&revision) {
                return Err(Error::conflict(format!(
                    "{title} was restored by the run, but has been edited since"
                )));
            }
        }
        let Some(restored) = &self.restores else {
            return Ok(removal(past, page));
        };
        let current = Contents::of_page(past.site(), title).await?;
        let gone = restored.clone().without(&current);
        let still_there = restored.clone().without(&gone);
        if still_there.is_empty() {
            return rest_of_removal(past, self.earlier.as_ref()).await;
        }
        if past.step.basis.existed() {
            return taking_out(still_there, past).await;
        }
        Ok(removal(past, page))
    }
}
