//! `clean_sandbox`: puts sandboxes back to their clean text.

use std::cell::Cell;
use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use clap::Parser;
use rwb::{Bot, Job, Messages, Outcome, Page, Pages, Policy, Result, Script, Site};

use crate::shared::text_option::TextOption;

const MESSAGES: Messages = Messages::new(include_str!("clean_sandbox.ftl"));

/// A single run gives up on a sandbox that is edited again during each of so many waits.
const MOST_WAITS: usize = 12;

/// Put a sandbox back to its clean text.
///
/// A page that no longer begins with the clean text is cleaned at once. One that does is cleaned when the delay since
/// its last edit has passed, and the run waits for that. It works on Project:Sandbox unless pages are named, and
/// saves without asking.
#[derive(Parser)]
pub(crate) struct Options {
    #[command(flatten)]
    text: TextOption,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,

    /// Run again every so many hours, such as 0.5, without end.
    #[arg(long, value_parser = parse_hours)]
    hours: Option<Duration>,

    /// How long after its last edit a sandbox is left alone: at least 5; by default as -hours, within 5 to 15.
    #[arg(long, value_name = "MINUTES")]
    delay: Option<u32>,
}

fn parse_hours(typed: &str) -> Result<Duration, &'static str> {
    match typed.trim().parse::<f64>() {
        Ok(hours) if hours > 0.0 && hours <= 24.0 * 365.0 => {
            Ok(Duration::from_secs_f64(hours * 3600.0))
        }
        _ => Err("give a number of hours above 0, such as 0.5"),
    }
}

/// Cleans each sandbox that is not in use.
struct Cleaner {
    text: String,
    summary: String,
    delay: TimeDelta,
    /// By our clock, when the first sandbox that is still in use may be cleaned.
    next_due: Cell<Option<DateTime<Utc>>>,
}

impl Script for Options {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let text = self.text.read()?;
        let site = job.site().await?;
        let source = job.source().await?.with_text(false);
        let usual = if site.dialect().is_mediawiki() {
            "Project:Sandbox"
        } else {
            "playground:playground"
        };
        let titles = job
            .pages(&source, Some(Pages::of([site.title(usual)?])))?
            .titles()
            .await?;
        let cleaner = Cleaner {
            text,
            summary: self
                .summary
                .clone()
                .unwrap_or_else(|| site.translate(MESSAGES, "clean-sandbox", &[])),
            delay: self.delay(),
            next_due: Cell::new(None),
        };

        let clock = site.clock();
        for pass in 0.. {
            let next_round = self.hours.map(|interval| clock.now() + interval);
            job.run(&cleaner, Pages::of(titles.clone())).await?;
            let Some(next) = earliest(cleaner.next_due.take(), next_round) else {
                break;
            };
            if job.simulates() || (pass >= MOST_WAITS && !self.is_endless()) {
                break;
            }
            tracing::info!("Waiting until {}", next.format("%T UTC"));
            clock
                .sleep((next - clock.now()).to_std().unwrap_or_default())
                .await;
        }
        Ok(())
    }

    fn is_endless(&self) -> bool {
        self.hours.is_some()
    }
}

impl Options {
    fn delay(&self) -> TimeDelta {
        let minutes_between_rounds = self.hours.unwrap_or_default().as_secs() / 60;
        let usual = u32::try_from(minutes_between_rounds.min(15)).unwrap_or_default();
        TimeDelta::minutes(self.delay.unwrap_or(usual).max(5).into())
    }
}

fn earliest(a: Option<DateTime<Utc>>, b: Option<DateTime<Utc>>) -> Option<DateTime<Utc>> {
    a.into_iter().chain(b).min()
}

impl Bot for Cleaner {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let expanded = if site.scan(&self.text).may_expand_when_saved() {
            site.expand_for_saving(page, &self.text).await?
        } else {
            None
        };
        let clean = expanded.unwrap_or_else(|| page.edit(&self.text).text().to_owned());
        if page.text() == clean {
            return Ok(Outcome::skip("it is clean"));
        }
        let quiet_for = page
            .revision()
            .map_or(self.delay, |revision| page.read_at() - revision.timestamp());
        if page.text().starts_with(&clean) && quiet_for < self.delay {
            let due = site.clock().now() + (self.delay - quiet_for) + TimeDelta::seconds(1);
            self.next_due.set(earliest(self.next_due.get(), Some(due)));
            return Ok(Outcome::skip("it is in use"));
        }
        Ok(page.edit(&self.text).summary(&self.summary).into())
    }

    fn policy(&self) -> Policy {
        Policy::default().redirects(true).asks(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_delay_follows_the_hours_within_its_bounds() {
        let minutes = |line: &str| Options::parse_from(line.split(' ')).delay().num_minutes();
        assert_eq!(
            [
                "x",
                "x --hours=0.01",
                "x --hours=0.2",
                "x --hours=3",
                "x --delay=1",
                "x --hours=1 --delay=60"
            ]
            .map(minutes),
            [5, 5, 12, 15, 5, 60]
        );
    }
}
