//! This module keeps the page that `|index` names, which has a table of all the archived threads.

use std::collections::BTreeMap;

use futures::TryStreamExt;
use rwb::wikitext::{Anchor, Heading, Title, escape};
use rwb::{Entry, Outcome, Page, Pages, Result, Site, Source};

use super::MESSAGES;
use super::plan::Plan;
use super::talk_page::TalkPage;
use super::task::Task;
use super::threads::{self, Date};
use crate::shared::block::Block;

/// The table stands between the two comments of this block.
const INDEX: Block = Block("archive index");

/// These are the ids of the messages that head the table's columns.
const COLUMNS: [&str; 5] = [
    "index-thread",
    "index-archive",
    "index-first",
    "index-last",
    "index-signatures",
];

/// An `IndexedArchive` is an archive whose threads an index lists.
struct IndexedArchive {
    page: Page,
    /// This is the level of its threads' headings.
    level: usize,
}

/// A row of the table describes one archived thread.
struct Row {
    /// This is the heading as readers see it, escaped for wikitext.
    label: String,
    /// This is the link to the thread in its archive.
    link: String,
    /// These are in order of time, the oldest first.
    signatures: Vec<Date>,
}

/// Adds to `outcome` the edit of each index that would be out of date after `plan`.
pub(super) async fn update(
    mut outcome: Outcome,
    talk: TalkPage<'_>,
    tasks: &[Task<'_>],
    plan: &Plan<'_>,
) -> Result<Outcome> {
    // Several templates may share an index.
    let mut indexes: BTreeMap<Title, BTreeMap<Title, IndexedArchive>> = BTreeMap::new();
    for task in tasks {
        let Some(name) = &task.config.index else {
            continue;
        };
        let Some(title) = subpage(talk, name) else {
            let problem = format!("the index {name:?} is not a subpage; write |index = /Index");
            outcome = outcome.with_problem(problem);
            continue;
        };
        if !task.archives_among(vec![title.clone()])?.is_empty() {
            outcome = outcome.with_problem(format!("the index {title} is named like an archive"));
            continue;
        }
        let archives = indexes.entry(title).or_default();
        for page in all_archives(task, plan).await? {
            let level = task.config.level;
            archives.insert(page.title().clone(), IndexedArchive { page, level });
        }
    }
    for (title, archives) in indexes {
        let mut rows = Vec::new();
        for archive in archives.values() {
            rows.extend(archive.rows(talk, plan));
        }
        outcome = update_one(outcome, talk, title, rows).await?;
    }
    Ok(outcome)
}

/// Returns the title that `name` means, if that is a subpage of the talk page.
fn subpage(talk: TalkPage<'_>, name: &str) -> Option<Title> {
    let title = talk.site.title(&talk.full_name(name)).ok()?;
    title.is_subpage_of(talk.title()).then_some(title)
}

/// Reads every page that is named like one of the task's archives, and those that `plan` creates.
async fn all_archives(task: &Task<'_>, plan: &Plan<'_>) -> Result<Vec<Page>> {
    let site = task.talk.site;
    let Some(prefix) = task.archive_prefix() else {
        return Ok(Vec::new());
    };
    let source = Source::new(site).with_text(false);
    let mut titles = source.with_prefix(&prefix)?.titles().await?;
    titles.extend(plan.edited_archives());
    let titles = task.archives_among(titles)?;

    let pages = Pages::from_titles(titles.into_iter().map(Ok));
    let entries: Vec<Entry> = pages.loaded(site).try_collect().await?;
    let pages = entries.iter().filter_map(Entry::page);
    Ok(pages.filter(|page| page.is_wikitext()).cloned().collect())
}

/// Adds the edit that gives the index with this title these rows, unless it has them already.
async fn update_one(
    outcome: Outcome,
    talk: TalkPage<'_>,
    title: Title,
    mut rows: Vec<Row>,
) -> Result<Outcome> {
    let index = talk.site.page(&title).await?;
    if index.is_redirect() {
        return Ok(outcome.with_problem(format!("the index {title} is a redirect")));
    }
    if !index.exists() && rows.is_empty() {
        return Ok(outcome);
    }
    // The rows are in the order of their first signatures, and unsigned threads come last.
    rows.sort_by_key(|row| (row.signatures.is_empty(), row.signatures.first().copied()));
    let table = table(talk.site, &rows);
    if INDEX.content(talk.site, index.text()) == table {
        return Ok(outcome);
    }
    let summary = talk.summary("archivebot-index");
    let pages = Pages::from_titles([Ok(title)]);
    Ok(outcome.then(pages, move |index, site| {
        let text = INDEX.replaced(site, index.text(), &table);
        Ok(index.edit(text).summary(&summary).into())
    }))
}

fn table(site: &Site, rows: &[Row]) -> String {
    let headings = COLUMNS.map(|id| site.translate(MESSAGES, id, &[]));
    let mut lines = vec![
        "{| class=\"wikitable sortable\"".to_owned(),
        format!("! {}", headings.join(" !! ")),
    ];
    for row in rows {
        lines.push("|-".to_owned());
        lines.push(row.wikitext());
    }
    lines.push("|}".to_owned());
    lines.join("\n")
}

impl IndexedArchive {
    /// Returns a row for each thread that the archive has after `plan`.
    fn rows(&self, talk: TalkPage<'_>, plan: &Plan<'_>) -> Vec<Row> {
        let document = talk.site.scan(plan.text_of(&self.page));
        let threads = threads::find(&document, self.level, &talk.bot.signatures);
        let mut anchors = document.anchors();
        anchors.retain(|(heading, _)| heading.level() == self.level);

        let mut rows = Vec::new();
        for (thread, (heading, anchor)) in threads.into_iter().zip(anchors) {
            let mut signatures = thread.signatures;
            // A signature in the future is a hold, and tells nothing of the discussion.
            signatures.retain(|date| date.instant <= talk.now());
            rows.push(Row {
                label: label(heading),
                link: self.link(talk, anchor.as_ref()),
                signatures,
            });
        }
        rows
    }

    /// Returns a link to the heading with this anchor, labelled with the archive's name below the
    /// talk page.
    fn link(&self, talk: TalkPage<'_>, anchor: Option<&Anchor>) -> String {
        let title = self.page.title();
        let parent = format!("{}/", talk.title().text());
        let label = escape(title.text().strip_prefix(&parent).unwrap_or(title.text()));
        let page_link = title.link();
        let opening = page_link.trim_end_matches(']');
        match anchor {
            Some(anchor) => format!("{opening}#{}|{label}]]", anchor.wikitext()),
            None => format!("{opening}|{label}]]"),
        }
    }
}

fn label(heading: Heading<'_>) -> String {
    match heading.label() {
        Some(label) => escape(&label),
        None => escape(heading.text()),
    }
}

impl Row {
    fn wikitext(&self) -> String {
        let Self { label, link, .. } = self;
        let first = day_or_blank(self.signatures.first());
        let last = day_or_blank(self.signatures.last());
        let count = self.signatures.len();
        format!("| {label} || {link} || {first} || {last} || {count}")
    }
}

fn day_or_blank(date: Option<&Date>) -> String {
    date.map(|date| date.day.to_string()).unwrap_or_default()
}
