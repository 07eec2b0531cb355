//! Threads that stand in an archive and are still on the page, because a run ended between the two edits.
//!
//! Nothing is kept between runs. A signed thread whose every line is on the page is a copy, unless the page's history
//! shows that it had a twin. Any other is one only if this account put it in the archive from the page, and it has
//! not left the page since.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use rwb::wikitext::{Span, Thread, Title};
use rwb::{Page, Result, Revision};

use super::board::Board;
use super::shelf::Shelf;
use super::trail::{Threads, Trail};

#[derive(Clone, Debug)]
pub(super) struct Copy {
    pub archive: Page,
    /// The title of the first archive of its series.
    pub series: Title,
    pub counter: usize,
    /// In the archive.
    pub span: Span,
    /// Whether the thread on the page is still the same.
    pub is_whole: bool,
}

/// The archived threads that have one text, oldest first.
struct Suspects<'a> {
    text: &'a str,
    copies: Vec<Copy>,
    /// The topics that hold all of the text.
    holders: Vec<usize>,
    is_signed: bool,
}

impl Board<'_> {
    /// The copy of each topic that has one, by the topic's index.
    pub(super) async fn find_copies(&self, shelf: &Shelf) -> Result<HashMap<usize, Copy>> {
        let on_page = Threads::new(self.topics.iter().map(|topic| topic.text));
        let (suspects, mut found) = (self.suspects(shelf, &on_page), HashMap::new());
        if suspects.is_empty() {
            return Ok(found);
        }
        let trail = self.trail(self.page.title(), 0).await?;
        let unfinished = self
            .unfinished_edits(&suspects, trail.last_archiving().map_or(0, Revision::id))
            .await?;
        let mut histories = HashMap::new();
        for Suspects {
            text,
            mut copies,
            mut holders,
            is_signed,
        } in suspects
        {
            let added: Vec<(usize, u64)> = unfinished
                .values()
                .filter_map(|trail| trail.added(text))
                .collect();
            let count = if is_signed && !holders.is_empty() {
                copies
                    .len()
                    .saturating_sub(trail.archived_twins(text, holders.len()))
            } else if let Some(since) = added.iter().map(|(_, edit)| *edit).min() {
                let versions = match histories.entry(since) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(place) => place.insert(self.versions_since(since).await?),
                };
                let Some(then) = versions
                    .first()
                    .filter(|then| then.texts.iter().any(|thread| thread == text))
                else {
                    continue;
                };
                if holders.is_empty() {
                    holders = rewrites(&on_page, then, text);
                }
                added
                    .iter()
                    .map(|(count, _)| count)
                    .sum::<usize>()
                    .saturating_sub(departures(versions, text))
                    .min(copies.len())
            } else {
                continue;
            };
            holders.retain(|index| !found.contains_key(index));
            holders.sort_by_key(|&index| on_page.texts[index] != text);
            let leftovers = copies
                .split_off(copies.len() - count)
                .into_iter()
                .zip(holders);
            found.extend(leftovers.map(|(copy, index)| {
                (
                    index,
                    Copy {
                        is_whole: on_page.texts[index] == text,
                        ..copy
                    },
                )
            }));
        }
        Ok(found)
    }

    /// The archived threads that have something in common with the page. The surest come first, and then the
    /// longest, since a short text may be part of several topics.
    fn suspects<'s>(&self, shelf: &'s Shelf, on_page: &Threads) -> Vec<Suspects<'s>> {
        let signed_here: HashSet<_> = self
            .topics
            .iter()
            .flat_map(|topic| &topic.signatures)
            .map(|date| date.instant)
            .collect();
        let mut by_text: HashMap<&str, Vec<Copy>> = HashMap::new();
        let archives = shelf
            .iter()
            .flat_map(|(name, series)| series.existing().map(move |found| (name, found)));
        for (series, (counter, archive)) in archives {
            for span in self
                .site
                .scan(archive.text())
                .threads(self.config.level)
                .iter()
                .map(Thread::span)
            {
                let text = archive.text()[span.clone()].trim_ascii_end();
                by_text.entry(text).or_default().push(Copy {
                    archive: archive.clone(),
                    series: series.clone(),
                    counter,
                    span,
                    is_whole: false,
                });
            }
        }
        let suspect = |(text, copies): (&'s str, _)| {
            let signed: Vec<_> = self
                .bot
                .signatures
                .find(text)
                .map(|signature| signature.instant())
                .collect();
            let is_related = if signed.is_empty() {
                on_page.shares_a_line_with(text)
            } else {
                signed.iter().any(|time| signed_here.contains(time))
            };
            is_related.then(|| Suspects {
                text,
                copies,
                holders: on_page.continuing(text),
                is_signed: !signed.is_empty(),
            })
        };
        let mut suspects: Vec<Suspects<'s>> = by_text.into_iter().filter_map(suspect).collect();
        suspects.sort_by_key(|suspects| {
            (
                suspects.holders.is_empty(),
                Reverse(suspects.text.len()),
                suspects.text,
            )
        });
        suspects
    }

    /// This account's edits since the revision `since` to each archive whose suspects need such proof.
    async fn unfinished_edits(
        &self,
        suspects: &[Suspects<'_>],
        since: u64,
    ) -> Result<HashMap<Title, Trail>> {
        let doubtful = suspects
            .iter()
            .filter(|suspects| !suspects.is_signed || suspects.holders.is_empty());
        let mut trails = HashMap::new();
        for archive in doubtful
            .flat_map(|suspects| &suspects.copies)
            .map(|copy| &copy.archive)
        {
            if !trails.contains_key(archive.title())
                && archive.revision().is_some_and(|newest| newest.id() > since)
            {
                trails.insert(
                    archive.title().clone(),
                    self.trail(archive.title(), since).await?,
                );
            }
        }
        Ok(trails)
    }
}

/// The topics that may be `text` in other words: those like it that are not, with or without answers, as they were `then`.
fn rewrites(on_page: &Threads, then: &Threads, text: &str) -> Vec<usize> {
    let unchanged: HashSet<usize> = then
        .texts
        .iter()
        .flat_map(|text| on_page.continuing(text))
        .collect();
    (0..on_page.texts.len())
        .filter(|index| !unchanged.contains(index) && is_rewrite(&on_page.texts[*index], text))
        .collect()
}

/// How often a thread like `text` has left the page, whoever removed it.
fn departures(versions: &[Threads], text: &str) -> usize {
    let like_it = |version: &Threads| {
        let continuing = version.continuing(text);
        (0..version.texts.len())
            .filter(|index| continuing.contains(index) || is_rewrite(&version.texts[*index], text))
            .count()
    };
    let counts: Vec<usize> = versions.iter().map(like_it).collect();
    counts
        .iter()
        .zip(counts.iter().skip(1))
        .map(|(before, after)| before.saturating_sub(*after))
        .sum()
}

/// Whether `thread` still has three in four of the words below the heading of `earlier`.
fn is_rewrite(thread: &str, earlier: &str) -> bool {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split_once('\n')
            .unwrap_or_default()
            .1
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
    }
    let (present, total): (HashSet<&str>, _) = (words(thread).collect(), words(earlier).count());
    total > 0 && 4 * words(earlier).filter(|word| present.contains(word)).count() >= 3 * total
}
