//! `clean_sandbox`: puts sandboxes back to their clean text.

use std::cell::Cell;
use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use clap::Parser;
use rwb_core::{Bot, Outcome, Page, Pages, Policy, Result, Site};

use crate::job::Job;
use crate::script::Script;
use crate::text_option::TextOption;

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
    let hours = typed
        .trim()
        .parse()
        .ok()
        .filter(|hours: &f64| *hours > 0.0 && *hours <= 24.0 * 365.0);
    hours
        .map(|hours| Duration::from_secs_f64(hours * 3600.0))
        .ok_or("give a number of hours above 0, such as 0.5")
}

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
        let (site, source) = (job.site().await?, job.source().await?);
        let usual = if site.dialect().is_mediawiki() {
            "Project:Sandbox"
        } else {
            "playground:playground"
        };
        let titles = job
            .pages(&source.with_text(false), || {
                Some(Pages::from_titles([site.title(usual)]))
            })?
            .titles()
            .await?;
        let summary = self
            .summary
            .clone()
            .unwrap_or_else(|| site.summary("clean-sandbox", &[]));
        let cleaner = Cleaner {
            text,
            summary,
            delay: self.delay(),
            next_due: Cell::new(None),
        };
        let (runner, clock) = (job.runner().await?, site.clock());
        for pass in 0.. {
            let next_round = self.hours.map(|interval| clock.now() + interval);
            runner
                .run(
                    &cleaner,
                    Pages::from_titles(titles.clone().into_iter().map(Ok)),
                )
                .await?;
            let next_due = cleaner
                .next_due
                .take()
                .filter(|_| pass < MOST_WAITS || self.hours.is_some());
            let Some(next) = next_due
                .into_iter()
                .chain(next_round)
                .min()
                .filter(|_| !runner.simulates())
            else {
                break;
            };
            tracing::info!("Waiting until {}", next.format("%T UTC"));
            clock
                .sleep((next - clock.now()).to_std().unwrap_or_default())
                .await;
        }
        Ok(())
    }
}

impl Options {
    fn delay(&self) -> TimeDelta {
        let by_hours = self
            .hours
            .and_then(|hours| u32::try_from(hours.as_secs() / 60).ok())
            .unwrap_or(0)
            .min(15);
        TimeDelta::minutes(self.delay.unwrap_or(by_hours).max(5).into())
    }
}

impl Bot for Cleaner {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let expanded = if site.scan(&self.text).may_expand_when_saved() {
            site.expand_for_saving(page.title(), &self.text).await?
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
            self.next_due
                .set(self.next_due.get().into_iter().chain([due]).min());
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
