//! `rwb undo`.

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use clap::Parser;
use rwb_core::internal::{PastRun, parse_duration};
use rwb_core::{Error, Result};

use crate::job::Job;
use crate::script::Script;

/// Take a run back, newest write first, and keep other people's later edits.
///
/// Changes that belong together are undone whole or not at all. What cannot be undone is listed. An undo is itself a
/// run, which can be simulated, planned and undone.
#[derive(Parser)]
pub(crate) struct Options {
    /// A name from `rwb runs`, or last for the newest on this wiki.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Moment {
    At(DateTime<Utc>),
    Ago(TimeDelta),
}

impl Moment {
    fn parse(typed: &str) -> Result<Self, &'static str> {
        let (typed, formats) = (
            typed.trim(),
            ["%FT%T", "%FT%R", "%F %T", "%F %R", "%Y%m%d%H%M%S"],
        );
        let in_utc = formats.into_iter().find_map(|format| {
            NaiveDateTime::parse_from_str(typed.trim_end_matches('Z'), format).ok()
        });
        let in_utc =
            in_utc.or_else(|| Some(typed.parse::<NaiveDate>().ok()?.and_time(NaiveTime::MIN)));
        let at = in_utc
            .map(|time| time.and_utc())
            .or_else(|| typed.parse().ok());
        let ago = || TimeDelta::from_std(parse_duration(typed.trim_end_matches("ago")).ok()?).ok();
        at.map(Self::At)
            .or_else(|| ago().map(Self::Ago))
            .ok_or("write a time like 2026-03-05T10:00, or an age like 2h")
    }

    fn resolve(self, now: DateTime<Utc>) -> DateTime<Utc> {
        match self {
            Self::At(time) => time,
            Self::Ago(age) => now - age,
        }
    }
}

impl Script for Options {
    const TAKES_PAGES: bool = false;
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        match (&self.run, self.since) {
            (Some(name), _) => {
                let site = job.site().await?;
                let run = PastRun::named(&job.settings, name, Some(&site))?;
                tracing::info!("Undoing {}", run.summary()?);
                job.runner()
                    .await?
                    .undo(&run, self.summary.as_deref())
                    .await
            }
            (_, Some(since)) => {
                let site = job.site().await?;
                site.require_mediawiki("-since")?;
                let now = site.clock().now();
                let (since, until) = (
                    since.resolve(now),
                    self.until.map_or(now, |until| until.resolve(now)),
                );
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
            _ => Err(Error::usage(
                "say what to undo: last, a name from `rwb runs`, or -since:TIME",
            )),
        }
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
                now - TimeDelta::hours(2),
                "{typed}"
            );
        }
        assert!(Moment::parse("yesterday").is_err() && Moment::parse("5").is_err());
    }
}
