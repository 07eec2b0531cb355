//! This module reads from page histories what this account's earlier runs did.

use rwb::wikitext::Title;
use rwb::{Account, Result, Revision, Site};

use super::task::Task;
use super::thread_texts::ThreadTexts;

/// This many of the account's edits to one page are looked at.
const EDITS_SEARCHED: usize = 25;
/// This many of the talk page's revisions are looked at. If an interrupted run is longer ago,
/// nothing is taken for its work.
const REVISIONS_SEARCHED: usize = 200;

/// `OwnEdits` holds this account's latest edits to one page, the newest first.
pub(super) struct OwnEdits(Vec<OwnEdit>);

/// An `OwnEdit` is one edit by this account, with the page's threads before and after it.
struct OwnEdit {
    revision: Revision,
    before: ThreadTexts,
    after: ThreadTexts,
}

/// `Additions` tells how this account added one thread to an archive.
pub(super) struct Additions {
    /// The edits added the thread this many times more than they removed it.
    pub count: usize,
    /// This is the id of the first revision that added it.
    pub first_revision: u64,
}

impl OwnEdits {
    /// Reads the account's edits to `title` that are newer than the revision `since`. An edit whose
    /// text is hidden is left out.
    pub async fn read(task: &Task<'_>, title: &Title, since: u64) -> Result<Self> {
        let site = task.talk.site;
        let Some(account) = site.account() else {
            return Ok(Self(Vec::new()));
        };
        let mut history = site
            .history(title, Some(account.name()), EDITS_SEARCHED)
            .await?;
        history.retain(|revision| revision.id() > since);

        let mut ids = Vec::new();
        for revision in &history {
            ids.push(revision.id());
            ids.extend(revision.parent());
        }
        let texts = site.revision_texts(title, &ids).await?;

        let mut edits = Vec::new();
        for revision in history {
            let before = match revision.parent() {
                Some(parent) => texts.get(&parent).map(String::as_str),
                None => Some(""),
            };
            if let Some(before) = before
                && let Some(after) = texts.get(&revision.id())
            {
                edits.push(OwnEdit {
                    revision,
                    before: ThreadTexts::of_revision(task, before),
                    after: ThreadTexts::of_revision(task, after),
                });
            }
        }
        Ok(Self(edits))
    }

    /// Returns how the edits added `thread` to an archive, if any of them did.
    pub fn additions(&self, thread: &str) -> Option<Additions> {
        let first = self.0.iter().rfind(|edit| edit.adds(thread))?;
        let before = self.total_before(thread);
        let after = self.total_after(thread);
        Some(Additions {
            count: after.saturating_sub(before),
            first_revision: first.revision.id(),
        })
    }

    /// Returns how many threads identical to `thread` the edits took off the talk page for good,
    /// given that `on_page` such threads are there now.
    pub fn archived_twins(&self, thread: &str, on_page: usize) -> usize {
        let before = self.total_before(thread);
        let after = self.total_after(thread);
        let removed = before.saturating_sub(after);
        // Signed twins were posted in the same minute, and so were on the page together. One that
        // turns up later is the archived thread, which someone has put back.
        let counts = self.0.iter().map(|edit| edit.before.count(thread));
        let most_together = counts.max().unwrap_or(0);
        removed.min(most_together.saturating_sub(on_page))
    }

    /// Returns the revision of the talk page that ended the last whole run. An edit that was taken
    /// back ended none.
    pub fn last_archiving(&self) -> Option<&Revision> {
        // This counts the threads that newer edits have put back.
        let mut restored = 0;
        for edit in &self.0 {
            let accounted_for = edit.after.len() + restored;
            if edit.before.len() > accounted_for {
                return Some(&edit.revision);
            }
            restored = accounted_for - edit.before.len();
        }
        None
    }

    fn total_before(&self, thread: &str) -> usize {
        self.0.iter().map(|edit| edit.before.count(thread)).sum()
    }

    fn total_after(&self, thread: &str) -> usize {
        self.0.iter().map(|edit| edit.after.count(thread)).sum()
    }
}

impl OwnEdit {
    /// Returns whether the edit added `thread`. One that only rewords the page, such as by fixing a
    /// link, adds none.
    fn adds(&self, thread: &str) -> bool {
        self.after.len() > self.before.len() && self.after.count(thread) > self.before.count(thread)
    }
}

/// Returns the talk page's threads just before the revision `id` of any page was saved, and in each
/// revision since. It returns nothing if that is too long ago.
///
/// An edit that this account made and then undid is left out.
pub(super) async fn talk_page_since(task: &Task<'_>, id: u64) -> Result<Vec<ThreadTexts>> {
    let site = task.talk.site;
    let title = task.talk.title();
    let history = site.history(title, None, REVISIONS_SEARCHED).await?;
    let Some(oldest) = history.iter().position(|revision| revision.id() < id) else {
        return Ok(Vec::new());
    };
    let mut ids = vec![history[oldest].id()];
    for index in (0..oldest).rev() {
        let is_undone = index > 0 && is_own_undo(site, &history[index - 1], &history[index]);
        if !is_undone {
            ids.push(history[index].id());
        }
    }
    let texts = site.revision_texts(title, &ids).await?;
    let readable = ids.iter().filter_map(|id| texts.get(id));
    Ok(readable
        .map(|text| ThreadTexts::of_revision(task, text))
        .collect())
}

/// Returns whether this account undid its own edit `previous` with `revision`.
fn is_own_undo(site: &Site, revision: &Revision, previous: &Revision) -> bool {
    let account = site.account().map(Account::name);
    previous.user() == account
        && revision.user() == account
        && site.is_undo_summary(revision.summary().unwrap_or_default())
}
