//! A script at work on the wiki. Each write goes through the gate as soon as the script makes it.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rwb::wikitext::Title;
use rwb::{Account, Error, Job, Outcome, Page, Pages, Policy, Result, Revision, Site};

use super::host::{Host, Write};
use super::machine::Task;

const MOST_RESTARTS: usize = 5;

/// What lasts from one run of the script to the next.
pub(super) struct Session {
    task: Arc<Task>,
    summary: String,
    /// The generator's text of these pages may be older than the script's own edit.
    written: HashSet<Title>,
}

struct Live<'a> {
    job: &'a mut Job,
    site: &'a Site,
    summary: &'a str,
    written: &'a mut HashSet<Title>,
    /// The page that the generator has read already.
    given: Option<Page>,
    /// Each page as the script saw it, and whether a write has failed since.
    seen: HashMap<Title, (Page, bool)>,
    may_restart: bool,
    must_restart: bool,
    has_tried_writing: bool,
}

impl Session {
    pub fn new(task: Arc<Task>, summary: String) -> Self {
        Self {
            task,
            summary,
            written: HashSet::new(),
        }
    }

    pub async fn run(&mut self, job: &mut Job, page: Option<Page>) -> Result<()> {
        let site = job.site().await?;
        let title = page.as_ref().map(Page::title);
        for restarts in 0.. {
            let mut live = Live {
                given: page
                    .clone()
                    .filter(|page| restarts == 0 && !self.written.contains(page.title())),
                job: &mut *job,
                site: &site,
                summary: &self.summary,
                written: &mut self.written,
                seen: HashMap::new(),
                may_restart: restarts < MOST_RESTARTS,
                must_restart: false,
                has_tried_writing: false,
            };
            let result = self.task.run(&mut live, title).await;
            if live.must_restart {
                tracing::info!("Running the script again after an edit conflict");
                continue;
            }
            if let Some(page) = page
                .as_ref()
                .filter(|_| !live.has_tried_writing && result.is_ok())
            {
                job.treat(any_page(), Pages::from_pages([page.clone()]), async |_| {
                    Ok(Outcome::unchanged())
                })
                .await?;
            }
            return result;
        }
        Ok(())
    }
}

impl Host for Live<'_> {
    fn site(&self) -> &Site {
        self.site
    }

    async fn read(&mut self, title: &Title) -> Result<Page> {
        let page = match self.given.clone().filter(|given| given.title() == title) {
            Some(given) => given,
            None => self.site().page(title).await?,
        };
        self.seen
            .insert(page.title().clone(), (page.clone(), false));
        Ok(page)
    }

    async fn write(&mut self, name: &str, write: &Write, summary: Option<String>) -> Result<()> {
        let (site, title) = (self.site().clone(), self.site().title(name));
        let given = self
            .given
            .take_if(|given| title.as_ref() == Ok(given.title()));
        let pages = given.map_or_else(
            || Pages::from_titles([title]),
            |page| Pages::from_pages([page]),
        );
        let (seen, may_restart) = (&self.seen, self.may_restart && !self.has_tried_writing);
        let (target, is_needed, must_restart) =
            (Cell::new(None), Cell::new(true), Cell::new(false));
        let treat = async |page: &Page| {
            target.set(Some(page.title().clone()));
            match seen.get(page.title()) {
                // The script may be removing text that it meant to save elsewhere.
                Some((_, true)) => {
                    return Err(Error::page(
                        "it is left, since a write failed after the script read it",
                    ));
                }
                Some((then, _)) if then.text() != page.text() && may_restart => {
                    must_restart.set(true);
                    // `Session::run` starts the script again, so nobody sees this.
                    return Err(Error::run("the page has changed"));
                }
                Some((then, _)) if then.text() != page.text() => {
                    return Err(Error::page(
                        "someone has edited it since the script read it",
                    ));
                }
                _ => {}
            }
            Ok(match write.applied_to(page, site.largest_page())? {
                Some(_) if page.is_redirect() && matches!(write, Write::Prepend(_)) => {
                    Outcome::skip("it is a redirect, and would no longer be one")
                }
                Some(text) => page
                    .edit(text)
                    .summary(summary.as_deref().unwrap_or(self.summary))
                    .into(),
                None => {
                    is_needed.set(false);
                    Outcome::unchanged()
                }
            })
        };
        let report = self.job.treat(any_page(), pages, treat).await;
        (self.must_restart, self.has_tried_writing) = (must_restart.get(), true);
        match (report?, target.take()) {
            (report, Some(title)) if report.has_changed(&title) => {
                if self.seen.contains_key(&title) {
                    // The script knows of its own edit, and of no other.
                    let now = site.page(&title).await?;
                    let is_own = now.revision().and_then(Revision::user)
                        == site.account().map(Account::name);
                    self.seen.extend(
                        (is_own || self.job.simulates()).then(|| (title.clone(), (now, false))),
                    );
                }
                self.written.insert(title);
            }
            _ if is_needed.get() => self
                .seen
                .values_mut()
                .for_each(|(_, has_failed_since)| *has_failed_since = true),
            _ => {}
        }
        Ok(())
    }
}

fn any_page() -> Policy {
    Policy::default().missing(true).redirects(true)
}
