//! Deciding what takes writes back, for `undo` and for a group that cannot be finished.
//!
//! Each kind of write knows its own inverse. What is added here is the order, and the care for text
//! that has moved between pages.

use std::collections::HashSet;

use chrono::{DateTime, Utc};

use super::place::Place;
use super::{Fate, JournalGroup, Written};
use crate::backend::Receipt;
use crate::change::{Inverse, Outcome, PastWrite, Rehearsal};
use crate::diff::lines_only_in;
use crate::error::{Error, ErrorKind, Result};
use crate::messages::MESSAGES;
use crate::site::{Page, Purpose, Site, Wikis};

/// Takes back the writes of one run, newest first.
#[derive(Clone)]
pub(crate) struct Reversal<'a> {
    summary: UndoSummary<'a>,
    /// When the run began.
    started: DateTime<Utc>,
    /// Lines that have left a page and are not back there.
    lines_elsewhere: HashSet<String>,
    /// The titles with a later write of the run that another undo may yet take back.
    blocked: HashSet<Place>,
}

/// What the writes that take others back give as their reason.
#[derive(Clone, Copy)]
pub(crate) enum UndoSummary<'a> {
    Undo,
    TakeBack,
    Typed(&'a str),
}

impl UndoSummary<'_> {
    /// The summary in the language of `site`.
    pub fn on(self, site: &Site) -> String {
        match self {
            Self::Undo => site.translate(MESSAGES, "undo", &[]),
            Self::TakeBack => site.translate(MESSAGES, "take-back", &[]),
            Self::Typed(summary) => summary.to_owned(),
        }
    }
}

impl<'a> Reversal<'a> {
    pub fn new(summary: UndoSummary<'a>, started: DateTime<Utc>) -> Self {
        Self {
            summary,
            started,
            lines_elsewhere: HashSet::new(),
            blocked: HashSet::new(),
        }
    }

    /// What takes back `write`, for which the wiki gave `receipt`, on its page as that is now.
    pub async fn of_write(
        &self,
        write: &Written,
        receipt: &Receipt,
        page: &Page,
    ) -> Result<Inverse> {
        let summary = self.summary.on(page.site());
        let past = self.past(write, receipt, page, &summary);
        write.step.kind().inverse(&past).await
    }

    fn past<'p>(
        &'p self,
        write: &'p Written,
        receipt: &'p Receipt,
        page: &'p Page,
        summary: &'p str,
    ) -> PastWrite<'p> {
        PastWrite {
            step: &write.step,
            receipt,
            page,
            account: &write.account,
            started: self.started,
            summary,
            lines_elsewhere: &self.lines_elsewhere,
        }
    }

    /// What takes back all of `group`. It goes in reverse order, so that moved text is back where
    /// it came from before its copy goes.
    pub async fn of_group(&self, group: &JournalGroup, wikis: &Wikis) -> Result<Outcome> {
        if let Some(place) = places_of(group).find(|place| self.blocked.contains(place)) {
            return Err(Error::page(format!(
                "a later change of the run to {} must be undone first",
                place.name.title
            )));
        }
        let mut reversal = self.clone();
        let mut rehearsal = Rehearsal::new(Purpose::Rehearsal);
        let mut all = Inverse::default();
        for (number, write) in group.changes.iter().enumerate().rev() {
            let site = wikis.find(&write.step.basis.wiki).await?;
            let draft = rehearsal.draft_of(&site).site();
            let page = draft.page(&write.step.basis.title(&site)).await?;
            let Some(receipt) = receipt_of(write, draft).await? else {
                // A later run may have finished the group, relying on the writes that this one made.
                if !write.excerpts.is_empty() {
                    let read = revision_text(&page, write.step.basis.base).await?;
                    reversal.note_lost_lines(&read, page.text());
                }
                continue;
            };

            let mut inverse = match reversal.of_write(write, &receipt, &page).await {
                Ok(inverse) => inverse,
                Err(error) if error.kind() == ErrorKind::Page => {
                    if reversal
                        .is_gone_with_earlier(write, &group.changes[..number], draft)
                        .await?
                    {
                        continue;
                    }
                    return Err(error);
                }
                Err(error) => return Err(error),
            };
            for change in &mut inverse.changes {
                change.set_page(change.page().clone().on(&site));
            }
            // The inverse of an earlier write must see what this one leaves.
            if number > 0 {
                rehearsal
                    .complete_and_try_out(inverse.changes.clone())
                    .await?;
            }
            all.extend(inverse);
        }

        let mut outcome = Outcome::group(all.changes);
        if outcome.changes().is_empty() && all.leftovers.is_empty() {
            outcome = Outcome::skip("there is nothing left to undo");
        }
        outcome.notes = all.notes;
        outcome.problems = all.leftovers;
        Ok(outcome)
    }

    /// Whether one of the `earlier` writes to the page of `write` has been undone, or is half undone, and
    /// so `write` has too. An undo that was cut short leaves a group like that.
    async fn is_gone_with_earlier(
        &self,
        write: &Written,
        earlier: &[Written],
        site: &Site,
    ) -> Result<bool> {
        let place = Place::of(&write.step.basis);
        for other in earlier {
            if !Place::touched_by(&other.step).any(|touched| touched == place) {
                continue;
            }
            let Some(receipt) = receipt_of(other, site).await? else {
                continue;
            };
            let page = site.page(&other.step.basis.title(site)).await?;
            let summary = self.summary.on(site);
            let past = self.past(other, &receipt, &page, &summary);
            let Ok(inverse) = other.step.kind().inverse(&past).await else {
                continue;
            };
            if inverse.is_empty() || past.was_deleted_by_undo().await? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes note of the lines that a page had `before` and lacks `now`.
    pub fn note_lost_lines(&mut self, before: &str, now: &str) {
        let lost = lines_only_in(before, now);
        self.lines_elsewhere
            .extend(lost.into_iter().map(str::to_owned));
    }

    /// Takes note that undoing `group` has failed and may succeed another time. Undoing an earlier
    /// write to one of its pages now could make that impossible.
    pub fn note_blocked(&mut self, group: &JournalGroup) {
        self.blocked.extend(places_of(group));
    }

    /// Takes note that `group` stays as it is, so that what its edits removed is not back.
    pub async fn note_kept(&mut self, group: &JournalGroup, wikis: &Wikis) -> Result<()> {
        for write in &group.changes {
            let Fate::Saved(Receipt {
                revision: Some(revision),
                parent: Some(parent),
                ..
            }) = write.fate
            else {
                continue;
            };
            let site = wikis.find(&write.step.basis.wiki).await?;
            let texts = site
                .revision_texts(&write.step.basis.title(&site), &[parent, revision])
                .await?;
            if let (Some(before), Some(after)) = (texts.get(&parent), texts.get(&revision)) {
                self.note_lost_lines(before, after);
            }
        }
        Ok(())
    }
}

fn places_of(group: &JournalGroup) -> impl Iterator<Item = Place> {
    group
        .changes
        .iter()
        .flat_map(|write| Place::touched_by(&write.step))
}

/// `None` if `write` was never made. The wiki is asked about one whose run ended before the answer.
async fn receipt_of(write: &Written, site: &Site) -> Result<Option<Receipt>> {
    let kind = write.step.kind();
    match &write.fate {
        Fate::Saved(receipt) => Ok(Some(receipt.clone())),
        Fate::Unknown if kind.leaves_no_trace() => Ok(Some(Receipt::default())),
        Fate::Unknown => kind.landed(&write.step, site, &write.account).await,
        Fate::NotSaved | Fate::Needless => Ok(None),
    }
}

/// The text of one revision of `page`, which is empty if it cannot be had.
async fn revision_text(page: &Page, revision: Option<u64>) -> Result<String> {
    let texts = page
        .site()
        .revision_texts(page.title(), revision.as_slice())
        .await?;
    Ok(texts.into_values().next().unwrap_or_default())
}
