//! `rwb manpages`.

use std::fs;
use std::path::PathBuf;

use clap::Parser;
use roff::{Roff, bold, roman};
use rwb_core::{Error, Result};

use crate::SCRIPTS;
use crate::cli::Definitions;
use crate::job::Job;
use crate::script::Script;

const EXIT_STATUSES: [(&str, &str); 3] = [
    ("0", "Done, with or without skips."),
    ("1", "A page failed, or the run was cut short."),
    ("2", "An option or a setting is wrong."),
];

/// Write the manual pages: rwb.1, and rwb-SCRIPT.1 for each script.
#[derive(Parser)]
pub(crate) struct Options {
    /// Where to, such as ~/.local/share/man/man1.
    #[arg(value_name = "FOLDER")]
    folder: PathBuf,
}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, _: &mut Job) -> Result<()> {
        let scripts = SCRIPTS.iter().map(|script| {
            let (name, definitions) = (format!("rwb-{}", script.name), Definitions::of(*script));
            let mut page = page(
                &name,
                &format!("rwb {}", definitions.usage()),
                &definitions.about(),
                definitions.sections(),
            );
            page.control("SH", ["SEE ALSO"]).text([
                bold("rwb"),
                roman("(1), for the options that every script takes."),
            ]);
            (name, page)
        });
        let mut pages = scripts.chain([("rwb".to_owned(), launcher_page())]);
        let write = |(name, page): (String, Roff)| {
            fs::write(self.folder.join(format!("{name}.1")), page.render())
        };
        fs::create_dir_all(&self.folder)
            .and_then(|()| pages.try_for_each(write))
            .map_err(|error| {
                Error::run(format!(
                    "cannot write in {}: {error}",
                    self.folder.display()
                ))
            })
    }
}

fn launcher_page() -> Roff {
    let summary = |script| first_line(&Definitions::of(script).about()).to_owned();
    let sections = [
        (
            "Scripts",
            SCRIPTS
                .iter()
                .map(|script| (script.name.to_owned(), summary(*script)))
                .collect(),
        ),
        ("Global options", Definitions::global().global_rows()),
        (
            "Exit status",
            EXIT_STATUSES
                .map(|(status, meaning)| (status.to_owned(), meaning.to_owned()))
                .into(),
        ),
    ];
    let about = "Maintain wikis.\n\nEach script has a page of its own, such as rwb-archivebot(1).";
    page(
        "rwb",
        "rwb [GLOBAL OPTIONS] SCRIPT [OPTIONS]",
        about,
        sections,
    )
}

fn page(
    name: &str,
    usage: &str,
    about: &str,
    sections: [(&str, Vec<(String, String)>); 3],
) -> Roff {
    let mut page = Roff::new();
    page.control(
        "TH",
        [
            name.to_uppercase().as_str(),
            "1",
            "\"\"",
            concat!("rwb ", env!("CARGO_PKG_VERSION")),
        ],
    );
    page.control("SH", ["NAME"])
        .text([roman(format!("{name} - {}", first_line(about)))]);
    page.control("SH", ["SYNOPSIS"])
        .text([roman(usage)])
        .control("SH", ["DESCRIPTION"]);
    for paragraph in about.split("\n\n") {
        page.text([roman(paragraph)]).control("PP", []);
    }
    for (heading, rows) in sections.into_iter().filter(|(_, rows)| !rows.is_empty()) {
        page.control("SH", [heading.to_uppercase().as_str()]);
        for (spelling, meaning) in rows {
            page.control("TP", []).text([bold(spelling)]);
            for line in meaning.lines() {
                page.text([roman(line)]).control("br", []);
            }
        }
    }
    page
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}
