//! `references`: questions to the wiki's link graph.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use rwb::wikitext::Title;
use rwb::{Error, GraphBuilder, Job, LinkGraph, Pages, Result, Script, Site};
use tokio::sync::oneshot;

const USUAL_TOP: usize = 10;

/// List pages by the links between them, one title to a line.
///
/// The first run reads every page, and later ones only what has changed. Filters narrow the answer, and so do
/// generators.
#[derive(Parser)]
pub(crate) struct Options {
    /// What to list.
    #[arg(value_name = "QUESTION", ignore_case = true)]
    question: Question,

    /// The page that referrers and refersto are about.
    #[arg(value_name = "TITLE")]
    title: Option<String>,

    /// Put the number of each page's referrers, and a tab, before its title.
    #[arg(long)]
    counts: bool,

    /// Build the graph anew from this dump, and then bring it up to date.
    #[arg(long, value_name = "FILE")]
    xml: Option<PathBuf>,

    /// Keep the graph in this file, and not in the state folder.
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,

    /// Build the graph anew from every page.
    #[arg(long)]
    rebuild: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "lower")]
enum Question {
    /// The pages that refer to TITLE.
    Referrers,
    /// The pages that TITLE refers to.
    RefersTo,
    /// The pages that no other refers to.
    Unreferenced,
    /// The pages that are linked to and do not exist.
    Uncreated,
    /// The pages with the most referrers; ten, unless -limit is given.
    Top,
}

impl Script for Options {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        match (
            matches!(self.question, Question::Referrers | Question::RefersTo),
            &self.title,
        ) {
            (true, None) => {
                return Err(Error::usage(
                    "name the page too, as in: references referrers \"Main Page\"",
                ));
            }
            (false, Some(_)) => {
                return Err(Error::usage("only referrers and refersto take a title"));
            }
            _ => {}
        }
        let site = job.site().await?;
        // A slip in a filter should not have to wait for the graph.
        let (answered, answer) = oneshot::channel();
        let answer = Pages::deferred(async {
            answer
                .await
                .map_err(|_| Error::run("the graph gave no answer"))
        });
        let mut pages = job.selection().narrow(&site, answer)?;
        let subject = self.subject(&site).await?;
        let graph = self.builder().open(&site).await?;
        if let Some(title) = subject
            .as_ref()
            .filter(|_| self.question == Question::RefersTo)
            && !graph.has_page(title)?
        {
            return Err(Error::page("it does not exist").at(title));
        }
        let answer = match (self.question, &subject) {
            (Question::Referrers, Some(title)) => graph.referrers(title),
            (_, Some(title)) => graph.refers_to(title),
            (Question::Unreferenced, _) => graph.unreferenced(),
            (Question::Uncreated, _) => graph.uncreated(),
            _ => graph.top(),
        };
        answered.send(answer).ok();
        if self.question == Question::Top && !job.selection().is_limited() {
            pages = pages.limit(USUAL_TOP);
        }
        while let Some(entry) = job.next(&mut pages).await? {
            let title = entry.title();
            if self.counts {
                job.print(&format!("{}\t{title}", graph.referrer_count(title)?))?;
            } else {
                job.print(&title.to_string())?;
            }
        }
        Ok(())
    }
}

impl Options {
    async fn subject(&self, site: &Site) -> Result<Option<Title>> {
        let Some(name) = &self.title else {
            return Ok(None);
        };
        let title = site
            .title(name)
            .map_err(|error| Error::usage(error.to_string()))?;
        // Over WikiRPC only the wiki knows how it spells a name.
        Ok(Some(if site.dialect().is_mediawiki() {
            title
        } else {
            site.page(&title).await?.title().clone()
        }))
    }

    fn builder(&self) -> GraphBuilder {
        let builder = self.graph.iter().fold(
            LinkGraph::builder().rebuild(self.rebuild),
            GraphBuilder::file,
        );
        self.xml.iter().fold(builder, GraphBuilder::dump)
    }
}
