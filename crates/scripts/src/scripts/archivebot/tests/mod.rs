//! The bot's decisions, with no wiki. `tests/e2e/exactly_once.rs` does the same to a real one.

mod cluebot;
mod exactly_once;
mod misza;

use rwb::wikitext::Dialect;
use rwb::{Bot, Change, Clock, Outcome};

use super::*;

#[derive(Clone, Debug)]
struct Wiki(Vec<(String, String)>, &'static str);

const NOW: &str = "2024-06-01T00:00:00Z";

impl Wiki {
    fn new(settings: &str, threads: &str, others: &[(&str, &str)]) -> Self {
        Self::of(&format!("{}\n{threads}", misza(settings)), others)
    }

    fn of(board: &str, others: &[(&str, &str)]) -> Self {
        Self(
            others
                .iter()
                .chain(&[("T", board)])
                .map(|&(title, text)| (title.to_owned(), text.to_owned()))
                .collect(),
            NOW,
        )
    }

    fn decide(&self, order: Order) -> Result<Outcome> {
        tokio::runtime::Builder::new_current_thread()
            .build()
            .unwrap()
            .block_on(async {
                let clock = Clock::simulated(self.1.parse().unwrap());
                let site = Site::with_pages(
                    Dialect::default(),
                    clock,
                    self.0.iter().map(|(title, text)| (&**title, &**text)),
                )?;
                let signatures = site.signature_reader().await?;
                let months = super::month_names(&site).await?;
                let bot = Archiver {
                    templates: vec![site.title("Template:Config")?],
                    signatures,
                    months,
                    permission: Permission::default(),
                    order,
                    fixes_links: false,
                    explains: true,
                    bad_settings: super::bot::BadSettings::Fail,
                };
                bot.treat_page(&site.page(&site.title("T")?).await?, &site)
                    .await
            })
    }

    /// Saves no more than `writes` of the changes, and gives the problems.
    fn run(&mut self, order: Order, writes: usize) -> Vec<String> {
        let outcome = self.decide(order).unwrap();
        for change in outcome.changes().iter().take(writes) {
            let Change::Edit(edit) = change else {
                panic!("archiving only edits")
            };
            let title = change.page().title().to_string();
            self.0.retain(|(name, _)| *name != title);
            self.0.push((title, edit.text().to_owned()));
        }
        outcome.problems().to_vec()
    }

    fn archived(mut self) -> Self {
        assert_eq!(self.run(Order::AsDue, usize::MAX), [""; 0]);
        self
    }

    fn text(&self, title: &str) -> &str {
        self.0
            .iter()
            .find(|(name, _)| name == title)
            .map_or("", |(_, text)| text)
    }

    fn edit_board(&mut self, change: impl FnOnce(&str) -> String) {
        let (_, text) = self.0.iter_mut().find(|(name, _)| name == "T").unwrap();
        *text = change(text);
    }
}

fn misza(settings: &str) -> String {
    format!(
        "{{{{Config|archive=T/%(counter)d|counter=1|minthreadsleft=0|minthreadstoarchive=1|archiveheader=H{settings}}}}}"
    )
}

fn cluebot(settings: &str) -> String {
    format!("{{{{Config|archiveprefix=T/|format=%%i|age=720|header=H{settings}}}}}")
}

fn thread(mark: &str, year: u32) -> String {
    format!("== {mark} ==\nBody 10:00, 5 March {year} (UTC)\n")
}
