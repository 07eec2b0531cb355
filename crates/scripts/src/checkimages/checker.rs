//! What is wrong with one file.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::slice;

use rwb_core::{Bot, Error, Listing, Outcome, Page, Policy, Result, Site};
use rwb_pagegen::Source;
use rwb_wikitext::{Namespace, Template, Title};

use super::Options;
use super::blocks::{self, Block};
use super::uploads::{self, Upload};
use crate::setting;
use crate::steering::{check_protection, steering_page};

const LICENSE_LEVELS: usize = 10;

pub(super) struct Templates {
    licenses: HashSet<Title>,
    neutral: Vec<Title>,
}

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

impl Templates {
    pub async fn read(site: &Site, options: &Options) -> Result<Self> {
        let mut licenses = HashSet::new();
        for category in
            setting::titles(site, "licenses", Namespace::CATEGORY, options.licenses.as_deref().unwrap_or_default())?
        {
            let source = Source::new(site).with_text(false).namespaces([Namespace::TEMPLATE]);
            let found = source.category_pages(&category, LICENSE_LEVELS).titles().await?;
            // A slip in the name would have every file tagged.
            if found.is_empty() {
                return Err(Error::usage(format!("-licenses: {category} holds no template")));
            }
            licenses.extend(found);
        }
        let neutral =
            site.aliases(&setting::titles(site, "neutral", Namespace::TEMPLATE, &options.neutral)?).await?.concat();
        Ok(Self { licenses, neutral })
    }

    /// Also through a redirect, or inside another template.
    async fn has_license(&self, site: &Site, page: &Page, used: &[Title]) -> Result<bool> {
        let is_one = |titles: &[Title]| titles.iter().any(|title| self.licenses.contains(title));
        let included = || site.list(Listing::new("templates", "tl").about(slice::from_ref(page.title()))).titles();
        Ok(is_one(used) || (!used.is_empty() && is_one(&included().await?)))
    }
}

impl<'a> Checker<'a> {
    pub async fn new(site: &Site, options: &'a Options, templates: &'a Templates, titles: &[Title]) -> Result<Self> {
        let mut blocks = Vec::new();
        if let Some(name) = &options.settings {
            let page = steering_page(site, "-settings", name).await?;
            if !options.unprotected {
                check_protection(site, page.title()).await?;
            }
            let warn = |problem: &String| tracing::warn!("{}: {problem}, and is skipped", page.title());
            blocks.extend(blocks::read(page.text()).filter_map(|block| block.inspect_err(warn).ok()));
        }
        let uploads = uploads::read(site, titles, options.commons || options.duplicates.is_some()).await?;
        Ok(Self { options, templates, blocks, uploads, findings: RefCell::default() })
    }

    /// In the order of `titles`.
    pub fn into_findings(self, titles: &[Title]) -> Vec<(Title, Finding)> {
        let mut findings = self.findings.into_inner();
        titles.iter().filter_map(|title| findings.remove_entry(title)).collect()
    }

    async fn description_problem(
        &self,
        site: &Site,
        page: &Page,
        used: &[Title],
        finding: &mut Finding,
    ) -> Result<Option<Problem<'_>>> {
        let Options { nolicense, nodescription, message, .. } = self.options;
        let problem = |tag: &String| Problem {
            tag: tag.clone(),
            kind: "nolicense",
            message: message.as_ref(),
            block: None,
            tries: 1,
        };
        if let Some(block) = self.blocks.iter().find(|block| block.applies_to(page.text())) {
            return Ok(Some(Problem {
                message: block.message.as_ref().or(message.as_ref()),
                block: Some(block),
                ..problem(&block.tag)
            }));
        } else if page.text().trim().is_empty() {
            return Ok(nodescription.as_ref().or(nolicense.as_ref()).map(problem));
        }
        let mut own_tags =
            [nolicense, nodescription].into_iter().flatten().chain(self.blocks.iter().map(|block| &block.tag));
        if own_tags.any(|tag| is_tagged(site, page, used, tag)) || self.templates.has_license(site, page, used).await? {
            return Ok(None);
        }
        let copy_tags: Vec<Title> = [&self.options.duplicatetag, &self.options.commonstag]
            .into_iter()
            .flatten()
            .filter_map(|tag| template_of(site, tag))
            .collect();
        let unknown = used.iter().find(|title| !self.templates.neutral.contains(title) && !copy_tags.contains(title));
        finding.reports.extend(unknown.map(|title| format!("{} is no known licence", title.link())));
        Ok(nolicense.as_ref().filter(|_| unknown.is_none()).map(problem))
    }

    async fn copy_problems(
        &self,
        site: &Site,
        page: &Page,
        upload: &Upload,
        finding: &mut Finding,
    ) -> Result<Vec<Problem<'_>>> {
        let (options, mut problems) = (self.options, Vec::new());
        let naming = |tag: &String, other: &Title| tag.replace("%(other)s", other.text());
        if let Some(other) = upload.shared_copy.as_ref().filter(|_| options.commons) {
            finding.reports.push(format!("the shared repository has it as {}", other.link()));
            problems.extend(options.commonstag.iter().map(|tag| Problem {
                tag: naming(tag, other),
                tries: 1,
                ..Problem::default()
            }));
        }
        if let Some((tries, tag)) =
            options.duplicates.zip(options.duplicatetag.as_ref()).filter(|_| !upload.duplicates.is_empty())
        {
            let kept = upload.worth_keeping(site, page.title()).await?;
            if kept != *page.title() {
                finding
                    .reports
                    .extend(options.duplicatesreport.then(|| format!("it is a duplicate of {}", kept.link())));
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
        if (page.read_at() - upload.time).num_seconds() < self.options.wait.into() && self.options.wait > 0 {
            return Ok(Outcome::skip("it is newer than -wait allows"));
        }
        let used: Vec<Title> = site.scan(page.text()).templates().filter_map(Template::title).collect();
        let mut finding = Finding { uploader: upload.uploader.clone(), ..Finding::default() };
        let mut problems = Vec::from_iter(self.description_problem(site, page, &used, &mut finding).await?);
        problems.extend(self.copy_problems(site, page, upload, &mut finding).await?);
        problems.retain(|problem| !is_tagged(site, page, &used, &problem.tag));
        if let Some((account, most)) = site.account().zip(problems.iter().map(|problem| problem.tries).max()) {
            // Whoever took the tag away had a reason, and a bot must not fight them.
            let history = site.history(page.title(), Some(account.name()), most.saturating_add(1)).await?;
            let (tagged, before) = (history.iter().filter(|edit| edit.parent().is_some()).count(), problems.len());
            problems.retain(|problem| tagged < problem.tries);
            finding
                .reports
                .extend((problems.len() < before).then(|| "it has a problem, and was tagged before".to_owned()));
        }
        let told = |problem: &Problem<'_>| {
            Some((problem.block.and_then(|block| block.heading.clone()), problem.message?.clone(), problem.kind))
        };
        finding.messages = problems.iter().filter_map(told).collect();
        self.findings.borrow_mut().insert(page.title().clone(), finding);
        let summary = problems
            .iter()
            .find_map(|problem| problem.block?.summary.clone())
            .unwrap_or_else(|| site.summary("file-tag", &[]));
        let text: Vec<&str> = problems.iter().map(|problem| problem.tag.as_str()).chain([page.text()]).collect();
        Ok(page.edit(text.join("\n")).summary(summary).minor(false).into())
    }

    fn policy(&self) -> Policy {
        Policy::default().asks(false)
    }
}

fn template_of(site: &Site, tag: &str) -> Option<Title> {
    site.scan(tag).templates().next()?.title()
}

fn is_tagged(site: &Site, page: &Page, used: &[Title], tag: &str) -> bool {
    page.text().contains(tag) || template_of(site, tag).is_some_and(|title| used.contains(&title))
}
