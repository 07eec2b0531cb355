//! `category`: adds, moves, removes and lists categories. Each action has a file of its own.

mod add;
mod banner;
mod batch;
mod clean;
mod history;
mod listify;
mod members;
mod moving;
mod old_name;
mod page_move;
mod pair;
mod referrers;
mod tidy;
mod tree;

use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use clap::{Parser, ValueEnum};
use rwb::wikitext::{Namespace, SortKeys, Title};
use rwb::{Error, Job, Messages, Pattern, Result, Script, Site};

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// Add, move, remove, tidy and list categories.
///
/// A name that an action needs and that is not given is asked for.
#[derive(Parser)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct Options {
    /// What to do.
    action: Action,

    /// The category to work on.
    #[arg(long, value_name = "CATEGORY")]
    from: Option<String>,

    /// add, move: the new category. listify: the page for the list. tree: a file to write.
    #[arg(long, value_name = "NAME")]
    to: Option<String>,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,

    /// add: sort each page by the last word of its title, as for a person's name.
    #[arg(long)]
    person: bool,

    /// add: create a page that does not exist.
    #[arg(long)]
    create: bool,

    /// add: follow a redirect, and add the category to its target.
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true", value_parser = BoolishValueParser::new())]
    redirect: Option<bool>,

    /// move: a file of moves, one to a line.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to", "pairspage"])]
    pairsfile: Option<PathBuf>,

    /// move: an edit-protected page of moves, one to a line.
    #[arg(long, value_name = "TITLE", conflicts_with_all = ["from", "to"])]
    pairspage: Option<String>,

    /// move, tidy: keep each link's sort key.
    #[arg(long, visible_alias = "inplace")]
    keepsortkey: bool,

    /// move: put the old page's history on the new one's talk page.
    #[arg(long)]
    hist: bool,

    /// move: move the category's page even if its talk page cannot go with it.
    #[arg(long)]
    allowsplit: bool,

    /// move: move no member unless the category's page can be moved too.
    #[arg(long)]
    mvtogether: bool,

    /// move: take what stands from `<!-- BEGIN NAME -->` to `<!-- END NAME -->` off the moved page,
    /// for each of these names.
    #[arg(long, value_name = "LIST", default_value = "CFD TEMPLATE")]
    banners: String,

    /// move: take these templates off the moved page too.
    #[arg(long, value_name = "LIST")]
    bannertemplates: Option<String>,

    /// move: the template of a soft redirect, which an old name that stays gets if the wiki has it.
    #[arg(long, value_name = "TEMPLATE", default_value = "Category redirect")]
    redirecttemplate: String,

    /// move, remove: delete the emptied category without asking.
    #[arg(long)]
    batch: bool,

    /// move, remove: do not delete the emptied category.
    #[arg(long)]
    nodelete: bool,

    /// remove: give the usual reason for the deletion, and not -summary.
    #[arg(long)]
    nodelsum: bool,

    /// move, remove: leave the subcategories where they are.
    #[arg(long)]
    pagesonly: bool,

    /// move, remove: only members whose full title matches this pattern.
    #[arg(long = "match", value_name = "PATTERN", value_parser = title_pattern)]
    title_pattern: Option<Pattern>,

    /// listify: add the list to the end of a page that exists.
    #[arg(long, conflicts_with = "overwrite")]
    append: bool,

    /// listify: replace a page that exists.
    #[arg(long)]
    overwrite: bool,

    /// listify: show files, and do not only link to them.
    #[arg(long)]
    showimages: bool,

    /// listify: link to each page's talk page too.
    #[arg(long)]
    talkpages: bool,

    /// listify: what each line begins with.
    #[arg(long, value_name = "TEXT", default_value = "*")]
    prefix: String,

    /// listify, clean: go down through the subcategories, all the way or so many levels.
    #[arg(long, value_name = "DEPTH", num_args = 0..=1, default_missing_value = "1000")]
    recurse: Option<usize>,

    /// tree: how many levels to show.
    #[arg(long, value_name = "LEVELS", default_value = "10")]
    depth: usize,

    /// Accepted for Pywikibot's sake. Categories are always read afresh.
    #[arg(long = "rebuild")]
    _rebuild: bool,

    /// Accepted for Pywikibot's sake. Wikibase is never written to.
    #[arg(long = "nowb")]
    _no_wikibase: bool,
}

/// The first argument.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Action {
    /// Put the named pages in a category.
    Add,
    /// Take every member out of a category, and delete it.
    Remove,
    /// Give a category and its members a new name.
    Move,
    /// Ask for each member which subcategory it belongs in.
    Tidy,
    /// Print the categories below a category.
    Tree,
    /// Save a category's members as a list.
    Listify,
    /// Take out the members that are in a subcategory too.
    Clean,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        self.refuse_slips(job)?;
        match self.action {
            Action::Add => add::run(&self, job).await,
            Action::Remove | Action::Move => moving::run(&self, job).await,
            Action::Tidy => tidy::run(&self, job).await,
            Action::Tree => tree::run(&self, job).await,
            Action::Listify => listify::run(&self, job).await,
            Action::Clean => clean::run(&self, job).await,
        }
    }
}

impl Options {
    /// Other actions' options are ignored, since `scripts.ini` sets them for all. Typing these shows a misunderstanding.
    fn refuse_slips(&self, job: &Job) -> Result<()> {
        let problem = match self.action {
            Action::Remove if job.is_typed("to") => {
                "`category remove` takes no -to; did you mean `category move`?"
            }
            Action::Tree if !job.selection().is_empty() => {
                "`category tree` takes no generator and no filter"
            }
            action if action != Action::Add && job.is_typed("redirect") => {
                "here -redirect belongs to `category add`, and is no filter"
            }
            action
                if action != Action::Move
                    && (job.is_typed("pairsfile") || job.is_typed("pairspage")) =>
            {
                "-pairsfile and -pairspage belong to `category move`"
            }
            _ => return Ok(()),
        };
        Err(Error::usage(problem))
    }

    async fn source_category(&self, job: &mut Job) -> Result<Title> {
        let name = given_or_asked(job, self.from.as_deref(), "-from", "Which category?").await?;
        category(&job.site().await?, &name).map_err(|error| error.at("-from"))
    }

    async fn target_category(&self, job: &mut Job) -> Result<Title> {
        let name = given_or_asked(job, self.to.as_deref(), "-to", "Into which category?").await?;
        category(&job.site().await?, &name).map_err(|error| error.at("-to"))
    }

    fn summary_or(&self, usual: impl FnOnce() -> String) -> String {
        self.summary.clone().unwrap_or_else(usual)
    }

    /// A key that sorts a page to the top of one category rarely suits another.
    fn sort_keys(&self) -> SortKeys {
        if self.keepsortkey {
            SortKeys::Keep
        } else {
            SortKeys::Drop
        }
    }
}

fn title_pattern(source: &str) -> Result<Pattern> {
    if source.is_empty() {
        Err(Error::usage("it would match every member"))
    } else {
        Pattern::new(source, "")
    }
}

async fn given_or_asked(
    job: &mut Job,
    given: Option<&str>,
    option: &str,
    question: &str,
) -> Result<String> {
    let name = match given {
        Some(name) => Some(name.to_owned()),
        None => job.ask(question).await?,
    };
    name.filter(|name| !name.is_empty())
        .ok_or_else(|| Error::usage(format!("give {option}:NAME")))
}

/// The category with this name, with or without its namespace. A name such as `Help:Contents` is a category's too.
fn category(site: &Site, name: &str) -> Result<Title> {
    let dialect = site.dialect();
    if name.contains(['|', '#']) {
        return Err(Error::usage(format!(
            "{name}: a category's name cannot hold | or #"
        )));
    }
    match dialect.title(name) {
        Ok(title) if title.namespace() == Namespace::CATEGORY => Ok(title),
        _ => dialect
            .title(&format!("Category:{name}"))
            .map_err(|error| Error::usage(format!("{name}: {error}"))),
    }
}
