//! Threads that stand in an archive and are still on the page, because a run ended between the two edits.
//!
//! Nothing is kept between runs, so they are found by their text. The page's history tells such a copy from an
//! identical thread that was archived earlier.

use std::collections::{HashMap, HashSet};

use rwb_core::{Account, Page, Result, Revision};
use rwb_wikitext::Span;

use super::plan::Board;
use super::shelf::{Series, Shelf};

/// How many of this account's edits to the page are searched for an identical thread that it archived.
const EDITS_SEARCHED: usize = 25;

#[derive(Clone, Debug)]
pub(super) struct Copy {
    pub archive: Page,
    pub counter: usize,
    /// In the archive.
    pub span: Span,
    /// Whether the thread on the page has gained nothing since.
    pub is_whole: bool,
}

impl Copy {
    fn text(&self) -> &str {
        self.archive.text()[self.span.clone()].trim_ascii_end()
    }
}

/// The threads of one version of the page, searchable by their lines.
struct Threads<'a> {
    texts: Vec<&'a str>,
    by_line: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Threads<'a> {
    fn new(texts: Vec<&'a str>) -> Self {
        let mut by_line: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, text) in texts.iter().enumerate() {
            for line in lines(text).collect::<HashSet<_>>() {
                by_line.entry(line).or_default().push(index);
            }
        }
        Self { texts, by_line }
    }

    /// The threads that have the heading of `earlier` and all its other lines, in order.
    fn continuing(&self, earlier: &str) -> Vec<usize> {
        let continues = |&index: &usize| {
            let (mut present, mut wanted) = (lines(self.texts[index]), lines(earlier));
            present.next() == wanted.next() && wanted.all(|line| present.any(|found| found == line))
        };
        let holders = lines(earlier).map(|line| self.by_line.get(line).map_or(&[][..], Vec::as_slice));
        holders.min_by_key(|holders| holders.len()).unwrap_or_default().iter().copied().filter(continues).collect()
    }
}

/// The page before and after one of this account's edits.
struct OwnEdit<'a> {
    before: Threads<'a>,
    after: Threads<'a>,
}

impl Board<'_> {
    /// The copy of each topic that has one, by the topic's index.
    pub(super) async fn find_copies(&self, shelf: &Shelf) -> Result<HashMap<usize, Copy>> {
        let mut found = HashMap::new();
        let candidates = self.candidates(shelf);
        if candidates.is_empty() {
            return Ok(found);
        }
        let history = self.site.history(self.page.title(), self.account(), EDITS_SEARCHED).await?;
        let ids: Vec<u64> =
            history.iter().flat_map(|revision| [Some(revision.id()), revision.parent()]).flatten().collect();
        let texts = self.site.revision_texts(&ids).await?;
        let edits = self.own_edits(&history, &texts);
        let mut unfinished = HashMap::new();
        for (mut copies, mut topics) in candidates {
            let Some(text) = copies.first().map(|copy| copy.text().to_owned()) else { continue };
            let is_signed = self.bot.signatures.find(&text).next().is_some();
            copies.drain(..archived_twins(&edits, &text, is_signed, topics.len()).min(copies.len()));
            topics.retain(|index| !found.contains_key(index));
            topics.sort_by_key(|&index| self.topics[index].text.trim_ascii_end() != text);
            for (copy, index) in copies.into_iter().zip(topics) {
                // Anyone can post the same unsigned words twice, so those need a sign of an unfinished run too.
                if !is_signed && !unfinished.contains_key(copy.archive.title()) {
                    let last = self.site.history(copy.archive.title(), self.account(), 1).await?;
                    unfinished.insert(
                        copy.archive.title().clone(),
                        last.first().map(Revision::id) > history.first().map(Revision::id),
                    );
                }
                if is_signed || unfinished.get(copy.archive.title()) == Some(&true) {
                    found.insert(index, Copy { is_whole: self.topics[index].text.trim_ascii_end() == text, ..copy });
                }
            }
        }
        Ok(found)
    }

    /// Archived threads with one text, oldest first, with the topics that hold all of that text. The longest come
    /// first, since a short text may be part of several topics.
    fn candidates(&self, shelf: &Shelf) -> Vec<(Vec<Copy>, Vec<usize>)> {
        let on_page = Threads::new(self.topics.iter().map(|topic| topic.text).collect());
        let mut by_text: HashMap<&str, (Vec<Copy>, Vec<usize>)> = HashMap::new();
        for (counter, archive) in shelf.values().flat_map(Series::existing) {
            for span in self.site.scan(archive.text()).threads(self.config.level).iter().map(rwb_wikitext::Thread::span)
            {
                let text = archive.text()[span.clone()].trim_ascii_end();
                let (copies, _) = by_text.entry(text).or_insert_with(|| (Vec::new(), on_page.continuing(text)));
                copies.push(Copy { archive: archive.clone(), counter, span, is_whole: false });
            }
        }
        let mut candidates: Vec<_> = by_text.into_iter().filter(|(_, (_, topics))| !topics.is_empty()).collect();
        candidates.sort_by_key(|&(text, _)| (std::cmp::Reverse(text.len()), text));
        candidates.into_iter().map(|(_, candidate)| candidate).collect()
    }

    fn own_edits<'t>(&self, history: &[Revision], texts: &'t HashMap<u64, String>) -> Vec<OwnEdit<'t>> {
        let threads = |id: u64| {
            let text = texts.get(&id)?;
            Some(Threads::new(
                self.site.scan(text).threads(self.config.level).iter().map(|thread| &text[thread.span()]).collect(),
            ))
        };
        let edit = |revision: &Revision| {
            Some(OwnEdit { before: threads(revision.parent()?)?, after: threads(revision.id())? })
        };
        history.iter().filter_map(edit).collect()
    }

    fn account(&self) -> Option<&str> {
        self.site.account().map(Account::name)
    }
}

/// How many threads with this text were archived for good, given that `on_page` threads hold it now.
fn archived_twins(edits: &[OwnEdit<'_>], text: &str, is_signed: bool, on_page: usize) -> usize {
    let count = |threads: &Threads<'_>| threads.continuing(text).len();
    let before = edits.iter().map(|edit| count(&edit.before));
    let removed = before.clone().sum::<usize>().saturating_sub(edits.iter().map(|edit| count(&edit.after)).sum());
    // Signed twins are posted in the same minute. One that turns up later is the archived thread, put back.
    if is_signed { removed.min(before.max().unwrap_or(0).saturating_sub(on_page)) } else { removed }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim_ascii_end).filter(|line| !line.is_empty())
}
