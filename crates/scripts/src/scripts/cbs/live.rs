//! This module runs a script on the wiki. Each write goes through the gate as soon as it is made.
//!
//! A script may move text from one page to another, so two rules keep text from being lost. A page
//! that the script has read is not written if someone has edited it since, nor if another write has
//! failed since.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rwb::wikitext::Title;
use rwb::{Account, Bot, Error, Job, Outcome, Page, Pages, Policy, Result, Revision, Site};

use super::host::{Host, Write};
use super::machine::Task;

/// If its first write meets an edit conflict, a script begins again, up to this many times.
const MOST_RESTARTS: usize = 5;

/// A session is what lasts from the script's run for one page to that for the next.
pub(super) struct Session {
    task: Arc<Task>,
    /// This is the summary of each edit that the script gives none for.
    summary: String,
    /// The script has edited these pages, so a generator's text of them may be out of date.
    written: HashSet<Title>,
}

/// A `LiveHost` is the wiki as one run of the script sees it.
struct LiveHost<'a> {
    job: &'a mut Job,
    site: &'a Site,
    summary: &'a str,
    written: &'a mut HashSet<Title>,
    /// This is the page that the generator has read already, while its text is current.
    preloaded: Option<Page>,
    seen: HashMap<Title, SeenPage>,
    may_restart: bool,
    must_restart: bool,
    has_tried_writing: bool,
}

/// A `SeenPage` is a page as the script read it.
struct SeenPage {
    page: Page,
    has_write_failed_since: bool,
}

/// A writer is the bot that makes one write, and notes for the host what came of it.
struct Writer<'a> {
    write: &'a Write,
    summary: &'a str,
    seen: &'a HashMap<Title, SeenPage>,
    may_restart: bool,
    /// This is the page's title as the wiki spells it, once the page has been read.
    title: Cell<Option<Title>>,
    changes_nothing: Cell<bool>,
    must_restart: Cell<bool>,
}

impl Session {
    pub fn new(task: Arc<Task>, summary: String) -> Self {
        Self {
            task,
            summary,
            written: HashSet::new(),
        }
    }

    /// Runs the script, for `page` if a generator gave one.
    pub async fn run(&mut self, job: &mut Job, page: Option<Page>) -> Result<()> {
        let site = job.site().await?;
        let title = page.as_ref().map(Page::title);
        let mut preloaded = page
            .clone()
            .filter(|page| !self.written.contains(page.title()));
        let mut restarts = 0;
        loop {
            let mut host = LiveHost {
                job,
                site: &site,
                summary: &self.summary,
                written: &mut self.written,
                preloaded: preloaded.take(),
                seen: HashMap::new(),
                may_restart: restarts < MOST_RESTARTS,
                must_restart: false,
                has_tried_writing: false,
            };
            let result = self.task.run(&mut host, title).await;
            if host.must_restart {
                tracing::info!("Running the script again after an edit conflict");
                restarts += 1;
                continue;
            }
            result?;
            if !host.has_tried_writing
                && let Some(page) = page
            {
                count_as_unchanged(job, page).await?;
            }
            return Ok(());
        }
    }
}

/// Has the run count a page for which the script wrote nothing.
async fn count_as_unchanged(job: &mut Job, page: Page) -> Result<()> {
    let pages = Pages::from_pages([page]);
    job.treat(any_page(), pages, async |_| Ok(Outcome::unchanged()))
        .await?;
    Ok(())
}

fn any_page() -> Policy {
    Policy::default().missing(true).redirects(true)
}

impl Host for LiveHost<'_> {
    fn site(&self) -> &Site {
        self.site
    }

    async fn read(&mut self, title: &Title) -> Result<Page> {
        let page = match &self.preloaded {
            Some(page) if page.title() == title => page.clone(),
            _ => self.site.page(title).await?,
        };
        self.seen
            .insert(page.title().clone(), SeenPage::new(page.clone()));
        Ok(page)
    }

    async fn write(&mut self, name: &str, write: &Write, summary: Option<String>) -> Result<()> {
        let pages = self.page_to_write(name);
        let writer = Writer {
            write,
            summary: summary.as_deref().unwrap_or(self.summary),
            seen: &self.seen,
            may_restart: self.may_restart && !self.has_tried_writing,
            title: Cell::new(None),
            changes_nothing: Cell::new(false),
            must_restart: Cell::new(false),
        };
        let result = self.job.run(&writer, pages).await;
        self.has_tried_writing = true;
        self.must_restart = writer.must_restart.get();
        let report = result?;

        if let Some(title) = writer.title.take()
            && report.has_changed(&title)
        {
            self.note_edit(title).await?;
        } else if !writer.changes_nothing.get() {
            for seen in self.seen.values_mut() {
                seen.has_write_failed_since = true;
            }
        }
        Ok(())
    }
}

impl LiveHost<'_> {
    /// Returns the one page with this name. If that is the preloaded one, it is used up, since the
    /// write may change it.
    fn page_to_write(&mut self, name: &str) -> Pages {
        let title = self.site.title(name);
        if let Ok(title) = &title
            && let Some(page) = self.preloaded.take_if(|page| page.title() == title)
        {
            return Pages::from_pages([page]);
        }
        Pages::from_titles([title])
    }

    /// Notes that the script has edited the page with this title.
    async fn note_edit(&mut self, title: Title) -> Result<()> {
        if self.seen.contains_key(&title) {
            // The script knows of its own edit, but not of one that someone has made after it.
            let page = self.site.page(&title).await?;
            let last_editor = page.revision().and_then(Revision::user);
            let is_own = last_editor == self.site.account().map(Account::name);
            if is_own || self.job.simulates() {
                self.seen.insert(title.clone(), SeenPage::new(page));
            }
        }
        self.written.insert(title);
        Ok(())
    }
}

impl SeenPage {
    fn new(page: Page) -> Self {
        Self {
            page,
            has_write_failed_since: false,
        }
    }
}

impl Bot for Writer<'_> {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        self.title.set(Some(page.title().clone()));
        self.check_against_seen(page)?;
        let Some(text) = self.write.applied_to(page, site.largest_page())? else {
            self.changes_nothing.set(true);
            return Ok(Outcome::unchanged());
        };
        if page.is_redirect() && matches!(self.write, Write::Prepend(_)) {
            return Ok(Outcome::skip(
                "it is a redirect, and would no longer be one",
            ));
        }
        Ok(page.edit(text).summary(self.summary).into())
    }

    fn policy(&self) -> Policy {
        any_page()
    }
}

impl Writer<'_> {
    /// Fails if the script has read `page`, and can no longer rely on what it read.
    fn check_against_seen(&self, page: &Page) -> Result<()> {
        let Some(seen) = self.seen.get(page.title()) else {
            return Ok(());
        };
        if seen.has_write_failed_since {
            // The script may be removing text that it meant to save elsewhere.
            return Err(Error::page(
                "it is left, since a write failed after the script read it",
            ));
        }
        if seen.page.text() == page.text() {
            return Ok(());
        }
        if self.may_restart {
            self.must_restart.set(true);
            // `Session::run` starts the script again, so nobody sees this.
            return Err(Error::run("the page has changed"));
        }
        Err(Error::page(
            "someone has edited it since the script read it",
        ))
    }
}
