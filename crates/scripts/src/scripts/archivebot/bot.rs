//! The bot, and what holds for its whole run.

use md5::{Digest, Md5};
use rwb::wikitext::{Document, SignatureReader, Template, Title};
use rwb::{Bot, Outcome, Page, Policy, Result, Site};

use super::board::Board;
use super::config::{Config, PREFIX, bad_setting, is_bad_setting};
use super::plan::Plan;
use super::{index, links};

const MOST_TEMPLATES: usize = 20;

pub(super) struct Archiver {
    /// The templates that hold settings, and their redirects.
    pub templates: Vec<Title>,
    pub signatures: SignatureReader,
    /// Each month's full and short name.
    pub months: Vec<(String, String)>,
    pub permission: Permission,
    pub order: Order,
    pub fixes_links: bool,
    pub explains: bool,
    pub bad_settings: BadSettings,
}

/// What becomes of a page whose settings are wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum BadSettings {
    /// It counts as failed, and the run ends with status 1.
    Fail,
    /// It counts as skipped.
    Skip,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// Each thread goes when it is due, to the end of its archive.
    AsDue,
    /// No thread goes before those above it.
    Kept,
    /// Archives are put in order of time.
    Sorted,
}

/// Who may have threads written outside their own page. Anyone can edit a page's settings, so nobody by default.
#[derive(Default)]
pub(super) struct Permission {
    pub salt: Option<String>,
    pub is_forced: bool,
}

impl Permission {
    pub fn key(&self, page: &Title) -> Option<String> {
        Some(hex::encode(Md5::digest(format!(
            "{}\n{page}\n",
            self.salt.as_ref()?
        ))))
    }

    pub fn allows(&self, page: &Title, archive: &Title, key: Option<&str>) -> bool {
        let has_key = || {
            key.zip(self.key(page))
                .is_some_and(|(given, right)| given.eq_ignore_ascii_case(&right))
        };
        archive.is_subpage_of(page) || self.is_forced || has_key()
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
        let (settings, mut boards) = (
            configs
                .iter()
                .map(|config| config.span.clone())
                .collect::<Vec<_>>(),
            Vec::new(),
        );
        for config in &configs {
            let board = Board {
                bot: self,
                site,
                page,
                config,
                settings: &settings,
                topics: Vec::new(),
            };
            if self.bad_settings == BadSettings::Skip {
                // It costs the operator nothing, so it is listed even before a thread is due.
                let today = board.now().date_naive();
                board
                    .archive_title(today, config.counter)
                    .map_err(bad_setting)?;
            }
            boards.push(board.with_topics(&document).await?);
        }
        let Some(first) = boards.first() else {
            return Ok(Outcome::skip(why_no_settings(&document)));
        };
        let plan = Plan::new(first, &boards).await?;
        let mut outcome = Outcome::group(
            plan.archives
                .iter()
                .map(|(_, edit)| edit)
                .chain(&plan.page)
                .cloned(),
        )
        // A merge could take a thread off the page that someone has replied to since.
        .unmergeable();
        let with_copies = plan
            .placement
            .moved
            .values()
            .filter(|moved| moved.copy.is_some());
        outcome = with_copies
            .map(|moved| &moved.archive)
            .fold(outcome, Outcome::relying_on);
        for (board, decision) in boards.iter().zip(&plan.placement.decisions) {
            for problem in &decision.problems {
                outcome = outcome.with_problem(problem);
            }
            for mistake in &decision.bad_settings {
                if self.bad_settings == BadSettings::Skip {
                    return Err(bad_setting(mistake));
                }
                outcome = outcome.with_problem(mistake);
            }
            if self.explains {
                outcome = board
                    .explain(&decision.fates, &plan.placement)
                    .into_iter()
                    .fold(outcome, Outcome::printing);
            }
        }
        for archive in plan.withdrawn_from.iter().filter(|_| self.explains) {
            outcome = outcome.printing(format!(
                "  An earlier copy of a thread that is on the page is taken out of {archive}"
            ));
        }
        if self.fixes_links {
            outcome = links::fix(outcome, first, &plan).await?;
        }
        index::update(outcome, first, &boards, &plan).await
    }

    /// Those for higher headings come first, since their threads hold the others'.
    fn configs(&self, document: &Document<'_>, page: &Page, site: &Site) -> Result<Vec<Config>> {
        let ours = document.templates().filter(|used| {
            used.title()
                .is_some_and(|name| self.templates.contains(&name))
        });
        let read = |template| {
            Config::read(
                template,
                page.text(),
                page.title(),
                site.dialect().language().digits(),
            )
        };
        let mut configs = ours
            .take(MOST_TEMPLATES + 1)
            .map(read)
            .collect::<Result<Vec<_>>>()?;
        if configs.len() > MOST_TEMPLATES {
            return Err(bad_setting(format!(
                "it has more than {MOST_TEMPLATES} sets of archiving settings"
            )));
        }
        configs.sort_by_key(|config| config.level);
        Ok(configs)
    }
}

fn why_no_settings(document: &Document<'_>) -> String {
    match document
        .templates()
        .filter(|template| template.parameter(PREFIX).is_some())
        .find_map(Template::title)
    {
        Some(name) => {
            format!("its settings are in {{{{{name}}}}}, which was not named on the command line")
        }
        None => "the archiving settings are not in its own text".to_owned(),
    }
}
