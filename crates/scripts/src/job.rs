//! One run of a script.

use std::sync::Arc;

use rwb_core::{Bot, Console, Error, Page, Pages, Recorder, Result, Runner, Settings, Site, Trial};
use rwb_pagegen::{Selection, Source};
use tokio::sync::RwLock;

pub(crate) const SPELLING_HINT: &str = "are the generators' values spelt right?";

/// A bot that can be tried on a dump's pages from several threads.
pub(crate) trait SharedBot: Bot + Send + Sync + 'static {}

impl<B: Bot + Send + Sync + 'static> SharedBot for B {}

/// What a script is given. It connects when first asked to, so a script can check its options before any request.
pub(crate) struct Job {
    pub settings: Settings,
    pub selection: Selection,
    pub console: Console,
    pub recorder: Recorder,
    runner: Option<Runner>,
}

impl Job {
    pub fn new(settings: Settings, selection: Selection, console: Console, recorder: Recorder) -> Self {
        Self { settings, selection, console, recorder, runner: None }
    }

    pub async fn runner(&mut self) -> Result<&mut Runner> {
        let runner = match self.runner.take() {
            Some(runner) => runner,
            None => Runner::new(Site::connect(&self.settings).await?, &self.settings, &self.console, &self.recorder)?,
        };
        Ok(self.runner.insert(runner))
    }

    pub async fn site(&mut self) -> Result<Site> {
        Ok(self.runner().await?.site().clone())
    }

    pub async fn source(&mut self) -> Result<Source> {
        let site = self.site().await?;
        self.selection.source(&site)
    }

    /// The pages that the command line names, or else those of `default`, filtered either way.
    pub fn pages(&self, source: &Source, default: impl FnOnce() -> Option<Pages>) -> Result<Pages> {
        if self.selection.has_generators() {
            return self.selection.pages(source, None);
        }
        let none =
            || Error::usage("no pages were named: give -page:TITLE, -cat:CATEGORY or another generator from -help");
        self.selection.pages(source, Some(default().ok_or_else(none)?))
    }

    /// Runs a bot, with its hooks, over the pages that the command line names.
    pub async fn run_bot(&mut self, bot: impl SharedBot) -> Result<()> {
        self.run_bot_on(bot, SPELLING_HINT, |job, source, bot| job.pages(source, || bot.default_pages(source.site())))
            .await
    }

    /// Runs a bot, with its hooks, over the pages that `choose` takes from a source, whose dumps give only the pages
    /// that concern the bot. If there are none, a warning gives the `hint`, since that is so often a slip.
    pub async fn run_bot_on<B: SharedBot>(
        &mut self,
        mut bot: B,
        hint: &str,
        choose: impl FnOnce(&Self, &Source, &B) -> Result<Pages>,
    ) -> Result<()> {
        let site = self.site().await?;
        bot.setup(&site).await?;
        // A dump's threads may still be finishing their pages when the run ends, and `teardown` needs the bot alone.
        let shared = Arc::new(RwLock::new(bot));
        let (for_dumps, trial) = (shared.clone(), Trial::new(&site));
        let concerns_bot = move |page: &Page| for_dumps.try_read().is_ok_and(|bot| trial.concerns(&*bot, page));
        let run = async {
            let bot = shared.read().await;
            let pages = choose(self, &self.selection.source(&site)?.sieving(concerns_bot), &bot)?;
            let (is_odd_if_empty, may_repeat) = (!self.selection.may_well_be_empty(), self.selection.scans_dump());
            let runner = self.runner().await?;
            runner.run(&*bot, if may_repeat && !runner.simulates() { pages.unique() } else { pages }).await?;
            if runner.pages_read() == 0 && is_odd_if_empty {
                tracing::warn!("no pages were found; {hint}");
            }
            Ok(())
        };
        run.await.and(shared.write().await.teardown(&site).await)
    }

    pub fn finish(self, result: Result<()>) -> u8 {
        match self.runner {
            Some(runner) => runner.finish(result),
            None => result.map_or_else(|error| error.report(), |()| 0),
        }
    }
}
