//! `rwb runs`.

use clap::Parser;
use rwb_core::internal::Journals;
use rwb_core::{ErrorKind, Result};

use crate::job::Job;
use crate::script::Script;

/// List the runs that wrote to a wiki, newest first. It needs no wiki.
#[derive(Parser)]
pub(super) struct Runs {
    /// Only this run, or last; with -report, to see its changes.
    #[arg(value_name = "RUN")]
    run: Option<String>,

    /// How many runs.
    #[arg(long, value_name = "COUNT", default_value = "20")]
    limit: usize,
}

impl Script for Runs {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let journals = Journals::of(&job.settings);
        if let Some(name) = &self.run {
            return job.output.show_run(&journals.named(name, None)?);
        }
        let runs = journals.all();
        if runs.is_empty() {
            tracing::info!("No run has written to a wiki yet.");
        }
        for run in runs.iter().take(self.limit) {
            match job.output.show_run(run) {
                // A damaged journal must not hide the others.
                Err(error) if error.kind() == ErrorKind::Usage => job.fail(&error)?,
                result => result?,
            }
        }
        Ok(())
    }
}
