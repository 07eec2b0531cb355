//! This module keeps the report page, which lists the files that people must decide on.
//!
//! The bot only adds lines. People remove those that they have dealt with.

use rwb::wikitext::{Namespace, Title, escape};
use rwb::{Error, Job, Outcome, Page, Pages, Policy, Result, Site};

use super::finding::Finding;
use super::{MESSAGES, Options};
use crate::shared::setting;

/// Adds a line for each file that has something to report and is not listed yet.
pub(super) async fn update(job: &mut Job, options: &Options, findings: &[Finding]) -> Result<()> {
    let site = job.site().await?;
    let Some(title) = report_page(&site, options)? else {
        return Ok(());
    };
    if findings.iter().all(|finding| finding.reports.is_empty()) {
        return Ok(());
    }
    let policy = Policy::default().missing(true).asks(false);
    let pages = Pages::from_titles([Ok(title)]);
    job.treat(policy, pages, async |page| {
        add_lines(&site, options, page, findings)
    })
    .await?;
    Ok(())
}

/// Returns the report page's title. Without an account there is none by default.
fn report_page(site: &Site, options: &Options) -> Result<Option<Title>> {
    match &options.reportpage {
        Some(name) => setting::title(site, "reportpage", Namespace::MAIN, name).map(Some),
        None => setting::own_subpage(site, "Report"),
    }
}

fn add_lines(site: &Site, options: &Options, page: &Page, findings: &[Finding]) -> Result<Outcome> {
    let mut lines = Vec::new();
    for finding in findings {
        let is_listed = page.text().contains(&line_start(&finding.file));
        if !finding.reports.is_empty() && !is_listed {
            lines.push(line(finding));
        }
    }
    if lines.is_empty() {
        return Ok(Outcome::unchanged());
    }
    if page.text().len() >= options.logsize {
        let title = page.title();
        let problem = format!("{title} is full; clear it, or give a larger -logsize");
        if options.nologerror {
            return Ok(Outcome::skip(problem));
        }
        return Err(Error::run(problem));
    }
    let text = format!("{}\n{}", page.text(), lines.join("\n"));
    let edit = page.edit(text.trim_start_matches('\n'));
    let summary = site.translate(MESSAGES, "file-report", &[]);
    Ok(edit.summary(summary).into())
}

fn line(finding: &Finding) -> String {
    let line = line_start(&finding.file) + &finding.reports.join("; ");
    match &finding.uploader {
        Some(name) => format!("{line} ({})", escape(name)),
        None => line,
    }
}

/// Returns the beginning of a file's line, by which later rounds know that it is listed.
fn line_start(file: &Title) -> String {
    format!("* {}: ", file.link())
}
