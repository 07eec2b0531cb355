//! `rwb runs`.

use clap::Parser;
use rwb_core::Result;
use rwb_core::internal::PastRun;

use crate::job::Job;
use crate::script::Script;

/// List the runs that wrote to a wiki, newest first. It needs no wiki.
#[derive(Parser)]
pub(crate) struct Options {
    /// Only this run, or last; with -report, to see its changes.
    #[arg(value_name = "RUN")]
    run: Option<String>,

    /// How many runs.
    #[arg(long, value_name = "COUNT", default_value = "20")]
    limit: usize,
}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let runs = match &self.run {
            Some(name) => vec![PastRun::named(&job.settings, name, None)?],
            None => PastRun::all(&job.settings),
        };
        if runs.is_empty() {
            tracing::info!("No run has written to a wiki yet.");
        }
        for run in runs.iter().take(self.limit) {
            job.recorder.add_run(run)?;
            if !job.recorder.writes_json() {
                job.console.print(&run.summary()?)?;
            }
        }
        Ok(())
    }
}
