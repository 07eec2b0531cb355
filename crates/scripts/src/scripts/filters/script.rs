//! `rwb filters` applies the rules that a wiki's community keeps on a page.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::Parser;
use rwb::wikitext::Title;
use rwb::{
    Bot, Error, Job, Outcome, Page, Pages, Result, Script, Site, concerns, parse_duration,
    read_source_file,
};

use super::locales::Locales;
use super::rulebook::{Rulebook, SkippedLine, rules_on_page};
use super::{Filters, blacklist};
use crate::shared::steering::{check_protection, steering_page};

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

/// A `FilterBot` applies the rules and the blacklist as they stood when they were last read.
#[derive(Clone)]
struct FilterBot {
    source: RuleSource,
    filters: Arc<Filters>,
    /// These are the blacklisted pages, and the pages that steer the bot.
    left_alone: HashSet<Title>,
}

/// A `RuleSource` is the text of the rules, with where it came from.
#[derive(Clone)]
struct RuleSource {
    /// This is the file's path or the page's title, for messages.
    name: String,
    /// This is `None` if the rules are in a file.
    page: Option<Title>,
    text: String,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        if self.rules.is_none() && self.rulesfile.is_none() {
            return Err(Error::usage(
                "give the rules as -rules:TITLE or -rulesfile:FILE",
            ));
        }
        let locales = match &self.locales {
            Some(path) => Some(Locales::read(path)?),
            None => None,
        };
        let site = job.site().await?;
        let mut bot = self.read_bot(&site, locales.as_ref(), None).await?;
        if bot.filters.0.is_empty() {
            return Err(Error::usage(
                "no rule was found; on a page, each must be indented",
            ));
        }
        // A dump's pages are picked by the rules as they are now.
        let first_bot = bot.clone();
        let rules_only = site.rules_only();
        let mut next_reload = site.clock().now() + self.reload;
        // Pages are treated one at a time, so that none is saved by a rule that has been switched
        // off meanwhile.
        job.for_each_page(
            move |page| concerns(&first_bot, page, &rules_only),
            async |job, page| {
                if site.clock().now() >= next_reload {
                    let reloaded = self.read_bot(&site, locales.as_ref(), Some(&bot)).await;
                    bot = reloaded.map_err(|error| Error::run(error.to_string()))?;
                    next_reload = site.clock().now() + self.reload;
                }
                job.run(&bot, Pages::from_pages([page])).await?;
                Ok(())
            },
        )
        .await
    }
}

impl Options {
    /// Reads the rules and the blacklist. If the rules are still those of the `previous` bot, they
    /// are not parsed again.
    async fn read_bot(
        &self,
        site: &Site,
        locales: Option<&Locales>,
        previous: Option<&FilterBot>,
    ) -> Result<FilterBot> {
        let source = match &self.rulesfile {
            Some(path) => read_rules_file(path, previous)?,
            None => self.read_rules_page(site, previous.is_some()).await?,
        };
        let mut left_alone = self.read_blacklist(site).await?;
        left_alone.extend(source.page.clone());
        let filters = match previous {
            Some(previous) if previous.source.text == source.text => previous.filters.clone(),
            Some(_) => {
                tracing::info!("The rules in {} have changed", source.name);
                source.parse(locales)?
            }
            None => source.parse(locales)?,
        };
        Ok(FilterBot {
            source,
            filters,
            left_alone,
        })
    }

    async fn read_rules_page(&self, site: &Site, is_reload: bool) -> Result<RuleSource> {
        let name = self.rules.as_deref().unwrap_or_default();
        let page = steering_page(site, "rules", name).await?;
        // For an export the check only warns, and once is enough.
        let has_warned = is_reload && site.is_export();
        if !self.unprotected && !has_warned {
            check_protection(site, page.title()).await?;
        }
        Ok(RuleSource {
            name: page.title().to_string(),
            page: Some(page.title().clone()),
            text: rules_on_page(page.text()),
        })
    }

    /// Returns the titles on the blacklist, with that of the blacklist itself.
    async fn read_blacklist(&self, site: &Site) -> Result<HashSet<Title>> {
        let Some(name) = &self.blacklist else {
            return Ok(HashSet::new());
        };
        let page = steering_page(site, "blacklist", name).await?;
        let mut titles = blacklist::titles(site, page.text());
        titles.insert(page.title().clone());
        Ok(titles)
    }
}

fn read_rules_file(path: &Path, previous: Option<&FilterBot>) -> Result<RuleSource> {
    // A pipe can be read only once.
    if let Some(previous) = previous
        && !path.is_file()
    {
        return Ok(previous.source.clone());
    }
    Ok(RuleSource {
        name: path.display().to_string(),
        page: None,
        text: read_source_file(path)?,
    })
}

impl RuleSource {
    /// Returns the filters, and warns of each line that is no rule.
    fn parse(&self, locales: Option<&Locales>) -> Result<Arc<Filters>> {
        let rulebook = Rulebook::read(&self.text, locales)?;
        for SkippedLine { line, reason } in rulebook.skipped {
            tracing::warn!("{}:{line}: skipped, since {reason}", self.name);
        }
        Ok(Arc::new(rulebook.filters))
    }
}

impl Bot for FilterBot {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        self.filters.treat_page(page, site).await
    }

    fn skip_page(&self, page: &Page) -> Option<String> {
        if self.left_alone.contains(page.title()) {
            return Some("it is on the blacklist, or steers this bot".to_owned());
        }
        None
    }
}
