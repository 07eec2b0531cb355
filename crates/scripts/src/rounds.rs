//! Running a job: on each of its wikis, once or again and again, until it ends or a signal stops it.

use std::pin::pin;
use std::process::ExitCode;
use std::time::Duration;

use clap::ArgMatches;
use futures::future::{Either, select};
use rwb_core::internal::{Console, Interrupt, Recorder, Settings};
use rwb_core::{Error, Result};
use rwb_pagegen::internal::Selection;

use crate::job::Job;
use crate::script::Registration;

/// Service managers kill a process some 15 seconds after asking it to stop.
const GRACE: Duration = Duration::from_secs(14);
const USAGE: u8 = 2;

pub(crate) struct Rounds<'a> {
    pub script: Registration<'a>,
    pub options: ArgMatches,
    pub typed: Vec<String>,
    pub selection: Selection,
    pub settings: Settings,
    pub console: &'a Console,
}

impl Rounds<'_> {
    pub async fn run(&self) -> Result<ExitCode> {
        let (interrupt, clock) = (self.settings.interrupt(), self.settings.clock());
        watch_signals(interrupt.clone());
        let mut is_first = true;
        loop {
            let start = clock.now();
            let status = self.round().await?;
            // A mistake in the settings will not mend itself, but a wiki that is down may.
            let interval = self.settings.interval().filter(|_| {
                !(interrupt.is_requested() || std::mem::take(&mut is_first) && status == USAGE)
            });
            let Some(next) = interval.map(|interval| start + interval) else {
                return Ok(status.into());
            };
            tracing::info!("The next round begins at {}", next.format("%F %T UTC"));
            let wait = clock.sleep((next - clock.now()).to_std().unwrap_or_default());
            if let Either::Left(_) = select(pin!(interrupt.may_stop()), pin!(wait)).await {
                return Ok(status.into());
            }
        }
    }

    async fn round(&self) -> Result<u8> {
        let (recorder, mut statuses) = (Recorder::new(&self.settings)?, Vec::new());
        let (all, interrupt) = (self.settings.for_each_wiki()?, self.settings.interrupt());
        let is_one_of_several = all.len() > 1;
        for (number, settings) in (1..).zip(all).take_while(|_| !interrupt.is_requested()) {
            if is_one_of_several {
                tracing::info!("Wiki {number}:");
            }
            let mut job = Job::new(
                self.script,
                settings,
                self.typed.clone(),
                self.selection.clone(),
                self.console.clone(),
                recorder.clone(),
            );
            let result = match select(
                (self.script.run)(self.options.clone(), &mut job),
                pin!(interrupt.may_stop()),
            )
            .await
            {
                Either::Left((result, _)) => result,
                Either::Right(_) => Err(Error::interrupted()),
            };
            statuses.push(job.finish(result));
        }
        recorder.finish()?;
        let is_all_usage = !statuses.is_empty() && statuses.iter().all(|&status| status == USAGE);
        Ok(if is_all_usage {
            USAGE
        } else {
            statuses.iter().any(|&status| status != 0).into()
        })
    }
}

/// On a thread of its own, so that a signal is heard while the run computes or reads a file.
fn watch_signals(interrupt: Interrupt) {
    let watch = async move || -> std::io::Result<()> {
        #[cfg(unix)]
        let mut next = {
            use tokio::signal::unix::{SignalKind, signal};
            let (mut interrupts, mut terminations) = (
                signal(SignalKind::interrupt())?,
                signal(SignalKind::terminate())?,
            );
            async move || {
                select(pin!(interrupts.recv()), pin!(terminations.recv())).await;
            }
        };
        #[cfg(not(unix))]
        let next = async || drop(tokio::signal::ctrl_c().await);
        next().await;
        interrupt.request();
        tokio::time::timeout(GRACE, next()).await.ok();
        std::process::exit(1)
    };
    // If this fails, a signal ends the process at once, which the journal is made for.
    std::thread::Builder::new()
        .spawn(move || {
            tokio::runtime::Builder::new_current_thread()
                .enable_all()
                .build()?
                .block_on(watch())
        })
        .ok();
}
