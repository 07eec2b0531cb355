//! These tests check the bot's decisions, with no server. `tests/e2e/exactly_once.rs` does the same
//! with a real wiki.
//!
//! The talk page is always called `T`.

mod cluebot;
mod exactly_once;
mod miszabot;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rwb::wikitext::Dialect;
use rwb::{Bot, Change, Clock, Outcome};
use tokio::runtime::{Builder, Runtime};

use super::*;

const NOW: &str = "2024-06-01T00:00:00Z";

// These take longer to build than a page takes to archive, so all runs share them.
static DIALECT: LazyLock<Dialect> = LazyLock::new(Dialect::default);
static SIGNATURES: LazyLock<SignatureReader> =
    LazyLock::new(|| SignatureReader::new(DIALECT.language()));
thread_local! {
    static RUNTIME: Runtime = Builder::new_current_thread().build().unwrap();
}

/// A `Wiki` is a few pages without histories, as in an export.
#[derive(Clone, Debug)]
struct Wiki {
    /// This maps each title to its page's text.
    pages: BTreeMap<String, String>,
    /// This is the time of the next run.
    now: &'static str,
}

impl Wiki {
    /// Makes a wiki whose talk page has this text, beside the `others`, given as title and text.
    fn new(talk_page: &str, others: &[(&str, &str)]) -> Self {
        let mut pages = BTreeMap::from([("T".to_owned(), talk_page.to_owned())]);
        for &(title, text) in others {
            pages.insert(title.to_owned(), text.to_owned());
        }
        Self { pages, now: NOW }
    }

    /// Makes a wiki whose talk page has MiszaBot's template with these further settings.
    fn miszabot(settings: &str, threads: &str, others: &[(&str, &str)]) -> Self {
        Self::new(&format!("{}\n{threads}", miszabot(settings)), others)
    }

    /// Makes a wiki whose talk page has ClueBot III's template with these further settings.
    fn cluebot(settings: &str, threads: &str, others: &[(&str, &str)]) -> Self {
        Self::new(&format!("{}\n{threads}", cluebot(settings)), others)
    }

    /// Returns what the bot would do to the talk page, and saves nothing.
    fn decide(&self, order: Order) -> Result<Outcome> {
        RUNTIME.with(|runtime| runtime.block_on(self.treat_talk_page(order)))
    }

    async fn treat_talk_page(&self, order: Order) -> Result<Outcome> {
        let clock = Clock::simulated(self.now.parse().unwrap());
        let pages = self.pages.iter();
        let pages = pages.map(|(title, text)| (title.as_str(), text.as_str()));
        let site = Site::with_pages(DIALECT.clone(), clock, pages)?;
        let bot = Archiver {
            templates: vec![site.title("Template:Config")?],
            signatures: SIGNATURES.clone(),
            locale: Locale::read(&site).await?,
            permission: Permission::default(),
            order,
            fixes_links: false,
            explains: true,
            bad_settings: BadSettings::Fail,
        };
        let page = site.page(&site.title("T")?).await?;
        bot.treat_page(&page, &site).await
    }

    /// Returns the message with which the bot fails on the talk page.
    fn error(&self) -> String {
        self.decide(Order::AsDue).unwrap_err().to_string()
    }

    /// Runs the bot, kills it after `writes` saves, and returns the problems that it reports.
    fn run_killed_after(&mut self, order: Order, writes: usize) -> Vec<String> {
        let outcome = self.decide(order).unwrap();
        for change in outcome.changes().iter().take(writes) {
            let Change::Edit(edit) = change else {
                panic!("archiving only edits")
            };
            self.save(&change.page().title().to_string(), edit.text());
        }
        outcome.problems().to_vec()
    }

    /// Runs the bot to its end, and returns the problems that it reports.
    fn run(&mut self, order: Order) -> Vec<String> {
        self.run_killed_after(order, usize::MAX)
    }

    /// Returns the wiki after a run that must have no problem.
    fn archived(mut self) -> Self {
        assert_eq!(self.run(Order::AsDue), Vec::<String>::new());
        self
    }

    /// Returns the text of a page, which is empty if it does not exist.
    fn text(&self, title: &str) -> &str {
        self.pages.get(title).map_or("", String::as_str)
    }

    fn save(&mut self, title: &str, text: &str) {
        self.pages.insert(title.to_owned(), text.to_owned());
    }
}

/// Returns MiszaBot's template with no minimums. `settings` come last, and so win.
fn miszabot(settings: &str) -> String {
    format!(
        "{{{{Config|archive=T/%(counter)d|counter=1|minthreadsleft=0|minthreadstoarchive=1\
         |archiveheader=H{settings}}}}}"
    )
}

/// Returns ClueBot III's template with an age of 30 days. `settings` come last, and so win.
fn cluebot(settings: &str) -> String {
    format!("{{{{Config|archiveprefix=T/|format=%%i|age=720|header=H{settings}}}}}")
}

/// Returns a thread that was signed in March of this year.
fn thread(heading: &str, year: u32) -> String {
    format!("== {heading} ==\nBody 10:00, 5 March {year} (UTC)\n")
}

/// Returns the texts of all the headings, run together.
fn headings(text: &str) -> String {
    text.lines()
        .filter(|line| line.starts_with('='))
        .map(|line| line.trim_matches(['=', ' ']))
        .collect()
}
