//! A site on which writes are tried out, and then kept or forgotten together.

use std::collections::HashMap;

use rwb_wikitext::Title;

use super::{Deleted, Page, Site};
use crate::backend::memory::Memory;
use crate::backend::simulation::{SimulatedPage, SimulatedRevision, TitleState};
use crate::backend::{HistoryQuery, WriteError};
use crate::error::Result;
use crate::facts::{FileKey, FileVersion, LoggedDeletion, Protection, Revision};

/// A site whose reads show the writes that have been simulated on it, which nothing else sees
/// until it is committed.
pub(crate) struct Draft {
    site: Site,
    purpose: Purpose,
}

/// Why writes are simulated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To see how they follow from each other, before the wiki gets them and judges them.
    Rehearsal,
    /// In the wiki's place, so that they must be judged as the wiki would judge them.
    StandIn,
}

impl Draft {
    /// A draft of `site` as it is, with all that a preview has changed on it.
    pub fn of(site: &Site, purpose: Purpose) -> Self {
        let site = Site {
            shared: site.shared.clone(),
            overlay: site.overlay.fork(),
        };
        Self { site, purpose }
    }

    /// A draft that changes `memory` itself, which is the back end of `site`, once it is committed.
    pub fn of_memory(site: &Site, memory: &Memory) -> Self {
        let site = Site {
            shared: site.shared.clone(),
            overlay: memory.pages.fork(),
        };
        Self {
            site,
            purpose: Purpose::StandIn,
        }
    }

    /// The draft, to read from.
    pub fn site(&self) -> &Site {
        &self.site
    }

    /// Whether no wiki will judge the writes afterwards.
    pub fn stands_in(&self) -> bool {
        self.purpose == Purpose::StandIn
    }

    /// Whether a write has changed `title` on this very draft.
    pub fn has_changed(&self, title: &Title) -> bool {
        self.site.overlay.has_own(title)
    }

    /// `page` as it is on the draft.
    pub fn current(&self, page: &Page) -> Result<Page> {
        Ok(match self.site.simulated_page(page.title())? {
            Some(data) => Page::made_up(&self.site, data),
            None => page.clone(),
        })
    }

    /// The state of `page`'s title, whatever has happened there since it was read.
    pub fn current_state(&self, page: &Page) -> Result<TitleState> {
        Ok(match self.site.overlay.get(page.title())? {
            Some(state) => TitleState::clone(&state),
            None => TitleState::of(&page.data),
        })
    }

    /// The state of `page`'s title, which is a conflict unless the page is as it was read.
    pub fn state(&self, page: &Page) -> Result<TitleState, WriteError> {
        let state = self.current_state(page)?;
        if state.revision_id() != page.revision_id() {
            return Err(WriteError::Conflict);
        }
        Ok(state)
    }

    pub fn put(&self, title: &Title, state: TitleState) -> Result<()> {
        self.site.overlay.put(title, state)
    }

    /// A revision that the account saves now.
    pub fn new_revision(&self, summary: &str) -> Revision {
        Revision {
            id: self.site.overlay.next_revision(),
            parent: None,
            timestamp: self.site.clock().now(),
            user: self.site.account().map(|account| account.name().to_owned()),
            summary: Some(summary.to_owned()),
            is_minor: None,
        }
    }

    /// The log entry of a deletion that the account makes now.
    pub fn new_deletion(&self, summary: &str) -> LoggedDeletion {
        LoggedDeletion {
            summary: Some(summary.to_owned()),
            user: self.site.account().map(|account| account.name().to_owned()),
            timestamp: self.site.clock().now(),
        }
    }

    /// A version of a file that the account uploads now.
    pub fn new_file_version(&self, sha1: &str, size: u64, comment: &str) -> FileVersion {
        let key = FileKey {
            sha1: sha1.to_owned(),
            timestamp: self.site.clock().now(),
        };
        FileVersion {
            key,
            size,
            uploader: Some(self.site.account_name().to_owned()),
            comment: Some(comment.to_owned()),
            ..FileVersion::default()
        }
    }

    /// Brings `chosen` back among the revisions of `title`, whose state is `state`.
    pub async fn restore(
        &self,
        title: &Title,
        mut state: TitleState,
        chosen: Deleted,
    ) -> Result<()> {
        let ids: Vec<u64> = chosen.revisions.iter().map(Revision::id).collect();
        let keys: Vec<FileKey> = chosen.files.iter().map(|file| file.key.clone()).collect();
        state.restored.extend(&ids);
        state.restored_files.extend(keys.iter().cloned());
        if state.page.is_none() {
            state.protection = Protection::default();
        }
        if state.page.is_none() && self.is_all_of(state.deleted.last(), &chosen).await? {
            state.page = state.deleted.pop();
            // The wiki keeps no record of a deleted page's language.
            let language = state.new_page().language;
            if let Some(page) = &mut state.page {
                page.language = language;
            }
            return self.put(title, state);
        }

        let mut page = state.page.take().unwrap_or_else(|| state.new_page());
        self.detach(&mut page).await?;
        let mut texts = HashMap::new();
        for deleted in &mut state.deleted {
            self.detach(deleted).await?;
            texts.extend(deleted.known_texts(&ids));
            deleted
                .revisions
                .retain(|held| !ids.contains(&held.revision.id));
            deleted.files.retain(|file| !keys.contains(&file.key));
        }
        let mut revisions = std::mem::take(&mut page.revisions);
        for revision in chosen.revisions {
            let text = texts.remove(&revision.id);
            revisions.push(SimulatedRevision { revision, text });
        }
        revisions.sort_by_key(|held| (held.revision.timestamp, held.revision.id));
        if let Some(SimulatedRevision {
            revision,
            text: text @ None,
        }) = revisions.last_mut()
        {
            *text = self.real_text(title, revision.id).await?;
        }
        page.set_history(revisions, self.site.dialect());
        page.files.extend(chosen.files);
        page.files.sort_by_key(FileVersion::timestamp);
        state.page = Some(page);
        self.put(title, state)
    }

    /// Makes the writes part of what the draft was made from.
    pub fn commit(self) -> Result<()> {
        self.site.overlay.commit()
    }

    /// Whether `chosen` is just the history and the files of `page`.
    async fn is_all_of(&self, page: Option<&SimulatedPage>, chosen: &Deleted) -> Result<bool> {
        let Some(page) = page else {
            return Ok(false);
        };
        let history = self.site.simulated_history(page, HistoryQuery::ALL).await?;
        let files = self.site.simulated_files(page).await?;
        Ok(history.len() == chosen.revisions.len()
            && history
                .iter()
                .all(|revision| chosen.revisions.contains(revision))
            && files.len() == chosen.files.len())
    }

    /// Has `page` hold its whole history itself, so that revisions can be added and taken out.
    async fn detach(&self, page: &mut SimulatedPage) -> Result<()> {
        if page.origin.is_none() {
            return Ok(());
        }
        let history = self.site.simulated_history(page, HistoryQuery::ALL).await?;
        let ids: Vec<u64> = history.iter().map(Revision::id).collect();
        let mut texts = page.known_texts(&ids);
        page.files = self.site.simulated_files(page).await?;
        page.files.reverse();
        let mut revisions = Vec::new();
        for revision in history.into_iter().rev() {
            let text = texts.remove(&revision.id);
            revisions.push(SimulatedRevision { revision, text });
        }
        page.set_history(revisions, self.site.dialect());
        Ok(())
    }

    /// The text of a revision that the real wiki has, deleted or not.
    async fn real_text(&self, title: &Title, id: u64) -> Result<Option<String>> {
        let backend = self.site.backend();
        match backend.deleted_text(title, id).await? {
            Some(text) => Ok(Some(text)),
            None => Ok(backend.revision_texts(title, &[id]).await?.remove(&id)),
        }
    }
}
