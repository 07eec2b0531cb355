//! `rwb filters`: applies the rules that a wiki's community keeps on a page.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::Parser;
use rwb::wikitext::{LinkTarget, Title};
use rwb::{
    Bot, Error, Job, Outcome, Page, Pages, Result, Script, Site, concerns, parse_duration,
    read_source_file,
};

use super::Filters;
use super::locales::Locales;
use super::rulebook::{Rulebook, rules_on_page};
use crate::shared::steering::{check_protection, steering_page};

const MOST_WORDS: usize = 50;

/// Apply word, text and link rules that are kept on a page of the wiki or in a file.
#[derive(Parser)]
pub(crate) struct Options {
    /// The page that holds the rules, in its indented lines.
    #[arg(long, value_name = "TITLE", conflicts_with = "rulesfile")]
    rules: Option<String>,

    /// The file that holds the rules.
    #[arg(long, value_name = "FILE")]
    rulesfile: Option<PathBuf>,

    /// Take the rules from a page that anyone can edit.
    #[arg(long)]
    unprotected: bool,

    /// A page that lists pages to leave, as links or one to a line.
    #[arg(long, value_name = "TITLE")]
    blacklist: Option<String>,

    /// The JSON dictionary that rules know as `languages`.
    #[arg(long, value_name = "FILE")]
    locales: Option<PathBuf>,

    /// Look this often whether the rules or the blacklist have changed.
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, default_value = "1m")]
    reload: Duration,
}

/// The rules as they stood when they were last read.
#[derive(Clone)]
struct Current {
    source: String,
    filters: Arc<Filters>,
    left_alone: HashSet<Title>,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        if self.rules.is_none() && self.rulesfile.is_none() {
            return Err(Error::usage(
                "give the rules as -rules:TITLE or -rulesfile:FILE",
            ));
        }
        let locales = self.locales.as_deref().map(Locales::read).transpose()?;
        let site = job.site().await?;
        let mut current = self.read(&site, locales.as_ref(), None).await?;
        if current.filters.0.is_empty() {
            return Err(Error::usage(
                "no rule was found; on a page, each must be indented",
            ));
        }
        let first = current.clone();
        let rules = site.rules_only();
        let mut due = site.clock().now() + self.reload;
        // Pages are treated one at a time, so that none is saved by a rule that has been switched off meanwhile.
        let work = async |job: &mut Job, page: Page| {
            if site.clock().now() >= due {
                let read = self.read(&site, locales.as_ref(), Some(&current)).await;
                (current, due) = (
                    read.map_err(|error| Error::run(error.to_string()))?,
                    site.clock().now() + self.reload,
                );
            }
            job.run(&current, Pages::from_pages([page])).await?;
            Ok(())
        };
        job.for_each_page(move |page| concerns(&first, page, &rules), work)
            .await
    }
}

impl Options {
    async fn read(
        &self,
        site: &Site,
        locales: Option<&Locales>,
        last: Option<&Current>,
    ) -> Result<Current> {
        let mut left_alone = HashSet::new();
        let (name, source) = match (&self.rulesfile, last) {
            // A pipe can be read only once.
            (Some(path), Some(last)) if !path.is_file() => (String::new(), last.source.clone()),
            (Some(path), _) => (path.display().to_string(), read_source_file(path)?),
            (None, _) => {
                let page =
                    steering_page(site, "rules", self.rules.as_deref().unwrap_or_default()).await?;
                if !self.unprotected && (last.is_none() || !site.is_export()) {
                    check_protection(site, page.title()).await?;
                }
                left_alone.insert(page.title().clone());
                (page.title().to_string(), rules_on_page(page.text()))
            }
        };
        if let Some(name) = &self.blacklist {
            let page = steering_page(site, "blacklist", name).await?;
            left_alone.extend(
                listed(site, page.text())
                    .into_iter()
                    .chain([page.title().clone()]),
            );
        }
        if let Some(last) = last.filter(|last| last.source == source) {
            return Ok(Current {
                source,
                filters: last.filters.clone(),
                left_alone,
            });
        } else if last.is_some() {
            tracing::info!("The rules in {name} have changed");
        }
        let Rulebook { filters, skipped } = Rulebook::read(&source, locales)?;
        for (line, reason) in skipped {
            tracing::warn!("{name}:{line}: skipped, since {reason}");
        }
        Ok(Current {
            source,
            filters: filters.into(),
            left_alone,
        })
    }
}

/// Every link, every template's first parameter, and every line that begins with a title.
fn listed(site: &Site, text: &str) -> Vec<Title> {
    let document = site.scan(text);
    let linked = document.links().filter_map(|link| match link.target()? {
        LinkTarget::Page(title) | LinkTarget::Category(title) | LinkTarget::File(title) => {
            Some(title)
        }
        _ => None,
    });
    let visible = document.without_comments(0..text.len());
    let lines = visible
        .lines()
        .map(|line| line.trim_start_matches(['*', '#', ':', ';', ' ']));
    // People write their reasons after a title. Leaving one page too many does no harm.
    let starts = lines.flat_map(|line| {
        line.match_indices([' ', ':', ','])
            .take(MOST_WORDS)
            .map(|(at, _)| &line[..at])
            .filter(|start| begins_reason(&line[start.len()..]))
            .chain([line])
    });
    let in_templates = document
        .templates()
        .filter_map(|template| site.title(&template.parameter("1")?.value()).ok());
    linked
        .chain(in_templates)
        .chain(starts.filter_map(|name| site.title(name).ok()))
        .collect()
}

fn begins_reason(rest: &str) -> bool {
    [" (", " - ", " – ", " — ", ": ", ", "]
        .iter()
        .any(|mark| rest.starts_with(mark))
}

impl Bot for Current {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        self.filters.treat_page(page, site).await
    }

    fn skip_page(&self, page: &Page) -> Option<String> {
        self.left_alone
            .contains(page.title())
            .then(|| "it is on the blacklist, or steers this bot".to_owned())
    }
}
