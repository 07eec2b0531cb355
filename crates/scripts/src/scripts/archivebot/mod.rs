//! `archivebot`: moves old threads from talk pages to their archives, exactly once.
//!
//! Each template on a page is a `config`, and with the page's dated `topics` makes a `board`. `fate` says which are
//! due. The `survey` reads the `shelf` of archives, where `copies` finds by the `trail` in their histories what an
//! interrupted run left. `placement` fills the `drafts`, and `plan` writes the texts. `links` and the `index` follow.

mod board;
mod bot;
mod config;
mod copies;
mod drafts;
mod explain;
mod fate;
mod index;
mod links;
mod name;
mod php_date;
mod placement;
mod plan;
mod shelf;
mod survey;
#[cfg(test)]
mod tests;
mod titles;
mod topics;
mod trail;
mod unsigned;

use clap::Parser;
use rwb::wikitext::{Language, MonthForm, Namespace, SignatureReader, Title};
use rwb::{Error, Job, Messages, Pages, Result, Script, Site, Source, parse_namespace};

use self::bot::{Archiver, BadSettings, Order, Permission};

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// Move old threads from talk pages to their archives.
///
/// It works on every page that uses one of the templates, unless pages are named. Each page's template says when a
/// thread is old and where it goes. It saves without asking; try it with -simulate first.
#[derive(Parser)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct Options {
    /// The templates that hold a page's settings, written as for MiszaBot or for ClueBot III.
    #[arg(value_name = "TEMPLATE", default_value = "User:MiszaBot/config")]
    templates: Vec<String>,

    /// Archive this page, which is a user talk page unless it or -namespace names a namespace.
    #[arg(long, value_name = "TITLE")]
    page: Vec<String>,

    /// Archive only pages in these namespaces, by number or name with commas. The first is also that of -page.
    #[arg(long, value_name = "LIST")]
    namespace: Option<String>,

    /// The secret that keys are made with. Without it no key counts.
    #[arg(long, value_name = "SECRET")]
    salt: Option<String>,

    /// Print the key that lets this page be archived outside itself, and do nothing else.
    #[arg(long, value_name = "TITLE")]
    calc: Option<String>,

    /// Write to any archive that a page names, without a key.
    #[arg(long)]
    force: bool,

    /// Keep the threads' order: none goes before the threads above it do.
    #[arg(long, conflicts_with = "sort")]
    keep: bool,

    /// Put each archive that gains a thread in order of time.
    #[arg(long)]
    sort: bool,

    /// Point links to the archived threads at their archives.
    #[arg(long)]
    fixlinks: bool,

    /// Save nothing, and say for each thread whether and where it would go, or what keeps it.
    #[arg(long)]
    explain: bool,

    /// What becomes of a page whose archiving settings are wrong. Either way it is listed.
    #[arg(long, value_name = "WHAT", default_value = "fail", ignore_case = true)]
    badconfig: BadSettings,

    /// Also read signatures in this language, such as de or de_DE.UTF-8.
    #[arg(long, value_name = "LOCALE", value_parser = parse_locale)]
    locale: Option<Language>,

    /// The zone of signatures whose label names none that is known; the wiki's by default, and UTC offline.
    #[arg(long, value_name = "ZONE")]
    timezone: Option<String>,

    /// Accepted for Pywikibot's sake. Pages are always read ahead, and saved one at a time.
    #[arg(long = "async")]
    _is_async: bool,
}

fn parse_locale(locale: &str) -> Result<Language, &'static str> {
    let name = locale
        .split(['.', '@'])
        .next()
        .unwrap_or_default()
        .replace('_', "-");
    let codes = [name.as_str(), name.split('-').next().unwrap_or_default()];
    let is_neutral = name.is_empty() || name == "C" || name == "POSIX";
    codes
        .into_iter()
        .find_map(Language::new)
        .or(is_neutral.then(Language::english))
        .ok_or("MediaWiki has no such language")
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        let permission = Permission {
            salt: self.salt.clone().filter(|salt| !salt.is_empty()),
            is_forced: self.force,
        };
        let site = job.site().await?;
        if let Some(name) = &self.calc {
            return job.print(&key_for(&site, name, &permission).await?);
        }
        let templates = self
            .templates
            .iter()
            .map(|name| site.title_in(Namespace::TEMPLATE, name));
        let templates: Vec<Title> = templates
            .collect::<Result<_>>()
            .map_err(|error| Error::usage(error.to_string()))?;
        let (aliases, signatures) =
            futures::try_join!(site.aliases(&templates), self.signature_reader(&site))?;
        let order = match (self.keep, self.sort) {
            (true, _) => Order::Kept,
            (_, true) => Order::Sorted,
            _ => Order::AsDue,
        };
        let bot = Archiver {
            templates: aliases.concat(),
            signatures,
            months: month_names(&site).await?,
            permission,
            order,
            fixes_links: self.fixlinks,
            explains: self.explain,
            bad_settings: self.badconfig,
        };
        if self.explain {
            job.preview_quietly().await?;
        }
        if self.page.is_empty() && job.selection().is_empty() {
            let calls: Vec<String> = templates
                .iter()
                .map(|template| format!("{{{{{template}}}}}"))
                .collect();
            job.hint_if_none(format!("is {} spelt right?", calls.join(" or ")));
        }
        job.run_bot_on(bot, |job, source, _| self.pages(job, source, &templates))
            .await
    }
}

impl Options {
    fn pages(&self, job: &Job, source: &Source, templates: &[Title]) -> Result<Pages> {
        let site = source.site();
        let names = self.namespace.iter().flat_map(|list| list.split(','));
        let namespaces: Vec<_> = names
            .map(|name| parse_namespace(site.dialect(), name))
            .collect::<Result<_>>()?;
        let namespace = namespaces.first().copied();
        let source = if namespaces.is_empty() {
            source.clone()
        } else {
            source.clone().namespaces(namespaces)
        };
        if self.page.is_empty() {
            let users: Vec<Pages> = templates
                .iter()
                .map(|template| source.transclusions(template))
                .collect();
            return job.pages(&source, Some(Pages::concat(users)));
        }
        let named: Vec<_> = self
            .page
            .iter()
            .map(|name| site.title_in(namespace.unwrap_or(Namespace::USER_TALK), name))
            .collect();
        job.selection()
            .pages(&source, Some(Pages::from_titles(named)))
    }

    async fn signature_reader(&self, site: &Site) -> Result<SignatureReader> {
        let mut reader = self.locale.into_iter().fold(
            site.signature_reader().await?,
            SignatureReader::also_language,
        );
        if let Some(zone) = &self.timezone {
            reader = reader
                .zone(zone)
                .map_err(|error| Error::usage(format!("-timezone: {error}")))?;
        }
        site.check_signatures(&reader)
            .await
            .map_err(|error| error.at("refusing to archive"))?;
        Ok(reader)
    }
}

async fn key_for(site: &Site, name: &str, permission: &Permission) -> Result<String> {
    let page = site.page(&site.title(name)?).await?;
    if !page.exists() {
        tracing::warn!("{} does not exist", page.title());
    }
    permission.key(page.title()).ok_or_else(|| {
        Error::usage("-calc needs -salt:SECRET, since anyone can compute a key without one")
    })
}

/// Each month's full and short name.
async fn month_names(site: &Site) -> Result<Vec<(String, String)>> {
    let full = site.month_names(MonthForm::Full).await?;
    let short = site.month_names(MonthForm::Short).await?;
    Ok(full.into_iter().zip(short).collect())
}
