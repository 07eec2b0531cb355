//! One run of a script.

use rwb_core::{Bot, Console, Error, Pages, Recorder, Result, Runner, Settings, Site};
use rwb_pagegen::{Selection, Source};

pub(crate) const SPELLING_HINT: &str = "are the generators' values spelt right?";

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

    /// Runs a bot over `pages`. If there are none, a warning gives the `hint`, since that is so often a slip.
    pub async fn run(&mut self, bot: &impl Bot, pages: Pages, hint: &str) -> Result<()> {
        let runner = self.runner().await?;
        runner.run(bot, pages).await?;
        if runner.pages_read() == 0 {
            tracing::warn!("no pages were found; {hint}");
        }
        Ok(())
    }

    /// Runs a bot, with its hooks, over the pages that the command line names.
    pub async fn run_bot(&mut self, mut bot: impl Bot) -> Result<()> {
        let (site, source) = (self.site().await?, self.source().await?);
        bot.setup(&site).await?;
        let result = match self.pages(&source, || bot.default_pages(&site)) {
            Ok(pages) => self.run(&bot, pages, SPELLING_HINT).await,
            Err(error) => Err(error),
        };
        result.and(bot.teardown(&site).await)
    }

    pub fn finish(self, result: Result<()>) -> u8 {
        match self.runner {
            Some(runner) => runner.finish(result),
            None => result.map_or_else(|error| error.report(), |()| 0),
        }
    }
}
