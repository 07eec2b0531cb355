//! Which revisions and file versions a deletion takes, or a restoration brings back.

use std::collections::HashMap;

use chrono::SubsecRound;
use rwb_wikitext::{Namespace, Title};
use serde::{Deserialize, Serialize};

use super::PastWrite;
use crate::error::Result;
use crate::facts::{FileKey, FileVersion, Revision};
use crate::site::{Deleted, Site};

/// Some of a page's revisions, and of the versions of its file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Contents {
    pub revisions: Vec<u64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<FileKey>,
}

/// What a deletion of which there is no record has certainly taken.
pub(super) struct Certain {
    pub contents: Contents,
    /// Whether that goes back to the page's creation.
    pub is_whole_history: bool,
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

    /// Those of them, which the deletion `past` took, that are still deleted.
    pub async fn still_deleted(&self, past: &PastWrite<'_>) -> Result<Self> {
        let mut deleted = past.site().deleted(past.title()).await?;
        let late = self.late_edit(past, &deleted.revisions).await?;
        deleted
            .revisions
            .retain(|revision| self.has_revision(revision.id) || Some(revision.id) == late);
        deleted.files.retain(|file| self.files.contains(&file.key));
        Ok(Self::of(&deleted.revisions, &deleted.files))
    }

    /// Someone's edit that came between the last look at the page and its deletion, and so belongs
    /// to them too. One that an earlier deletion took may have been left out on purpose.
    async fn late_edit(&self, past: &PastWrite<'_>, deleted: &[Revision]) -> Result<Option<u64>> {
        let started = past.started.trunc_subsecs(0);
        let found = deleted.iter().find(|edit| {
            let follows = edit.parent.is_some() && edit.parent == self.revisions.first().copied();
            follows && edit.timestamp >= started && !past.is_ours(edit)
        });
        let Some(edit) = found else {
            return Ok(None);
        };
        let deletions = past.site().deletions(past.title()).await?;
        let first = deletions
            .iter()
            .rfind(|deletion| deletion.timestamp >= started);
        let is_late = first.is_some_and(|first| {
            past.is_us(first.user.as_deref()) && edit.timestamp <= first.timestamp
        });
        Ok(is_late.then_some(edit.id))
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

    pub fn of(revisions: &[Revision], files: &[FileVersion]) -> Self {
        Self {
            revisions: revisions.iter().map(Revision::id).collect(),
            files: files.iter().map(|file| file.key.clone()).collect(),
        }
    }

    pub fn without(mut self, others: &Self) -> Self {
        self.revisions.retain(|&id| !others.has_revision(id));
        self.files.retain(|file| !others.files.contains(file));
        self
    }

    /// The part of `deleted` that is among them.
    pub fn pick(&self, deleted: &Deleted) -> Deleted {
        let mut picked = deleted.clone();
        picked
            .revisions
            .retain(|revision| self.has_revision(revision.id));
        picked.files.retain(|file| self.files.contains(&file.key));
        picked
    }
}
