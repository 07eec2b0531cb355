//! The runner, which reads and treats pages ahead while it saves them one at a time, in order.

mod brakes;
mod checks;
mod console;
mod diff;
mod exclusion;
mod follow_up;
mod gate;
mod progress;
mod prompt;
mod replaying;
mod settle;
mod tally;
mod throttle;
mod writer;

use std::collections::HashSet;
use std::pin::pin;

use futures::StreamExt;
use futures::future::{Either, select};
use futures::stream::FuturesOrdered;
use rwb_wikitext::Title;
use tokio::sync::mpsc;

pub use self::console::Console;
use self::console::Screen;
use self::gate::Gate;
pub(crate) use self::progress::{report_count, report_reading};
pub(crate) use self::settle::treat;
use self::tally::Tally;
use crate::report::{Ending, Event, Shown};
use crate::site::Protocol;
use crate::stored::{Planner, Wiki};
use crate::{
    Bot, Entry, Error, ErrorKind, Outcome, Page, Pages, Policy, Recorder, Result, Settings, Site,
};

/// How many pages are treated at once, and so share their reads. Twice as many wait to be saved, at most.
const TREATED_TOGETHER: usize = 100;

type Treated = Result<(Page, Result<Outcome>)>;

/// Runs bots over pages, saves what they decide, and keeps the count.
pub struct Runner {
    site: Site,
    gate: Gate,
    screen: Screen,
    tally: Tally,
    /// Kept only when asked for, since it grows with the run.
    report: Option<Report>,
    recorder: Recorder,
    failures_in_a_row: usize,
}

/// What became of the pages of one [`Runner::run_reporting`].
#[derive(Debug, Default)]
pub struct Report {
    changed: HashSet<Title>,
    failed: HashSet<Title>,
}

impl Report {
    /// Whether the changes for this page were saved or, in a simulation, shown.
    pub fn has_changed(&self, title: &Title) -> bool {
        self.changed.contains(title)
    }

    /// Whether the page was reported and counted as failed.
    pub fn has_failed(&self, title: &Title) -> bool {
        self.failed.contains(title)
    }
}

struct Closure<F>(Policy, F);

impl<F: AsyncFn(&Page) -> Result<Outcome>> Bot for Closure<F> {
    async fn treat_page(&self, page: &Page, _: &Site) -> Result<Outcome> {
        self.1(page).await
    }

    fn policy(&self) -> Policy {
        self.0
    }
}

impl Runner {
    /// A runner for `site` that simulates, asks and throttles as `settings` say.
    pub fn new(
        site: Site,
        settings: &Settings,
        console: &Console,
        recorder: &Recorder,
    ) -> Result<Self> {
        let screen = console.screen.clone();
        Ok(Self {
            gate: Gate::new(site.clone(), settings, screen.clone())?,
            site,
            screen,
            tally: Tally::default(),
            report: None,
            recorder: recorder.clone(),
            failures_in_a_row: 0,
        })
    }

    /// The wiki.
    pub fn site(&self) -> &Site {
        &self.site
    }

    /// Treats every page and saves the changes. A page that fails is reported and counted, and the run goes on.
    pub async fn run(&mut self, bot: &impl Bot, pages: Pages) -> Result<()> {
        self.require_account()?;
        let site = self.site.clone();
        let (sender, receiver) = mpsc::channel(2 * TREATED_TOGETHER);
        match select(
            pin!(self.settle_all(bot, receiver)),
            pin!(treat_all(bot, &site, pages, sender)),
        )
        .await
        {
            Either::Left((result, _)) => result,
            Either::Right(((), settling)) => settling.await,
        }
    }

    /// [`Runner::run`], which also remembers what became of each page.
    pub async fn run_reporting(&mut self, bot: &impl Bot, pages: Pages) -> Result<Report> {
        self.report = Some(Report::default());
        let result = self.run(bot, pages).await;
        let report = self.report.take();
        result.map(|()| report.unwrap_or_default())
    }

    /// [`Runner::run_reporting`] with a closure for the bot.
    pub async fn run_with(
        &mut self,
        policy: Policy,
        pages: Pages,
        treat: impl AsyncFn(&Page) -> Result<Outcome>,
    ) -> Result<Report> {
        self.run_reporting(&Closure(policy, treat), pages).await
    }

    /// Hands each page to `visit`, for work that saves nothing. Pages are counted and fail as in [`Runner::run`].
    pub async fn visit(
        &mut self,
        mut pages: Pages,
        mut visit: impl AsyncFnMut(&Self, Entry) -> Result<()>,
    ) -> Result<()> {
        self.screen.show_progress(|| self.tally.to_string());
        while let Some(entry) = pages.next().await {
            self.tally.read += usize::from(entry.is_ok());
            let result = async { visit(self, entry?).await }.await;
            self.survive(result)?;
            self.screen.show_progress(|| self.tally.to_string());
        }
        Ok(())
    }

    /// Whether changes are only shown, so that the wiki will not reflect them.
    pub fn simulates(&self) -> bool {
        self.gate.simulates
    }

    /// From now on saves nothing and shows no diff, for a bot that only tells what it would do.
    pub fn rehearse_quietly(&mut self) {
        (self.gate.simulates, self.gate.shows_simulation) = (true, false);
    }

    /// How many pages have been read so far.
    pub fn pages_read(&self) -> usize {
        self.tally.read
    }

    /// Has the wiki work out these pages' categories now, and not when its queue of jobs gets to them.
    pub async fn refresh(&self, titles: &[Title]) -> Result<()> {
        if self.simulates() {
            Ok(())
        } else {
            self.site.backend().refresh_links(titles).await
        }
    }

    /// Asks the operator for a line of text. `None` if there is none to read.
    pub async fn ask(&self, question: &str) -> Result<Option<String>> {
        self.gate.prompt.line(question).await
    }

    async fn settle_all(
        &mut self,
        bot: &impl Bot,
        mut treated: mpsc::Receiver<Treated>,
    ) -> Result<()> {
        loop {
            self.screen.show_progress(|| self.tally.to_string());
            let Some(next) = treated.recv().await else {
                return Ok(());
            };
            if let Some((page, outcome)) = self.survive(next)? {
                self.settle(bot, page, outcome).await?;
            }
        }
    }

    /// Reports and counts a failure of one page, and passes on only what ends the run.
    pub fn survive<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if error.kind() == ErrorKind::Page => self.fail(&error),
            result => return result.map(Some),
        }
        Ok(None)
    }

    /// Reports and counts the failure of one page.
    pub fn fail(&mut self, error: &Error) {
        tracing::error!("{error}");
        self.record(None, Ending::Failed, Some(error.to_string()), Vec::new());
    }

    /// Writes one line of results to standard output, or as an event under `-json`.
    pub fn print(&self, line: &str) -> Result<()> {
        if !self.recorder.writes_json() {
            return self.screen.print(line);
        }
        self.recorder.add_result(Some(&self.site), line);
        Ok(())
    }

    /// Closes the plan and the journal, reports how the run ended and the count, and gives the exit status.
    pub fn finish(self, result: Result<()>) -> u8 {
        self.screen.end_progress();
        let result = result.and(self.gate.planner.map_or(Ok(()), Planner::finish));
        let status = result
            .as_ref()
            .map_or_else(Error::report, |()| (self.tally.failed > 0).into());
        if let Err(error) = &result {
            self.recorder.add_early_end(Wiki::of(&self.site), error);
        }
        let run = self.gate.writer.journal.finish();
        if let Some(name) = &run {
            tracing::info!("To take this run back: rwb undo {name}");
        }
        let summary = serde_json::json!({"pages": self.tally, "run": run, "status": status, "error": result.err().map(|error| error.to_string())});
        self.recorder
            .write_json("summary", &Wiki::of(&self.site), &summary);
        tracing::info!("{}", self.tally);
        status
    }

    fn require_account(&self) -> Result<()> {
        let wiki = &self.site.facts().address;
        let obstacle = match self.site.facts().protocol {
            _ if self.gate.simulates => return Ok(()),
            Protocol::WikiRpc { can_save: false } => {
                format!("{wiki} can only be read, since it cannot lock a page:")
            }
            _ if self.site.account().is_some() => return Ok(()),
            _ => format!("no account with a password is set up for {wiki}: run `rwb login`, or"),
        };
        Err(Error::usage(format!("{obstacle} try -simulate")))
    }

    fn record(
        &mut self,
        title: Option<&Title>,
        outcome: Ending,
        reason: Option<String>,
        changes: Vec<Shown>,
    ) {
        self.tally.skipped += usize::from(outcome == Ending::Skipped);
        self.tally.failed += usize::from(matches!(outcome, Ending::Failed | Ending::Conflict));
        if self.recorder.is_wanted() {
            self.screen.suspend(|| {
                self.recorder.add(Event {
                    wiki: Wiki::of(&self.site),
                    title: title.map(Title::to_string),
                    outcome,
                    reason,
                    changes,
                })
            });
        }
    }
}

async fn treat_all(bot: &impl Bot, site: &Site, pages: Pages, sender: mpsc::Sender<Treated>) {
    let read_and_treat = async |page: Result<Page>| -> Treated {
        let page = site.as_proposed(page?)?;
        let outcome = treat(bot, &page, site).await;
        Ok((page, outcome))
    };
    let mut chunks = pages.read(site).ready_chunks(TREATED_TOGETHER);
    while let Some(chunk) = chunks.next().await {
        // Waiting for room first keeps a chunk's reads together, and as fresh as they can be.
        let Ok(places) = sender.reserve_many(chunk.len()).await else {
            return;
        };
        let mut treated: FuturesOrdered<_> = chunk.into_iter().map(read_and_treat).collect();
        for place in places {
            let Some(result) = treated.next().await else {
                break;
            };
            place.send(result);
        }
    }
}
