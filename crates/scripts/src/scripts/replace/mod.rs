//! `replace`: puts one text in the place of another.

mod bot;
mod pairs;
mod regions;

use std::path::PathBuf;

use clap::Parser;
use rwb::wikitext::Namespace;
use rwb::{Error, Job, Messages, Result, Script};

use self::bot::Replacer;
use self::pairs::Syntax;
use self::regions::Region;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// Replace texts or patterns in pages.
///
/// Each pair is applied in turn to what the pairs before it left. Put -- before a text that begins with a dash.
#[derive(Parser)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct Options {
    /// Pairs of an old and a new text. In both, \n is a line break.
    #[arg(value_name = "OLD NEW")]
    pairs: Vec<String>,

    /// A file of more pairs, with each old and each new text on a line of its own.
    #[arg(long, value_name = "FILE")]
    pairsfile: Vec<PathBuf>,

    /// Old texts and exceptions are Python's patterns, and new texts may hold \1 and \g<name>.
    #[arg(long)]
    regex: bool,

    /// Match in any case.
    #[arg(long)]
    nocase: bool,

    /// In patterns, . matches a line break too.
    #[arg(long)]
    dotall: bool,

    /// In patterns, ^ and $ match at each line.
    #[arg(long)]
    multiline: bool,

    /// Replace again until nothing changes.
    #[arg(long)]
    recursive: bool,

    /// Skip a page whose title holds this.
    #[arg(long, value_name = "TEXT")]
    excepttitle: Vec<String>,

    /// Skip a page whose title lacks this.
    #[arg(long, value_name = "TEXT")]
    requiretitle: Vec<String>,

    /// Skip a page whose text holds this.
    #[arg(long, value_name = "TEXT")]
    excepttext: Vec<String>,

    /// Leave a match that begins inside this.
    #[arg(long, value_name = "TEXT")]
    exceptinside: Vec<String>,

    /// Leave a match that begins inside such a tag, or in a comment, link, template, header, table or hyperlink.
    #[arg(long, value_name = "NAME")]
    exceptinsidetag: Vec<String>,

    /// Add this category to each page that is changed.
    #[arg(long, value_name = "CATEGORY")]
    addcat: Option<String>,

    /// The edit summary, in which %(description)s lists the pairs that applied.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,

    /// Accepted for Pywikibot's sake. Nothing is asked about the summary, and unchanged pages are not mentioned.
    #[arg(long = "automaticsummary", visible_alias = "quiet")]
    _is_quiet: bool,
}

impl Script for Options {
    const NEEDS_MEDIAWIKI: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let syntax = self.syntax();
        let spared = syntax.patterns("exceptinside", &self.exceptinside)?;
        let mut bot = Replacer {
            pairs: pairs::read(&self.pairs, &self.pairsfile, &syntax)?,
            is_recursive: self.recursive,
            barred_titles: syntax.patterns("excepttitle", &self.excepttitle)?,
            needed_titles: syntax.patterns("requiretitle", &self.requiretitle)?,
            barred_texts: syntax.patterns("excepttext", &self.excepttext)?,
            spared: spared.into_iter().map(Region::Matches).collect(),
            category: None,
            summary: self.summary,
        };

        let site = job.site().await?;
        for name in &self.exceptinsidetag {
            site.require_mediawiki("-exceptinsidetag")?;
            let region = Region::named(name, site.dialect());
            bot.spared
                .push(region.map_err(|error| error.in_option("exceptinsidetag"))?);
        }
        if let Some(name) = &self.addcat {
            site.require_mediawiki("-addcat")?;
            bot.category = match site.title_in(Namespace::CATEGORY, name) {
                Ok(title) if title.namespace() == Namespace::CATEGORY => Some(title),
                _ => {
                    return Err(
                        Error::usage(format!("{name:?} is no category's name")).in_option("addcat")
                    );
                }
            };
        }
        job.run_bot(bot).await
    }
}

impl Options {
    fn syntax(&self) -> Syntax {
        let mut flags = String::new();
        for (is_set, letter) in [
            (self.nocase, 'i'),
            (self.dotall, 's'),
            (self.multiline, 'm'),
        ] {
            if is_set {
                flags.push(letter);
            }
        }
        Syntax {
            is_regex: self.regex,
            flags,
        }
    }
}
