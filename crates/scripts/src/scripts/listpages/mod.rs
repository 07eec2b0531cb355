//! `listpages` prints or saves the titles and the texts of the pages that the generators give.

mod files;
mod format;

use std::path::PathBuf;

use clap::Parser;
use encoding_rs::Encoding;
use rwb::wikitext::{Language, Title};
use rwb::{Error, Job, Messages, Page, Pages, Policy, Result, Script, Site};

use self::files::{Folder, parse_encoding};
use self::format::{Format, ListedPage};

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// This is why the list is not saved as the page of `-put`.
const EXISTS: &str = "it exists; give -overwrite to replace it";

/// List pages, and print or save their texts.
#[derive(Parser)]
pub(crate) struct Options {
    /// Each page's line: a number from 1 to 7, or a text with fields such as {num:4d} and
    /// {page.loc_title}.
    #[arg(long, default_value = "1", value_parser = Format::parse)]
    #[expect(clippy::doc_markdown, reason = "this is the help")]
    format: Format,

    /// The language of the namespace in the field page.trs_title.
    #[expect(clippy::doc_markdown, reason = "this is the help")]
    #[arg(long, value_name = "CODE", value_parser = parse_language)]
    outputlang: Option<Language>,

    /// Print no titles.
    #[arg(long)]
    notitle: bool,

    /// Print each page's text.
    #[arg(long)]
    get: bool,

    /// Save each page's text as a file in this folder, or in the current one.
    #[arg(long, value_name = "FOLDER", num_args = 0..=1, default_missing_value = ".")]
    save: Option<PathBuf>,

    /// Add the list to the end of this file, and do not print it.
    #[arg(long, value_name = "FILE")]
    tofile: Option<PathBuf>,

    /// The encoding of the files.
    #[arg(long, value_name = "NAME", default_value = "utf-8", value_parser = parse_encoding)]
    encode: &'static Encoding,

    /// Save the list as this page of the wiki, and do not print it.
    #[arg(long, value_name = "TITLE")]
    put: Option<String>,

    /// Let -put replace a page that exists.
    #[arg(long, requires = "put")]
    overwrite: bool,

    /// The edit summary for -put.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,
}

fn parse_language(code: &str) -> Result<Language, &'static str> {
    Language::new(code).ok_or("MediaWiki has no such language")
}

impl Script for Options {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        if self.format.needs_output_language() && self.outputlang.is_none() {
            return Err(Error::usage("this -format needs -outputlang:CODE"));
        }
        let site = job.site().await?;
        let list_page = self.list_page(&site).await?;
        let list = self.list(job).await?;
        if let Some(path) = &self.tofile {
            files::append(path, &list, self.encode)?;
        }
        if let Some(title) = list_page {
            self.save_list(job, title, &list).await?;
        }
        Ok(())
    }
}

impl Options {
    /// Returns the title that `-put` gives. If that page may not be replaced, it fails before any
    /// page is listed.
    async fn list_page(&self, site: &Site) -> Result<Option<Title>> {
        let Some(name) = &self.put else {
            return Ok(None);
        };
        let title = site.title(name).map_err(|error| error.in_option("put"))?;
        if !self.overwrite && site.page(&title).await?.exists() {
            return Err(Error::usage(EXISTS).at(title));
        }
        Ok(Some(title))
    }

    /// Saves `list` as the page with this title.
    async fn save_list(&self, job: &mut Job, title: Title, list: &str) -> Result<()> {
        let summary = match &self.summary {
            Some(summary) => summary.clone(),
            None => job.site().await?.translate(MESSAGES, "list-pages", &[]),
        };
        let pages = Pages::from_titles([Ok(title)]);
        job.treat(Policy::default().missing(true), pages, async |page| {
            // Someone may have created it while the list was made.
            if page.exists() && !self.overwrite {
                return Err(Error::page(EXISTS));
            }
            Ok(page.edit(list).summary(&summary).into())
        })
        .await?;
        Ok(())
    }

    /// Goes through the pages, and prints or saves each as it comes. It returns the lines that are
    /// for `-tofile` or `-put`.
    async fn list(&self, job: &mut Job) -> Result<String> {
        let needs_text = self.get || self.save.is_some();
        let source = job.source().await?.with_text(needs_text);
        let site = source.site();
        let mut pages = job.pages(&source, None)?;
        if needs_text {
            pages = pages.loaded(site);
        }
        let mut folder = match &self.save {
            Some(path) => Some(Folder::create(path, self.encode)?),
            None => None,
        };
        let output_language = self.outputlang.unwrap_or(site.dialect().language());
        let mut number = 0;
        let mut list = String::new();
        while let Some(entry) = job.next(&mut pages).await? {
            number += 1;
            let line = self.format.line(&ListedPage {
                number,
                title: entry.title(),
                site,
                output_language,
            });
            if self.tofile.is_some() || self.put.is_some() {
                list.push_str(&line);
                list.push('\n');
            } else if !self.notitle && !self.format.is_empty() {
                job.print(&line)?;
            }
            if needs_text && let Some(page) = entry.page() {
                let result = self.output_text(job, page, folder.as_mut());
                job.survive(result)?;
            }
        }
        Ok(list)
    }

    /// Prints the page's text and saves it as a file, as far as the options ask for that.
    fn output_text(&self, job: &Job, page: &Page, folder: Option<&mut Folder>) -> Result<()> {
        if !page.exists() {
            return Err(Error::page("it does not exist").at(page.title()));
        }
        if self.get {
            job.print(page.text())?;
        }
        match folder {
            Some(folder) => folder.save(page),
            None => Ok(()),
        }
    }
}
