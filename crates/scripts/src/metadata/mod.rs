//! `metadata`: Dublin Core for pages.

mod description;
mod formats;

use std::collections::HashMap;

use clap::Parser;
use futures::{StreamExt, stream};
use rwb_core::internal::Runner;
use rwb_core::{Entry, Pages, Result, Site};
use rwb_wikitext::Title;

use self::description::Description;
use self::formats::Format;
use crate::job::Job;
use crate::script::Script;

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
        let (site, source) = (job.site().await?, job.source().await?);
        let pages = job.pages(&source, || None)?.loaded(&site);
        let runner = job.runner().await?;
        runner.print(&self.format.beginning())?;
        let result = self.describe_all(runner, pages).await;
        // What was described before a run was cut short is still a whole document.
        result.and(self.format.end().map_or(Ok(()), |end| runner.print(end)))
    }
}

impl Options {
    async fn describe_all(&self, runner: &mut Runner, pages: Pages) -> Result<()> {
        let (mut chunks, mut is_first) = (pages.ready_chunks(DESCRIBED_TOGETHER), true);
        while let Some(entries) = chunks.next().await {
            let titles = entries
                .iter()
                .flatten()
                .map(|entry| entry.title().clone())
                .collect();
            let categories = categories(runner.site(), titles).await?;
            let describe = async |runner: &Runner, entry: Entry| {
                let Some(page) = entry.page() else {
                    return Ok(());
                };
                let categories = categories.get(page.title()).map_or(&[][..], Vec::as_slice);
                let description = Description::of(page, categories, runner.site()).await?;
                runner.print(
                    &self
                        .format
                        .write(&description, std::mem::take(&mut is_first)),
                )
            };
            runner
                .visit(Pages::new(stream::iter(entries)), describe)
                .await?;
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
