//! Saving a group of changes in order, and taking it back if it cannot be finished.

use std::collections::HashMap;

use futures::TryStreamExt;
use rwb_wikitext::{Namespace, Title};
use tracing::info;

use super::gate::Verdict;
use super::throttle::Throttle;
use crate::site::{Saved, WriteError};
use crate::{Change, Deletion, Edit, Error, Listing, Refusal, Result, Site};

/// A write that the wiki confirmed.
pub(super) struct Receipt {
    pub change: Change,
    /// For an edit.
    pub saved: Option<Saved>,
}

impl Receipt {
    fn was_merged(&self) -> bool {
        self.saved.is_some_and(|saved| saved.parent != self.change.page().revision_id())
    }
}

pub(super) struct Writer {
    site: Site,
    throttle: Throttle,
    /// This run's newest revision of each page that it edited, since pages are read ahead of the writes.
    written: HashMap<Title, u64>,
    /// Writes of groups that failed, which still stand.
    pub stranded: usize,
}

impl Writer {
    pub fn new(site: Site, throttle: Throttle) -> Self {
        Self { site, throttle, written: HashMap::new(), stranded: 0 }
    }

    /// Whether this run has edited the page since it was read.
    pub fn has_overtaken(&self, change: &Change) -> bool {
        self.written.get(change.title()).copied() > change.page().revision_id()
    }

    pub async fn save(&mut self, changes: &[Change]) -> Result<Verdict> {
        let mut receipts = Vec::new();
        for (done, change) in changes.iter().enumerate() {
            self.throttle.take_turn().await;
            let ending = match self.write(change).await {
                Ok(None) => continue,
                Ok(Some(receipt)) => {
                    let was_merged = receipt.was_merged();
                    receipts.push(receipt);
                    match was_merged {
                        true if done + 1 == changes.len() => return Ok(Verdict::Merged(receipts)),
                        true => Ok(Verdict::Conflict),
                        false => continue,
                    }
                }
                Err(WriteError::Conflict) => Ok(Verdict::Conflict),
                Err(WriteError::Refused(refusal)) => Ok(Verdict::Refused(refusal)),
                Err(WriteError::Failed(error)) => Err(error),
                // If it did happen, taking the earlier writes back would lose what it moved.
                Err(WriteError::Unknown(error)) => {
                    self.stranded += receipts.len();
                    return Err(error.at(format!("{} may or may not have been saved", change.title())));
                }
            };
            let taken_back = self.take_back(receipts, changes).await;
            return ending.and_then(|verdict| taken_back.map(|()| verdict));
        }
        Ok(Verdict::Saved(receipts.len()))
    }

    /// `None` if the page already had the text.
    async fn write(&mut self, change: &Change) -> Result<Option<Receipt>, WriteError> {
        let (backend, title) = (self.site.backend(), change.title());
        let saved = match change {
            Change::Edit(edit) => {
                let Some(saved) = backend.edit(edit).await? else { return Ok(None) };
                info!("Saved {title}");
                Some(saved)
            }
            Change::Move(change) => {
                backend.move_page(change, true).await?;
                info!("Moved {title} to {}", change.to);
                None
            }
            Change::Delete(deletion) => {
                self.delete(deletion).await?;
                info!("Deleted {title}");
                None
            }
        };
        self.note(title, saved);
        Ok(Some(Receipt { change: change.clone(), saved }))
    }

    /// The wiki checks neither the revision nor a category's members, so both are looked at just before.
    async fn delete(&self, Deletion { page, reason }: &Deletion) -> Result<(), WriteError> {
        let title = page.title();
        if self.site.page(title).await?.revision_id() != page.revision_id() {
            return Err(WriteError::Conflict);
        }
        if title.namespace() == Namespace::CATEGORY
            && let Some(member) = self
                .site
                .list(Listing::new("categorymembers", "cm").with("title", title).expecting(Some(1)))
                .try_next()
                .await?
        {
            return Err(WriteError::Refused(Refusal::new(
                title,
                "notempty",
                format!("It still holds {}.", member.title()),
            )));
        }
        self.site.backend().delete(title, reason).await
    }

    /// Newest first, and no further than the first that cannot go, so that what stands is the start of `group`.
    pub async fn take_back(&mut self, mut receipts: Vec<Receipt>, group: &[Change]) -> Result<()> {
        while let Some(receipt) = receipts.pop() {
            let title = receipt.change.title();
            self.throttle.take_turn().await;
            let result = match self.holds_the_only_copy(&receipt.change, group).await {
                Ok(true) => Ok(false),
                Ok(false) => self.revert(&receipt).await.map(|()| true),
                Err(error) => Err(error.into()),
            };
            if matches!(result, Ok(true)) {
                info!("Took back the change to {title}");
                continue;
            }
            self.stranded += receipts.len() + 1;
            let error = match result {
                Ok(_) => {
                    info!(
                        "Keeping the edit to {title}, since someone has changed or removed its text where it came from"
                    );
                    break;
                }
                Err(WriteError::Conflict) => Error::page("someone has edited it since"),
                Err(WriteError::Refused(refusal)) => Error::page(refusal.to_string()),
                Err(WriteError::Failed(error) | WriteError::Unknown(error)) => error,
            };
            return Err(error.at(format!("cannot take back the change to {title}")));
        }
        Ok(())
    }

    /// Whether `change` gained lines from another page of the group, which has lost them since to someone else.
    /// They may have seen the copy and be relying on it.
    async fn holds_the_only_copy(&self, change: &Change, group: &[Change]) -> Result<bool> {
        let Some(edit) = change.as_edit() else { return Ok(false) };
        let gained = surplus(&edit.text, edit.page.text());
        let is_source = |other: &&Edit| {
            other.page.title() != change.title()
                && surplus(other.page.text(), &other.text).keys().any(|line| gained.contains_key(line))
        };
        for source in group.iter().filter_map(Change::as_edit).filter(is_source) {
            let current = self.site.page(source.page.title()).await?;
            if surplus(source.page.text(), current.text()).keys().any(|line| gained.contains_key(line)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A page that an edit created is deleted, or blanked by an account that may not delete.
    async fn revert(&mut self, Receipt { change, saved }: &Receipt) -> Result<(), WriteError> {
        let (backend, title, reason) = (self.site.backend(), change.title(), self.site.summary("take-back", &[]));
        let reverted = match (change, saved) {
            (Change::Edit(_), Some(Saved { revision, parent: Some(_) })) => {
                backend.undo(title, *revision, &reason).await?
            }
            (Change::Edit(_), _) => {
                let current = self.site.page(title).await?;
                if current.revision_id() != saved.map(|saved| saved.revision) {
                    return Err(WriteError::Conflict);
                } else if self.site.account().is_some_and(|account| account.has_right("delete")) {
                    backend.delete(title, &reason).await.map(|()| None)?
                } else {
                    backend.edit(&current.edit("").summary(reason)).await?
                }
            }
            (Change::Move(change), _) => backend
                .move_page(&self.site.page(&change.to).await?.move_to(title.clone(), reason), false)
                .await
                .map(|()| None)?,
            (Change::Delete(_), _) => backend.undelete(title, &reason).await.map(|()| None)?,
        };
        self.note(title, reverted);
        Ok(())
    }

    fn note(&mut self, title: &Title, saved: Option<Saved>) {
        match saved {
            Some(saved) => self.written.insert(title.clone(), saved.revision),
            None => self.written.remove(title),
        };
    }
}

/// The lines that stand more often in `text` than in `other`, with how much more often.
fn surplus<'a>(text: &'a str, other: &str) -> HashMap<&'a str, isize> {
    let mut counts = HashMap::new();
    for line in text.lines().map(str::trim_ascii_end).filter(|line| !line.is_empty()) {
        *counts.entry(line).or_default() += 1;
    }
    for line in other.lines() {
        if let Some(count) = counts.get_mut(line.trim_ascii_end()) {
            *count -= 1;
        }
    }
    counts.retain(|_, count| *count > 0);
    counts
}
