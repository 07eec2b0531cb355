//! Bringing deleted revisions back.

use std::collections::HashMap;
use std::ops::Not;

use async_trait::async_trait;
use chrono::{DateTime, SubsecRound, Utc};
use rwb_wikitext::{Namespace, Title};
use serde::{Deserialize, Serialize};

use super::deletion::removal;
use super::kind::{BotGuard, Sent, Simulated, Write};
use super::protection::return_to;
use super::{Description, Inverse, Kind, PastWrite, Step};
use crate::backend::api::Api;
use crate::backend::rpc::{Put, Rpc};
use crate::backend::{Channel, Receipt, TestedAction, WriteError};
use crate::error::{Error, Result};
use crate::facts::{FileKey, FileVersion, Revision, api_time};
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    restores: Option<Contents>,
}

/// Some of a page's revisions, and of the versions of its file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Contents {
    revisions: Vec<u64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    files: Vec<FileKey>,
}

/// What a deletion of which there is no record has certainly taken.
pub(super) struct Certain {
    pub contents: Contents,
    /// Whether that goes back to the page's creation.
    pub is_whole_history: bool,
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

impl Contents {
    /// All that the page at `title` has.
    pub async fn of_page(site: &Site, title: &Title) -> Result<Self> {
        let mut files = Vec::new();
        if title.namespace() == Namespace::FILE {
            files = site.file_history(title).await?;
        }
        Ok(Self::of(
            &site.history(title, None, usize::MAX).await?,
            &files,
        ))
    }

    /// What the newest deletion at `title` took, as far as that is certain. `newest` is the revision
    /// that the page had then, if that is known.
    ///
    /// A revision from before an earlier deletion may have been left deleted on purpose.
    pub async fn of_last_deletion(
        site: &Site,
        title: &Title,
        newest: Option<u64>,
    ) -> Result<Certain> {
        let Deleted {
            revisions,
            mut files,
        } = site.deleted(title).await?;
        let Some(earlier) = site.deletions(title).await?.get(1).map(|it| it.timestamp) else {
            let contents = Self::of(&revisions, &files);
            return Ok(Certain {
                contents,
                is_whole_history: true,
            });
        };
        files.retain(|file| file.timestamp() > earlier);
        let mut contents = Self::of(&[], &files);

        let by_id: HashMap<u64, &Revision> = revisions.iter().map(|it| (it.id, it)).collect();
        let mut next = newest.or(revisions.first().map(Revision::id));
        while let Some(revision) = next.and_then(|id| by_id.get(&id))
            && (revision.timestamp >= earlier || Some(revision.id) == newest)
            && !contents.has_revision(revision.id)
        {
            contents.revisions.push(revision.id);
            next = revision.parent;
        }
        Ok(Certain {
            contents,
            is_whole_history: next.is_none(),
        })
    }

    /// Those of them that are deleted at `title`. An edit that came between the last look at a
    /// page and its deletion belongs to them too.
    pub async fn still_deleted(&self, site: &Site, title: &Title) -> Result<Self> {
        let mut deleted = site.deleted(title).await?;
        let late = self.late_edit(site, title, &deleted.revisions).await?;
        deleted
            .revisions
            .retain(|revision| self.has_revision(revision.id) || Some(revision.id) == late);
        deleted.files.retain(|file| self.files.contains(&file.key));
        Ok(Self::of(&deleted.revisions, &deleted.files))
    }

    /// The revision among `deleted` that follows their newest, unless an earlier deletion may have
    /// taken it and an administrator left it out.
    async fn late_edit(
        &self,
        site: &Site,
        title: &Title,
        deleted: &[Revision],
    ) -> Result<Option<u64>> {
        let Some(&newest) = self.revisions.first() else {
            return Ok(None);
        };
        let Some(edit) = deleted.iter().find(|edit| edit.parent == Some(newest)) else {
            return Ok(None);
        };
        match site.deletions(title).await?.get(1) {
            Some(earlier) if earlier.timestamp >= edit.timestamp => Ok(None),
            _ => Ok(Some(edit.id)),
        }
    }

    pub fn has_revision(&self, id: u64) -> bool {
        self.revisions.contains(&id)
    }

    pub fn is_empty(&self) -> bool {
        self.revisions.is_empty() && self.files.is_empty()
    }

    /// Just the versions of the file.
    pub fn only_files(mut self) -> Self {
        self.revisions.clear();
        self
    }

    fn of(revisions: &[Revision], files: &[FileVersion]) -> Self {
        Self {
            revisions: revisions.iter().map(Revision::id).collect(),
            files: files.iter().map(|file| file.key.clone()).collect(),
        }
    }

    fn without(mut self, others: &Self) -> Self {
        self.revisions.retain(|&id| !others.has_revision(id));
        self.files.retain(|file| !others.files.contains(file));
        self
    }

    /// The part of `deleted` that is among them.
    fn pick(&self, deleted: &Deleted) -> Deleted {
        let mut picked = deleted.clone();
        picked
            .revisions
            .retain(|revision| self.has_revision(revision.id));
        picked.files.retain(|file| self.files.contains(&file.key));
        picked
    }
}

impl RestoreAction {
    /// Works out what it is to bring back of all that is `deleted`.
    async fn choose(&mut self, site: &Site, title: &Title, deleted: &Deleted) -> Result<Deleted> {
        let contents = match self.restores.take() {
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
            return Ok(Inverse::default());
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
            return Ok(Inverse::default());
        }
        if past.step.basis.existed() {
            return taking_out(still_there, past).await;
        }
        Ok(removal(past, page))
    }
}

/// What takes `added` out of a page's history. The wiki deletes only whole pages, so that is done,
/// and the rest is brought back.
pub(super) async fn taking_out(mut added: Contents, past: &PastWrite<'_>) -> Result<Inverse> {
    let (page, title) = (past.page, past.title());
    if past.site().lacks_right("delete") || past.site().lacks_right("undelete") {
        let reason =
            format!("what the run added to {title} is left for an administrator to delete");
        return Ok(Inverse::impossible(reason));
    }
    let deleted = past.site().deleted(title).await?;
    added
        .revisions
        .extend(deleted.revisions.iter().map(Revision::id));
    added
        .files
        .extend(deleted.files.into_iter().map(|file| file.key));
    let mut restoration = page.restore(past.summary);
    restoration.action.except = added;

    let mut inverse = Inverse::of(page.delete(past.summary).even_with_members());
    inverse.changes.push(restoration.into());
    if !page.own_protection().is_none() {
        inverse.extend(return_to(&page.own_protection(), page, past.summary));
    }
    Ok(inverse)
}

/// The API names a revision by its second. So another revision of that second would come back
/// too, which is harmless only if it is the account's own.
fn check_seconds(write: &Write<'_>, chosen: &Deleted, deleted: &Deleted) -> Result<(), WriteError> {
    let by_second: HashMap<DateTime<Utc>, u64> = chosen
        .revisions
        .iter()
        .map(|it| (it.timestamp, it.id))
        .collect();
    for other in &deleted.revisions {
        let is_own = other.is_simulated() || other.is_by(write.site().account_name());
        if let Some(wanted) = by_second.get(&other.timestamp)
            && !is_own
            && !chosen.revisions.contains(other)
        {
            let reason = format!(
                "Revision {wanted} cannot come back without revision {} of the same second, which is to stay deleted.",
                other.id
            );
            return Err(write.refusal("samesecond", reason).into());
        }
    }
    Ok(())
}
