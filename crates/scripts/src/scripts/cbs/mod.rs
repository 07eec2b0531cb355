//! `cbs`: runs `ClueBot` Script.
//!
//! The `lexer` and the `parser` turn the source into a flat `program`, so that the `machine` needs no recursion to run
//! it. The machine reaches the wiki through a `host`: the `live` one, whose writes each go through the gate, or the
//! `trial` that picks pages from a dump.

mod expression;
mod functions;
mod host;
mod lexer;
mod lists;
mod live;
mod machine;
mod operators;
mod parser;
mod program;
mod source;
#[cfg(test)]
mod tests;
mod trial;
mod value;

use std::path::PathBuf;
use std::sync::Arc;

use clap::Parser;
use rwb::{Error, ErrorKind, Job, Messages, Page, Result, Script, Site, read_source_file};

use self::live::Session;
use self::machine::{Limits, Task};
use self::source::Source;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// Run a script in the small language CBS.
///
/// With generators it runs once for each page, whose title is in %page.
#[derive(Parser)]
pub(crate) struct Options {
    /// The script; - reads standard input.
    #[arg(value_name = "FILE", conflicts_with = "code")]
    file: Option<PathBuf>,

    /// The script itself.
    #[arg(long = "e", value_name = "CODE")]
    code: Option<String>,

    /// The summary of each edit that the script gives none for.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,

    #[command(flatten)]
    limits: Limits,
}

impl Script for Options {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let source = match (&self.file, self.code) {
            (Some(path), _) => Source::new(&path.display().to_string(), read_source_file(path)?),
            (_, Some(code)) => Source::new("-e", code),
            _ => {
                return Err(Error::usage(
                    "name the script's file, or give it as -e:CODE",
                ));
            }
        };
        let program = parser::parse(source).map_err(Error::usage)?;
        let site = job.site().await?;
        program
            .mediawiki_statements()
            .try_for_each(|name| site.require_mediawiki(name))?;
        let summary = self
            .summary
            .unwrap_or_else(|| site.translate(MESSAGES, "cbs", &[]));
        let task = Arc::new(Task::new(program, self.limits, site.clock().clone()));
        let mut session = Session::new(task.clone(), summary);
        if job.selection().is_empty() {
            return match session.run(job, None).await {
                Err(error) if error.kind() == ErrorKind::Page => Err(Error::run(error.to_string())),
                result => result,
            };
        }
        let rules = site.rules_only();
        let concerns = move |page: &Page| trial::concerns(&task, &rules, page);
        job.for_each_page(concerns, async |job, page| {
            session.run(job, Some(page)).await
        })
        .await
    }
}

/// Parses `code`, and runs it in a few steps on a page without changing anything. Whether it would write.
pub fn try_on(code: &str, page: &Page, site: &Site) -> Result<bool> {
    let program = parser::parse(Source::new("code", code.to_owned())).map_err(Error::usage)?;
    let task = Task::new(
        program,
        Limits {
            steps: 2000,
            text: 1 << 16,
            depth: 5,
        },
        site.clock().clone(),
    );
    Ok(trial::concerns(&task, site, page))
}
