//! The ways in which a job has changes saved.

use std::pin::Pin;
use std::sync::Arc;

use futures::StreamExt;
use futures::future::LocalBoxFuture;
use rwb_core::{
    Bot, Error, ErrorKind, Outcome, Page, Pages, Policy, Report, Result, Site, concerns,
};
use rwb_pagegen::Source;
use rwb_wikitext::Title;
use tokio::sync::RwLock;

use super::Job;

/// A closure as a bot.
struct Treatment<'a> {
    policy: Policy,
    treat: &'a dyn Treat,
}

/// The closure of a [`Treatment`] without its type.
trait Treat {
    fn treat<'a>(&'a self, page: &'a Page) -> LocalBoxFuture<'a, Result<Outcome>>;
}

impl Job {
    /// Runs `bot`, with its hooks, over the pages that the command line names.
    pub async fn run_bot(&mut self, bot: impl Bot + Send + Sync + 'static) -> Result<()> {
        self.run_bot_on(bot, |job, source, bot| {
            if job.selection().has_generators() {
                job.pages(source, None)
            } else {
                job.pages(source, bot.default_pages(source.site()))
            }
        })
        .await
    }

    /// Runs `bot`, with its hooks, over the pages that `choose` takes from a source. Of a dump, that
    /// source gives only the pages that concern the bot, which is tried on them on several threads.
    pub async fn run_bot_on<B: Bot + Send + Sync + 'static>(
        &mut self,
        mut bot: B,
        choose: impl FnOnce(&Self, &Source, &B) -> Result<Pages>,
    ) -> Result<()> {
        let site = self.site().await?;
        bot.setup(&site).await?;
        // A dump's threads may still be at their pages when the run ends, and `teardown` needs the
        // bot alone.
        let shared = Arc::new(RwLock::new(bot));
        let result = self.run_shared(&shared, &site, choose).await;
        let torn_down = shared.write().await.teardown(&site).await;
        result.and(torn_down)
    }

    /// Runs `bot` over `pages`, without its hooks, and tells what became of each.
    ///
    /// Titles are read from the job's own wiki. For another's, give pages that have been
    /// [`loaded`](Pages::loaded) from there.
    pub async fn run(&mut self, bot: &impl Bot, pages: Pages) -> Result<Report> {
        self.runner().await?.run(bot, pages).await
    }

    /// Does the same with a closure for the bot. Like [`Bot::treat_page`], it is called again after
    /// a conflict.
    pub async fn treat(
        &mut self,
        policy: Policy,
        pages: Pages,
        treat: impl AsyncFn(&Page) -> Result<Outcome>,
    ) -> Result<Report> {
        self.run(
            &Treatment {
                policy,
                treat: &treat,
            },
            pages,
        )
        .await
    }

    /// Saves what the script has decided about `page`, under the default [`Policy`]. A conflict
    /// fails the page, since nothing can decide again; [`treat`](Self::treat) can.
    pub async fn save(&mut self, page: &Page, outcome: impl Into<Outcome>) -> Result<Report> {
        self.runner().await?.save(page, outcome.into()).await
    }

    /// Hands each page that the command line names to `work`, and goes on only when that is done.
    /// Of a dump's pages it takes those that pass `is_wanted`. An error that is one page's is
    /// reported and passed over.
    pub async fn for_each_page(
        &mut self,
        is_wanted: impl Fn(&Page) -> bool + Send + Sync + 'static,
        mut work: impl AsyncFnMut(&mut Self, Page) -> Result<()>,
    ) -> Result<()> {
        let source = self.source().await?.sieving(is_wanted);
        let mut pages = self.pages(&source, None)?.read(source.site()).peekable();
        if Pin::new(&mut pages).peek().await.is_none() {
            self.warn_if_none();
        }
        while let Some(page) = pages.next().await {
            let Some(page) = self.survive(page)? else {
                continue;
            };
            let title = page.title().clone();
            let result = work(self, page)
                .await
                .map_err(|error| about_page(error, &title));
            self.survive(result)?;
        }
        Ok(())
    }

    /// Sets what the warning says when a bot is shown no page at all, which is so often a slip.
    pub fn hint_if_none(&mut self, hint: impl Into<String>) {
        self.hint_if_none = hint.into();
    }

    async fn run_shared<B: Bot + Send + Sync + 'static>(
        &mut self,
        shared: &Arc<RwLock<B>>,
        site: &Site,
        choose: impl FnOnce(&Self, &Source, &B) -> Result<Pages>,
    ) -> Result<()> {
        let for_dumps = shared.clone();
        let rules = site.rules_only();
        let source = self.selection().source(site)?;
        let source = source.sieving(move |page| {
            for_dumps
                .try_read()
                .is_ok_and(|bot| concerns(&*bot, page, &rules))
        });
        let bot = shared.read().await;
        let pages = choose(self, &source, &bot)?;
        self.run(&*bot, pages).await?;
        self.warn_if_none();
        Ok(())
    }

    fn warn_if_none(&self) {
        if self.pages_read() == 0 && !self.selection().may_well_be_empty() {
            tracing::warn!("no pages were found; {}", self.hint_if_none);
        }
    }
}

fn about_page(error: Error, title: &Title) -> Error {
    if error.kind() == ErrorKind::Page {
        error.at(title)
    } else {
        error
    }
}

impl<F: AsyncFn(&Page) -> Result<Outcome>> Treat for F {
    fn treat<'a>(&'a self, page: &'a Page) -> LocalBoxFuture<'a, Result<Outcome>> {
        Box::pin(self(page))
    }
}

impl Bot for Treatment<'_> {
    async fn treat_page(&self, page: &Page, _: &Site) -> Result<Outcome> {
        self.treat.treat(page).await
    }

    fn policy(&self) -> Policy {
        self.policy
    }
}
