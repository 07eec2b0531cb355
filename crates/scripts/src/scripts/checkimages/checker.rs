//! This module finds what is wrong with one file, and tags it.

use std::cell::RefCell;
use std::collections::HashMap;

use rwb::wikitext::Title;
use rwb::{Account, Bot, Outcome, Page, Policy, Result, Revision, Site};

use super::blocks::{self, Block};
use super::finding::{Finding, Message};
use super::templates::{Templates, is_tagged, template_of};
use super::uploads::{self, Upload};
use super::{MESSAGES, Options};
use crate::shared::steering::{check_protection, steering_page};

/// This many of the account's edits to a file's page are searched for earlier tags.
const EDITS_SEARCHED: usize = 50;

/// The checker is the bot that tags the files of one round.
pub(super) struct Checker<'a> {
    options: &'a Options,
    templates: &'a Templates,
    blocks: Vec<Block>,
    uploads: HashMap<Title, Upload>,
    /// A file that is treated again, after an edit conflict, replaces its finding.
    findings: RefCell<HashMap<Title, Finding>>,
}

/// A `File` is the file that is being checked.
struct File<'a> {
    site: &'a Site,
    page: &'a Page,
    upload: &'a Upload,
    /// These are the templates on its page, as [`Templates::used_on`] gives them.
    templates: Vec<Title>,
}

/// A problem is something wrong with a file, which a tag on its page marks.
struct Problem {
    tag: String,
    /// The edit that adds the tag has this summary, and not the usual one.
    summary: Option<String>,
    message: Option<Message>,
    /// Once the bot has tagged the file this often, it only reports the problem.
    most_taggings: usize,
}

impl<'a> Checker<'a> {
    /// Reads the settings page, and what the wiki knows of the files with these titles.
    pub async fn new(
        site: &Site,
        options: &'a Options,
        templates: &'a Templates,
        titles: &[Title],
    ) -> Result<Self> {
        let blocks = read_blocks(site, options).await?;
        let mut uploads = uploads::read(site, titles).await?;
        if options.commons || options.duplicates.is_some() {
            uploads::add_duplicates(site, titles, &mut uploads).await?;
        }
        Ok(Self {
            options,
            templates,
            blocks,
            uploads,
            findings: RefCell::default(),
        })
    }

    /// Returns the findings about the files that were checked, in the order of `titles`.
    pub fn into_findings(self, titles: &[Title]) -> Vec<Finding> {
        let mut findings = self.findings.into_inner();
        titles
            .iter()
            .filter_map(|title| findings.remove(title))
            .collect()
    }
}

async fn read_blocks(site: &Site, options: &Options) -> Result<Vec<Block>> {
    let Some(name) = &options.settings else {
        return Ok(Vec::new());
    };
    let page = steering_page(site, "settings", name).await?;
    if !options.unprotected {
        check_protection(site, page.title()).await?;
    }
    Ok(blocks::read(&page))
}

impl Bot for Checker<'_> {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let Some(upload) = self.uploads.get(page.title()) else {
            return Ok(Outcome::skip("this wiki has no such file"));
        };
        let seconds_since_upload = (page.read_at() - upload.time).num_seconds();
        if self.options.wait > 0 && seconds_since_upload < self.options.wait.into() {
            return Ok(Outcome::skip("it is newer than -wait allows"));
        }
        let file = File {
            site,
            page,
            upload,
            templates: self.templates.used_on(site, page),
        };
        let mut reports = Vec::new();
        let problems = self.problems_to_tag(&file, &mut reports).await?;
        let outcome = tagging(&file, &problems);

        let messages = problems.into_iter().filter_map(|problem| problem.message);
        let finding = Finding {
            file: page.title().clone(),
            uploader: upload.uploader.clone(),
            messages: messages.collect(),
            reports,
        };
        self.findings
            .borrow_mut()
            .insert(page.title().clone(), finding);
        Ok(outcome)
    }

    fn policy(&self) -> Policy {
        Policy::default().asks(false)
    }
}

/// Returns the edit that puts the tags of `problems` at the top of the file's page.
fn tagging(file: &File<'_>, problems: &[Problem]) -> Outcome {
    let mut lines = Vec::new();
    for problem in problems {
        lines.push(problem.tag.as_str());
    }
    lines.push(file.page.text());
    let summary = problems
        .iter()
        .find_map(|problem| problem.summary.clone())
        .unwrap_or_else(|| usual_summary(file.site));
    let edit = file.page.edit(lines.join("\n"));
    edit.summary(summary).minor(false).into()
}

fn usual_summary(site: &Site) -> String {
    site.translate(MESSAGES, "file-tag", &[])
}

impl Checker<'_> {
    /// Returns the problems that the file is to be tagged for now. What people must decide is added
    /// to `reports`.
    async fn problems_to_tag(
        &self,
        file: &File<'_>,
        reports: &mut Vec<String>,
    ) -> Result<Vec<Problem>> {
        let mut problems = Vec::new();
        problems.extend(self.description_problem(file, reports).await?);
        problems.extend(self.shared_duplicate_problem(file, reports));
        problems.extend(self.local_duplicate_problem(file, reports).await?);
        problems.retain(|problem| !self.is_marked_already(file, problem));
        if problems.is_empty() {
            return Ok(problems);
        }
        // Whoever took an earlier tag away had a reason, and a bot must not fight them.
        let taggings = self.count_taggings(file).await?;
        let found = problems.len();
        problems.retain(|problem| taggings < problem.most_taggings);
        if problems.len() < found {
            reports.push("it has a problem, and was tagged before".to_owned());
        }
        Ok(problems)
    }

    /// Checks the description against the blocks, and then whether it is there and has a licence.
    async fn description_problem(
        &self,
        file: &File<'_>,
        reports: &mut Vec<String>,
    ) -> Result<Option<Problem>> {
        let description = file.page.text();
        let mut blocks = self.blocks.iter();
        if let Some(block) = blocks.find(|block| block.applies_to(description)) {
            return Ok(Some(self.block_problem(block)));
        }
        let no_license = self.options.nolicense.as_ref();
        if description.trim().is_empty() {
            let tag = self.options.nodescription.as_ref().or(no_license);
            return Ok(tag.map(|tag| self.license_problem(tag)));
        }
        if self.has_description_tag(file) || self.has_license(file).await? {
            return Ok(None);
        }
        if let Some(unknown) = self.unknown_template(file) {
            reports.push(format!("{} is no known licence", unknown.link()));
            return Ok(None);
        }
        Ok(no_license.map(|tag| self.license_problem(tag)))
    }

    fn license_problem(&self, tag: &str) -> Problem {
        Problem {
            tag: tag.to_owned(),
            summary: None,
            message: license_message(None, self.options.message.as_ref()),
            most_taggings: 1,
        }
    }

    fn block_problem(&self, block: &Block) -> Problem {
        let text = block.message.as_ref().or(self.options.message.as_ref());
        Problem {
            tag: block.tag.clone(),
            summary: block.summary.clone(),
            message: license_message(block.heading.as_ref(), text),
            most_taggings: 1,
        }
    }

    /// Returns whether the file has one of the tags that the bot gives for a bad description.
    fn has_description_tag(&self, file: &File<'_>) -> bool {
        let mut tags = Vec::new();
        tags.extend(&self.options.nolicense);
        tags.extend(&self.options.nodescription);
        tags.extend(self.blocks.iter().map(|block| &block.tag));
        tags.into_iter().any(|tag| file.has_tag(tag))
    }

    async fn has_license(&self, file: &File<'_>) -> Result<bool> {
        self.templates
            .has_license(file.site, file.page, &file.templates)
            .await
    }

    /// Returns the first template on the file's page that may be a licence that is not listed.
    fn unknown_template<'f>(&self, file: &'f File<'_>) -> Option<&'f Title> {
        let mut duplicate_tags = Vec::new();
        let options = self.options;
        for tag in options.duplicatetag.iter().chain(&options.commonstag) {
            duplicate_tags.extend(template_of(file.site, tag));
        }
        file.templates
            .iter()
            .find(|title| !self.templates.is_neutral(title) && !duplicate_tags.contains(title))
    }

    /// Checks whether the shared repository has the same file, if `-commons` asks for that.
    fn shared_duplicate_problem(
        &self,
        file: &File<'_>,
        reports: &mut Vec<String>,
    ) -> Option<Problem> {
        if !self.options.commons {
            return None;
        }
        let other = file.upload.shared_duplicate.as_ref()?;
        reports.push(format!("the shared repository has it as {}", other.link()));
        let tag = self.options.commonstag.as_ref()?;
        Some(Problem {
            tag: tag_naming(tag, other),
            summary: None,
            message: None,
            most_taggings: 1,
        })
    }

    /// Checks whether this wiki has the same file under a title that is more worth keeping, if
    /// `-duplicates` asks for that.
    async fn local_duplicate_problem(
        &self,
        file: &File<'_>,
        reports: &mut Vec<String>,
    ) -> Result<Option<Problem>> {
        let options = self.options;
        let Some(most_taggings) = options.duplicates else {
            return Ok(None);
        };
        let Some(tag) = &options.duplicatetag else {
            return Ok(None);
        };
        if file.upload.duplicates.is_empty() {
            return Ok(None);
        }
        let site = file.site;
        let title = file.page.title();
        let kept = file.upload.title_to_keep(site, title, |page| {
            is_tagged(site, page, &self.templates.used_on(site, page), tag)
        });
        let kept = kept.await?;
        if kept == *title {
            return Ok(None);
        }
        if options.duplicatesreport {
            reports.push(format!("it is a duplicate of {}", kept.link()));
        }
        let message = options.duplicatemessage.clone().map(|text| Message {
            heading: None,
            text,
            kind: "duplicate",
        });
        Ok(Some(Problem {
            tag: tag_naming(tag, &kept),
            summary: None,
            message,
            most_taggings,
        }))
    }

    fn is_marked_already(&self, file: &File<'_>, problem: &Problem) -> bool {
        if file.has_tag(&problem.tag) {
            return true;
        }
        // A substituted tag leaves no name to know it by, so the last edit has to tell.
        let last_edit = file.page.revision();
        problem.tag.contains("subst:")
            && last_edit.is_some_and(|edit| self.is_tagging(file.site, edit))
    }

    /// Returns how often the bot has tagged the file, without the times that `rwb undo` took back.
    async fn count_taggings(&self, file: &File<'_>) -> Result<usize> {
        let site = file.site;
        let Some(account) = site.account() else {
            return Ok(0);
        };
        let own_edits = site
            .history(file.page.title(), Some(account.name()), EDITS_SEARCHED)
            .await?;
        let taggings = own_edits.iter().filter(|edit| self.is_tagging(site, edit));
        let undos = own_edits
            .iter()
            .filter_map(Revision::summary)
            .filter(|summary| site.is_undo_summary(summary));
        Ok(taggings.count().saturating_sub(undos.count()))
    }

    /// Returns whether `edit` is by this account, and has one of the summaries for adding a tag.
    fn is_tagging(&self, site: &Site, edit: &Revision) -> bool {
        if edit.user() != site.account().map(Account::name) {
            return false;
        }
        let Some(summary) = edit.summary() else {
            return false;
        };
        let mut blocks = self.blocks.iter();
        blocks.any(|block| block.summary.as_deref() == Some(summary))
            || summary == usual_summary(site)
    }
}

impl File<'_> {
    fn has_tag(&self, tag: &str) -> bool {
        is_tagged(self.site, self.page, &self.templates, tag)
    }
}

/// Returns the message about a bad description, if the settings give a text for it.
fn license_message(heading: Option<&String>, text: Option<&String>) -> Option<Message> {
    Some(Message {
        heading: heading.cloned(),
        text: text?.clone(),
        kind: "nolicense",
    })
}

/// Returns `tag` with the name of the `other` file in it. An `=` is escaped, since it would make
/// the name's beginning a parameter's name.
fn tag_naming(tag: &str, other: &Title) -> String {
    tag.replace("%(other)s", &other.text().replace('=', "&#61;"))
}
