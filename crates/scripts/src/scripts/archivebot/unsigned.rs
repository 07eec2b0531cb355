//! This module dates the threads that nobody signed by when they last changed, as ClueBot III's
//! settings ask.
//!
//! To decide whether such a thread is old, it is enough to look at the page as it was at the
//! cutoff. Only `-explain` searches the history for the very edit.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use rwb::{Result, Revision};

use super::task::Task;
use super::thread_texts::ThreadTexts;
use super::threads::Date;

/// `-explain` looks through this many revisions.
const REVISIONS_SEARCHED: usize = 500;

/// `Revisions` holds the revisions of the talk page in which unsigned threads are looked for.
struct Revisions {
    newest: Revision,
    /// A thread is old only if it is in each of these. The newest comes first.
    checkpoints: Vec<Revision>,
    /// This is the page's history, the newest first. It is empty without `-explain`.
    history: Vec<Revision>,
}

/// A `ThreadFinder` tells whether a revision has a thread, and reads each revision only once.
struct ThreadFinder<'a> {
    task: &'a Task<'a>,
    threads_by_revision: HashMap<u64, HashSet<String>>,
}

/// Returns a time since which each unsigned thread has not changed, by the thread's index.
pub(super) async fn dates_from_history(task: &Task<'_>) -> Result<HashMap<usize, Date>> {
    let mut dates = HashMap::new();
    let Some(newest) = task.talk.page.revision() else {
        return Ok(dates);
    };
    if task.threads.iter().all(|thread| thread.date.is_some()) {
        return Ok(dates);
    }
    let revisions = Revisions::read(task, newest).await?;
    let mut finder = ThreadFinder {
        task,
        threads_by_revision: HashMap::new(),
    };
    for (index, thread) in task.threads.iter().enumerate() {
        if thread.date.is_none() {
            let oldest = revisions.oldest_with(thread.text, &mut finder).await?;
            dates.insert(index, Date::from(oldest.timestamp()));
        }
    }
    Ok(dates)
}

impl Revisions {
    async fn read(task: &Task<'_>, newest: &Revision) -> Result<Self> {
        let site = task.talk.site;
        let title = task.talk.title();
        // If the newest revision is old, so is every thread in it.
        let is_edited_since_cutoff = !task.is_old(Date::from(newest.timestamp()));
        let mut at_cutoff = None;
        if is_edited_since_cutoff && task.config.age.is_some() {
            at_cutoff = site.revision_at(title, task.cutoff()).await?;
        }
        let mut history = Vec::new();
        if task.talk.bot.explains {
            history = site.history(title, None, REVISIONS_SEARCHED).await?;
        }
        let mut checkpoints = Vec::new();
        if let Some(at_cutoff) = at_cutoff {
            // The same words may have been archived since the cutoff, and then posted again.
            if let Some(own) = last_own_edit(task).await?
                && own.id() > at_cutoff.id()
            {
                checkpoints.push(own);
            }
            checkpoints.push(at_cutoff);
        }
        Ok(Self {
            newest: newest.clone(),
            checkpoints,
            history,
        })
    }

    /// Returns the oldest revision since which `thread` is known to have been on the page.
    async fn oldest_with(&self, thread: &str, finder: &mut ThreadFinder<'_>) -> Result<&Revision> {
        let mut oldest_with = &self.newest;
        let mut newest_id_without = 0;
        for checkpoint in &self.checkpoints {
            if !finder.is_in(checkpoint, thread).await? {
                newest_id_without = checkpoint.id();
                break;
            }
            oldest_with = checkpoint;
        }

        // The edit is between those two, and is found by halving.
        let mut unknown = self.history_between(newest_id_without, oldest_with.id());
        while !unknown.is_empty() {
            let middle = unknown.len() / 2;
            if finder.is_in(&unknown[middle], thread).await? {
                oldest_with = &unknown[middle];
                unknown = &unknown[middle + 1..];
            } else {
                unknown = &unknown[..middle];
            }
        }
        Ok(oldest_with)
    }

    /// Returns the revisions whose ids lie strictly between these two, the newest first.
    fn history_between(&self, older_id: u64, newer_id: u64) -> &[Revision] {
        let history = &self.history;
        let start = history.partition_point(|revision| revision.id() >= newer_id);
        let end = history.partition_point(|revision| revision.id() > older_id);
        history.get(start..end).unwrap_or_default()
    }
}

/// Returns this account's last edit to the talk page.
async fn last_own_edit(task: &Task<'_>) -> Result<Option<Revision>> {
    let site = task.talk.site;
    let Some(account) = site.account() else {
        return Ok(None);
    };
    let title = task.talk.title();
    Ok(site.history(title, Some(account.name()), 1).await?.pop())
}

impl ThreadFinder<'_> {
    /// Returns whether `revision` has `thread`, just as it is.
    async fn is_in(&mut self, revision: &Revision, thread: &str) -> Result<bool> {
        let threads = match self.threads_by_revision.entry(revision.id()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => unknown.insert(read_threads(self.task, revision).await?),
        };
        Ok(threads.contains(thread.trim_ascii_end()))
    }
}

/// Returns the threads of one revision of the talk page, or none if its text is hidden.
async fn read_threads(task: &Task<'_>, revision: &Revision) -> Result<HashSet<String>> {
    let talk = task.talk;
    let ids = [revision.id()];
    let mut threads = HashSet::new();
    for text in talk.site.revision_texts(talk.title(), &ids).await?.values() {
        threads.extend(ThreadTexts::of_revision(task, text).texts);
    }
    Ok(threads)
}
