//! `rwb apply`.

use std::path::PathBuf;

use clap::Parser;
use rwb_core::Result;
use rwb_core::internal::Plan;

use crate::job::Job;
use crate::script::Script;

/// Save exactly the changes of plans that -plan wrote.
///
/// What is applied already is skipped, so a run that was cut short can be started again. A group of
/// changes whose pages have changed since is left whole and reported.
#[derive(Parser)]
pub(super) struct Apply {
    /// The plans.
    #[arg(value_name = "FILE", required = true)]
    plans: Vec<PathBuf>,

    /// Also save an edit to a page that has changed since, unless that touches the same or a
    /// neighbouring line.
    #[arg(long)]
    merge: bool,
}

impl Script for Apply {
    const TAKES_PAGES: bool = false;
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let plans: Vec<Plan> = self
            .plans
            .iter()
            .map(|path| Plan::open(path))
            .collect::<Result<_>>()?;
        job.runner().await?.apply(&plans, self.merge).await?;
        Ok(())
    }
}
