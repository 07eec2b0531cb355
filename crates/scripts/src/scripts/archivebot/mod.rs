//! `archivebot` moves old threads from talk pages to their archives, exactly once.
//!
//! A talk page goes through these steps:
//!
//! 1. Each archiving template on it is read into a `config`, and becomes a `task`.
//! 2. The task dates the page's `threads`, and gives each a `verdict`: it is due, or it stays.
//! 3. The `archives` of the `periods` that can matter are read. They are searched for
//!    `duplicates`, which an interrupted run leaves behind.
//! 4. The `placement` puts each thread that is due in one of the `drafts` of the archives.
//! 5. The `plan` turns that into edits. Those of the `links` and the `index` follow them.

mod archive_text;
mod archives;
mod bot;
mod config;
mod drafts;
mod duplicates;
mod explain;
mod history;
mod index;
mod links;
mod name_pattern;
mod periods;
mod php_date;
mod placement;
mod plan;
mod talk_page;
mod task;
#[cfg(test)]
mod tests;
mod thread_texts;
mod threads;
mod titles;
mod unsigned;
mod variables;
mod verdict;

use clap::Parser;
use rwb::wikitext::{Language, Namespace, SignatureReader, Title};
use rwb::{Error, Job, Messages, Pages, Result, Script, Site, Source, parse_namespace};

use self::bot::{Archiver, BadSettings, Order, Permission};
use self::variables::Locale;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// Move old threads from talk pages to their archives.
///
/// It works on every page that uses one of the templates, unless pages are named. Each page's
/// template says when a thread is old and where it goes. It saves without asking; try it with
/// -simulate first.
#[derive(Parser)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct Options {
    /// The templates that hold a page's settings, written as for MiszaBot or for ClueBot III.
    #[arg(value_name = "TEMPLATE", default_value = "User:MiszaBot/config")]
    templates: Vec<String>,

    /// Archive this page, which is a user talk page unless it or -namespace names a namespace.
    #[arg(long, value_name = "TITLE")]
    page: Vec<String>,

    /// Archive only pages in these namespaces, by number or name with commas. The first is also
    /// that of -page.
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

    /// The zone of signatures whose label names none that is known; the wiki's by default, and UTC
    /// offline.
    #[arg(long, value_name = "ZONE")]
    timezone: Option<String>,

    /// Accepted for Pywikibot's sake. Pages are always read ahead, and saved one at a time.
    #[arg(long = "async")]
    _is_async: bool,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        let site = job.site().await?;
        if let Some(name) = &self.calc {
            return job.print(&self.key_for(&site, name).await?);
        }
        let templates = self.template_titles(&site)?;
        let bot = self.archiver(&site, &templates).await?;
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
    /// Returns the key that `-calc` prints for the page with this name.
    async fn key_for(&self, site: &Site, name: &str) -> Result<String> {
        let page = site.page(&site.title(name)?).await?;
        if !page.exists() {
            tracing::warn!("{} does not exist", page.title());
        }
        self.permission().key(page.title()).ok_or_else(|| {
            Error::usage("-calc needs -salt:SECRET, since anyone can compute a key without one")
        })
    }

    fn template_titles(&self, site: &Site) -> Result<Vec<Title>> {
        let mut titles = Vec::new();
        for name in &self.templates {
            let title = site.title_in(Namespace::TEMPLATE, name);
            titles.push(title.map_err(|error| Error::usage(error.to_string()))?);
        }
        Ok(titles)
    }

    async fn archiver(&self, site: &Site, templates: &[Title]) -> Result<Archiver> {
        let (aliases, signatures) =
            futures::try_join!(site.aliases(templates), self.signature_reader(site))?;
        Ok(Archiver {
            templates: aliases.concat(),
            signatures,
            locale: Locale::read(site).await?,
            permission: self.permission(),
            order: self.order(),
            fixes_links: self.fixlinks,
            explains: self.explain,
            bad_settings: self.badconfig,
        })
    }

    fn permission(&self) -> Permission {
        Permission {
            salt: self.salt.clone().filter(|salt| !salt.is_empty()),
            is_forced: self.force,
        }
    }

    fn order(&self) -> Order {
        if self.keep {
            Order::Kept
        } else if self.sort {
            Order::Sorted
        } else {
            Order::AsDue
        }
    }

    /// Returns a reader of the wiki's signatures, once it has read one of them rightly.
    async fn signature_reader(&self, site: &Site) -> Result<SignatureReader> {
        let mut reader = site.signature_reader().await?;
        if let Some(language) = self.locale {
            reader = reader.also_language(language);
        }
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

    /// Returns the pages that the command line names, or else those that use one of `templates`.
    fn pages(&self, job: &Job, source: &Source, templates: &[Title]) -> Result<Pages> {
        let site = source.site();
        let namespaces = self.namespaces(site)?;
        let default_namespace = namespaces.first().copied().unwrap_or(Namespace::USER_TALK);
        let mut source = source.clone();
        if !namespaces.is_empty() {
            source = source.namespaces(namespaces);
        }
        if self.page.is_empty() {
            let transclusions: Vec<Pages> = templates
                .iter()
                .map(|template| source.transclusions(template))
                .collect();
            return job.pages(&source, Some(Pages::concat(transclusions)));
        }
        let named: Vec<Result<Title>> = self
            .page
            .iter()
            .map(|name| site.title_in(default_namespace, name))
            .collect();
        job.selection()
            .pages(&source, Some(Pages::from_titles(named)))
    }

    fn namespaces(&self, site: &Site) -> Result<Vec<Namespace>> {
        let Some(list) = &self.namespace else {
            return Ok(Vec::new());
        };
        list.split(',')
            .map(|name| parse_namespace(site.dialect(), name))
            .collect()
    }
}

/// Returns the language of a system's locale, such as `de_DE.UTF-8`.
fn parse_locale(locale: &str) -> Result<Language, &'static str> {
    let without_encoding = locale.split(['.', '@']).next().unwrap_or_default();
    let code = without_encoding.replace('_', "-");
    if matches!(code.as_str(), "" | "C" | "POSIX") {
        return Ok(Language::english());
    }
    let without_region = code.split('-').next().unwrap_or_default();
    Language::new(&code)
        .or_else(|| Language::new(without_region))
        .ok_or("MediaWiki has no such language")
}
