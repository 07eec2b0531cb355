//! `references` answers questions about the links between a wiki's pages.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use rwb::wikitext::Title;
use rwb::{Error, Job, LinkGraph, Pages, Result, Script, Site};
use tokio::sync::oneshot;

/// `top` lists this many pages, unless `-limit` is given.
const DEFAULT_TOP: usize = 10;

/// List pages by the links between them, one title to a line.
///
/// The first run reads every page, and later ones only what has changed. Filters narrow the answer,
/// and so do generators.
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

/// The question is the script's first argument.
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
        self.check_title()?;
        let site = job.site().await?;
        // The filters are set up before the answer is there, so that a mistake in one does not have
        // to wait for the graph.
        let (sender, receiver) = oneshot::channel();
        let coming_answer = Pages::deferred(async {
            let answer = receiver.await;
            answer.map_err(|_| Error::run("the graph gave no answer"))
        });
        let mut pages = job.selection().narrow(&site, coming_answer)?;
        if self.question == Question::Top && !job.selection().is_limited() {
            pages = pages.limit(DEFAULT_TOP);
        }

        let subject = self.subject(&site).await?;
        let graph = self.open_graph(&site).await?;
        sender.send(self.answer(&graph, subject.as_ref())?).ok();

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
    /// Fails unless a title is given just when the question is about one page.
    fn check_title(&self) -> Result<()> {
        let needs_title = matches!(self.question, Question::Referrers | Question::RefersTo);
        if needs_title && self.title.is_none() {
            return Err(Error::usage(
                "name the page too, as in: references referrers \"Main Page\"",
            ));
        }
        if !needs_title && self.title.is_some() {
            return Err(Error::usage("only referrers and refersto take a title"));
        }
        Ok(())
    }

    /// Returns the title of the page that the question is about, if it is about one.
    async fn subject(&self, site: &Site) -> Result<Option<Title>> {
        let Some(name) = &self.title else {
            return Ok(None);
        };
        let title = site
            .title(name)
            .map_err(|error| Error::usage(error.to_string()))?;
        if site.dialect().is_mediawiki() {
            return Ok(Some(title));
        }
        // Over WikiRPC only the wiki knows how it spells a name.
        Ok(Some(site.page(&title).await?.title().clone()))
    }

    async fn open_graph(&self, site: &Site) -> Result<LinkGraph> {
        let mut builder = LinkGraph::builder().rebuild(self.rebuild);
        if let Some(path) = &self.graph {
            builder = builder.file(path);
        }
        if let Some(path) = &self.xml {
            builder = builder.dump(path);
        }
        builder.open(site).await
    }

    fn answer(&self, graph: &LinkGraph, subject: Option<&Title>) -> Result<Pages> {
        let Some(title) = subject else {
            return Ok(match self.question {
                Question::Unreferenced => graph.unreferenced(),
                Question::Uncreated => graph.uncreated(),
                _ => graph.top(),
            });
        };
        if self.question == Question::Referrers {
            return Ok(graph.referrers(title));
        }
        if !graph.has_page(title)? {
            return Err(Error::page("it does not exist").at(title));
        }
        Ok(graph.refers_to(title))
    }
}
