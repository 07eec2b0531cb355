//! A page's past.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use rwb_wikitext::{Namespace, Title};

use super::Site;
use crate::backend::simulation::SimulatedPage;
use crate::backend::{HistoryQuery, Rendered};
use crate::error::Result;
use crate::facts::{FileVersion, LoggedDeletion, Revision};

/// How far back a page's history is searched for a write.
const REVISIONS_SEARCHED: usize = 500;

/// Deleted revisions of a title, newest first, and deleted versions of its file.
#[derive(Clone)]
pub(crate) struct Deleted {
    pub revisions: Vec<Revision>,
    pub files: Vec<FileVersion>,
}

impl Site {
    /// The `most` newest revisions of a page, by anyone or by one user, newest first.
    pub async fn history(
        &self,
        title: &Title,
        user: Option<&str>,
        most: usize,
    ) -> Result<Vec<Revision>> {
        let query = HistoryQuery {
            user,
            ..HistoryQuery::newest(most)
        };
        self.revisions(title, query).await
    }

    /// The revision that a page had at `time`. An export knows only the newest.
    pub async fn revision_at(
        &self,
        title: &Title,
        time: DateTime<Utc>,
    ) -> Result<Option<Revision>> {
        let query = HistoryQuery {
            until: Some(time),
            ..HistoryQuery::newest(1)
        };
        Ok(self.revisions(title, query).await?.pop())
    }

    /// The texts of revisions of a page, by their numbers. Hidden and deleted ones are left out.
    pub async fn revision_texts(&self, title: &Title, ids: &[u64]) -> Result<HashMap<u64, String>> {
        let Some(state) = self.overlay.get(title)? else {
            return self.backend().revision_texts(title, ids).await;
        };
        let mut texts = state
            .page
            .as_ref()
            .map(|page| page.known_texts(ids))
            .unwrap_or_default();
        let mut others = Vec::new();
        for &id in ids {
            if texts.contains_key(&id) {
                continue;
            }
            if state.restored.contains(&id)
                && let Some(text) = self.backend().deleted_text(title, id).await?
            {
                texts.insert(id, text);
            } else {
                others.push(id);
            }
        }
        texts.extend(self.backend().revision_texts(title, &others).await?);
        Ok(texts)
    }

    /// The revision that created a page. An export often lacks it.
    pub async fn first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        let Some(state) = self.overlay.get(title)? else {
            return self.backend().first_revision(title).await;
        };
        let Some(page) = &state.page else {
            return Ok(None);
        };
        match page.real_title(self.dialect()) {
            Some(real) => self.backend().first_revision(&real).await,
            None => Ok(page.revisions.first().map(|first| first.revision.clone())),
        }
    }

    /// The HTML of one revision of a page.
    pub async fn revision_html(&self, title: &Title, id: u64) -> Result<String> {
        self.backend().html(title, Rendered::Revision(id)).await
    }

    /// Whether the wiki remembers deleting a page with this title. An export does not.
    pub async fn was_deleted(&self, title: &Title) -> Result<bool> {
        if self
            .overlay
            .get(title)?
            .is_some_and(|state| !state.deletions.is_empty())
        {
            return Ok(true);
        }
        self.backend().was_deleted(title).await
    }

    /// All the deleted revisions of a title, newest first. It needs the right `deletedhistory`.
    pub async fn deleted_revisions(&self, title: &Title) -> Result<Vec<Revision>> {
        let mut revisions = self.backend().deleted_revisions(title).await?;
        let Some(state) = self.overlay.get(title)? else {
            return Ok(revisions);
        };
        revisions.retain(|revision| !state.restored.contains(&revision.id));
        for page in &state.deleted {
            revisions.extend(self.simulated_history(page, HistoryQuery::ALL).await?);
        }
        revisions.sort_by_key(|revision| std::cmp::Reverse((revision.timestamp, revision.id)));
        revisions.dedup_by_key(|revision| revision.id);
        Ok(revisions)
    }

    /// All that is deleted at `title`.
    pub(crate) async fn deleted(&self, title: &Title) -> Result<Deleted> {
        let mut files = Vec::new();
        if title.namespace() == Namespace::FILE {
            files = self.deleted_files(title).await?;
        }
        let revisions = self.deleted_revisions(title).await?;
        Ok(Deleted { revisions, files })
    }

    /// The deletions of pages with this title, newest first.
    pub(crate) async fn deletions(&self, title: &Title) -> Result<Vec<LoggedDeletion>> {
        let mut deletions = Vec::new();
        if let Some(state) = self.overlay.get(title)? {
            deletions.extend(state.deletions.iter().rev().cloned());
        }
        deletions.extend(self.backend().deletions(title).await?);
        Ok(deletions)
    }

    /// As much of a page's history as is searched for a write, newest first.
    pub(crate) async fn recent_history(&self, title: &Title) -> Result<Vec<Revision>> {
        self.history(title, None, REVISIONS_SEARCHED).await
    }

    /// Whether the page at `title` is the one that has the revision `id`, wherever that was made.
    pub(crate) async fn has_revision(&self, title: &Title, id: u64) -> Result<bool> {
        let history = self.recent_history(title).await?;
        Ok(history.iter().any(|revision| revision.id == id))
    }

    /// Whether the account has made every revision of the page after `base`, or all if there is
    /// none.
    pub(crate) async fn is_only_ours_since(
        &self,
        title: &Title,
        base: Option<u64>,
    ) -> Result<bool> {
        for revision in self.recent_history(title).await? {
            if Some(revision.id) == base {
                return Ok(true);
            }
            if !revision.is_simulated() && !revision.is_by(self.account_name()) {
                return Ok(false);
            }
        }
        Ok(base.is_none())
    }

    /// The history of a page that simulated writes have touched, newest first.
    pub(crate) async fn simulated_history(
        &self,
        page: &SimulatedPage,
        query: HistoryQuery<'_>,
    ) -> Result<Vec<Revision>> {
        let simulated = page.revisions.iter().rev().map(|it| it.revision.clone());
        let mut history: Vec<Revision> =
            simulated.filter(|revision| query.takes(revision)).collect();
        if history.len() < query.most
            && let Some(real) = page.real_title(self.dialect())
        {
            history.extend(self.backend().history(&real, query).await?);
        }
        history.truncate(query.most);
        Ok(history)
    }

    async fn revisions(&self, title: &Title, query: HistoryQuery<'_>) -> Result<Vec<Revision>> {
        let Some(state) = self.overlay.get(title)? else {
            return self.backend().history(title, query).await;
        };
        match &state.page {
            Some(page) => self.simulated_history(page, query).await,
            None => Ok(Vec::new()),
        }
    }
}
