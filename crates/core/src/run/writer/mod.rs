//! Saving a group of changes in order.

mod take_back;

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
use crate::{Change, Deletion, Page, Refusal, Result, Site};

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
        self.saved
            .is_some_and(|saved| saved.parent != self.change.page().revision_id())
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
        Self {
            site,
            throttle,
            journal,
            brakes,
            written: HashMap::new(),
            stranded: 0,
        }
    }

    /// Whether this run has edited the page since it was read.
    pub fn has_overtaken(&self, change: &Change) -> bool {
        self.written.get(change.title()).copied() > change.page().revision_id()
    }

    /// `page` is the one that the bot was treating.
    pub async fn save(
        &mut self,
        page: &Title,
        changes: &[Change],
        relied_on: &[Page],
    ) -> Result<Verdict> {
        self.wait_for_turn().await;
        self.brakes.check_signs().await?;
        let current = self
            .site
            .pages(
                relied_on
                    .iter()
                    .map(|page| page.title().clone())
                    .collect::<Vec<_>>(),
            )
            .await?;
        if relied_on
            .iter()
            .zip(current)
            .any(|(then, now)| then.revision_id() != now.revision_id())
        {
            return Ok(Verdict::Conflict);
        }
        self.journal.begin_group(page.into(), changes)?;
        self.brakes.interrupt.set_writing(true);
        let mut receipts = Vec::new();
        for (done, change) in changes.iter().enumerate() {
            if done > 0 {
                self.wait_for_turn().await;
            }
            let ending = match self
                .write_journalled(done, change, changes.get(done + 1))
                .await
            {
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
                    return Err(
                        error.at(format!("{} may or may not have been saved", change.title()))
                    );
                }
            };
            let taken_back = self.take_back(receipts, changes).await;
            return ending.and_then(|verdict| taken_back.map(|()| verdict));
        }
        Ok(Verdict::Saved(receipts.len()))
    }

    /// A run that is told to stop finishes its group without the throttle, so as to be done before it is killed.
    async fn wait_for_turn(&mut self) {
        select(
            pin!(self.brakes.interrupt.requested()),
            pin!(self.throttle.take_turn()),
        )
        .await;
    }

    async fn write_journalled(
        &mut self,
        index: usize,
        change: &Change,
        next: Option<&Change>,
    ) -> Result<Option<Receipt>, WriteError> {
        self.journal.record(&JournalEntry::Sending(index))?;
        let result = self.write(index, change, next).await;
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
    async fn write(
        &mut self,
        index: usize,
        change: &Change,
        next: Option<&Change>,
    ) -> Result<Option<Receipt>, WriteError> {
        let (backend, title) = (self.site.backend(), change.title());
        let saved = match change {
            Change::Edit(edit) => {
                let Some(saved) = backend.edit(edit).await? else {
                    return Ok(None);
                };
                info!("Saved {title}");
                Some(saved)
            }
            Change::Move(change) => {
                backend.move_page(change).await?;
                info!("Moved {title} to {}", change.to);
                None
            }
            Change::Delete(deletion) => {
                self.delete(
                    deletion,
                    matches!(next, Some(Change::Move(next)) if next.to == *title),
                )
                .await?;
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
                return Ok(Some(Receipt {
                    index,
                    change: change.clone().into(),
                    saved: None,
                }));
            }
            Change::Email(email) => {
                backend.send_email(email).await?;
                info!("Sent an email to {}", title.text());
                return Ok(Some(Receipt {
                    index,
                    change: change.clone(),
                    saved: None,
                }));
            }
        };
        self.note(title, saved);
        Ok(Some(Receipt {
            index,
            change: change.clone(),
            saved,
        }))
    }

    /// The wiki checks neither the revision nor a category's members, so both are looked at just before.
    /// If it only `makes_room` for another page, the members keep a category.
    async fn delete(
        &self,
        Deletion { page, reason }: &Deletion,
        makes_room: bool,
    ) -> Result<(), WriteError> {
        let title = page.title();
        if self.site.page(title).await?.revision_id() != page.revision_id() {
            return Err(WriteError::Conflict);
        }
        let members = |most| self.site.some_members(title, most);
        if !makes_room && !members(1).await?.is_empty() {
            // The list lags behind a change to a template.
            self.site
                .backend()
                .refresh_links(&members(REFRESHED_MEMBERS).await?)
                .await?;
            if let Some(member) = members(1).await?.first() {
                return Err(WriteError::Refused(Refusal::new(
                    title,
                    "notempty",
                    format!("It still holds {member}."),
                )));
            }
        }
        self.site.backend().delete(page, reason).await
    }

    fn note(&mut self, title: &Title, saved: Option<Saved>) {
        match saved {
            Some(saved) => self.written.insert(title.clone(), saved.revision),
            None => self.written.remove(title),
        };
    }
}
