//! `rwb show`.

use std::path::PathBuf;

use clap::Parser;
use rwb_core::Result;
use rwb_core::internal::Plan;

use crate::job::Job;
use crate::script::Script;

/// Print the changes of plans as diffs. It needs no wiki.
#[derive(Parser)]
pub(crate) struct Options {
    /// The plans.
    #[arg(value_name = "FILE", required = true)]
    plans: Vec<PathBuf>,
}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        for plan in self
            .plans
            .iter()
            .map(|path| Plan::open(path))
            .collect::<Result<Vec<_>>>()?
        {
            job.recorder.add_plan(&plan)?;
            if !job.recorder.writes_json() {
                job.console.show_plan(&plan)?;
            }
        }
        Ok(())
    }
}
