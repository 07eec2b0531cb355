//! Picking from a dump the few pages that are worth reading from the wiki.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use async_stream::try_stream;
use rwb_dump::{DumpError, DumpedPage, Input};
use rwb_wikitext::Title;

use super::{Entry, Page, Pages, Site};
use crate::backend::export::dump::{self, ExportedPage};
use crate::error::{Error, Result, from_dump};

type Test<T> = Arc<dyn Fn(&T) -> bool + Send + Sync>;

/// The tests that a dump's pages must pass to be picked. They run on all cores.
#[derive(Clone, Default)]
#[must_use]
pub struct Sieve {
    start: Option<Title>,
    of_titles: Vec<Test<Title>>,
    of_pages: Vec<Test<Page>>,
}

/// One pass of a [`Sieve`] over a dump.
struct Scan {
    sieve: Sieve,
    site: Site,
    /// Whether the dump's text is the one to work on, as under `-offline`.
    stands_for_wiki: bool,
    /// How many writes the run had made when the scan began.
    stamp: u64,
}

impl Sieve {
    /// Passes over all that stands before this page in the dump.
    pub fn starting_at(mut self, title: Title) -> Self {
        self.start = Some(title);
        self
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

    /// The pages of the dump at `path` that pass, in the dump's order. `-` is standard input, and
    /// `None` the export that stands in for `site`.
    ///
    /// The dump only names the pages: their texts are read from the wiki.
    pub fn scan(self, site: &Site, path: Option<&Path>) -> Result<Pages> {
        let export = site.backend().dump_file();
        let export = export.filter(|export| path.is_none_or(|path| path == export.path()));
        let input = match (export, path) {
            (Some(export), _) => export.input(),
            (None, Some(path)) => open(site, path)?,
            (None, None) => return Err(Error::usage("name the dump's file")),
        };
        let name = input.name().to_owned();
        let start = self.start.clone();
        let scan = Scan {
            sieve: self,
            site: site.clone(),
            stands_for_wiki: export.is_some(),
            stamp: site.shared.written.count(),
        };
        let site = site.clone();
        Ok(Pages::new(try_stream! {
            let dump = dump::open(input).await?.starting_at(start);
            let mut scanned = 0;
            let mut picked = 0;
            for await results in dump::map_pages(dump, move |page| scan.pick(page).map(Some)) {
                let results = results?;
                scanned += results.len();
                for entry in results.into_iter().flatten() {
                    picked += 1;
                    // A page that the preview has changed must be read from there.
                    let is_changed = site.overlay.get(entry.title())?.is_some();
                    yield if is_changed { Entry::from(entry.title().clone()) } else { entry };
                }
            }
            tracing::info!("Scanned {name}: {picked} of {scanned} pages picked");
        }))
    }
}

fn open(site: &Site, path: &Path) -> Result<Input> {
    if path == Path::new("-") || path.starts_with("/dev") || path.starts_with("/proc") {
        site.shared.is_input_reserved.store(true, Ordering::Relaxed);
    }
    Input::open(path).map_err(from_dump)
}

impl Scan {
    fn pick(&self, dumped: &DumpedPage<'_>) -> Result<Option<Entry>, DumpError> {
        // The wiki may have renamed the namespace since, or have no such one.
        let (namespace, text) = (dumped.title().namespace(), dumped.title().text());
        let Some(title) = self.site.dialect().title_of_parts(namespace, text) else {
            return Ok(None);
        };
        if !self.sieve.of_titles.iter().all(|test| test(&title)) {
            return Ok(None);
        }
        if self.sieve.of_pages.is_empty() && !self.stands_for_wiki {
            return Ok(Some(title.into()));
        }
        let Ok(mut data) = ExportedPage::read(dumped, self.site.clock().now())?.into_data() else {
            return Ok(Some(title.into()));
        };
        data.title = title;
        let page = Page::new(&self.site, data, self.stamp);
        if !self.sieve.of_pages.iter().all(|test| test(&page)) {
            return Ok(None);
        }
        Ok(Some(if self.stands_for_wiki {
            page.into()
        } else {
            page.title().clone().into()
        }))
    }
}

impl fmt::Debug for Sieve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sieve")
            .field("start", &self.start)
            .finish_non_exhaustive()
    }
}
