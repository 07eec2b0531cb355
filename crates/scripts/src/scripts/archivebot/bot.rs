//! This module has the bot, which holds what is the same for every page of a run.

use md5::{Digest, Md5};
use rwb::wikitext::{Document, SignatureReader, Template, Title};
use rwb::{Bot, Outcome, Page, Policy, Result, Site};

use super::config::{ARCHIVE_PREFIX, Config, bad_setting, is_bad_setting};
use super::plan::Plan;
use super::talk_page::TalkPage;
use super::task::Task;
use super::variables::Locale;
use super::{explain, index, links};

/// A page may have no more archiving templates than this.
const MOST_TEMPLATES: usize = 20;

/// The archiver is the bot that archives each talk page by the settings on it.
pub(super) struct Archiver {
    /// These are the templates that hold settings, and their redirects.
    pub templates: Vec<Title>,
    pub signatures: SignatureReader,
    pub locale: Locale,
    pub permission: Permission,
    pub order: Order,
    pub fixes_links: bool,
    pub explains: bool,
    pub bad_settings: BadSettings,
}

/// `BadSettings` says what becomes of a page whose settings are wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum BadSettings {
    /// It counts as failed, and the run ends with status 1.
    Fail,
    /// It counts as skipped.
    Skip,
}

/// This is the order in which threads come to stand in their archives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// Each thread goes when it is due, to the end of its archive.
    AsDue,
    /// No thread goes before those above it.
    Kept,
    /// Archives are put in order of time.
    Sorted,
}

/// The permission decides which pages may have an archive that is not their own subpage. Anyone
/// can edit a page's settings, so by default none may.
#[derive(Default)]
pub(super) struct Permission {
    pub salt: Option<String>,
    pub is_forced: bool,
}

impl Permission {
    /// Returns the key that allows `page` any archive. There is none without a salt.
    pub fn key(&self, page: &Title) -> Option<String> {
        let salt = self.salt.as_ref()?;
        Some(hex::encode(Md5::digest(format!("{salt}\n{page}\n"))))
    }

    /// Returns whether `page`, whose settings give `key`, may be archived to `archive`.
    pub fn allows(&self, page: &Title, archive: &Title, key: Option<&str>) -> bool {
        if self.is_forced || archive.is_subpage_of(page) {
            return true;
        }
        let Some(given) = key else {
            return false;
        };
        self.key(page)
            .is_some_and(|right| given.eq_ignore_ascii_case(&right))
    }
}

impl Bot for Archiver {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        match self.archive(page, site).await {
            Err(error) if self.bad_settings == BadSettings::Skip && is_bad_setting(&error) => {
                Ok(Outcome::skip(error.to_string()))
            }
            result => result,
        }
    }

    fn policy(&self) -> Policy {
        Policy::default().asks(false)
    }
}

impl Archiver {
    async fn archive(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let document = site.scan(page.text());
        let configs = self.configs(&document, page, site)?;
        if configs.is_empty() {
            return Ok(Outcome::skip(why_no_settings(&document)));
        }
        let talk = TalkPage {
            bot: self,
            site,
            page,
            configs: &configs,
        };
        let tasks = self.tasks(talk, &document).await?;
        let plan = Plan::new(talk, &tasks).await?;

        let mut outcome = self.with_problems(plan.outcome(), &plan)?;
        if self.explains {
            for line in explain::lines(&tasks, &plan) {
                outcome = outcome.printing(line);
            }
        }
        if self.fixes_links {
            outcome = links::fix(outcome, talk, &plan).await?;
        }
        index::update(outcome, talk, &tasks, &plan).await
    }

    /// Reads the settings of each archiving template on the page. Those for higher headings come
    /// first, since their threads hold the others'.
    fn configs(&self, document: &Document<'_>, page: &Page, site: &Site) -> Result<Vec<Config>> {
        let mut configs = Vec::new();
        for template in document.templates() {
            if !self.holds_settings(template) {
                continue;
            }
            configs.push(Config::read(template, page, site)?);
            if configs.len() > MOST_TEMPLATES {
                return Err(bad_setting(format!(
                    "it has more than {MOST_TEMPLATES} sets of archiving settings"
                )));
            }
        }
        configs.sort_by_key(|config| config.level);
        Ok(configs)
    }

    fn holds_settings(&self, template: Template<'_>) -> bool {
        template
            .title()
            .is_some_and(|title| self.templates.contains(&title))
    }

    /// Returns a task for each of the page's templates, with its threads dated.
    async fn tasks<'a>(
        &self,
        talk: TalkPage<'a>,
        document: &'a Document<'a>,
    ) -> Result<Vec<Task<'a>>> {
        let mut tasks = Vec::new();
        for config in talk.configs {
            let mut task = Task::new(talk, config, document);
            if self.bad_settings == BadSettings::Skip {
                // A skip does not fail the run, so a wrong name is listed before a thread is due.
                let today = talk.now().date_naive();
                task.archive_title(today, config.counter)
                    .map_err(bad_setting)?;
            }
            task.date_unsigned_threads().await?;
            tasks.push(task);
        }
        Ok(tasks)
    }

    /// Adds to `outcome` why threads that are due cannot go. Under `-badconfig:skip` a wrong
    /// setting is an error instead, so that the whole page is skipped.
    fn with_problems(&self, mut outcome: Outcome, plan: &Plan<'_>) -> Result<Outcome> {
        for decision in &plan.placement.decisions {
            for problem in &decision.problems {
                outcome = outcome.with_problem(problem);
            }
            for mistake in &decision.bad_settings {
                if self.bad_settings == BadSettings::Skip {
                    return Err(bad_setting(mistake));
                }
                outcome = outcome.with_problem(mistake);
            }
        }
        Ok(outcome)
    }
}

/// Returns the reason for skipping a page that has none of the run's templates in its text.
fn why_no_settings(document: &Document<'_>) -> String {
    let cluebot_template = document
        .templates()
        .filter(|template| template.parameter(ARCHIVE_PREFIX).is_some())
        .find_map(Template::title);
    match cluebot_template {
        Some(name) => {
            format!("its settings are in {{{{{name}}}}}, which was not named on the command line")
        }
        None => "the archiving settings are not in its own text".to_owned(),
    }
}
