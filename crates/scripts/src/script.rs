//! What the launcher can start.

use clap::{ArgMatches, Command, Parser};
use futures::FutureExt;
use futures::future::LocalBoxFuture;
use rwb_core::{Error, Result};

use crate::job::{Job, SharedBot};

/// A script's options, and what it does with them.
pub(crate) trait Script: Parser + 'static {
    /// Whether it takes the generator and filter options.
    const TAKES_PAGES: bool = true;
    /// Whether it relies on MediaWiki's markup or API, and so is refused over WikiRPC.
    const NEEDS_MEDIAWIKI: bool = true;

    async fn run(self, job: &mut Job) -> Result<()>;
}

/// A bot that is its own options is a script as it stands.
impl<B: SharedBot + Parser> Script for B {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        job.run_bot(self).await
    }
}

/// A [`Script`] without its type.
#[derive(Clone, Copy)]
pub(crate) struct Registration<'a> {
    pub name: &'a str,
    pub takes_pages: bool,
    pub needs_mediawiki: bool,
    pub command: fn() -> Command,
    pub run: fn(ArgMatches, &mut Job) -> LocalBoxFuture<'_, Result<()>>,
}

impl<'a> Registration<'a> {
    pub const fn of<S: Script>(name: &'a str) -> Self {
        Self {
            name,
            takes_pages: S::TAKES_PAGES,
            needs_mediawiki: S::NEEDS_MEDIAWIKI,
            command: S::command,
            run: run::<S>,
        }
    }
}

fn run<S: Script>(mut matches: ArgMatches, job: &mut Job) -> LocalBoxFuture<'_, Result<()>> {
    let script =
        S::from_arg_matches_mut(&mut matches).map_err(|error| Error::usage(error.to_string()));
    async move { script?.run(job).await }.boxed_local()
}
