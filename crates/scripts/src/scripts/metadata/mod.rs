//! `metadata`: Dublin Core for pages.

mod description;
mod formats;

use std::collections::HashMap;

use clap::Parser;
use futures::{StreamExt, stream};
use rwb::wikitext::Title;
use rwb::{Entry, Job, Pages, Result, Script, Site};

use self::description::Description;
use self::formats::Format;

/// So many pages share a request for their categories.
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
        let result = self.describe_all(job, pages).await;
        // What was described before a run was cut short is still a whole document.
        result.and(self.format.end().map_or(Ok(()), |end| job.print(end)))
    }
}

impl Options {
    async fn describe_all(&self, job: &mut Job, pages: Pages) -> Result<()> {
        let site = job.site().await?;
        let mut chunks = pages.ready_chunks(DESCRIBED_TOGETHER);
        let mut is_first = true;
        while let Some(entries) = chunks.next().await {
            let titles = entries.iter().flatten().map(Entry::title).cloned();
            let categories = categories(&site, titles.collect()).await?;
            let mut entries = stream::iter(entries);
            while let Some(entry) = job.next(&mut entries).await? {
                let Some(page) = entry.page() else {
                    continue;
                };
                let categories = categories.get(page.title()).map_or(&[][..], Vec::as_slice);
                let description = Description::of(page, categories, &site).await;
                if let Some(description) = job.survive(description)? {
                    job.print(&self.format.write(&description, is_first))?;
                    is_first = false;
                }
            }
        }
        Ok(())
    }
}

async fn categories(site: &Site, titles: Vec<Title>) -> Result<HashMap<Title, Vec<Title>>> {
    let found = if site.dialect().is_mediawiki() {
        site.categories(&titles).await?
    } else {
        Vec::new()
    };
    Ok(titles.into_iter().zip(found).collect())
}
