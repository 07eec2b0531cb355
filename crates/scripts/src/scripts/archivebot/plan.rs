//! This module works out the edits that archive one talk page.

use std::collections::{BTreeMap, HashSet};

use chrono::NaiveDate;
use rwb::wikitext::{Edits, Span, Title};
use rwb::{Edit, Error, Outcome, Page, Result};

use super::archive_text::{self, HiddenHeading};
use super::archives::{Archives, Levels};
use super::bot::Order;
use super::drafts::{Draft, ThreadLimits};
use super::placement::{ArchiveState, Placement};
use super::talk_page::TalkPage;
use super::task::Task;
use super::{MESSAGES, duplicates};
use crate::shared::summary::links;

/// A plan is all that is to happen to one talk page and its archives.
pub(super) struct Plan<'a> {
    pub placement: Placement<'a>,
    pub archive_edits: Vec<ArchiveEdit>,
    /// This is `None` if no thread leaves the talk page.
    pub talk_page_edit: Option<Edit>,
    /// These archives have a duplicate of a thread that stays on the talk page, or has changed.
    pub with_stale_duplicates: Vec<Title>,
}

/// An `ArchiveEdit` is the edit of the archive with this title.
pub(super) struct ArchiveEdit {
    pub title: Title,
    pub edit: Edit,
}

/// `StaleDuplicates` are the duplicates that must be taken out of one archive.
struct StaleDuplicates {
    archive: Page,
    /// These are the duplicates' spans, by their starts. Two tasks may find the same one.
    spans: BTreeMap<usize, Span>,
}

/// This is what came of writing the archives for one placement.
enum Written {
    Edits(Vec<ArchiveEdit>),
    /// Broken markup would hide a heading in `archive` if it gained more threads than `limit`.
    TooManyThreads {
        archive: Title,
        limit: usize,
    },
}

impl<'a> Plan<'a> {
    /// Reads the archives that the tasks need, and plans the edits.
    pub async fn new(talk: TalkPage<'a>, tasks: &[Task<'a>]) -> Result<Self> {
        let mut states = read_archives(tasks).await?;
        let mut limits = ThreadLimits::new();
        // Each further round has a lower limit for some archive, so the rounds come to an end.
        loop {
            let placement = Placement::new(tasks, &mut states, limits.clone()).await?;
            let stale = stale_duplicates(&states, &placement);
            let with_stale_duplicates = stale.keys().cloned().collect();
            match write_archives(talk, &placement, stale)? {
                Written::TooManyThreads { archive, limit } => {
                    limits.insert(archive, limit);
                }
                Written::Edits(archive_edits) => {
                    return Ok(Self {
                        archive_edits,
                        talk_page_edit: talk_page_edit(talk, &placement)?,
                        placement,
                        with_stale_duplicates,
                    });
                }
            }
        }
    }

    /// Returns the edits as one group. The archives are saved first and the talk page last, so that
    /// an interruption can duplicate a thread but never lose one.
    pub fn outcome(&self) -> Outcome {
        let mut edits = Vec::new();
        for archive in &self.archive_edits {
            edits.push(archive.edit.clone());
        }
        edits.extend(self.talk_page_edit.clone());
        // A merge could take a thread off the page that someone has replied to since.
        let mut outcome = Outcome::group(edits).unmergeable();
        for moved in self.placement.moves.values() {
            if moved.duplicate_start.is_some() {
                outcome = outcome.relying_on(&moved.archive);
            }
        }
        outcome
    }

    /// Returns the titles of the archives that are to be edited.
    pub fn edited_archives(&self) -> impl Iterator<Item = Title> {
        self.archive_edits.iter().map(|edited| edited.title.clone())
    }

    /// Returns the text that `archive` is to have.
    pub fn text_of<'p>(&'p self, archive: &'p Page) -> &'p str {
        let mut edits = self.archive_edits.iter();
        match edits.find(|edited| edited.title == *archive.title()) {
            Some(edited) => edited.edit.text(),
            None => archive.text(),
        }
    }
}

/// Reads the archives of each task. Most pages have nothing to archive, and for them nothing is
/// read.
async fn read_archives(tasks: &[Task<'_>]) -> Result<Vec<ArchiveState>> {
    let likely_periods: Vec<Vec<NaiveDate>> = tasks.iter().map(Task::likely_periods).collect();
    if likely_periods.iter().all(Vec::is_empty) {
        return Ok(tasks.iter().map(|_| ArchiveState::default()).collect());
    }
    let mut states = Vec::new();
    let mut levels = Levels::default();
    for (task, mut periods) in tasks.iter().zip(likely_periods) {
        periods.extend(task.possible_periods().await?);
        let archives = Archives::read(task, &periods).await?;
        levels.claim(&archives, task.config.level)?;
        let duplicates = duplicates::find(task, &archives).await?;
        states.push(ArchiveState {
            archives,
            duplicates,
        });
    }
    Ok(states)
}

/// Returns, by archive, every duplicate but those whose threads now leave the talk page for them.
fn stale_duplicates(
    states: &[ArchiveState],
    placement: &Placement<'_>,
) -> BTreeMap<Title, StaleDuplicates> {
    let mut kept = HashSet::new();
    for moved in placement.moves.values() {
        if let Some(start) = moved.duplicate_start {
            kept.insert((moved.archive.title(), start));
        }
    }
    let mut stale = BTreeMap::new();
    for duplicate in states.iter().flat_map(|state| state.duplicates.values()) {
        let archive = &duplicate.archived.archive;
        let span = &duplicate.archived.span;
        if kept.contains(&(archive.title(), span.start)) {
            continue;
        }
        let in_archive = stale
            .entry(archive.title().clone())
            .or_insert_with(|| StaleDuplicates {
                archive: archive.clone(),
                spans: BTreeMap::new(),
            });
        in_archive.spans.insert(span.start, span.clone());
    }
    stale
}

impl StaleDuplicates {
    /// Returns `text`, which is the archive's, without them.
    fn removed_from(&self, text: &str) -> Result<String> {
        let mut edits = Edits::new();
        for span in self.spans.values() {
            edits.delete(span.clone());
        }
        Ok(edits.apply(text)?)
    }
}

/// Writes each archive that gains a thread, and then each that only loses a stale duplicate.
fn write_archives(
    talk: TalkPage<'_>,
    placement: &Placement<'_>,
    mut stale: BTreeMap<Title, StaleDuplicates>,
) -> Result<Written> {
    let mut edits = Vec::new();
    for draft in placement.drafts.changed() {
        let title = draft.archive.title().clone();
        let opening = match stale.remove(&title) {
            Some(duplicates) => duplicates.removed_from(&draft.opening)?,
            None => draft.opening.clone(),
        };
        match archive_text::with_threads(talk.site, opening, &draft.new_threads) {
            Ok(text) => {
                let edit = archive_edit(talk, draft, text);
                edits.push(ArchiveEdit { title, edit });
            }
            Err(HiddenHeading { threads_before }) => {
                return Ok(Written::TooManyThreads {
                    archive: title,
                    limit: threads_before,
                });
            }
        }
    }
    for (title, duplicates) in stale {
        let mut refusals = talk.page.refusals().iter();
        if refusals.any(|refusal| *refusal.title() == title) {
            continue;
        }
        let archive = &duplicates.archive;
        let text = duplicates.removed_from(archive.text())?;
        let summary = talk.summary("archivebot-withdraw");
        let edit = archive.edit(text).summary(summary);
        edits.push(ArchiveEdit { title, edit });
    }
    Ok(Written::Edits(edits))
}

/// Returns the edit that saves `text` as the draft's archive, sorted if `-sort` asks for that.
fn archive_edit(talk: TalkPage<'_>, draft: &Draft<'_>, mut text: String) -> Edit {
    if talk.bot.order == Order::Sorted
        && let Some(sorted) = archive_text::sorted(talk, &text, draft.level)
    {
        text = sorted;
    }
    let arguments = [
        ("count", draft.new_threads.len().into()),
        ("page", talk.title().link().into()),
    ];
    let summary = talk
        .site
        .translate(MESSAGES, "archivebot-archive", &arguments);
    draft.archive.edit(text).summary(summary)
}

/// Returns the edit that takes the moved threads off the talk page and updates its counters.
fn talk_page_edit(talk: TalkPage<'_>, placement: &Placement<'_>) -> Result<Option<Edit>> {
    if placement.moves.is_empty() {
        return Ok(None);
    }
    let mut edits = Edits::new();
    for moved in placement.moves.values() {
        edits.delete(moved.span.clone());
    }
    for (config, decision) in talk.configs.iter().zip(&placement.decisions) {
        if let Some(place) = &config.counter_place
            && let Some(counter) = decision.counter
            && counter != config.counter
        {
            let written = place.digits.localize(&counter.to_string());
            edits.replace(place.span.clone(), written);
        }
    }
    let text = edits.apply(talk.text())?;
    check_headings(talk, placement, &text)?;
    let summary = talk_page_summary(talk, placement);
    Ok(Some(talk.page.edit(text).summary(summary)))
}

/// Fails unless `new_text` has as many headings as are to stay on the talk page.
fn check_headings(talk: TalkPage<'_>, placement: &Placement<'_>, new_text: &str) -> Result<()> {
    let before = talk.site.scan(talk.text());
    let staying = before
        .headings()
        .filter(|heading| placement.move_at(heading.span().start).is_none());
    if talk.site.scan(new_text).headings().count() != staying.count() {
        return Err(Error::page(
            "removing the old threads would hide another's heading; \
             close the open brackets or tags on the page",
        ));
    }
    Ok(())
}

fn talk_page_summary(talk: TalkPage<'_>, placement: &Placement<'_>) -> String {
    let mut archives = Vec::new();
    for moved in placement.moves.values() {
        let title = moved.archive.title();
        if !archives.contains(&title) {
            archives.push(title);
        }
    }
    let arguments = [
        ("count", placement.moves.len().into()),
        ("archives", links(archives).into()),
    ];
    talk.site.translate(MESSAGES, "archivebot-page", &arguments)
}
