//! `listpages`: prints or saves what the generators give.

mod files;
mod format;

use std::path::PathBuf;

use clap::Parser;
use encoding_rs::Encoding;
use rwb::wikitext::Language;
use rwb::{Error, Job, Messages, Outcome, Page, Pages, Policy, Result, Script};

use self::files::{Folder, parse_encoding};
use self::format::Format;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// List pages, and print or save their texts.
#[derive(Parser)]
pub(crate) struct Options {
    /// Each page's line: a number from 1 to 7, or a text with fields such as {num:4d} and {page.loc_title}.
    #[arg(long, default_value = "1", value_parser = Format::parse)]
    #[expect(clippy::doc_markdown, reason = "this is the help")]
    format: Format,

    /// The language of the namespace in the field page.trs_title.
    #[expect(clippy::doc_markdown, reason = "this is the help")]
    #[arg(long, value_name = "CODE", value_parser = |code: &str| Language::new(code).ok_or("MediaWiki has no such language"))]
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

const EXISTS: &str = "it exists; give -overwrite to replace it";

impl Script for Options {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        if self.format.needs_other_language() && self.outputlang.is_none() {
            return Err(Error::usage("this -format needs -outputlang:CODE"));
        }
        let site = job.site().await?;
        let target = self
            .put
            .as_ref()
            .map(|name| {
                site.title(name)
                    .map_err(|error| Error::usage(format!("-put: {error}")))
            })
            .transpose()?;
        if let Some(target) = &target
            && !self.overwrite
            && site.page(target).await?.exists()
        {
            return Err(Error::usage(EXISTS).at(target));
        }
        let list = self.list(job).await?;
        if let Some(path) = &self.tofile {
            files::append(path, &list, self.encode)?;
        }
        let summary = self
            .summary
            .clone()
            .unwrap_or_else(|| site.translate(MESSAGES, "list-pages", &[]));
        let put = async |page: &Page| -> Result<Outcome> {
            if page.exists() && !self.overwrite {
                Err(Error::page(EXISTS))
            } else {
                Ok(page.edit(&list).summary(&summary).into())
            }
        };
        if let Some(target) = target {
            job.treat(
                Policy::default().missing(true),
                Pages::from_titles([Ok(target)]),
                put,
            )
            .await?;
        }
        Ok(())
    }
}

impl Options {
    /// Prints and saves as it goes, and gives the lines that are for a file or a page.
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
        let language = self.outputlang.unwrap_or(site.dialect().language());
        let mut number = 0;
        let mut kept = String::new();
        while let Some(entry) = job.next(&mut pages).await? {
            number += 1;
            let line = self.format.line(number, entry.title(), site, language);
            if self.tofile.is_some() || self.put.is_some() {
                kept.extend([&line, "\n"]);
            } else if !self.notitle && !self.format.is_empty() {
                job.print(&line)?;
            }
            if needs_text && let Some(page) = entry.page() {
                let result = self.hand_out(job, page, folder.as_mut());
                job.survive(result)?;
            }
        }
        Ok(kept)
    }

    /// Prints the page's text and saves it as a file, as far as the options ask for that.
    fn hand_out(&self, job: &Job, page: &Page, folder: Option<&mut Folder>) -> Result<()> {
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
