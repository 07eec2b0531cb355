//! Making an earlier version of a file the current one again.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};

use super::kind::{BotGuard, Sent, Simulated, Write};
use super::seconds::wait_past;
use super::upload::check_may_replace;
use super::{Description, Inverse, Kind, PastWrite, PlannedWrite, Step};
use crate::backend::api::Api;
use crate::backend::{Receipt, TestedAction, WriteError};
use crate::error::{Error, Result};
use crate::facts::{FileKey, FileVersion, Request};
use crate::site::{Draft, Page, Site};

/// The return of an earlier version of a file, from [`Page::revert_file`]. The page's text stays as
/// it is.
#[derive(Clone, Debug)]
#[must_use = "a revert does nothing until `treat_page` returns it"]
pub struct FileRevert {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: RevertAction,
}

/// What a [`FileRevert`] does.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RevertAction {
    /// The version that was current.
    from: FileKey,
    to: FileKey,
}

impl Page {
    /// A change that makes `version`, from [`Site::file_history`], the current one of this page's
    /// file.
    pub fn revert_file(&self, version: &FileVersion, comment: impl Into<String>) -> FileRevert {
        self.revert_file_to(&version.key, &comment.into())
    }

    pub(super) fn revert_file_to(&self, version: &FileKey, comment: &str) -> FileRevert {
        let action = RevertAction {
            from: FileKey::default(),
            to: version.clone(),
        };
        FileRevert {
            page: self.clone(),
            summary: comment.to_owned(),
            action,
        }
    }
}

impl RevertAction {
    /// The version in `history` to go back to. Any with the same bytes will do.
    fn find<'a>(
        &self,
        write: &Write<'_>,
        history: &'a [FileVersion],
    ) -> Result<&'a FileVersion, WriteError> {
        let found = history
            .iter()
            .find(|version| version.sha1() == self.to.sha1);
        found.ok_or_else(|| {
            let reason = "The file no longer has that version.";
            write.refusal("filerevert-badversion", reason).into()
        })
    }

    async fn is_current(key: &FileKey, page: &Page) -> Result<bool> {
        let current = page.site().current_file(page.title()).await?;
        Ok(current.is_some_and(|file| file.sha1() == key.sha1))
    }
}

#[async_trait(?Send)]
impl Kind for RevertAction {
    fn changes_nothing(&self, _: &Page) -> bool {
        false
    }

    fn bot_guard<'a>(&'a self, _: &'a Page) -> Option<BotGuard<'a>> {
        None
    }

    fn rights(&self, _: &Page) -> Vec<&'static str> {
        vec!["upload"]
    }

    fn tested_actions(&self, page: &Page) -> Vec<TestedAction> {
        vec![
            (page.title().clone(), "edit"),
            (page.title().clone(), "upload"),
        ]
    }

    async fn simulate(&mut self, write: &Write<'_>, draft: &Draft) -> Simulated {
        let history = draft.site().file_history(write.title()).await?;
        let wanted = self.find(write, &history)?;
        let current = history.first().unwrap_or(wanted);
        if current.sha1() == wanted.sha1() {
            return Ok(None);
        }
        check_may_replace(write, current)?;
        self.from = current.key.clone();

        let mut state = draft.current_state(write.page)?;
        let page = state.page.as_mut().ok_or(WriteError::Conflict)?;
        page.add_null_revision(draft.new_revision(write.summary));
        page.files
            .push(draft.new_file_version(wanted.sha1(), wanted.size(), write.summary));
        draft.put(write.title(), state)?;
        Ok(Some(Receipt::default()))
    }

    fn describe(&self, step: &Step) -> Description {
        let mut description = Description::new("Revert", "Reverted", step.name());
        let time = self.to.timestamp.format("%F %R UTC");
        description.notes.push(format!(
            "The version of {time} becomes the current one again."
        ));
        description
    }

    async fn prepare(&mut self, write: &Write<'_>) -> Result<(), WriteError> {
        match write.site().current_file(write.title()).await? {
            Some(current) if current.sha1() == self.from.sha1 => {
                wait_past(write.site(), current.timestamp()).await;
                self.from = current.key;
                Ok(())
            }
            _ => Err(WriteError::Conflict),
        }
    }

    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        // A version has a name of its own only once it has been replaced.
        let history = write.site().file_history(write.title()).await?;
        let name = self
            .find(write, &history)?
            .archived_as
            .as_ref()
            .ok_or(WriteError::Conflict)?;
        let request = Request::new("filerevert")
            .with("filename", write.title().text())
            .with("archivename", name)
            .with("comment", write.summary);
        let reply = api.write(write.title(), request).await?;
        let answer = &reply["filerevert"];
        if answer["result"] != "Success" {
            return Err(
                Api::failure(write.title(), answer, "The wiki did not revert the file").into(),
            );
        }
        Ok(Some(Receipt::default()))
    }

    async fn landed(&self, step: &Step, site: &Site, _: &str) -> Result<Option<Receipt>> {
        let page = site.page(&step.basis.title(site)).await?;
        Ok(Self::is_current(&self.to, &page)
            .await?
            .then(Receipt::default))
    }

    async fn is_as_planned(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        Self::is_current(&self.from, planned.page).await
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        if Self::is_current(&self.to, past.page).await? {
            return Ok(Inverse::of(
                past.page.revert_file_to(&self.from, past.summary),
            ));
        }
        if Self::is_current(&self.from, past.page).await? {
            return Ok(Inverse::default());
        }
        Err(Error::conflict(format!(
            "{} has been replaced, moved or deleted since",
            past.title()
        )))
    }
}
