//! The one way to the wiki: every write is checked, shown or confirmed, throttled and saved here.

use tracing::{info, warn};

use super::checks::{Checks, Obstacle};
use super::console::Screen;
use super::diff::describe;
use super::prompt::{Answer, Prompt};
use super::throttle::Throttle;
use crate::site::{Saved, WriteError};
use crate::{Change, Edit, Error, Page, Refusal, Result, Settings, Site};

/// What became of a group of changes.
pub(super) enum Verdict {
    /// So many writes stand.
    Saved(usize),
    Simulated(usize),
    Declined,
    /// Nothing stands, and the pages must be read again.
    Conflict,
    /// Nothing stands.
    Excluded(Refusal),
    /// Nothing stands.
    Refused(Refusal),
    /// All was saved, but the wiki merged the last write with someone else's edit.
    Merged(Vec<Receipt>),
}

/// A write that the wiki confirmed.
pub(super) struct Receipt {
    pub edit: Edit,
    pub saved: Saved,
}

impl Receipt {
    fn was_merged(&self) -> bool {
        self.saved.parent != self.edit.page.revision_id()
    }
}

pub(super) struct Gate {
    site: Site,
    screen: Screen,
    pub checks: Checks,
    pub prompt: Prompt,
    throttle: Throttle,
    pub simulates: bool,
    never_asks: bool,
    /// Writes of a group that failed, which could not be taken back.
    pub stranded: usize,
}

impl Gate {
    pub fn new(site: Site, settings: &Settings, screen: Screen) -> Result<Self> {
        let simulates = settings.simulates()?;
        let state = settings.state_folder().filter(|_| !simulates);
        Ok(Self {
            checks: Checks::new(site.clone(), &settings.script),
            prompt: Prompt::new(screen.clone(), &settings.environment),
            throttle: Throttle::new(
                settings.pace()?.between_writes,
                settings.clock.clone(),
                state,
                &site.facts().address,
            ),
            simulates,
            never_asks: settings.options.always,
            stranded: 0,
            site,
            screen,
        })
    }

    pub async fn pass(&mut self, mut changes: Vec<Change>, asks: bool) -> Result<Verdict> {
        match self.checks.first_obstacle(&changes).await? {
            Some(Obstacle::Outdated) => return Ok(Verdict::Conflict),
            Some(Obstacle::Excluded(refusal)) => return Ok(Verdict::Excluded(refusal)),
            Some(Obstacle::Refused(refusal)) => return Ok(Verdict::Refused(refusal)),
            None => {}
        }
        if self.simulates {
            self.show(&changes);
            return Ok(Verdict::Simulated(changes.len()));
        }
        if self.checks.is_stale(&changes).await? {
            return Ok(Verdict::Conflict);
        }
        if asks && !self.never_asks {
            if !self.confirm(&mut changes).await? {
                return Ok(Verdict::Declined);
            }
        } else if self.screen.is_verbose() {
            self.show(&changes);
        }
        self.save(changes).await
    }

    fn show(&self, changes: &[Change]) {
        for change in changes {
            self.screen.write(&describe(change, self.screen.style().as_ref()));
        }
    }

    async fn confirm(&mut self, changes: &mut [Change]) -> Result<bool> {
        loop {
            self.show(changes);
            match self
                .prompt
                .confirm(if changes.len() == 1 { "Save this change?" } else { "Save these changes?" })
                .await?
            {
                Answer::Yes => return Ok(true),
                Answer::No => return Ok(false),
                Answer::All => {
                    self.never_asks = true;
                    return Ok(true);
                }
                Answer::Quit => return Err(Error::run("stopped at your request")),
                Answer::Edit => {
                    for Change::Edit(edit) in changes.iter_mut() {
                        match self.prompt.edit(&edit.text).await {
                            Ok(text) => edit.text = rwb_wikitext::as_stored(&text).into_owned(),
                            Err(error) => warn!("{error}"),
                        }
                    }
                }
            }
        }
    }

    async fn save(&mut self, changes: Vec<Change>) -> Result<Verdict> {
        let (mut receipts, count) = (Vec::<Receipt>::new(), changes.len());
        for (done, Change::Edit(edit)) in (1..).zip(changes) {
            self.throttle.take_turn().await;
            let ending = match self.site.backend().edit(&edit).await {
                Ok(None) => continue,
                Ok(Some(saved)) => {
                    info!("Saved {}", edit.page.title());
                    self.checks.note_written(edit.page.title(), Some(saved.revision));
                    receipts.push(Receipt { edit, saved });
                    match receipts.last().is_some_and(Receipt::was_merged) {
                        true if done == count => return Ok(Verdict::Merged(receipts)),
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
                    return Err(error.at(format!("{} may or may not have been saved", edit.page.title())));
                }
            };
            let taken_back = self.take_back(receipts).await;
            return ending.and_then(|verdict| taken_back.map(|()| verdict));
        }
        Ok(Verdict::Saved(receipts.len()))
    }

    /// Newest first, and no further than the first that fails, so that what stands is the start of the group.
    pub async fn take_back(&mut self, mut receipts: Vec<Receipt>) -> Result<()> {
        while let Some(Receipt { edit, saved }) = receipts.pop() {
            let title = edit.page.title();
            self.throttle.take_turn().await;
            match self.revert(&edit.page, saved).await {
                Ok(revision) => self.checks.note_written(title, revision),
                Err(error) => {
                    self.stranded += receipts.len() + 1;
                    let error = match error {
                        WriteError::Conflict => Error::page("someone has edited it since"),
                        WriteError::Refused(refusal) => Error::page(refusal.to_string()),
                        WriteError::Failed(error) | WriteError::Unknown(error) => error,
                    };
                    return Err(error.at(format!("cannot take back the edit to {title}")));
                }
            }
            info!("Took back the edit to {title}");
        }
        Ok(())
    }

    /// A page that the edit created is deleted, or blanked by an account that may not delete.
    async fn revert(&self, page: &Page, saved: Saved) -> Result<Option<u64>, WriteError> {
        let (backend, summary) = (self.site.backend(), self.site.summary("take-back", &[]));
        let reverted = if saved.parent.is_some() {
            backend.undo(page.title(), saved.revision, &summary).await?
        } else {
            let current = self.site.page(page.title()).await?;
            if current.revision_id() != Some(saved.revision) {
                return Err(WriteError::Conflict);
            } else if self.site.account().is_some_and(|account| account.has_right("delete")) {
                return backend.delete(&current, &summary).await.map(|()| None);
            }
            backend.edit(&current.edit("").summary(summary)).await?
        };
        Ok(reverted.map(|saved| saved.revision))
    }
}
