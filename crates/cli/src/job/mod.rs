//! One run of a script on one wiki.

mod bots;
mod operator;

use std::path::Path;
use std::rc::Rc;

use futures::Stream;
use rwb_core::internal::{Output, Runner, Settings, Wikis, write_file};
use rwb_core::{Error, ErrorKind, Pages, Result, Site};
use rwb_pagegen::{Selection, Source};
use rwb_wikitext::Title;

use crate::files::NamedFiles;

/// What a [`Script`](crate::Script) works through: it opens wikis, runs bots over pages, saves
/// changes, asks the operator and prints results.
///
/// It connects when it first must, so a script can check its options before any request. Every
/// change goes the same way as a bot's, and so obeys `-simulate`, `-plan` and the rest, and can be
/// undone.
pub struct Job {
    pub(crate) settings: Rc<Settings>,
    pub(crate) wikis: Rc<Wikis>,
    pub(crate) output: Output,
    command_line: CommandLine,
    runner: Option<Runner>,
    simulates: bool,
    /// What the operator is told to look at if a bot is shown no page.
    hint_if_none: String,
    /// Whether something has failed before there was a runner to count it.
    has_failed_early: bool,
}

/// What a job knows of how it was started.
#[derive(Clone)]
pub(crate) struct CommandLine {
    /// The script's name, if it works only on MediaWiki.
    pub only_on_mediawiki: Option<String>,
    pub selection: Selection,
    /// The names of the options that are on the command line itself.
    pub typed: Vec<String>,
    pub files: NamedFiles,
}

impl Job {
    pub(crate) fn new(
        command_line: CommandLine,
        settings: Settings,
        output: Output,
    ) -> Result<Self> {
        let settings = Rc::new(settings);
        Ok(Self {
            simulates: settings.simulates()?,
            wikis: Rc::new(Wikis::new(settings.clone())),
            settings,
            output,
            command_line,
            runner: None,
            hint_if_none: "are the names in the options spelt right?".to_owned(),
            has_failed_early: false,
        })
    }

    /// The wiki that the operator named, or the export that stands in for it.
    pub async fn site(&mut self) -> Result<Site> {
        Ok(self.runner().await?.site().clone())
    }

    /// Another wiki, by any name that `-site` takes. Its pages can be read and changed like the
    /// job's own, also in one group with those.
    ///
    /// It has its own login, throttle and rights. It gets only a credential that the operator has
    /// set up for that very wiki, and never one from the environment, unless `-site` names it too.
    pub async fn open_wiki(&mut self, name: &str) -> Result<Site> {
        self.runner().await?;
        self.wikis.open(name).await
    }

    /// The generator and filter options.
    pub fn selection(&self) -> &Selection {
        &self.command_line.selection
    }

    /// The lists of the job's wiki, without what the filter options would drop anyway.
    pub async fn source(&mut self) -> Result<Source> {
        let site = self.site().await?;
        self.selection().source(&site)
    }

    /// The pages that the command line names, or else the `default` ones, filtered either way. With
    /// neither it is an error.
    pub fn pages(&self, source: &Source, default: Option<Pages>) -> Result<Pages> {
        if self.selection().has_generators() {
            return self.selection().pages(source, None);
        }
        if default.is_none() {
            return Err(Error::usage(
                "no pages were named: give -page:TITLE, -cat:CATEGORY or another generator from -help",
            ));
        }
        self.selection().pages(source, default)
    }

    /// The next of `items`, for work that saves nothing. It counts as a page read. An error that is
    /// one page's is reported and passed over.
    pub async fn next<T>(
        &mut self,
        items: &mut (impl Stream<Item = Result<T>> + Unpin),
    ) -> Result<Option<T>> {
        self.runner().await?.next(items).await
    }

    /// The value of `result`. An error that is one page's is reported and counted, and gives `None`.
    /// Any other is passed on.
    pub fn survive<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(error) if error.kind() == ErrorKind::Page => self.fail(&error).map(|()| None),
            Err(error) => Err(error),
        }
    }

    /// Reports and counts a failure. The job goes on, and ends with status 1.
    pub fn fail(&mut self, error: &Error) -> Result<()> {
        if let Some(runner) = &mut self.runner {
            return runner.fail(error);
        }
        tracing::error!("{error}");
        self.has_failed_early = true;
        Ok(())
    }

    /// How many pages have been read so far.
    pub fn pages_read(&self) -> usize {
        self.runner.as_ref().map_or(0, Runner::pages_read)
    }

    /// Whether the option `name` is on the command line, and does not come from the environment or
    /// `scripts.ini`.
    pub fn is_typed(&self, name: &str) -> bool {
        self.command_line.typed.iter().any(|typed| typed == name)
    }

    /// The folder that holds the operator's settings.
    pub fn settings_folder(&self) -> &Path {
        self.settings.folder().path()
    }

    /// Whether changes are only shown, as under `-simulate`, `-plan` and `-offline`. Later reads
    /// show them all the same, so few scripts need to know.
    pub fn simulates(&self) -> bool {
        self.simulates
    }

    /// From now on saves nothing and shows no diff, for a script that only tells what it would do.
    pub async fn preview_quietly(&mut self) -> Result<()> {
        self.runner().await?.preview_quietly();
        self.simulates = true;
        Ok(())
    }

    /// Has `site` work out the links and categories of these pages now, and not when its queue of
    /// jobs gets to them. It is for a list that is about to be read, and is no change of the run's.
    pub async fn refresh_links(&mut self, site: &Site, titles: &[Title]) -> Result<()> {
        self.runner().await?.refresh_links(site, titles).await
    }

    /// Gives the file at `path`, which an option names, this content. A full disk or a kill leaves
    /// the earlier content, and a file that the run also reads is refused.
    pub fn write_file(&self, path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
        self.command_line.files.check_output(path)?;
        write_file(path, content.as_ref())
    }

    pub(crate) async fn runner(&mut self) -> Result<&mut Runner> {
        let runner = match self.runner.take() {
            Some(runner) => runner,
            None => self.connect().await?,
        };
        Ok(self.runner.insert(runner))
    }

    /// Tells how the job ended, and gives the exit status.
    pub(crate) fn finish(self, result: Result<()>) -> u8 {
        let status = match (self.runner, result) {
            (Some(runner), result) => runner.finish(result),
            (None, Ok(())) => 0,
            (None, Err(error)) => {
                self.output.end_early(None, &error);
                error.exit_status()
            }
        };
        status.max(self.has_failed_early.into())
    }

    async fn connect(&self) -> Result<Runner> {
        if let Some(script) = &self.command_line.only_on_mediawiki {
            self.wikis.own().await?.require_mediawiki(script)?;
        }
        Runner::new(self.wikis.clone(), &self.settings, &self.output).await
    }
}
