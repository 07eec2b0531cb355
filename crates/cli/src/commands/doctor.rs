//! `rwb doctor`.

use clap::Parser;
use rwb_core::internal::Folder;
use rwb_core::{Error, Result, Site};

use super::rights;
use crate::job::Job;
use crate::options::Definitions;
use crate::script::{AboutScripts, Catalogue};
use crate::suggestion::nearest;

/// Check the settings, the login, the account's rights and the reading of signatures. It edits
/// nothing.
#[derive(Parser)]
pub(super) struct Doctor {}

impl AboutScripts for Doctor {
    async fn run(self, job: &mut Job, catalogue: &Catalogue) -> Result<()> {
        let journals = job.settings.check_journal_folder();
        let mut checks = vec![
            (
                "scripts.ini",
                check_scripts_ini(job.settings.folder(), catalogue),
            ),
            ("journal", journals.map(|path| path.display().to_string())),
        ];
        // What an earlier run remembered would hide a password that no longer works.
        match job.wikis.own_afresh().await {
            Ok(site) => {
                checks.push(("wiki", Ok(site.name().to_owned())));
                checks.push(("account", check_account(&site)));
                if site.dialect().is_mediawiki() {
                    checks.push(("signatures", check_signatures(&site).await));
                }
            }
            Err(error) => checks.push(("wiki", Err(error))),
        }

        let mut failures = 0;
        for (name, result) in &checks {
            match result {
                Ok(finding) => job.print(&format!("ok    {name}: {finding}"))?,
                Err(error) => {
                    failures += 1;
                    job.print(&format!("FAIL  {name}: {error}"))?;
                }
            }
        }
        if failures > 0 {
            return Err(Error::run(format!(
                "{failures} of {} checks failed",
                checks.len()
            )));
        }
        Ok(())
    }
}

fn check_scripts_ini(folder: &Folder, catalogue: &Catalogue) -> Result<String> {
    let mut checked = 0;
    let mut others = Vec::new();
    for section in folder.script_sections()? {
        if let Some(script) = catalogue.find(&section) {
            Definitions::of(script).check_ini(folder)?;
            checked += 1;
        } else if let Some(meant) = nearest(&section, catalogue.names()) {
            return Err(Error::usage(format!(
                "[{section}] is no script; did you mean [{meant}]?"
            )));
        } else {
            others.push(section);
        }
    }
    let finding = format!(
        "sections checked: {checked} in {}",
        folder.scripts_ini().display()
    );
    if others.is_empty() {
        return Ok(finding);
    }
    Ok(format!(
        "{finding}; not rwb's own, and not checked: {}",
        others.join(", ")
    ))
}

fn check_account(site: &Site) -> Result<String> {
    let Some(account) = site.account() else {
        return Err(Error::usage(
            "none is set up, so runs can only simulate; run `rwb login`",
        ));
    };
    let report = format!("{}\n{}", account.name(), rights::report(site, account));
    if !account.has_right("edit") || account.block_reason().is_some() {
        return Err(Error::run(report));
    }
    Ok(report)
}

async fn check_signatures(site: &Site) -> Result<String> {
    site.check_signatures(&site.signature_reader().await?)
        .await?;
    Ok("the wiki's own reads as now".to_owned())
}
