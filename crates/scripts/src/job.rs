//! One run of a script.

use std::sync::Arc;

use futures::StreamExt;
use rwb_core::internal::{Console, Recorder, Runner, Settings, Trial};
use rwb_core::{Bot, Error, ErrorKind, Page, Pages, Result, Site};
use rwb_pagegen::Source;
use rwb_pagegen::internal::Selection;
use tokio::sync::RwLock;

use crate::script::Registration;

pub(crate) const SPELLING_HINT: &str = "are the names in the options spelt right?";

/// A bot that can be tried on a dump's pages from several threads.
pub(crate) trait SharedBot: Bot + Send + Sync + 'static {}

impl<B: Bot + Send + Sync + 'static> SharedBot for B {}

/// What a script is given. It connects when first asked to, so a script can check its options before any request.
pub(crate) struct Job {
    pub settings: Settings,
    pub selection: Selection,
    pub console: Console,
    pub recorder: Recorder,
    typed: Vec<String>,
    /// The script's name, if it works only on MediaWiki.
    only_on_mediawiki: Option<String>,
    runner: Option<Runner>,
}

impl Job {
    pub fn new(
        script: Registration<'_>,
        settings: Settings,
        typed: Vec<String>,
        selection: Selection,
        console: Console,
        recorder: Recorder,
    ) -> Self {
        let only_on_mediawiki = script.needs_mediawiki.then(|| script.name.to_owned());
        Self {
            settings,
            selection,
            console,
            recorder,
            typed,
            only_on_mediawiki,
            runner: None,
        }
    }

    /// Whether the option `name` is on the command line, and does not come from the environment or `scripts.ini`.
    pub fn is_typed(&self, name: &str) -> bool {
        self.typed.iter().any(|typed| typed == name)
    }

    pub async fn runner(&mut self) -> Result<&mut Runner> {
        let runner = match self.runner.take() {
            Some(runner) => runner,
            None => self.connect().await?,
        };
        Ok(self.runner.insert(runner))
    }

    async fn connect(&self) -> Result<Runner> {
        let site = Site::connect(&self.settings).await?;
        self.only_on_mediawiki
            .iter()
            .try_for_each(|script| site.require_mediawiki(script))?;
        Runner::new(site, &self.settings, &self.console, &self.recorder)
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
        let none = || {
            Error::usage(
                "no pages were named: give -page:TITLE, -cat:CATEGORY or another generator from -help",
            )
        };
        self.selection
            .pages(source, Some(default().ok_or_else(none)?))
    }

    /// Runs a bot, with its hooks, over the pages that the command line names.
    pub async fn run_bot(&mut self, bot: impl SharedBot) -> Result<()> {
        self.run_bot_on(bot, SPELLING_HINT, |job, source, bot| {
            job.pages(source, || bot.default_pages(source.site()))
        })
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
        let concerns_bot = move |page: &Page| {
            for_dumps
                .try_read()
                .is_ok_and(|bot| trial.concerns(&*bot, page))
        };
        let run = async {
            let bot = shared.read().await;
            let pages = choose(
                self,
                &self.selection.source(&site)?.sieving(concerns_bot),
                &bot,
            )?;
            self.runner().await?.run(&*bot, pages).await?;
            self.warn_if_none(hint).await
        };
        run.await.and(shared.write().await.teardown(&site).await)
    }

    /// Hands each page that the command line names to `work`, and reads the next only when that is done. Of a dump's
    /// pages it takes those that pass `concerns`.
    pub async fn for_each_page(
        &mut self,
        concerns: impl Fn(&Page) -> bool + Send + Sync + 'static,
        mut work: impl AsyncFnMut(&mut Runner, Page) -> Result<()>,
    ) -> Result<()> {
        let source = self.source().await?.sieving(concerns);
        let pages = self.pages(&source, || None)?;
        let runner = self.runner().await?;
        let (mut pages, mut is_empty) = (pages.read(runner.site()), true);
        while let Some(page) = pages.next().await {
            is_empty = false;
            let Some(page) = runner.survive(page)? else {
                continue;
            };
            let title = page.title().clone();
            let placed = |error: Error| {
                if error.kind() == ErrorKind::Page {
                    error.at(title)
                } else {
                    error
                }
            };
            let result = work(runner, page).await.map_err(placed);
            runner.survive(result)?;
        }
        if is_empty {
            self.warn_if_none(SPELLING_HINT).await
        } else {
            Ok(())
        }
    }

    async fn warn_if_none(&mut self, hint: &str) -> Result<()> {
        if self.runner().await?.pages_read() == 0 && !self.selection.may_well_be_empty() {
            tracing::warn!("no pages were found; {hint}");
        }
        Ok(())
    }

    pub fn finish(self, result: Result<()>) -> u8 {
        match self.runner {
            Some(runner) => runner.finish(result),
            None => result.map_or_else(|error| error.report(), |()| 0),
        }
    }
}
