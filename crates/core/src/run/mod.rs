//! The runner, which reads and treats pages ahead while it saves them one at a time, in order.
//!
//! ```text
//! pages ──▶ treat ──▶ settle ──▶ gate ──▶ wiki
//!             ▲          │
//!             └──────────┘ after a conflict or a refusal
//! ```

mod bot;
mod gate;
mod options;
mod policy;
mod replay;
mod report;
mod settle;
mod tally;
mod task;

use std::pin::pin;
use std::rc::Rc;

use futures::future::{Either, select};
use futures::stream::FuturesOrdered;
use futures::{Stream, StreamExt};
use rwb_wikitext::Title;
use serde_json::json;
use tokio::sync::mpsc;

use self::bot::AnyBot;
pub use self::bot::{Bot, concerns};
use self::gate::Gate;
pub(crate) use self::options::RunOptions;
pub use self::policy::Policy;
pub use self::report::Report;
use self::tally::Tally;
use self::task::{Task, decide};
use crate::change::{Outcome, refresh_links};
use crate::error::{Error, ErrorKind, Result};
use crate::history::PlannedFailure;
use crate::output::{Ending, Event, Output, Prompt};
use crate::settings::Settings;
use crate::site::{Page, Pages, Site, Wikis};

/// How many pages are treated at once, and so share their reads. At most twice as many wait to be
/// saved.
const TREATED_TOGETHER: usize = 100;

/// Runs bots over pages, saves what they decide, and keeps the count.
pub struct Runner {
    wikis: Rc<Wikis>,
    site: Site,
    gate: Gate,
    output: Output,
    prompt: Prompt,
    tally: Tally,
    report: Report,
    failures_in_a_row: usize,
}

/// A page with what the bot has made of it.
struct Treated {
    page: Page,
    outcome: Result<Outcome>,
}

impl Runner {
    /// A runner for the job's own wiki that simulates, asks and throttles as `settings` say.
    pub async fn new(wikis: Rc<Wikis>, settings: &Settings, output: &Output) -> Result<Self> {
        Self::with_options(wikis, RunOptions::of(settings)?, output).await
    }

    pub(crate) async fn with_options(
        wikis: Rc<Wikis>,
        options: RunOptions,
        output: &Output,
    ) -> Result<Self> {
        let site = wikis.own().await?;
        let prompt = Prompt::new(&site, output.screen(), &options.environment);
        Ok(Self {
            gate: Gate::new(&site, options, output, &prompt).await?,
            wikis,
            site,
            output: output.clone(),
            prompt,
            tally: Tally::default(),
            report: Report::default(),
            failures_in_a_row: 0,
        })
    }

    /// The job's own wiki.
    pub fn site(&self) -> &Site {
        &self.site
    }

    /// Treats every page and saves the changes. A page that fails is reported and counted, and the
    /// run goes on.
    pub async fn run(&mut self, bot: &impl Bot, pages: Pages) -> Result<Report> {
        self.run_any(bot, pages).await
    }

    /// Saves what a script has decided about `page`. A conflict fails it, since nobody can decide
    /// again.
    pub async fn save(&mut self, page: &Page, outcome: Outcome) -> Result<Report> {
        self.report = Report::default();
        self.settle(&Task::of_script(page), outcome.look_ahead().await)
            .await?;
        Ok(self.take_report())
    }

    /// The next of `items` that is no failure, which counts as a page read.
    pub async fn next<T>(
        &mut self,
        items: &mut (impl Stream<Item = Result<T>> + Unpin),
    ) -> Result<Option<T>> {
        loop {
            self.show_progress();
            let Some(item) = items.next().await else {
                return Ok(None);
            };
            if let Some(item) = self.survive(item)? {
                self.tally.read += 1;
                return Ok(Some(item));
            }
        }
    }

    /// Reports and counts a failure of one page, and passes on only what ends the run.
    fn survive<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(error) if error.kind() == ErrorKind::Page => self.fail(&error).map(|()| None),
            Err(error) => Err(error),
        }
    }

    /// Reports and counts a failure that does not end the run.
    pub fn fail(&mut self, error: &Error) -> Result<()> {
        tracing::error!("{error}");
        self.record(Event::new(self.site.id(), None, Ending::Failed).with_reason(error.to_string()))
    }

    /// Whether changes are only shown, so that the wiki will not reflect them.
    pub fn simulates(&self) -> bool {
        self.gate.simulates()
    }

    /// From now on saves nothing and shows no diff.
    pub fn preview_quietly(&mut self) {
        self.gate.preview_quietly();
    }

    /// How many pages have been read so far.
    pub fn pages_read(&self) -> usize {
        self.tally.read
    }

    /// Has the wiki work out these pages' categories now, and not when its queue of jobs gets to
    /// them.
    pub async fn refresh_links(&self, site: &Site, titles: &[Title]) -> Result<()> {
        if self.simulates() {
            return Ok(());
        }
        refresh_links(site, titles).await
    }

    /// Asks the operator for a line of text. `None` if there is none to read.
    pub async fn ask(&self, question: &str) -> Result<Option<String>> {
        self.prompt.line(question).await
    }

    /// Asks the operator for one of `choices`. `None` if there is no answer to read.
    pub async fn choose<'a>(
        &self,
        question: &str,
        choices: &[&'a str],
        default: Option<&'a str>,
    ) -> Result<Option<&'a str>> {
        self.prompt.choose(question, choices, default).await
    }

    /// Closes the plan and the journal, tells how the run ended with its count, and gives the exit
    /// status.
    pub fn finish(mut self, result: Result<()>) -> u8 {
        self.output.screen().progress().end();
        self.count_writes();
        let early_end = result.as_ref().err().map(|error| PlannedFailure {
            wiki: self.site.id(),
            title: None,
            reason: format!("the run ended early: {error}"),
        });
        let closed = self.gate.finish(early_end);
        let mut errors: Vec<Error> = result.err().into_iter().collect();
        errors.extend(closed.as_ref().err().cloned());
        errors.extend(self.output.check().err());
        for error in &errors {
            self.output.end_early(Some(&self.site), error);
        }

        let run = closed.ok().flatten();
        if let Some(name) = &run {
            tracing::info!("To take this run back: rwb undo {name}");
        }
        let status = match errors.first() {
            Some(error) => error.exit_status(),
            None => u8::from(self.tally.failed > 0),
        };
        let error = errors.first().map(Error::to_string);
        let summary = json!({"pages": self.tally, "run": run, "status": status, "error": error});
        self.output.write_json("summary", &self.site.id(), &summary);
        tracing::info!("{}", self.tally);
        status
    }

    async fn run_any(&mut self, bot: &dyn AnyBot, pages: Pages) -> Result<Report> {
        // With other wikis open, the job's own may be one that is only read.
        if !self.wikis.has_others() {
            self.gate.check_writable(&self.site)?;
        }
        self.report = Report::default();
        let (sender, receiver) = mpsc::channel(2 * TREATED_TOGETHER);
        let treating = treat_all(bot, pages.read(&self.site), sender);
        match select(pin!(self.settle_all(bot, receiver)), pin!(treating)).await {
            Either::Left((result, _)) => result,
            Either::Right(((), settling)) => settling.await,
        }?;
        Ok(self.take_report())
    }

    async fn settle_all(
        &mut self,
        bot: &dyn AnyBot,
        mut treated: mpsc::Receiver<Result<Treated>>,
    ) -> Result<()> {
        loop {
            self.show_progress();
            let Some(next) = treated.recv().await else {
                return Ok(());
            };
            if let Some(Treated { page, outcome }) = self.survive(next)? {
                self.settle(&Task::of_bot(bot, &page), outcome).await?;
            }
        }
    }

    /// Counts what became of a page, and hands that to the plan, the JSON and the report.
    fn record(&mut self, event: Event) -> Result<()> {
        if event.outcome == Ending::Skipped {
            self.tally.skipped += 1;
        }
        if event.outcome.is_failure() {
            self.tally.failed += 1;
            self.report.failures += 1;
            self.gate.add_failure(&event)?;
        }
        self.output.add(event);
        Ok(())
    }

    fn take_report(&mut self) -> Report {
        std::mem::take(&mut self.report)
    }

    fn count_writes(&mut self) {
        self.tally.saved = self.gate.saved();
        self.tally.proposed = self.gate.proposed();
    }

    fn show_progress(&mut self) {
        self.count_writes();
        self.output
            .screen()
            .progress()
            .show(|| self.tally.to_string());
    }
}

/// Treats `pages` many at a time, and hands them on in order.
async fn treat_all(
    bot: &dyn AnyBot,
    pages: impl Stream<Item = Result<Page>> + Unpin,
    sender: mpsc::Sender<Result<Treated>>,
) {
    let mut chunks = pages.ready_chunks(TREATED_TOGETHER);
    while let Some(chunk) = chunks.next().await {
        // Waiting for room first keeps a chunk's reads together, and as fresh as they can be.
        let Ok(places) = sender.reserve_many(chunk.len()).await else {
            return;
        };
        let mut treated: FuturesOrdered<_> =
            chunk.into_iter().map(|page| treat_one(bot, page)).collect();
        for place in places {
            if let Some(result) = treated.next().await {
                place.send(result);
            }
        }
    }
}

async fn treat_one(bot: &dyn AnyBot, page: Result<Page>) -> Result<Treated> {
    let page = page?;
    let outcome = decide(bot, &page).await;
    Ok(Treated { page, outcome })
}
