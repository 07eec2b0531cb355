//! A wiki in memory, on which a bot is run, previewed and undone with no server.

mod builder;
#[cfg(test)]
mod tests;

use std::fmt;
use std::pin::pin;
use std::rc::Rc;
use std::sync::Arc;

use futures::future::{Either, select};
use serde_json::Value;
use tempfile::TempDir;

pub use self::builder::MemoryWikiBuilder;
use crate::backend::Backend;
use crate::backend::memory::{Fault, Memory};
use crate::error::{Error, Result};
use crate::facts::Request;
use crate::history::{JournalPlace, Journals};
use crate::output::Output;
use crate::run::{Bot, Report, RunOptions, Runner};
use crate::site::{Pages, Site, Wikis};

/// The name that a bot has in `{{bots|denyscript=…}}` here.
const SCRIPT: &str = "test";

/// A wiki that is all in memory, for a bot's own tests. It takes every kind of change through the
/// same checks as a live run, and can be told to fail.
///
/// Its clock is simulated, so nothing waits. It expands no template and no signature, and works its
/// lists out from each page's own text.
///
/// ```
/// use rwb_core::{Bot, Fault, MemoryWiki, Outcome, Page, Result, Site};
///
/// struct Shout;
///
/// impl Bot for Shout {
///     async fn treat_page(&self, page: &Page, _site: &Site) -> Result<Outcome> {
///         Ok(page.edit(page.text().to_uppercase()).into())
///     }
/// }
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<()> {
/// let wiki = MemoryWiki::builder().page("Pear", "Ripe.").build()?;
/// wiki.fail_write(0, Fault::LostReply);
/// wiki.run(Shout, &["Pear"]).await?;
/// assert_eq!(wiki.text("Pear")?.as_deref(), Some("RIPE."));
///
/// wiki.undo().await?;
/// assert_eq!(wiki.text("Pear")?.as_deref(), Some("Ripe."));
/// # Ok(())
/// # }
/// ```
pub struct MemoryWiki {
    memory: Arc<Memory>,
    /// The site that every live run here reads and writes.
    site: Site,
    /// The other wikis that a run here may change.
    others: Vec<Site>,
    state: TempDir,
}

/// What a run would do, from [`MemoryWiki::preview`].
#[derive(Debug)]
pub struct Preview {
    report: Report,
    site: Site,
}

impl MemoryWiki {
    /// An empty wiki in English, with an account that may do anything.
    pub fn builder() -> MemoryWikiBuilder {
        MemoryWikiBuilder::default()
    }

    /// The wiki, to read from.
    pub fn site(&self) -> Site {
        self.site.clone()
    }

    /// The text of the page with this title. `None` if it does not exist.
    pub fn text(&self, title: &str) -> Result<Option<String>> {
        let page = self.memory.read(&self.site.title(title)?)?;
        Ok(page.revision.is_some().then_some(page.text))
    }

    /// Saves `text` on a page as someone else.
    pub fn save(&self, title: &str, text: &str) -> Result<()> {
        self.memory.save(title, text, Some(Memory::SOMEONE))
    }

    /// Has a coming write meet `fault`. The next has the `number` 0, and each attempt counts.
    pub fn fail_write(&self, number: usize, fault: Fault) {
        let mut arranged = self.memory.arranged();
        let number = arranged.writes + number;
        arranged.faults.insert(number, fault);
    }

    /// Has [`Site::query`] give `reply` to just this `request`. Several replies to one request come
    /// in their order, as a continuation does.
    pub fn reply_to(&self, request: Request, reply: Value) {
        self.memory.arranged().replies.push((request, reply));
    }

    /// Has [`Site::fetch`] give `body` for this URL, with its query. Any other is not found.
    pub fn serve(&self, url: &str, body: impl Into<Vec<u8>>) {
        self.memory
            .arranged()
            .web_pages
            .insert(url.to_owned(), body.into());
    }

    /// Runs `bot`, with its hooks, over the pages with these titles, and saves its changes unasked.
    pub async fn run(&self, bot: impl Bot, titles: &[&str]) -> Result<Report> {
        let runner = self.runner(self.site(), RunOptions::default()).await?;
        self.finish(runner, async |runner| run_bot(runner, bot, titles).await)
            .await
    }

    /// Does the same on a copy of the wiki, as `-simulate` does.
    pub async fn preview(&self, bot: impl Bot, titles: &[&str]) -> Result<Preview> {
        let site = self.copy()?;
        let options = RunOptions {
            simulates: true,
            ..RunOptions::default()
        };
        let runner = self.runner(site.clone(), options).await?;
        let report = self
            .finish(runner, async |runner| run_bot(runner, bot, titles).await)
            .await?;
        Ok(Preview { report, site })
    }

    /// Takes back the last run that wrote, as `rwb undo last` does.
    pub async fn undo(&self) -> Result<Report> {
        let journals = self.journals();
        let run = journals.named("last", None)?;
        let runner = self.runner(self.site(), RunOptions::default()).await?;
        self.finish(runner, async |runner| {
            runner.undo(&journals, &run, None).await
        })
        .await
    }

    /// A site for a preview, which leaves its changes on that site.
    fn copy(&self) -> Result<Site> {
        Site::without_settings(self.memory.clone(), self.site.clock().clone())
    }

    fn journals(&self) -> Journals {
        Journals::in_folder(self.state.path().to_owned())
    }

    async fn runner(&self, site: Site, options: RunOptions) -> Result<Runner> {
        // Runs are told apart by the time at which they began.
        self.memory.pass_a_second();
        let options = RunOptions {
            script: SCRIPT.to_owned(),
            never_asks: true,
            journals: JournalPlace {
                folder: Some(self.state.path().to_owned()),
                is_chosen: true,
            },
            ..options
        };
        let wikis = Rc::new(Wikis::of(site, self.others.clone()));
        Runner::with_options(wikis, options, &Output::silent()).await
    }

    /// Does `work` and closes the run, unless a fault cuts it off first.
    async fn finish(
        &self,
        mut runner: Runner,
        work: impl AsyncFnOnce(&mut Runner) -> Result<Report>,
    ) -> Result<Report> {
        let result = match select(
            pin!(work(&mut runner)),
            pin!(self.memory.cut_off.notified()),
        )
        .await
        {
            Either::Left((result, _)) => result,
            Either::Right(_) => return Err(Error::run("the run was cut off")),
        };
        runner.finish(result.clone().map(drop));
        result
    }
}

async fn run_bot(runner: &mut Runner, mut bot: impl Bot, titles: &[&str]) -> Result<Report> {
    let site = runner.site().clone();
    bot.setup(&site).await?;
    let named: Vec<_> = titles.iter().map(|title| site.title(title)).collect();
    let result = runner.run(&bot, Pages::from_titles(named)).await;
    let torn_down = bot.teardown(&site).await;
    let report = result?;
    torn_down?;
    Ok(report)
}

impl Preview {
    /// What would become of each page.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The wiki as the run would leave it.
    pub fn site(&self) -> &Site {
        &self.site
    }
}

impl fmt::Debug for MemoryWiki {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MemoryWiki")
            .field(&self.memory.facts().name)
            .finish()
    }
}
