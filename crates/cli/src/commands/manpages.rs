//! `rwb manpages`.

use std::fs;
use std::path::PathBuf;

use clap::Parser;
use roff::{Roff, bold, roman};
use rwb_core::{Error, Result};

use crate::job::Job;
use crate::options::{Definitions, Row, Section};
use crate::script::{AboutScripts, Catalogue};

/// Write the manual pages: rwb.1, and rwb-SCRIPT.1 for each script.
#[derive(Parser)]
pub(super) struct Manpages {
    /// Where to, such as ~/.local/share/man/man1.
    #[arg(value_name = "FOLDER")]
    folder: PathBuf,
}

impl AboutScripts for Manpages {
    async fn run(self, job: &mut Job, catalogue: &Catalogue) -> Result<()> {
        fs::create_dir_all(&self.folder).map_err(|error| {
            Error::run(format!(
                "cannot write in {}: {error}",
                self.folder.display()
            ))
        })?;
        for script in &catalogue.scripts {
            let name = format!("rwb-{}", script.name);
            let page = script_page(&name, &Definitions::of(script));
            job.write_file(&self.folder.join(format!("{name}.1")), page.render())?;
        }
        job.write_file(
            &self.folder.join("rwb.1"),
            launcher_page(catalogue).render(),
        )
    }
}

fn script_page(name: &str, definitions: &Definitions<'_>) -> Roff {
    let usage = format!("rwb {}", definitions.usage());
    let mut page = page(name, &usage, &definitions.about(), &definitions.sections());
    page.control("SH", ["SEE ALSO"]);
    page.text([
        bold("rwb"),
        roman("(1), for the options that every script takes."),
    ]);
    page
}

fn launcher_page(catalogue: &Catalogue) -> Roff {
    let mut scripts = Vec::new();
    for script in &catalogue.scripts {
        scripts.push(Row::new(
            &script.name,
            first_line(&Definitions::of(script).about()),
        ));
    }
    let statuses = vec![
        Row::new(0, "Done, with or without skips."),
        Row::new(1, "A page failed, or the run was cut short."),
        Row::new(2, "An option or a setting is wrong."),
    ];
    let sections = [
        Section::new("Scripts", scripts),
        Definitions::global().global_section(),
        Section::new("Exit status", statuses),
    ];
    let about = "Maintain wikis.\n\nEach script has a page of its own, such as rwb-archivebot(1).";
    page(
        "rwb",
        "rwb [GLOBAL OPTIONS] SCRIPT [OPTIONS]",
        about,
        &sections,
    )
}

fn page(name: &str, usage: &str, about: &str, sections: &[Section]) -> Roff {
    let mut page = Roff::new();
    let version = concat!("rwb ", env!("CARGO_PKG_VERSION"));
    page.control("TH", [name.to_uppercase().as_str(), "1", "\"\"", version]);
    page.control("SH", ["NAME"])
        .text([roman(format!("{name} - {}", first_line(about)))]);
    page.control("SH", ["SYNOPSIS"]).text([roman(usage)]);
    page.control("SH", ["DESCRIPTION"]);
    for paragraph in about.split("\n\n") {
        page.text([roman(paragraph)]).control("PP", []);
    }
    for section in sections.iter().filter(|section| !section.rows.is_empty()) {
        page.control("SH", [section.heading.to_uppercase().as_str()]);
        for row in &section.rows {
            page.control("TP", []).text([bold(row.name())]);
            for line in row.meaning().lines() {
                page.text([roman(line)]).control("br", []);
            }
        }
    }
    page
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}
