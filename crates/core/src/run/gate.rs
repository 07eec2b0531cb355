//! The one way to the wiki: every change is checked, then shown, or confirmed and saved.

use rwb_wikitext::Tidier;
use rwb_wikitext::Title;

use super::brakes::Brakes;
use super::checks::{Checks, Obstacle};
use super::console::Screen;
use super::diff::describe;
use super::prompt::{Answer, Prompt};
use super::throttle::Throttle;
use super::writer::{Receipt, Writer};
use crate::stored::{Journal, Name, Planner, Step};
use crate::{Change, Error, Page, Refusal, Result, Settings, Site};

/// What became of a group of changes.
pub(super) enum Verdict {
    /// So many writes stand, or would if this were no simulation.
    Saved(usize),
    Declined,
    /// The pages must be read again.
    Conflict,
    Excluded(Refusal),
    Refused(Refusal),
    /// All was saved, but the wiki merged the last write with someone else's edit.
    Merged(Vec<Receipt>),
}

pub(super) struct Gate {
    site: Site,
    screen: Screen,
    pub checks: Checks,
    pub prompt: Prompt,
    pub writer: Writer,
    pub simulates: bool,
    pub shows_simulation: bool,
    /// The page whose changes the coming groups depend on.
    pub leader: Option<Name>,
    never_asks: bool,
    tidier: Option<Tidier>,
    pub planner: Option<Planner>,
}

impl Gate {
    pub fn new(site: Site, settings: &Settings, screen: Screen) -> Result<Self> {
        if settings.options.cosmeticchanges {
            site.require_mediawiki("-cosmeticchanges")?;
        }
        let simulates = settings.simulates()?;
        let state = settings.state_folder().filter(|_| !simulates);
        let throttle = Throttle::new(
            settings.pace()?.between_writes,
            settings.clock.clone(),
            state,
            &site.facts().address,
        );
        Ok(Self {
            checks: Checks::new(site.clone(), &settings.script),
            prompt: Prompt::new(site.clone(), screen.clone(), &settings.environment),
            writer: Writer::new(
                site.clone(),
                throttle,
                Journal::new(&site, settings),
                Brakes::new(&site, settings)?,
            ),
            planner: settings
                .options
                .plan
                .as_ref()
                .map(|path| Planner::create(path, &site, &settings.script))
                .transpose()?,
            simulates,
            shows_simulation: settings.options.plan.is_none(),
            leader: None,
            never_asks: settings.options.always,
            tidier: settings.options.cosmeticchanges.then(Tidier::default),
            site,
            screen,
        })
    }

    pub fn replay_for(&mut self, script: &str) {
        (self.checks, self.tidier) = (Checks::new(self.site.clone(), script), None);
    }

    /// `page` is the one that the bot was treating.
    pub async fn pass(
        &mut self,
        page: &Title,
        changes: &mut [Change],
        relied_on: &[Page],
        asks: bool,
    ) -> Result<Verdict> {
        match self.checks.first_obstacle(changes).await? {
            Some(Obstacle::Excluded(refusal)) => return Ok(Verdict::Excluded(refusal)),
            Some(Obstacle::Refused(refusal)) => return Ok(Verdict::Refused(refusal)),
            None if self.has_overtaken(changes)? => return Ok(Verdict::Conflict),
            None => self.add_cosmetic_fixes(changes).await?,
        }
        self.writer.brakes.check_room(changes.len())?;
        if self.simulates {
            return self.simulate(page, changes, relied_on);
        }
        if self.checks.is_stale(changes).await? {
            return Ok(Verdict::Conflict);
        }
        if asks && !self.never_asks {
            if !self.confirm(changes).await? {
                return Ok(Verdict::Declined);
            }
        } else if self.screen.is_verbose() {
            self.show(changes);
        }
        self.writer.save(page, changes, relied_on).await
    }

    /// Whether this run has changed one of the pages since it was read.
    fn has_overtaken(&self, changes: &[Change]) -> Result<bool> {
        for change in changes {
            let proposal = self.site.as_proposed(change.page().clone())?.data.proposal;
            if self.writer.has_overtaken(change) || proposal != change.page().data.proposal {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn simulate(
        &mut self,
        page: &Title,
        changes: &[Change],
        relied_on: &[Page],
    ) -> Result<Verdict> {
        self.writer.brakes.count(changes.len());
        self.planner
            .as_ref()
            .map(|planner| planner.add(page.into(), self.leader.clone(), changes, relied_on))
            .transpose()?;
        changes
            .iter()
            .filter_map(Change::as_edit)
            .try_for_each(|edit| self.site.propose(edit))?;
        if self.shows_simulation || self.screen.is_verbose() {
            self.show(changes);
        }
        Ok(Verdict::Saved(changes.len()))
    }

    /// People's signed words, and text that moves between pages, stay as they are.
    pub async fn add_cosmetic_fixes(&self, changes: &mut [Change]) -> Result<()> {
        if let (Some(tidier), [Change::Edit(edit)]) = (&self.tidier, changes)
            && !edit.page.title().namespace().is_talk()
            && !edit.page.is_redirect()
        {
            let tidied = self.site.tidy(tidier, &edit.page, &edit.text, true).await?;
            if tidied != edit.text {
                edit.text = edit.page.as_stored(&tidied);
                edit.summary = self.site.summary(
                    "with-cosmetic-changes",
                    &[("summary", edit.summary.as_str().into())],
                );
            }
        }
        Ok(())
    }

    fn show(&self, changes: &[Change]) {
        for change in changes {
            self.screen.write(&describe(
                &Step::new(change, true),
                self.screen.style().as_ref(),
            ));
        }
    }

    async fn confirm(&mut self, changes: &mut [Change]) -> Result<bool> {
        loop {
            self.show(changes);
            match self
                .prompt
                .confirm(if changes.len() == 1 {
                    "Make this change?"
                } else {
                    "Make these changes?"
                })
                .await?
            {
                Answer::Yes => return Ok(true),
                Answer::No => return Ok(false),
                Answer::All => {
                    self.never_asks = true;
                    return Ok(true);
                }
                Answer::Quit => return Err(Error::run("stopped at your request")),
                Answer::Edit => self.let_edit(changes).await,
            }
        }
    }

    async fn let_edit(&self, changes: &mut [Change]) {
        for change in changes {
            let Change::Edit(edit) = change else { continue };
            match self.prompt.edit(&edit.text).await {
                Ok(text) => edit.text = edit.page.as_stored(&text),
                Err(error) => tracing::warn!("{error}"),
            }
        }
    }
}
