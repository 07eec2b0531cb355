//! Saving a group of changes in order, and taking it back if it cannot be finished.

use std::collections::HashMap;
use std::pin::pin;

use futures::future::select;
use rwb_wikitext::Title;
use tracing::info;

use super::brakes::Brakes;
use super::gate::Verdict;
use super::throttle::Throttle;
use crate::site::{Saved, WriteError};
use crate::stored::{Journal, JournalEntry};
use crate::surplus::surplus;
use crate::{Change, Deletion, Edit, Error, Move, Page, Refusal, Result, Site};

const REFRESHED_MEMBERS: usize = 25;

/// A write that the wiki confirmed.
pub(super) struct Receipt {
    /// Its place in the group.
    index: usize,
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
    pub journal: Journal,
    pub brakes: Brakes,
    /// This run's newest revision of each page that it edited, since pages are read ahead of the writes.
    written: HashMap<Title, u64>,
    /// Writes of groups that failed, which still stand.
    pub stranded: usize,
}

impl Writer {
    pub fn new(site: Site, throttle: Throttle, journal: Journal, brakes: Brakes) -> Self {
        Self { site, throttle, journal, brakes, written: HashMap::new(), stranded: 0 }
    }

    /// Whether this run has edited the page since it was read.
    pub fn has_overtaken(&self, change: &Change) -> bool {
        self.written.get(change.title()).copied() > change.page().revision_id()
    }

    /// `page` is the one that the bot was treating.
    pub async fn save(&mut self, page: &Title, changes: &[Change], relied_on: &[Page]) -> Result<Verdict> {
        self.wait_for_turn().await;
        self.brakes.check_signs().await?;
        let current = self.site.pages(relied_on.iter().map(|page| page.title().clone()).collect::<Vec<_>>()).await?;
        if relied_on.iter().zip(current).any(|(then, now)| then.revision_id() != now.revision_id()) {
            return Ok(Verdict::Conflict);
        }
        self.journal.begin_group(page.into(), changes)?;
        self.brakes.interrupt.set_writing(true);
        let mut receipts = Vec::new();
        for (done, change) in changes.iter().enumerate() {
            if done > 0 {
                self.wait_for_turn().await;
            }
            let ending = match self.write_journalled(done, change).await {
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

    /// A run that is told to stop finishes its group without the throttle, so as to be done before it is killed.
    async fn wait_for_turn(&mut self) {
        select(pin!(self.brakes.interrupt.requested()), pin!(self.throttle.take_turn())).await;
    }

    async fn write_journalled(&mut self, index: usize, change: &Change) -> Result<Option<Receipt>, WriteError> {
        self.journal.record(&JournalEntry::Sending(index))?;
        let result = self.write(index, change).await;
        let entry = match &result {
            Ok(Some(Receipt { saved, .. })) => {
                self.brakes.count(1);
                JournalEntry::Saved {
                    change: index,
                    revision: saved.map(|saved| saved.revision),
                    parent: saved.and_then(|saved| saved.parent),
                }
            }
            Err(WriteError::Unknown(_)) => return result,
            _ => JournalEntry::NotSaved(index),
        };
        // The intent is enough for an undo, and the next intent will meet the same error.
        self.journal.record(&entry).ok();
        result
    }

    /// `None` if the page already had the text.
    async fn write(&mut self, index: usize, change: &Change) -> Result<Option<Receipt>, WriteError> {
        let (backend, title) = (self.site.backend(), change.title());
        let saved = match change {
            Change::Edit(edit) => {
                let Some(saved) = backend.edit(edit).await? else { return Ok(None) };
                info!("Saved {title}");
                Some(saved)
            }
            Change::Move(change) => {
                backend.move_page(change).await?;
                info!("Moved {title} to {}", change.to);
                None
            }
            Change::Delete(deletion) => {
                self.delete(deletion).await?;
                info!("Deleted {title}");
                None
            }
            Change::Restore(restoration) => {
                backend.undelete(title, &restoration.reason).await?;
                info!("Restored {title}");
                None
            }
            Change::Language(change) => {
                backend.set_language(change).await?;
                info!("Set the language of {title} to {}", change.to);
                return Ok(Some(Receipt { index, change: change.clone().into(), saved: None }));
            }
            Change::Email(email) => {
                backend.send_email(email).await?;
                info!("Sent an email to {}", title.text());
                return Ok(Some(Receipt { index, change: change.clone(), saved: None }));
            }
        };
        self.note(title, saved);
        Ok(Some(Receipt { index, change: change.clone(), saved }))
    }

    /// The wiki checks neither the revision nor a category's members, so both are looked at just before.
    async fn delete(&self, Deletion { page, reason }: &Deletion) -> Result<(), WriteError> {
        let title = page.title();
        if self.site.page(title).await?.revision_id() != page.revision_id() {
            return Err(WriteError::Conflict);
        }
        let members = |most| self.site.some_members(title, most);
        if !members(1).await?.is_empty() {
            // The list lags behind a change to a template.
            self.site.backend().refresh_links(&members(REFRESHED_MEMBERS).await?).await?;
            if let Some(member) = members(1).await?.first() {
                return Err(WriteError::Refused(Refusal::new(title, "notempty", format!("It still holds {member}."))));
            }
        }
        self.site.backend().delete(page, reason).await
    }

    /// Newest first, and no further than the first that cannot go, so that what stands is the start of `group`.
    pub async fn take_back(&mut self, mut receipts: Vec<Receipt>, group: &[Change]) -> Result<()> {
        while let Some(receipt) = receipts.pop() {
            let title = receipt.change.title();
            self.wait_for_turn().await;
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
                && surplus(other.page.text(), &other.text).iter().any(|line| gained.contains(line))
        };
        for source in group.iter().filter_map(Change::as_edit).filter(is_source) {
            let current = self.site.page(source.page.title()).await?;
            if surplus(source.page.text(), current.text()).iter().any(|line| gained.contains(line)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A page that an edit created is deleted, or blanked by an account that may not delete.
    async fn revert(&mut self, Receipt { index, change, saved }: &Receipt) -> Result<(), WriteError> {
        self.journal.record(&JournalEntry::TakingBack(*index))?;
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
                    backend.delete(&current, &reason).await.map(|()| None)?
                } else {
                    backend.edit(&current.edit("").summary(reason)).await?
                }
            }
            (Change::Move(change), _) => {
                let back =
                    Move { leaves_redirect: false, ..self.site.page(&change.to).await?.move_to(title.clone(), reason) };
                backend.move_page(&back).await.map(|()| None)?
            }
            (Change::Language(change), _) => {
                let back = self.site.page(title).await?.set_language(change.page.language(), reason);
                backend.set_language(&back).await.map(|()| None)?
            }
            (Change::Email(_), _) => return Err(Error::page("an email cannot be taken back").into()),
            (Change::Restore(_), _) => backend.delete(&self.site.page(title).await?, &reason).await.map(|()| None)?,
            (Change::Delete(_), _) => backend.undelete(title, &reason).await.map(|()| None)?,
        };
        self.note(title, reverted);
        self.journal.record(&JournalEntry::TakenBack(*index)).ok();
        Ok(())
    }

    fn note(&mut self, title: &Title, saved: Option<Saved>) {
        match saved {
            Some(saved) => self.written.insert(title.clone(), saved.revision),
            None => self.written.remove(title),
        };
    }
}
