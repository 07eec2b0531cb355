//! `cbs` runs ClueBot Script.
//!
//! The `lexer` and the `parser` turn the source into a flat `program`, so that the `machine` needs
//! no recursion to run it. The machine reaches the wiki through a `host`. That is either the `live`
//! one, whose writes each go through the gate, or the `trial` that picks pages from a dump.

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
        let program = parser::parse(self.source()?).map_err(Error::usage)?;
        let site = job.site().await?;
        program.check_site(&site)?;
        let summary = self
            .summary
            .unwrap_or_else(|| site.translate(MESSAGES, "cbs", &[]));
        let task = Arc::new(Task::new(program, self.limits, site.clock().clone()));
        let mut session = Session::new(task.clone(), summary);
        if job.selection().is_empty() {
            // Without generators there is no next page to go on to, so any error ends the run.
            return match session.run(job, None).await {
                Err(error) if error.kind() == ErrorKind::Page => Err(Error::run(error.to_string())),
                result => result,
            };
        }
        let rules_only = site.rules_only();
        job.for_each_page(
            move |page| trial::may_write(&task, &rules_only, page),
            async |job, page| session.run(job, Some(page)).await,
        )
        .await
    }
}

impl Options {
    fn source(&self) -> Result<Source> {
        if let Some(path) = &self.file {
            let name = path.display().to_string();
            return Ok(Source::new(&name, read_source_file(path)?));
        }
        match &self.code {
            Some(code) => Ok(Source::new("-e", code.clone())),
            None => Err(Error::usage(
                "name the script's file, or give it as -e:CODE",
            )),
        }
    }
}

/// Parses `code`, and runs it on `page` within small limits and without changing anything. It
/// returns whether the script may write. The fuzz targets call this.
pub fn try_on(code: &str, page: &Page, site: &Site) -> Result<bool> {
    let program = parser::parse(Source::new("code", code.to_owned())).map_err(Error::usage)?;
    let limits = Limits {
        steps: 2000,
        text: 64 * 1024,
        depth: 5,
    };
    let task = Task::new(program, limits, site.clock().clone());
    Ok(trial::may_write(&task, site, page))
}
