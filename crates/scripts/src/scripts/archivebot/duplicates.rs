//! This module finds the threads that are both in an archive and still on the talk page, because a
//! run ended between the two edits.
//!
//! Nothing is kept between runs, so the pages and their histories are the only evidence. A signed
//! thread in an archive is a duplicate if its every line is on the talk page, unless the history
//! shows that it had a twin. Any other is one only if this account put it in the archive from the
//! talk page, and it has not left the talk page since.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use chrono::{DateTime, Utc};
use rwb::wikitext::{Span, Title};
use rwb::{Page, Result, Revision};

use super::archives::Archives;
use super::history::{self, Additions, OwnEdits};
use super::task::Task;
use super::thread_texts::{ThreadTexts, is_rewording};

/// This maps the index of each thread on the talk page that has a duplicate to that duplicate.
pub(super) type Duplicates = HashMap<usize, Duplicate>;

/// A duplicate is what an interrupted run put in an archive, of a thread that is still on the page.
#[derive(Clone, Debug)]
pub(super) struct Duplicate {
    pub archived: ArchivedThread,
    /// This is false if the thread on the talk page has been answered or reworded since.
    pub is_identical: bool,
}

/// An `ArchivedThread` is the place of a thread in an archive.
#[derive(Clone, Debug)]
pub(super) struct ArchivedThread {
    pub archive: Page,
    /// This is the title of the first archive in the same series.
    pub series: Title,
    pub counter: usize,
    pub span: Span,
}

/// A candidate is an archived text that has something in common with the talk page.
struct Candidate<'a> {
    text: &'a str,
    /// These are the archived threads that have this text, the oldest first.
    archived: Vec<ArchivedThread>,
    /// These are the indexes of the talk page's threads that have all of the text.
    on_page: Vec<usize>,
    is_signed: bool,
}

/// A finding tells what became of one candidate.
#[derive(Default)]
struct Finding {
    /// This many of its archived threads are duplicates, counted from the newest.
    count: usize,
    /// These are the indexes of the talk page's threads that they may be duplicates of.
    originals: Vec<usize>,
}

/// The evidence is what the talk page and the histories say about the candidates.
struct Evidence<'a> {
    task: &'a Task<'a>,
    current: &'a ThreadTexts,
    talk_page_edits: OwnEdits,
    /// These are the account's edits to each archive since its last whole run.
    archive_edits: HashMap<Title, OwnEdits>,
    /// This keeps what [`history::talk_page_since`] gave for each revision.
    revisions_since: HashMap<u64, Vec<ThreadTexts>>,
}

/// Returns the duplicates that `archives` have of the task's threads.
pub(super) async fn find(task: &Task<'_>, archives: &Archives) -> Result<Duplicates> {
    let current = ThreadTexts::new(task.threads.iter().map(|thread| thread.text));
    let candidates = candidates(task, archives, &current);
    let mut duplicates = Duplicates::new();
    if candidates.is_empty() {
        return Ok(duplicates);
    }
    let mut evidence = Evidence::read(task, &current, &candidates).await?;
    for candidate in candidates {
        let Finding {
            count,
            mut originals,
        } = evidence.examine(&candidate).await?;
        originals.retain(|index| !duplicates.contains_key(index));
        // A thread that is still the same is the likeliest original.
        originals.sort_by_key(|&index| current.texts[index] != candidate.text);

        let older = candidate.archived.len() - count;
        let newest = candidate.archived.into_iter().skip(older);
        for (archived, index) in newest.zip(originals) {
            let duplicate = Duplicate {
                archived,
                is_identical: current.texts[index] == candidate.text,
            };
            duplicates.insert(index, duplicate);
        }
    }
    Ok(duplicates)
}

/// Returns the archived texts that share a signature with the talk page or, if unsigned, a line.
///
/// Those that are on the page in full come first. Then the longest do, since a short text may be a
/// part of several threads.
fn candidates<'a>(
    task: &Task<'_>,
    archives: &'a Archives,
    current: &ThreadTexts,
) -> Vec<Candidate<'a>> {
    let mut signed_on_page: HashSet<DateTime<Utc>> = HashSet::new();
    for thread in &task.threads {
        signed_on_page.extend(thread.signatures.iter().map(|date| date.instant));
    }
    let mut candidates = Vec::new();
    for (text, archived) in archived_by_text(task, archives) {
        let mut signatures = task.talk.bot.signatures.find(text).peekable();
        let is_signed = signatures.peek().is_some();
        let is_related = if is_signed {
            signatures.any(|signature| signed_on_page.contains(&signature.instant()))
        } else {
            current.shares_a_line_with(text)
        };
        if is_related {
            candidates.push(Candidate {
                text,
                archived,
                on_page: current.continuations(text),
                is_signed,
            });
        }
    }
    candidates.sort_by_key(|candidate| {
        let text = candidate.text;
        (candidate.on_page.is_empty(), Reverse(text.len()), text)
    });
    candidates
}

/// Returns every thread in `archives`, with identical ones together.
fn archived_by_text<'a>(
    task: &Task<'_>,
    archives: &'a Archives,
) -> HashMap<&'a str, Vec<ArchivedThread>> {
    let mut by_text: HashMap<&str, Vec<ArchivedThread>> = HashMap::new();
    for (first_title, series) in &archives.series {
        for (&counter, archive) in series.existing() {
            let document = task.talk.site.scan(archive.text());
            for thread in document.threads(task.config.level) {
                let text = archive.text()[thread.span()].trim_ascii_end();
                by_text.entry(text).or_default().push(ArchivedThread {
                    archive: archive.clone(),
                    series: first_title.clone(),
                    counter,
                    span: thread.span(),
                });
            }
        }
    }
    by_text
}

impl Candidate<'_> {
    /// Returns whether only the archive's history can show that this is a duplicate.
    fn needs_proof(&self) -> bool {
        !self.is_signed || self.on_page.is_empty()
    }
}

impl<'a> Evidence<'a> {
    /// Reads the account's edits to the talk page, and to the archives of the candidates that need
    /// proof.
    async fn read(
        task: &'a Task<'a>,
        current: &'a ThreadTexts,
        candidates: &[Candidate<'_>],
    ) -> Result<Self> {
        let talk_page_edits = OwnEdits::read(task, task.talk.title(), 0).await?;
        let last_run = talk_page_edits.last_archiving().map_or(0, Revision::id);
        let mut archive_edits = HashMap::new();
        for candidate in candidates {
            if !candidate.needs_proof() {
                continue;
            }
            for ArchivedThread { archive, .. } in &candidate.archived {
                let title = archive.title();
                let is_edited_since = archive.revision().is_some_and(|last| last.id() > last_run);
                if is_edited_since && !archive_edits.contains_key(title) {
                    let edits = OwnEdits::read(task, title, last_run).await?;
                    archive_edits.insert(title.clone(), edits);
                }
            }
        }
        Ok(Self {
            task,
            current,
            talk_page_edits,
            archive_edits,
            revisions_since: HashMap::new(),
        })
    }

    async fn examine(&mut self, candidate: &Candidate<'_>) -> Result<Finding> {
        if candidate.needs_proof() {
            return self.prove_from_histories(candidate).await;
        }
        let twins = self
            .talk_page_edits
            .archived_twins(candidate.text, candidate.on_page.len());
        Ok(Finding {
            count: candidate.archived.len().saturating_sub(twins),
            originals: candidate.on_page.clone(),
        })
    }

    /// Counts how often this account has archived the text since its last whole run, without the
    /// thread leaving the talk page.
    async fn prove_from_histories(&mut self, candidate: &Candidate<'_>) -> Result<Finding> {
        let text = candidate.text;
        let additions: Vec<Additions> = self
            .archive_edits
            .values()
            .filter_map(|edits| edits.additions(text))
            .collect();
        let Some(first_revision) = additions.iter().map(|added| added.first_revision).min() else {
            return Ok(Finding::default());
        };
        let revisions = match self.revisions_since.entry(first_revision) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                unknown.insert(history::talk_page_since(self.task, first_revision).await?)
            }
        };
        let Some(when_archived) = revisions.first() else {
            return Ok(Finding::default());
        };
        if !when_archived.texts.iter().any(|thread| thread == text) {
            return Ok(Finding::default());
        }

        let times_added: usize = additions.iter().map(|added| added.count).sum();
        let count = times_added.saturating_sub(times_removed(revisions, text));
        let originals = if candidate.on_page.is_empty() {
            rewordings(self.current, when_archived, text)
        } else {
            candidate.on_page.clone()
        };
        Ok(Finding {
            count: count.min(candidate.archived.len()),
            originals,
        })
    }
}

/// Returns the indexes of the `current` threads that may be `text` in other words. A thread that
/// the page had `earlier`, and that has at most been answered since, is not one of them.
fn rewordings(current: &ThreadTexts, earlier: &ThreadTexts, text: &str) -> Vec<usize> {
    let mut unchanged = HashSet::new();
    for thread in &earlier.texts {
        unchanged.extend(current.continuations(thread));
    }
    let mut found = Vec::new();
    for (index, thread) in current.texts.iter().enumerate() {
        if !unchanged.contains(&index) && is_rewording(thread, text) {
            found.push(index);
        }
    }
    found
}

/// Returns how often a thread like `text` left the page in these revisions, whoever removed it.
fn times_removed(revisions: &[ThreadTexts], text: &str) -> usize {
    let mut removed = 0;
    let mut count_before: usize = 0;
    for revision in revisions {
        let count = count_similar(revision, text);
        removed += count_before.saturating_sub(count);
        count_before = count;
    }
    removed
}

/// Returns how many of `threads` are `text`, with replies or in other words.
fn count_similar(threads: &ThreadTexts, text: &str) -> usize {
    let continuations = threads.continuations(text);
    let mut count = 0;
    for (index, thread) in threads.texts.iter().enumerate() {
        if continuations.contains(&index) || is_rewording(thread, text) {
            count += 1;
        }
    }
    count
}
