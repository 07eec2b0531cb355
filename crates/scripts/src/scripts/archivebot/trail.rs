//! What this account's earlier runs did to a page and its archives, read from their histories.

use std::collections::{HashMap, HashSet};

use rwb::wikitext::Title;
use rwb::{Account, Result, Revision};

use super::board::Board;

/// How many of this account's edits to one page are looked at.
const EDITS_SEARCHED: usize = 25;
/// How many of the page's revisions since an interrupted run are read. With more, nothing is taken for its work.
const REVISIONS_SEARCHED: usize = 200;

/// The threads of one version of a page, searchable by their lines.
#[derive(Default)]
pub(super) struct Threads {
    pub texts: Vec<String>,
    by_line: HashMap<String, Vec<usize>>,
}

impl Threads {
    pub fn new<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let texts: Vec<String> = texts.map(|text| text.trim_ascii_end().to_owned()).collect();
        let mut by_line: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, text) in texts.iter().enumerate() {
            for line in lines(text).collect::<HashSet<_>>() {
                by_line.entry(line.to_owned()).or_default().push(index);
            }
        }
        Self { texts, by_line }
    }

    /// The threads that have the heading of `earlier` and all its other lines, in order.
    pub fn continuing(&self, earlier: &str) -> Vec<usize> {
        let continues = |&index: &usize| {
            let (mut present, mut wanted) = (lines(&self.texts[index]), lines(earlier));
            present.next() == wanted.next() && wanted.all(|line| present.any(|found| found == line))
        };
        let holders =
            lines(earlier).map(|line| self.by_line.get(line).map_or(&[][..], Vec::as_slice));
        holders
            .min_by_key(|holders| holders.len())
            .unwrap_or_default()
            .iter()
            .copied()
            .filter(continues)
            .collect()
    }

    pub fn shares_a_line_with(&self, text: &str) -> bool {
        lines(text).any(|line| self.by_line.contains_key(line))
    }

    fn count(&self, text: &str) -> usize {
        self.continuing(text).len()
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(str::trim_ascii_end)
        .filter(|line| !line.is_empty())
}

struct OwnEdit {
    revision: Revision,
    before: Threads,
    after: Threads,
}

/// This account's edits to one page, newest first.
pub(super) struct Trail(Vec<OwnEdit>);

impl Trail {
    /// How many more threads with this text the edits brought than they took away, and the first edit that brought one.
    /// An edit that only rewords the archive, such as by mending a link, brings none.
    pub fn added(&self, text: &str) -> Option<(usize, u64)> {
        let brings = |edit: &&OwnEdit| {
            edit.after.texts.len() > edit.before.texts.len()
                && edit.after.count(text) > edit.before.count(text)
        };
        let first = self.0.iter().rfind(brings)?.revision.id();
        Some((
            self.total(text, |edit| &edit.after)
                .saturating_sub(self.total(text, |edit| &edit.before)),
            first,
        ))
    }

    /// How many threads with this text were archived for good, given that `on_page` threads hold it now.
    pub fn archived_twins(&self, text: &str, on_page: usize) -> usize {
        let removed = self
            .total(text, |edit| &edit.before)
            .saturating_sub(self.total(text, |edit| &edit.after));
        // Signed twins are posted in the same minute. One that turns up later is the archived thread, put back.
        removed.min(
            self.0
                .iter()
                .map(|edit| edit.before.count(text))
                .max()
                .unwrap_or(0)
                .saturating_sub(on_page),
        )
    }

    /// The revision that ended the last whole run. One that was taken back ended none.
    pub fn last_archiving(&self) -> Option<&Revision> {
        let mut restored = 0;
        let ends_a_run = |edit: &&OwnEdit| {
            let (before, after) = (edit.before.texts.len(), edit.after.texts.len());
            let is_net_removal = before > after + restored;
            restored = (restored + after).saturating_sub(before);
            is_net_removal
        };
        self.0.iter().find(ends_a_run).map(|edit| &edit.revision)
    }

    fn total(&self, text: &str, side: fn(&OwnEdit) -> &Threads) -> usize {
        self.0.iter().map(|edit| side(edit).count(text)).sum()
    }
}

impl Board<'_> {
    /// This account's edits to `title` that are newer than the revision `since`.
    pub(super) async fn trail(&self, title: &Title, since: u64) -> Result<Trail> {
        let Some(account) = self.site.account() else {
            return Ok(Trail(Vec::new()));
        };
        let mut history = self
            .site
            .history(title, Some(account.name()), EDITS_SEARCHED)
            .await?;
        history.retain(|revision| revision.id() > since);
        let ids: Vec<u64> = history
            .iter()
            .flat_map(|revision| [Some(revision.id()), revision.parent()])
            .flatten()
            .collect();
        let texts = self.site.revision_texts(title, &ids).await?;
        let threads = |id: u64| Some(self.threads_of(texts.get(&id)?));
        let edit = |revision: &Revision| {
            let before = revision
                .parent()
                .map_or(Some(Threads::default()), threads)?;
            Some(OwnEdit {
                revision: revision.clone(),
                before,
                after: threads(revision.id())?,
            })
        };
        Ok(Trail(history.iter().filter_map(edit).collect()))
    }

    /// The page's threads just before the revision `id` of some page was saved, and in each revision since.
    /// It is empty if that is too long ago. An edit that this account took back is left out.
    pub(super) async fn versions_since(&self, id: u64) -> Result<Vec<Threads>> {
        let history = self
            .site
            .history(self.page.title(), None, REVISIONS_SEARCHED)
            .await?;
        let Some(oldest) = history.iter().position(|revision| revision.id() < id) else {
            return Ok(Vec::new());
        };
        let own = self.site.account().map(Account::name);
        let is_revert = |revision: &Revision| {
            let summary = revision.summary().unwrap_or_default();
            revision.user() == own && self.site.is_undo_summary(summary)
        };
        let stands = |&index: &usize| {
            index == oldest
                || index == 0
                || history[index].user() != own
                || !is_revert(&history[index - 1])
        };
        let ids: Vec<u64> = (0..=oldest)
            .rev()
            .filter(stands)
            .map(|index| history[index].id())
            .collect();
        let texts = self.site.revision_texts(self.page.title(), &ids).await?;
        Ok(ids
            .iter()
            .filter_map(|id| Some(self.threads_of(texts.get(id)?)))
            .collect())
    }

    pub(super) fn threads_of(&self, text: &str) -> Threads {
        let document = self.site.scan(text);
        Threads::new(
            super::topics::spans(&document, self.config.level).map(|(_, span)| &text[span]),
        )
    }
}
