//! `rwb undo`.

use std::time::Duration;

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use clap::Parser;
use rwb_core::internal::Journals;
use rwb_core::{Error, Result, parse_duration};

use crate::job::Job;
use crate::script::Script;

/// Take a run back, newest write first, and keep other people's later edits.
///
/// Changes that belong together are undone whole or not at all. What cannot be undone is listed. An undo is itself a
/// run, which can be simulated, planned and undone.
#[derive(Parser)]
pub(super) struct Undo {
    /// A name from `rwb runs`, or last for the newest on this wiki that wrote and is no undo.
    #[arg(value_name = "RUN", conflicts_with = "since")]
    run: Option<String>,

    /// With no journal: undo all that the account did since this time, such as 2026-03-05T10:00 in UTC, or 2h for two hours ago.
    #[arg(long, value_name = "TIME", value_parser = Moment::parse)]
    since: Option<Moment>,

    /// Where -since ends; now by default.
    #[arg(long, value_name = "TIME", value_parser = Moment::parse, requires = "since")]
    until: Option<Moment>,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,
}

/// A time as the operator wrote it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Moment {
    At(DateTime<Utc>),
    Ago(Duration),
}

impl Moment {
    fn parse(typed: &str) -> Result<Self, &'static str> {
        let typed = typed.trim();
        for format in ["%FT%T", "%FT%R", "%F %T", "%F %R", "%Y%m%d%H%M%S"] {
            if let Ok(time) = NaiveDateTime::parse_from_str(typed.trim_end_matches('Z'), format) {
                return Ok(Self::At(time.and_utc()));
            }
        }
        if let Ok(day) = typed.parse::<NaiveDate>() {
            return Ok(Self::At(day.and_time(NaiveTime::MIN).and_utc()));
        }
        if let Ok(time) = typed.parse() {
            return Ok(Self::At(time));
        }
        let age = parse_duration(typed.trim_end_matches("ago"));
        age.map(Self::Ago)
            .map_err(|_| "write a time like 2026-03-05T10:00, or an age like 2h")
    }

    fn resolve(self, now: DateTime<Utc>) -> DateTime<Utc> {
        match self {
            Self::At(time) => time,
            Self::Ago(age) => now - age,
        }
    }
}

impl Script for Undo {
    const TAKES_PAGES: bool = false;
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        match (&self.run, self.since) {
            (Some(name), _) => self.undo_run(job, name).await,
            (None, Some(since)) => self.undo_since(job, since).await,
            (None, None) => Err(Error::usage(
                "say what to undo: last, a name from `rwb runs`, or -since:TIME",
            )),
        }
    }
}

impl Undo {
    async fn undo_run(&self, job: &mut Job, name: &str) -> Result<()> {
        let journals = Journals::of(&job.settings);
        let run = journals.named(name, Some(&job.site().await?))?;
        tracing::info!("Undoing {}", run.summary()?);
        job.runner()
            .await?
            .undo(&journals, &run, self.summary.as_deref())
            .await?;
        Ok(())
    }

    async fn undo_since(&self, job: &mut Job, since: Moment) -> Result<()> {
        let site = job.site().await?;
        site.require_mediawiki("-since")?;
        let now = site.clock().now();
        let since = since.resolve(now);
        let until = self.until.map_or(now, |until| until.resolve(now));
        if since > until {
            return Err(Error::usage(format!(
                "-since is {since}, which is after {until}"
            )));
        }
        job.runner()
            .await?
            .undo_between(since, until, self.summary.as_deref())
            .await
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_utc_unless_they_say_otherwise() {
        let now = "2026-03-05T02:00:00Z".parse::<DateTime<Utc>>().unwrap();
        for typed in [
            "2026-03-05",
            "2026-03-05T00:00",
            "2026-03-05 00:00:00Z",
            "2026-03-05T01:00:00+01:00",
            "20260305000000",
            "2h",
            "120m ago",
        ] {
            assert_eq!(
                Moment::parse(typed).unwrap().resolve(now),
                now - Duration::from_hours(2),
                "{typed}"
            );
        }
        assert!(Moment::parse("yesterday").is_err() && Moment::parse("5").is_err());
    }
}
