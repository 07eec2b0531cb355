//! `checkimages` checks new uploads, tags those with a problem and tells their uploaders.
//!
//! Each round lists the `files`, and has the `checker` tag them. That goes by what the wiki says of
//! the `uploads`, by the `templates` on their pages, and by the `blocks` on a settings page. The
//! round then leaves `messages` for the uploaders, and adds to the `report` page.

mod blocks;
mod checker;
mod files;
mod finding;
mod messages;
mod report;
mod templates;
mod uploads;

use std::time::Duration;

use clap::Parser;
use rwb::{Job, Messages, Pages, Result, Script, Site};

use self::checker::Checker;
use self::files::Files;
use self::templates::Templates;
use crate::shared::setting;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// Check new uploads for a description, a licence and duplicates.
///
/// It saves without asking, and checks again and again unless -break is given.
#[derive(Parser)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct Options {
    #[command(flatten)]
    files: Files,

    /// Leave a file that was uploaded in the last so many seconds.
    #[arg(
        long,
        value_name = "SECONDS",
        default_value = "0",
        num_args = 0..=1,
        default_missing_value = "0"
    )]
    wait: u32,

    /// Check once.
    #[arg(long = "break")]
    is_once: bool,

    /// The time between checks.
    #[arg(
        long,
        value_name = "SECONDS",
        default_value = "30",
        num_args = 0..=1,
        default_missing_value = "30"
    )]
    sleep: u32,

    /// Look for duplicates. A file that the bot has tagged so often, once by default, is only
    /// reported.
    #[arg(long, value_name = "COUNT", num_args = 0..=1, default_missing_value = "1")]
    duplicates: Option<usize>,

    /// Put duplicates on the report page too.
    #[arg(long)]
    duplicatesreport: bool,

    /// Report a file of which the shared repository has a copy.
    #[arg(long)]
    commons: bool,

    /// Tell an uploader of no more files than this in one check.
    #[arg(long, value_name = "COUNT")]
    maxusernotify: Option<usize>,

    /// Also tell each uploader by email.
    #[arg(long)]
    sendemail: bool,

    /// Do not end the run with an error when the report page is full.
    #[arg(long)]
    nologerror: bool,

    /// The categories that hold the licence templates, also in their subcategories.
    #[arg(long, value_name = "LIST")]
    licenses: Option<String>,

    /// Templates that say nothing about a licence. A file with any other is reported, and not
    /// tagged.
    #[arg(long, value_name = "LIST", default_value = "Information")]
    neutral: String,

    /// The tag for a file with no licence.
    #[arg(long, value_name = "TEXT")]
    nolicense: Option<String>,

    /// The tag for a file with no description at all; by default the same.
    #[arg(long, value_name = "TEXT")]
    nodescription: Option<String>,

    /// The tag for a duplicate, in which %(other)s is the file to keep.
    #[arg(long, value_name = "TEXT")]
    duplicatetag: Option<String>,

    /// The tag for a file that the shared repository has as %(other)s. Without it the file is only
    /// reported.
    #[arg(long, value_name = "TEXT")]
    commonstag: Option<String>,

    /// The message about a file without a licence or a description, in which %(file)s is a link to
    /// it.
    #[arg(long, value_name = "TEXT")]
    message: Option<String>,

    /// The message about a duplicate. Without it the uploader is not told.
    #[arg(long, value_name = "TEXT")]
    duplicatemessage: Option<String>,

    /// What comes first on a talk page that the bot creates.
    #[arg(long, value_name = "TEXT")]
    welcome: Option<String>,

    /// The report page; User:NAME/Report by default.
    #[arg(long, value_name = "TITLE")]
    reportpage: Option<String>,

    /// The report page is full at this size.
    #[arg(long, value_name = "BYTES", default_value = "25000")]
    logsize: usize,

    /// The page with more checks, in blocks. It is read before each check.
    #[arg(long, value_name = "TITLE")]
    settings: Option<String>,

    /// Take those from a page that anyone can edit.
    #[arg(long)]
    unprotected: bool,
}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        self.check_settings()?;
        let site = job.site().await?;
        let templates = Templates::read(&site, &self).await?;
        loop {
            self.run_round(job, &site, &templates).await?;
            if self.is_once || job.simulates() {
                return Ok(());
            }
            tracing::info!("Checking again in {} seconds", self.sleep);
            let pause = Duration::from_secs(self.sleep.into());
            site.clock().sleep(pause).await;
        }
    }

    fn is_endless(&self) -> bool {
        !self.is_once
    }
}

impl Options {
    /// Fails if a setting is missing that differs from wiki to wiki.
    fn check_settings(&self) -> Result<()> {
        let (name, what) = if self.licenses.is_none() {
            ("licenses", "the categories of the licence templates")
        } else if self.nolicense.is_none() {
            ("nolicense", "the tag for a file with no licence")
        } else if self.message.is_none() {
            ("message", "the message for its uploader")
        } else if self.duplicates.is_some() && self.duplicatetag.is_none() {
            ("duplicatetag", "the tag for a duplicate")
        } else {
            return Ok(());
        };
        Err(setting::missing("checkimages", name, what))
    }

    async fn run_round(&self, job: &mut Job, site: &Site, templates: &Templates) -> Result<()> {
        let titles = self.files.list(site).await?;
        let checker = Checker::new(site, self, templates, &titles).await?;
        let pages = Pages::from_titles(titles.clone().into_iter().map(Ok));
        let tagging = job.run(&checker, pages).await?;
        let findings = checker.into_findings(&titles);
        messages::tell_uploaders(job, self, &findings, &tagging).await?;
        report::update(job, self, &findings).await
    }
}
