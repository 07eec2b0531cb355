//! `rwb doctor`.

use clap::Parser;
use rwb_core::{Error, Result, Site};

use crate::SCRIPTS;
use crate::cli::{Definitions, nearest};
use crate::job::Job;
use crate::rights;
use crate::script::Script;

/// Check the settings, the login, the account's rights and the reading of signatures. It edits nothing.
#[derive(Parser)]
pub(crate) struct Options {}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let mut checks = vec![
            ("scripts.ini", scripts_ini(job)),
            (
                "journal",
                job.settings
                    .check_journal_folder()
                    .map(|path| path.display().to_string()),
            ),
        ];
        // What an earlier run remembered would hide a password that no longer works.
        match Site::connect_anew(&job.settings).await {
            Ok(site) => {
                checks.extend([
                    ("wiki", Ok(site.name().to_owned())),
                    ("account", account(&site)),
                ]);
                if site.dialect().is_mediawiki() {
                    checks.push(("signatures", signatures(&site).await));
                }
            }
            Err(error) => checks.push(("wiki", Err(error))),
        }
        for (name, result) in &checks {
            let (mark, finding) = result.as_ref().map_or_else(
                |error| ("FAIL", error.to_string()),
                |finding| ("ok", finding.clone()),
            );
            let line = format!("{mark:<5} {name}: {}", finding.trim_end());
            if job.recorder.writes_json() {
                job.recorder.add_result(None, &line)
            } else {
                job.console.print(&line)?
            }
        }
        match checks.iter().filter(|(_, result)| result.is_err()).count() {
            0 => Ok(()),
            count => Err(Error::run(format!(
                "{count} of {} checks failed",
                checks.len()
            ))),
        }
    }
}

fn scripts_ini(job: &Job) -> Result<String> {
    let folder = job.settings.folder();
    let sections = folder.script_sections()?;
    let mut others = Vec::new();
    for section in &sections {
        if let Some(script) = SCRIPTS.iter().find(|script| script.name == section) {
            Definitions::of(*script).check_ini(folder)?;
        } else if let Some(meant) = nearest(section, SCRIPTS.iter().map(|script| script.name)) {
            return Err(Error::usage(format!(
                "[{section}] is no script; did you mean [{meant}]?"
            )));
        } else {
            others.push(section.as_str());
        }
    }
    let unchecked = if others.is_empty() {
        String::new()
    } else {
        format!("; not rwb's own, and not checked: {}", others.join(", "))
    };
    let (checked, path) = (
        sections.len() - others.len(),
        folder.scripts_ini().display(),
    );
    Ok(format!("sections checked: {checked} in {path}{unchecked}"))
}

fn account(site: &Site) -> Result<String> {
    let account = site.account().ok_or_else(|| {
        Error::usage("none is set up, so runs can only simulate; run `rwb login`")
    })?;
    let report = format!("{}\n{}", account.name(), rights::report(site, account));
    if account.has_right("edit") && account.block_reason().is_none() {
        Ok(report)
    } else {
        Err(Error::run(report))
    }
}

async fn signatures(site: &Site) -> Result<String> {
    site.check_signatures(&site.signature_reader().await?)
        .await?;
    Ok("the wiki's own reads as now".to_owned())
}
