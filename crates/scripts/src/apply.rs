//! `rwb apply`.

use std::path::PathBuf;

use clap::Parser;
use rwb_core::Result;
use rwb_core::internal::Plan;

use crate::job::Job;
use crate::script::Script;

/// Save exactly the changes of plans that -plan wrote.
///
/// What is applied already is skipped, so a run that was cut short can be started again. A group of changes whose
/// pages have changed since is left whole and reported.
#[derive(Parser)]
pub(crate) struct Options {
    /// The plans.
    #[arg(value_name = "FILE", required = true)]
    plans: Vec<PathBuf>,
}

impl Script for Options {
    const TAKES_PAGES: bool = false;
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let plans = self
            .plans
            .iter()
            .map(|path| Plan::open(path))
            .collect::<Result<Vec<_>>>()?;
        job.runner().await?.apply(&plans).await
    }
}
