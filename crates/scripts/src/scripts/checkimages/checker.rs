//! What is wrong with one file.

use std::cell::RefCell;
use std::collections::HashMap;

use rwb::wikitext::Title;
use rwb::{Account, Bot, Outcome, Page, Policy, Result, Revision, Site};

use super::blocks::{self, Block};
use super::templates::{Templates, is_tagged, template_of};
use super::uploads::{self, Upload};
use super::{MESSAGES, Options};
use crate::shared::steering::{check_protection, steering_page};

const EDITS_SEARCHED: usize = 50;

/// What is to be said about one file, besides its tag.
#[derive(Default)]
pub(super) struct Finding {
    pub uploader: Option<String>,
    /// Each with its heading, if the settings give one, and its kind for `{{bots|optout=…}}`.
    pub messages: Vec<(Option<String>, String, &'static str)>,
    pub reports: Vec<String>,
}

/// A problem that a tag marks.
#[derive(Default)]
struct Problem<'a> {
    tag: String,
    kind: &'static str,
    message: Option<&'a String>,
    block: Option<&'a Block>,
    /// How many of the bot's tags must have been removed before it gives up.
    tries: usize,
}

pub(super) struct Checker<'a> {
    options: &'a Options,
    templates: &'a Templates,
    blocks: Vec<Block>,
    uploads: HashMap<Title, Upload>,
    /// A page that is treated again replaces its finding.
    findings: RefCell<HashMap<Title, Finding>>,
}

impl<'a> Checker<'a> {
    pub async fn new(
        site: &Site,
        options: &'a Options,
        templates: &'a Templates,
        titles: &[Title],
    ) -> Result<Self> {
        let mut blocks = Vec::new();
        if let Some(name) = &options.settings {
            let page = steering_page(site, "settings", name).await?;
            if !options.unprotected {
                check_protection(site, page.title()).await?;
            }
            let warn =
                |problem: &String| tracing::warn!("{}: {problem}, and is skipped", page.title());
            blocks
                .extend(blocks::read(page.text()).filter_map(|block| block.inspect_err(warn).ok()));
        }
        let uploads = uploads::read(
            site,
            titles,
            options.commons || options.duplicates.is_some(),
        )
        .await?;
        Ok(Self {
            options,
            templates,
            blocks,
            uploads,
            findings: RefCell::default(),
        })
    }

    /// In the order of `titles`.
    pub fn into_findings(self, titles: &[Title]) -> Vec<(Title, Finding)> {
        let mut findings = self.findings.into_inner();
        titles
            .iter()
            .filter_map(|title| findings.remove_entry(title))
            .collect()
    }

    /// Not counting the tags that `rwb undo` took back.
    async fn times_tagged(&self, site: &Site, page: &Page) -> Result<usize> {
        let Some(account) = site.account() else {
            return Ok(0);
        };
        let history = site
            .history(page.title(), Some(account.name()), EDITS_SEARCHED)
            .await?;
        let undone = history
            .iter()
            .filter_map(Revision::summary)
            .filter(|summary| site.is_undo_summary(summary))
            .count();
        Ok(history
            .iter()
            .filter(|edit| self.is_tagging(site, edit))
            .count()
            .saturating_sub(undone))
    }

    fn is_tagging(&self, site: &Site, edit: &Revision) -> bool {
        let mut summaries = self
            .blocks
            .iter()
            .filter_map(|block| block.summary.clone())
            .chain([site.translate(MESSAGES, "file-tag", &[])]);
        edit.user() == site.account().map(Account::name)
            && summaries.any(|summary| edit.summary() == Some(&summary))
    }

    async fn description_problem(
        &self,
        site: &Site,
        page: &Page,
        used: &[Title],
        finding: &mut Finding,
    ) -> Result<Option<Problem<'_>>> {
        let Options {
            nolicense,
            nodescription,
            message,
            ..
        } = self.options;
        let problem = |tag: &String| Problem {
            tag: tag.clone(),
            kind: "nolicense",
            message: message.as_ref(),
            block: None,
            tries: 1,
        };
        if let Some(block) = self
            .blocks
            .iter()
            .find(|block| block.applies_to(page.text()))
        {
            return Ok(Some(Problem {
                message: block.message.as_ref().or(message.as_ref()),
                block: Some(block),
                ..problem(&block.tag)
            }));
        } else if page.text().trim().is_empty() {
            return Ok(nodescription.as_ref().or(nolicense.as_ref()).map(problem));
        }
        let mut own_tags = [nolicense, nodescription]
            .into_iter()
            .flatten()
            .chain(self.blocks.iter().map(|block| &block.tag));
        if own_tags.any(|tag| is_tagged(site, page, used, tag))
            || self.templates.has_license(site, page, used).await?
        {
            return Ok(None);
        }
        let copy_tags: Vec<Title> = [&self.options.duplicatetag, &self.options.commonstag]
            .into_iter()
            .flatten()
            .filter_map(|tag| template_of(site, tag))
            .collect();
        let unknown = used
            .iter()
            .find(|title| !self.templates.neutral.contains(title) && !copy_tags.contains(title));
        finding
            .reports
            .extend(unknown.map(|title| format!("{} is no known licence", title.link())));
        Ok(nolicense
            .as_ref()
            .filter(|_| unknown.is_none())
            .map(problem))
    }

    async fn copy_problems(
        &self,
        site: &Site,
        page: &Page,
        upload: &Upload,
        finding: &mut Finding,
    ) -> Result<Vec<Problem<'_>>> {
        let (options, mut problems) = (self.options, Vec::new());
        let naming = |tag: &String, other: &Title| {
            tag.replace("%(other)s", &other.text().replace('=', "&#61;"))
        };
        if let Some(other) = upload.shared_copy.as_ref().filter(|_| options.commons) {
            finding
                .reports
                .push(format!("the shared repository has it as {}", other.link()));
            problems.extend(options.commonstag.iter().map(|tag| Problem {
                tag: naming(tag, other),
                tries: 1,
                ..Problem::default()
            }));
        }
        if let Some((tries, tag)) = options
            .duplicates
            .zip(options.duplicatetag.as_ref())
            .filter(|_| !upload.duplicates.is_empty())
        {
            let kept = upload
                .worth_keeping(site, page.title(), |copy| {
                    is_tagged(site, copy, &self.templates.used_on(site, copy), tag)
                })
                .await?;
            if kept != *page.title() {
                finding.reports.extend(
                    options
                        .duplicatesreport
                        .then(|| format!("it is a duplicate of {}", kept.link())),
                );
                problems.push(Problem {
                    tag: naming(tag, &kept),
                    kind: "duplicate",
                    message: options.duplicatemessage.as_ref(),
                    block: None,
                    tries,
                });
            }
        }
        Ok(problems)
    }
}

impl Bot for Checker<'_> {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let Some(upload) = self.uploads.get(page.title()) else {
            return Ok(Outcome::skip("this wiki has no such file"));
        };
        if (page.read_at() - upload.time).num_seconds() < self.options.wait.into()
            && self.options.wait > 0
        {
            return Ok(Outcome::skip("it is newer than -wait allows"));
        }
        let used = self.templates.used_on(site, page);
        let mut finding = Finding {
            uploader: upload.uploader.clone(),
            ..Finding::default()
        };
        let mut problems = Vec::from_iter(
            self.description_problem(site, page, &used, &mut finding)
                .await?,
        );
        problems.extend(self.copy_problems(site, page, upload, &mut finding).await?);
        // A tag that is substituted leaves no name to know it by.
        let is_just_tagged = page
            .revision()
            .is_some_and(|last| self.is_tagging(site, last));
        problems.retain(|problem| {
            !(is_tagged(site, page, &used, &problem.tag)
                || is_just_tagged && problem.tag.contains("subst:"))
        });
        if !problems.is_empty() {
            // Whoever took the tag away had a reason, and a bot must not fight them.
            let (tagged, before) = (self.times_tagged(site, page).await?, problems.len());
            problems.retain(|problem| tagged < problem.tries);
            finding.reports.extend(
                (problems.len() < before)
                    .then(|| "it has a problem, and was tagged before".to_owned()),
            );
        }
        let told = |problem: &Problem<'_>| {
            Some((
                problem.block.and_then(|block| block.heading.clone()),
                problem.message?.clone(),
                problem.kind,
            ))
        };
        finding.messages = problems.iter().filter_map(told).collect();
        self.findings
            .borrow_mut()
            .insert(page.title().clone(), finding);
        let summary = problems
            .iter()
            .find_map(|problem| problem.block?.summary.clone())
            .unwrap_or_else(|| site.translate(MESSAGES, "file-tag", &[]));
        let text: Vec<&str> = problems
            .iter()
            .map(|problem| problem.tag.as_str())
            .chain([page.text()])
            .collect();
        Ok(page
            .edit(text.join("\n"))
            .summary(summary)
            .minor(false)
            .into())
    }

    fn policy(&self) -> Policy {
        Policy::default().asks(false)
    }
}
