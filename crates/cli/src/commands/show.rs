//! `rwb show`.

use std::path::PathBuf;

use clap::Parser;
use rwb_core::Result;
use rwb_core::internal::Plan;

use crate::job::Job;
use crate::script::Script;

/// Print the changes of plans as diffs, after what their runs failed at. It needs no wiki.
#[derive(Parser)]
pub(super) struct Show {
    /// The plans.
    #[arg(value_name = "FILE", required = true)]
    plans: Vec<PathBuf>,
}

impl Script for Show {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let plans: Vec<Plan> = self
            .plans
            .iter()
            .map(|path| Plan::open(path))
            .collect::<Result<_>>()?;
        for plan in &plans {
            job.output.show_plan(plan)?;
        }
        Ok(())
    }
}
