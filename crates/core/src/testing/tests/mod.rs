//! The runner, the gate, take-back, apply and undo, on a wiki in memory.

mod gate;
mod job;
mod properties;
mod state;
mod undo;

use std::path::Path;

use super::{MemoryWiki, run_bot};
use crate::change::Outcome;
use crate::error::Result;
use crate::history::Plan;
use crate::run::{Bot, Policy, Report, RunOptions};
use crate::site::{Page, Site};

/// A closure as a bot that takes any page.
struct Treat<F>(F);

impl<F: AsyncFn(&Page) -> Result<Outcome>> Bot for Treat<F> {
    async fn treat_page(&self, page: &Page, _: &Site) -> Result<Outcome> {
        self.0(page).await
    }

    fn policy(&self) -> Policy {
        Policy::default().missing(true).redirects(true)
    }
}

impl MemoryWiki {
    /// Runs `treat` on the page with this title.
    async fn treat(&self, title: &str, treat: impl AsyncFn(&Page) -> Result<Outcome>) -> Report {
        self.run(Treat(treat), &[title]).await.unwrap()
    }

    /// Writes what `bot` would do as a plan at `path`.
    async fn plan(&self, bot: impl Bot, titles: &[&str], path: &Path) -> Result<Report> {
        let options = RunOptions {
            simulates: true,
            plan: Some(path.to_owned()),
            ..RunOptions::default()
        };
        let runner = self.runner(self.copy()?, options).await?;
        self.finish(runner, async |runner| run_bot(runner, bot, titles).await)
            .await
    }

    async fn apply(&self, path: &Path, merges: bool) -> Result<Report> {
        let plans = [Plan::open(path)?];
        let runner = self.runner(self.site(), RunOptions::default()).await?;
        self.finish(runner, async |runner| runner.apply(&plans, merges).await)
            .await
    }

    /// How many writes have been tried.
    fn writes(&self) -> usize {
        self.memory.arranged().writes
    }

    fn clear_faults(&self) {
        self.memory.arranged().faults.clear();
    }

    #[track_caller]
    fn assert_text(&self, title: &str, text: Option<&str>) {
        assert_eq!(self.text(title).unwrap().as_deref(), text, "{title}");
    }
}

fn wiki_with(pages: &[(&str, &str)]) -> MemoryWiki {
    let mut builder = MemoryWiki::builder();
    for (title, text) in pages {
        builder = builder.page(title, text);
    }
    builder.build().unwrap()
}

/// The page called `name` on the wiki of `page`.
async fn beside(page: &Page, name: &str) -> Result<Page> {
    page.site().page(&page.site().title(name)?).await
}
