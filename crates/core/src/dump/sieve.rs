//! Picking from a dump the few pages that are worth reading from the wiki.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use async_stream::try_stream;
use async_trait::async_trait;
use futures::FutureExt;
use rwb_wikitext::Title;

use super::{Dump, DumpedPage, Input};
use crate::run::treat;
use crate::site::{Backend, Facts};
use crate::{Bot, Entry, Page, Pages, Result, Site};

type Test<T> = Arc<dyn Fn(&T) -> bool + Send + Sync>;

/// The tests that a dump's pages must pass in [`Site::scan_dump`]. They run on all cores.
#[derive(Clone, Default)]
#[must_use]
pub struct Sieve {
    start: Option<Title>,
    of_titles: Vec<Test<Title>>,
    of_pages: Vec<Test<Page>>,
}

impl Sieve {
    /// Passes over all that stands before this page in the dump.
    pub fn starting_at(self, title: Title) -> Self {
        Self {
            start: Some(title),
            ..self
        }
    }

    /// Adds a test of the title, which saves parsing the text.
    pub fn titles(mut self, test: impl Fn(&Title) -> bool + Send + Sync + 'static) -> Self {
        self.of_titles.push(Arc::new(test));
        self
    }

    /// Adds a test of the page as the dump has it. A page whose text the dump hides passes untested.
    pub fn pages(mut self, test: impl Fn(&Page) -> bool + Send + Sync + 'static) -> Self {
        self.of_pages.push(Arc::new(test));
        self
    }

    /// `stands_for_wiki` if the dump's text is the one to work on.
    fn pick(
        &self,
        dumped: &DumpedPage<'_>,
        site: &Site,
        stands_for_wiki: bool,
    ) -> Result<Option<Entry>> {
        // The wiki may have renamed the namespace since, or have no such one.
        let Some(title) = site
            .dialect()
            .title_of_parts(dumped.title.namespace(), dumped.title.text())
        else {
            return Ok(None);
        };
        let dumped = &DumpedPage { title, ..*dumped };
        let title = || Entry::from(dumped.title.clone());
        if !self.of_titles.iter().all(|test| test(&dumped.title)) {
            return Ok(None);
        } else if self.of_pages.is_empty() && !stands_for_wiki {
            return Ok(Some(title()));
        }
        Ok(match dumped.newest(site.clock().now())?.into_page() {
            Ok(page) if !self.of_pages.iter().all(|test| test(&page)) => None,
            Ok(page) if stands_for_wiki => Some(page.into()),
            _ => Some(title()),
        })
    }
}

impl fmt::Debug for Sieve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sieve")
            .field("start", &self.start)
            .finish_non_exhaustive()
    }
}

impl Site {
    /// The pages of the dump at `path` that pass `sieve`, in the dump's order. `-` is standard input, and `None`
    /// the export that stands in for this wiki.
    ///
    /// The dump only names the pages: their texts are read from the wiki.
    #[doc(hidden)]
    pub fn scan_dump(&self, path: Option<&Path>, sieve: Sieve) -> Result<Pages> {
        let own = self
            .backend()
            .dump_file()
            .filter(|own| path.is_none_or(|path| path == own.path));
        let input = match (own, path.map(PathBuf::from)) {
            (Some(own), _) => own.input(),
            (None, Some(path)) => {
                if path == Path::new("-") || path.starts_with("/dev") || path.starts_with("/proc") {
                    self.reserve_standard_input();
                }
                Input::open(&path)?
            }
            (None, None) => return Err(crate::Error::usage("name the dump's file")),
        };
        let (site, stands_for_wiki, name) = (self.clone(), own.is_some(), input.name.clone());
        Ok(Pages::new(try_stream! {
            let dump = Dump::open(input).await?.starting_at(sieve.start.clone());
            let (mut scanned, mut picked) = (0, 0);
            for await results in dump.map_pages(move |page| sieve.pick(page, &site, stands_for_wiki).map(Some)) {
                let results = results?;
                scanned += results.len();
                for entry in results.into_iter().flatten() {
                    picked += 1;
                    yield entry;
                }
            }
            tracing::info!("Scanned {name}: {picked} of {scanned} pages picked");
        }))
    }
}

/// Tries a bot on pages with the wiki's rules but without the wiki, from any of a [`Sieve`]'s threads.
#[derive(Clone, Debug)]
pub struct Trial(Site);

struct Absent(Site);

#[async_trait]
impl Backend for Absent {
    fn facts(&self) -> &Facts {
        self.0.facts()
    }
}

impl Trial {
    /// For pages of `site`.
    pub fn new(site: &Site) -> Self {
        Self(site.with_backend(Arc::new(Absent(site.clone()))))
    }

    /// A site with the wiki's rules that answers nothing.
    pub fn site(&self) -> &Site {
        &self.0
    }

    /// `false` only if the bot leaves the page alone. One that fails, or needs to ask the wiki, gives `true`.
    pub fn concerns(&self, bot: &impl Bot, page: &Page) -> bool {
        let outcome = treat(bot, page, &self.0).now_or_never();
        !matches!(outcome, Some(Ok(outcome)) if outcome.is_idle())
    }
}
