//! Running a script: on each of its wikis, once or again and again, until it ends or a signal stops
//! it.

use std::pin::pin;

use clap::ArgMatches;
use futures::future::{Either, join_all, select};
use rwb_core::Result;
use rwb_core::internal::{Console, Interrupt, Output, Settings};

use crate::job::{CommandLine, Job};
use crate::script::{Catalogue, Registration};
use crate::signals;

const FAILED: u8 = 1;
const BAD_USAGE: u8 = 2;

/// A script with all that it needs to be run any number of times.
pub(crate) struct Rounds<'a> {
    pub script: &'a Registration,
    pub catalogue: &'a Catalogue,
    pub options: ArgMatches,
    pub command_line: CommandLine,
    pub settings: Settings,
    pub console: &'a Console,
}

impl Rounds<'_> {
    /// Runs one round, or under `-every` one after another, and gives the last one's exit status.
    pub async fn run(&self) -> Result<u8> {
        let interrupt = self.settings.interrupt();
        let clock = self.settings.clock();
        signals::watch(interrupt.clone(), self.console.warner());
        let mut start = clock.now();
        let mut status = self.round().await?;
        // A mistake in the settings will not mend itself, but a wiki that is down may.
        if status == BAD_USAGE {
            return Ok(status);
        }
        while let Some(interval) = self.settings.interval()
            && !interrupt.is_requested()
        {
            let next = start + interval;
            tracing::info!("The next round begins at {}", next.format("%F %T UTC"));
            let wait = clock.sleep((next - clock.now()).to_std().unwrap_or_default());
            if let Either::Left(_) = select(pin!(interrupt.may_stop()), pin!(wait)).await {
                break;
            }
            start = clock.now();
            status = self.round().await?;
        }
        Ok(status)
    }

    /// Runs the script on each wiki. One that fails does not keep it from the others.
    async fn round(&self) -> Result<u8> {
        let output = Output::new(&self.settings, self.console)?;
        let mut jobs = Vec::new();
        for settings in self.settings.for_each_wiki()? {
            jobs.push(Job::new(
                self.command_line.clone(),
                settings,
                output.clone(),
            )?);
        }
        let is_endless =
            (self.script.is_endless)(&self.options) || self.command_line.selection.is_endless();
        let statuses = if is_endless {
            join_all(jobs.into_iter().map(|job| self.run_job(job))).await
        } else {
            self.run_in_turn(jobs).await
        };
        output.finish()?;

        Ok(match statuses.first() {
            Some(&first) if statuses.iter().all(|&status| status == first) => first,
            _ => FAILED,
        })
    }

    async fn run_in_turn(&self, jobs: Vec<Job>) -> Vec<u8> {
        let is_one_of_several = jobs.len() > 1;
        let mut statuses = Vec::new();
        for (number, job) in (1..).zip(jobs) {
            if self.settings.interrupt().is_requested() {
                statuses.push(FAILED);
                break;
            }
            if is_one_of_several {
                tracing::info!("Wiki {number}:");
            }
            statuses.push(self.run_job(job).await);
        }
        statuses
    }

    async fn run_job(&self, mut job: Job) -> u8 {
        let work = (self.script.run)(&self.options, &mut job, self.catalogue);
        let result = match select(work, pin!(self.settings.interrupt().may_stop())).await {
            Either::Left((result, _)) => result,
            Either::Right(_) => Err(Interrupt::error()),
        };
        job.finish(result)
    }
}
