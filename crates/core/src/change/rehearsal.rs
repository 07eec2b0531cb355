//! Trying a group on a copy of its wikis, so that it is checked whole before its first write.

use super::kind::{Sent, Write};
use super::outcome::complete;
use super::{Basis, Change, Kind, PartsMut};
use crate::backend::http::Delay;
use crate::backend::memory::{Fault, Memory};
use crate::backend::{Channel, SendError, WriteError};
use crate::error::{Refusal, Result};
use crate::facts::Name;
use crate::site::{Draft, Page, Purpose, Site};

/// Drafts of the wikis that a group touches. Nothing else sees them until they are committed.
pub(crate) struct Rehearsal {
    purpose: Purpose,
    /// Each with the site that it is a draft of.
    drafts: Vec<(Site, Draft)>,
}

/// A change that has passed its rehearsal, and so can be sent.
pub(crate) struct Rehearsed {
    pub change: Change,
    /// Whether its page is as the rehearsal predicts that the group's earlier changes leave it.
    pub is_chained: bool,
    makes_room: bool,
}

impl Rehearsal {
    pub fn new(purpose: Purpose) -> Self {
        let drafts = Vec::new();
        Self { purpose, drafts }
    }

    /// `site` as the changes so far leave it.
    pub fn draft_of(&mut self, site: &Site) -> &Draft {
        let known = self
            .drafts
            .iter()
            .position(|(known, _)| known.is_same_wiki(site));
        let place = known.unwrap_or(self.drafts.len());
        if known.is_none() {
            self.drafts
                .push((site.clone(), Draft::of(site, self.purpose)));
        }
        &self.drafts[place].1
    }

    /// Simulates `changes` in order, each on what the earlier ones leave. Those that turn out to
    /// change nothing are dropped.
    pub async fn try_out(&mut self, changes: Vec<Change>) -> Result<Vec<Rehearsed>, WriteError> {
        let targets: Vec<Option<Name>> = changes
            .iter()
            .map(|it| it.kind().target().cloned())
            .collect();
        let mut rehearsed = Vec::new();
        for (place, mut change) in changes.into_iter().enumerate() {
            let site = change.page().site().clone();
            let title = change.page().title().clone();
            let draft = self.draft_of(&site);
            let is_chained = draft.has_changed(&title);
            if is_chained {
                change.set_page(draft.site().page(&title).await?.on(&site));
            }
            if change.kind().changes_nothing(change.page()) {
                continue;
            }
            if let Some(refusal) = objection(change.kind(), change.page()) {
                return Err(refusal.into());
            }

            let makes_room = targets[place + 1..].contains(&Some(Name::from(&title)));
            let mut one = Rehearsed {
                change,
                is_chained,
                makes_room,
            };
            let (write, kind) = one.parts(&[]);
            if kind.simulate(&write, draft).await?.is_some() {
                rehearsed.push(one);
            }
        }
        Ok(rehearsed)
    }

    /// Does the same for changes that have not yet read what they must know.
    pub async fn complete_and_try_out(
        &mut self,
        changes: Vec<Change>,
    ) -> Result<Vec<Rehearsed>, WriteError> {
        self.try_out(complete(changes).await?).await
    }

    /// Makes the changes part of the preview that the sites show.
    pub fn commit(self) -> Result<()> {
        for (_, draft) in self.drafts {
            draft.commit()?;
        }
        Ok(())
    }
}

impl Rehearsed {
    /// Looks at the wiki just before an attempt, and says whether there is anything to send.
    pub async fn prepare(&mut self) -> Result<bool, WriteError> {
        if self.is_chained {
            let predicted = self.change.page();
            let current = predicted.site().page(predicted.title()).await?;
            if !Basis::of(predicted).holds_for(&current).await? {
                return Err(WriteError::Conflict);
            }
            self.change.set_page(current);
            self.is_chained = false;
        }
        let (write, kind) = self.parts(&[]);
        if kind.changes_nothing(write.page) {
            return Ok(false);
        }
        kind.prepare(&write).await?;
        Ok(true)
    }

    /// Makes one attempt at it, with these change tags.
    pub async fn send(&mut self, tags: &[String]) -> Sent {
        let (write, kind) = self.parts(tags);
        match write.site().backend().channel() {
            Channel::Api(api) => kind.send(&write, api).await,
            Channel::Rpc(rpc) => kind.send_over_rpc(&write, rpc).await,
            Channel::Memory(memory) => send_to_memory(&write, kind, memory).await,
            Channel::ReadOnly => Err(write.site().facts().lacks("a write").into()),
        }
    }

    /// Tells the site that what was read of its titles is out of date.
    pub fn note_written(&self) {
        let page = self.change.page();
        page.site().note_write(page.title());
        if let Some(target) = self.change.kind().target() {
            page.site().note_write(&target.title(page.site().dialect()));
        }
    }

    fn parts<'a>(&'a mut self, tags: &'a [String]) -> (Write<'a>, &'a mut dyn Kind) {
        let PartsMut {
            page,
            summary,
            kind,
        } = self.change.parts_mut();
        let makes_room = self.makes_room;
        (
            Write {
                page,
                summary,
                tags,
                makes_room,
            },
            kind,
        )
    }
}

/// Why the account's rights, or what the change itself says, rule it out.
fn objection(kind: &dyn Kind, page: &Page) -> Option<Refusal> {
    let mut rights = kind.rights(page).into_iter();
    if let Some(right) = rights.find(|right| page.site().lacks_right(right)) {
        let reason = format!("The account lacks the right {right}.");
        return Some(Refusal::new(page.title(), "permissiondenied", reason));
    }
    kind.objection(page)
}

/// A wiki in memory makes a write by simulating it, unless a test has arranged a fault.
async fn send_to_memory(write: &Write<'_>, kind: &mut dyn Kind, memory: &Memory) -> Sent {
    let fault = memory.next_fault();
    match &fault {
        Some(Fault::Refused(code)) => {
            return Err(write.refusal(code, "The wiki refuses it.").into());
        }
        Some(Fault::Busy) => return Err(SendError::Busy(Delay::new("the wiki is busy"))),
        Some(Fault::LostRequest) => {
            return Err(SendError::Lost(Delay::new("the request was lost")));
        }
        Some(Fault::CutOffBefore) => memory.cut_off().await,
        Some(Fault::EditFirst { title, text }) => {
            memory.save(title, text, Some(Memory::SOMEONE))?
        }
        Some(Fault::LostReply | Fault::CutOffAfter) | None => {}
    }
    let draft = Draft::of_memory(write.site(), memory);
    let receipt = kind.simulate(write, &draft).await?;
    draft.commit()?;
    if fault == Some(Fault::CutOffAfter) {
        memory.cut_off().await;
    }
    if fault == Some(Fault::LostReply) {
        return Err(SendError::Lost(Delay::new("the reply was lost")));
    }
    Ok(receipt)
}
