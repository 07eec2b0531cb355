//! One run of a script.

use std::process::ExitCode;

use rwb_core::{Bot, Console, Error, Pages, Result, Runner, Settings, Site};
use rwb_pagegen::{Selection, Source};

/// What a script is given. It connects when first asked to, so a script can check its options before any request.
pub(crate) struct Job {
    pub settings: Settings,
    pub selection: Selection,
    console: Console,
    runner: Option<Runner>,
}

impl Job {
    pub fn new(settings: Settings, selection: Selection, console: Console) -> Self {
        Self { settings, selection, console, runner: None }
    }

    pub async fn runner(&mut self) -> Result<&mut Runner> {
        let runner = match self.runner.take() {
            Some(runner) => runner,
            None => Runner::new(Site::connect(&self.settings).await?, &self.settings, &self.console)?,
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
    pub async fn run_bot(&mut self, mut bot: impl Bot) -> Result<()> {
        let (site, source) = (self.site().await?, self.source().await?);
        bot.setup(&site).await?;
        let result = match self.pages(&source, || bot.default_pages(&site)) {
            Ok(pages) => self.runner().await?.run(&bot, pages).await,
            Err(error) => Err(error),
        };
        result.and(bot.teardown(&site).await)
    }

    pub fn finish(self, result: Result<()>) -> ExitCode {
        match self.runner {
            Some(runner) => runner.finish(result),
            None => result.map_or_else(|error| error.report(), |()| ExitCode::SUCCESS),
        }
    }
}
