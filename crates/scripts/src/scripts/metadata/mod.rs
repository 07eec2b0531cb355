//! `metadata` describes pages in the terms of Dublin Core.

mod description;
mod formats;

use std::collections::HashMap;

use clap::Parser;
use futures::{StreamExt, stream};
use rwb::wikitext::Title;
use rwb::{Entry, Job, Pages, Result, Script, Site};

use self::description::Description;
use self::formats::Format;

/// This many pages share a request for their categories.
const DESCRIBED_TOGETHER: usize = 50;

/// Describe pages in Dublin Core.
#[derive(Parser)]
pub(crate) struct Options {
    /// How to write it.
    #[arg(long, default_value = "jsonld", ignore_case = true)]
    format: Format,
}

impl Script for Options {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let source = job.source().await?;
        let pages = job.pages(&source, None)?.loaded(source.site());
        job.print(&self.format.beginning())?;
        let described = self.describe_all(job, pages).await;
        // What was described before a run was cut short is still a whole document.
        let ended = match self.format.end() {
            Some(end) => job.print(end),
            None => Ok(()),
        };
        described.and(ended)
    }
}

impl Options {
    async fn describe_all(&self, job: &mut Job, pages: Pages) -> Result<()> {
        let site = job.site().await?;
        let mut chunks = pages.ready_chunks(DESCRIBED_TOGETHER);
        let mut is_first = true;
        while let Some(entries) = chunks.next().await {
            let titles = entries.iter().flatten().map(Entry::title).cloned();
            let categories_by_page = read_categories(&site, titles.collect()).await?;
            let mut entries = stream::iter(entries);
            while let Some(entry) = job.next(&mut entries).await? {
                let Some(page) = entry.page() else {
                    continue;
                };
                let categories = categories_by_page.get(page.title());
                let categories = categories.map(Vec::as_slice).unwrap_or_default();
                let description = Description::read(page, categories, &site).await;
                if let Some(description) = job.survive(description)? {
                    job.print(&self.format.write(&description, is_first))?;
                    is_first = false;
                }
            }
        }
        Ok(())
    }
}

/// Returns the categories of each of these pages. Only MediaWiki has any.
async fn read_categories(site: &Site, titles: Vec<Title>) -> Result<HashMap<Title, Vec<Title>>> {
    if !site.dialect().is_mediawiki() {
        return Ok(HashMap::new());
    }
    let categories = site.categories(&titles).await?;
    Ok(titles.into_iter().zip(categories).collect())
}
