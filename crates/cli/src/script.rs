//! What a launcher can start.

use clap::{ArgMatches, Command, Parser};
use futures::FutureExt;
use futures::future::LocalBoxFuture;
use rwb_core::{Bot, Error, Result};

use crate::job::Job;

/// A set of options, and what is done with them. It is for work in phases; one method for each page
/// is a [`Bot`], and every bot that is its own options is a script as it stands.
///
/// ```no_run
/// use clap::Parser;
/// use rwb_cli::{Job, Script};
/// use rwb_core::Result;
///
/// /// Print the size of each page.
/// #[derive(Parser)]
/// struct Sizes {}
///
/// impl Script for Sizes {
///     async fn run(self, job: &mut Job) -> Result<()> {
///         let source = job.source().await?;
///         let mut pages = job.pages(&source, None)?.read(source.site());
///         while let Some(page) = job.next(&mut pages).await? {
///             job.print(&format!("{}\t{}", page.text().len(), page.title()))?;
///         }
///         Ok(())
///     }
/// }
///
/// fn main() -> std::process::ExitCode {
///     rwb_cli::run::<Sizes>()
/// }
/// ```
#[expect(async_fn_in_trait, reason = "a job runs on the thread that began it")]
pub trait Script: Parser + 'static {
    /// Whether it takes the generator and filter options.
    const TAKES_PAGES: bool = true;

    /// Whether it relies on MediaWiki's markup or API, and so is refused over WikiRPC.
    const NEEDS_MEDIAWIKI: bool = true;

    /// Does the work on one wiki. It is called once for each `-site`, and again under `-every`.
    async fn run(self, job: &mut Job) -> Result<()>;

    /// Whether it goes on until it is stopped. Several wikis are then served side by side, and not
    /// one after the other.
    fn is_endless(&self) -> bool {
        false
    }
}

impl<B: Bot + Parser + Send + Sync + 'static> Script for B {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        job.run_bot(self).await
    }
}

/// A [`Script`] without its type, under a name.
#[derive(Clone)]
pub(crate) struct Registration {
    pub name: String,
    pub takes_pages: bool,
    pub needs_mediawiki: bool,
    pub command: fn() -> Command,
    pub is_endless: fn(&ArgMatches) -> bool,
    pub run:
        for<'a> fn(&'a ArgMatches, &'a mut Job, &'a Catalogue) -> LocalBoxFuture<'a, Result<()>>,
}

/// All that a launcher offers.
#[derive(Clone, Default)]
pub(crate) struct Catalogue {
    /// In the order of the help.
    pub scripts: Vec<Registration>,
    /// The names of those that are also programs of their own.
    pub programs: Vec<String>,
}

/// A command about the launcher's scripts, such as the one that writes their manual pages.
pub(crate) trait AboutScripts: Parser + 'static {
    async fn run(self, job: &mut Job, catalogue: &Catalogue) -> Result<()>;
}

impl Registration {
    pub fn of<S: Script>(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            takes_pages: S::TAKES_PAGES,
            needs_mediawiki: S::NEEDS_MEDIAWIKI,
            command: S::command,
            is_endless: |options| parse::<S>(options).is_ok_and(|script| script.is_endless()),
            run: |options, job, _| async { parse::<S>(options)?.run(job).await }.boxed_local(),
        }
    }

    pub fn about_scripts<C: AboutScripts>(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            takes_pages: false,
            needs_mediawiki: false,
            command: C::command,
            is_endless: |_| false,
            run: |options, job, catalogue| {
                async { parse::<C>(options)?.run(job, catalogue).await }.boxed_local()
            },
        }
    }
}

impl Catalogue {
    pub fn find(&self, name: &str) -> Option<&Registration> {
        self.scripts.iter().find(|script| script.name == name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.scripts.iter().map(|script| script.name.as_str())
    }
}

fn parse<S: Parser>(options: &ArgMatches) -> Result<S> {
    S::from_arg_matches(options).map_err(|error| Error::usage(error.to_string()))
}
