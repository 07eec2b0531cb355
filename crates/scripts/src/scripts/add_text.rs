//! `add_text`: one insertion into each page.

use clap::Parser;
use futures::StreamExt;
use rwb::wikitext::{Document, Namespace};
use rwb::{
    Bot, Entry, Error, Job, Messages, Outcome, Page, Pages, Pattern, Policy, Result, Script, Site,
};

use crate::shared::text_option::TextOption;

const MESSAGES: Messages = Messages::new(include_str!("add_text.ftl"));

/// So many characters of the text go into the usual summary.
const QUOTED_IN_SUMMARY: usize = 200;

/// Add a text to pages, above their categories and language links.
#[derive(Parser)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct Options {
    #[command(flatten)]
    text: TextOption,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,

    /// Put the text at the top of the page.
    #[arg(long)]
    up: bool,

    /// Put the text at the very end, below the categories and language links.
    #[arg(long)]
    noreorder: bool,

    /// Create a page that does not exist.
    #[arg(long)]
    create: bool,

    /// Create pages that do not exist, and leave those that do.
    #[arg(long)]
    createonly: bool,

    /// Add the text to each page's talk page, which is created if need be.
    #[arg(long, visible_alias = "talkpage")]
    talk: bool,

    /// Do not mark the edit as minor.
    #[arg(long)]
    major: bool,

    /// Skip a page whose wikitext matches this pattern.
    #[arg(long, value_name = "PATTERN", value_parser = |source: &str| Pattern::new(source, ""))]
    except: Vec<Pattern>,

    /// Skip a page whose rendered HTML matches this pattern.
    #[arg(long, value_name = "PATTERN", value_parser = |source: &str| Pattern::new(source, ""))]
    excepturl: Option<Pattern>,
}

/// Adds the text to each page.
struct Adder {
    options: Options,
    text: String,
    summary: String,
}

impl Script for Options {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let text = self.text.read()?;
        let site = job.site().await?;
        let is_for_talk = self.talk;
        let quoted: String = text
            .replace('\n', " - ")
            .chars()
            .take(QUOTED_IN_SUMMARY)
            .collect();
        let summary = self
            .summary
            .clone()
            .unwrap_or_else(|| site.translate(MESSAGES, "add-text", &[("text", quoted.into())]));
        let adder = Adder {
            options: self,
            text,
            summary,
        };
        if !is_for_talk {
            return job.run_bot(adder).await;
        }
        site.require_mediawiki("-talk")?;
        // What the bot would do to a page of a dump says nothing about its talk page.
        let subjects = job.source().await?.with_text(false);
        let pages = talk_pages(job.pages(&subjects, None)?, site);
        job.run_bot_on(adder, |_, _, _| Ok(pages)).await
    }
}

fn talk_pages(pages: Pages, site: Site) -> Pages {
    Pages::new(pages.map(move |entry| talk_page(&entry?, &site))).unique()
}

fn talk_page(entry: &Entry, site: &Site) -> Result<Entry> {
    match site.dialect().talk_page(entry.title()) {
        Some(title) => Ok(title.into()),
        None => Err(Error::page("it has no talk page").at(entry.title())),
    }
}

impl Bot for Adder {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        for pattern in &self.options.except {
            if pattern.is_match(page.text())? {
                return Ok(Outcome::skip("its text matches -except"));
            }
        }
        if let Some(pattern) = &self.options.excepturl
            && page.exists()
            && pattern.is_match(&site.html(page.title()).await?)?
        {
            return Ok(Outcome::skip("its rendered text matches -excepturl"));
        }
        let at = self.place(&site.scan(page.text()), page.title().namespace());
        let (before, after) = page.text().split_at(at);
        // What followed on the line gets a line of its own, unless it would then begin with a space.
        let is_apart = after.is_empty() || (!before.is_empty() && after.starts_with(['\n', ' ']));
        let above = if before.is_empty() { "" } else { "\n" };
        let below = if is_apart { "" } else { "\n" };
        let text = [before, above, &self.text, below, after].concat();
        Ok(page
            .edit(text)
            .summary(&self.summary)
            .minor(!self.options.major)
            .into())
    }

    fn skip_page(&self, page: &Page) -> Option<String> {
        (self.options.createonly && page.exists())
            .then(|| "it exists, and -createonly was given".to_owned())
    }

    fn policy(&self) -> Policy {
        Policy::default()
            .missing(self.options.create || self.options.createonly || self.options.talk)
    }
}

impl Adder {
    /// Where in the page the text goes.
    fn place(&self, document: &Document<'_>, namespace: Namespace) -> usize {
        if self.options.up {
            return 0;
        }
        let (text, end) = (document.text(), document.visible_end());
        let footer = if self.options.noreorder {
            end
        } else {
            document.footer_start().min(end)
        };
        // Outside it, the text would be added to every page that uses the template.
        let stays_inside =
            namespace == Namespace::TEMPLATE && text[footer..].starts_with("<noinclude>");
        if stays_inside {
            footer + "<noinclude>".len()
        } else {
            text[..footer].trim_ascii_end().len()
        }
    }
}
