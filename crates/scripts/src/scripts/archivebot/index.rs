//! `|index`: a table of all the archived threads, between two marks on a subpage.

use std::collections::BTreeMap;
use std::fmt::Write;

use futures::TryStreamExt;
use rwb::wikitext::{Title, escape};
use rwb::{Entry, Outcome, Page, Pages, Result, Site, Source};

use super::MESSAGES;
use super::board::Board;
use super::plan::Plan;
use super::topics::{self, Date};
use crate::shared::block::Block;

const INDEX: Block = Block("archive index");
const COLUMNS: [&str; 5] = [
    "index-thread",
    "index-archive",
    "index-first",
    "index-last",
    "index-signatures",
];

/// Each archive with the level of its threads.
type Archives = BTreeMap<Title, (Page, usize)>;

/// Adds the edit of each index that `plan` leaves out of date.
pub(super) async fn update(
    mut outcome: Outcome,
    first: &Board<'_>,
    boards: &[Board<'_>],
    plan: &Plan<'_>,
) -> Result<Outcome> {
    let mut indexes: BTreeMap<Title, Archives> = BTreeMap::new();
    for (board, name) in boards
        .iter()
        .filter_map(|board| Some((board, board.config.index.as_ref()?)))
    {
        match board
            .site
            .title(&board.absolute(name))
            .ok()
            .filter(|title| title.is_subpage_of(board.page.title()))
        {
            Some(title) if !board.archives_among(vec![title.clone()])?.is_empty() => {
                outcome =
                    outcome.with_problem(format!("the index {title} is named like an archive"))
            }
            Some(title) => indexes
                .entry(title)
                .or_default()
                .extend(board.all_archives(plan).await?),
            None => {
                outcome = outcome.with_problem(format!(
                    "the index {name:?} is not a subpage; write |index = /Index"
                ))
            }
        }
    }
    for (title, archives) in indexes {
        let (index, rows) = (first.site.page(&title).await?, first.rows(&archives, plan));
        let table = table(first.site, &rows);
        if index.is_redirect() {
            outcome = outcome.with_problem(format!("the index {title} is a redirect"));
        } else if (index.exists() || !rows.is_empty())
            && INDEX.content(first.site, index.text()) != table
        {
            let summary = first.site.translate(
                MESSAGES,
                "archivebot-index",
                &[("page", first.page.title().link().into())],
            );
            outcome = outcome.then(Pages::from_titles([Ok(title)]), move |index, site| {
                Ok(index
                    .edit(INDEX.replaced(site, index.text(), &table))
                    .summary(&summary)
                    .into())
            });
        }
    }
    Ok(outcome)
}

impl Board<'_> {
    /// Every page that is named like one of this template's archives, and those that `plan` creates.
    async fn all_archives(&self, plan: &Plan<'_>) -> Result<Archives> {
        let Some(prefix) = self.archive_prefix() else {
            return Ok(Archives::new());
        };
        let mut titles = Source::new(self.site)
            .with_text(false)
            .with_prefix(&prefix)?
            .titles()
            .await?;
        titles.extend(plan.archives.iter().map(|(title, _)| title.clone()));
        let matching = self.archives_among(titles)?;
        let pages: Vec<Entry> = Pages::from_titles(matching.into_iter().map(Ok))
            .loaded(self.site)
            .try_collect()
            .await?;
        let pages = pages
            .iter()
            .filter_map(Entry::page)
            .filter(|page| page.is_wikitext());
        Ok(pages
            .map(|page| (page.title().clone(), (page.clone(), self.config.level)))
            .collect())
    }

    /// By their first dates.
    fn rows(&self, archives: &Archives, plan: &Plan<'_>) -> Vec<String> {
        let mut rows = Vec::new();
        for (title, (archive, level)) in archives {
            let document = self.site.scan(plan.text_of(archive));
            let anchors = document.anchors();
            let of_threads = anchors
                .iter()
                .filter(|(heading, _)| heading.level() == *level);
            let name = title
                .text()
                .strip_prefix(&format!("{}/", self.page.title().text()))
                .unwrap_or(title.text());
            for (topic, (heading, anchor)) in
                topics::signed(&document, *level, &self.bot.signatures)
                    .iter()
                    .zip(of_threads)
            {
                let label = escape(&heading.label().unwrap_or_else(|| heading.text().to_owned()));
                let place = anchor
                    .as_ref()
                    .map(|anchor| format!("#{}", anchor.wikitext()))
                    .unwrap_or_default();
                let link = format!(
                    "{}{place}|{}]]",
                    title.link().trim_end_matches(']'),
                    escape(name)
                );
                // A signature in the future is a hold, and tells nothing of the talk.
                let dates: Vec<Date> = topic
                    .signatures
                    .iter()
                    .copied()
                    .filter(|date| date.instant <= self.now())
                    .collect();
                let [first, last] = [dates.first(), dates.last()]
                    .map(|date| date.map(|date| date.day.to_string()).unwrap_or_default());
                rows.push((
                    dates.first().copied(),
                    format!(
                        "| {label} || {link} || {first} || {last} || {}",
                        dates.len()
                    ),
                ));
            }
        }
        rows.sort_by_key(|(first, _)| (first.is_none(), *first));
        rows.into_iter().map(|(_, row)| row).collect()
    }
}

fn table(site: &Site, rows: &[String]) -> String {
    let headings = COLUMNS
        .map(|id| site.translate(MESSAGES, id, &[]))
        .join(" !! ");
    let mut table = format!("{{| class=\"wikitable sortable\"\n! {headings}\n");
    for row in rows {
        writeln!(table, "|-\n{row}").ok();
    }
    table + "|}"
}
