//! Changing the graph in bounded memory.
//!
//! A page's own row is written at once. The rows of the pages that it refers to lie all over the file, so changes to
//! those are gathered, and made in one sweep in the order of the file.

use std::collections::BTreeMap;
use std::ops::Range;

use redb::{ReadableTable, WriteTransaction};
use rwb_wikitext::Reference;

use super::store::{About, Edge, PAGES, REFERRERS, Store, key};
use crate::error::Result;
use crate::facts::Referrer;

/// So many bytes of changes are gathered before a sweep.
const GATHERED: usize = if cfg!(test) { 200 } else { 128 << 20 };

/// A page as it is stored. Making one is most of the work, and is done on any thread.
pub(super) struct Row {
    key: String,
    /// `None` if the page does not exist.
    revision: Option<u64>,
    edges: String,
}

/// Nothing of its work is seen, or survives a crash, before it is committed.
pub(super) struct Writer {
    store: Store,
    transaction: WriteTransaction,
    /// The keys that `changes` point into.
    keys: String,
    changes: Vec<Change>,
}

/// An edge that has come or gone, by the places of its ends in the writer's keys.
struct Change {
    target: Range<u32>,
    source: Range<u32>,
    /// Whether it is now an inclusion. `None` if the source no longer refers to the target.
    is_inclusion: Option<bool>,
}

impl Row {
    /// `None` for what no page can be called.
    pub fn of(page: &Referrer) -> Option<Self> {
        let mut edges: Vec<(String, bool)> = Vec::new();
        for reference in &page.references {
            if *reference.title() != page.title
                && let Some(key) = key(reference.title())
            {
                edges.push((key, matches!(reference, Reference::Inclusion(_))));
            }
        }
        // A link sorts before an inclusion of the same page, and so is the one that stays.
        edges.sort_unstable();
        edges.dedup_by(|later, earlier| later.0 == earlier.0);
        let edges = edges.iter().map(|(key, is_inclusion)| Edge {
            key,
            is_inclusion: *is_inclusion,
        });
        Some(Self {
            key: key(&page.title)?,
            revision: page.revision,
            edges: Edge::list(edges),
        })
    }
}

impl Writer {
    pub fn new(store: Store, transaction: WriteTransaction) -> Self {
        Self {
            store,
            transaction,
            keys: String::new(),
            changes: Vec::new(),
        }
    }

    pub fn clear(&mut self) -> Result<()> {
        self.keys.clear();
        self.changes.clear();
        self.transaction
            .delete_table(PAGES)
            .map_err(self.store.failure())?;
        self.transaction
            .delete_table(REFERRERS)
            .map_err(self.store.failure())?;
        Ok(())
    }

    /// The revision that the graph has of a page.
    pub fn revision(&self, key: &str) -> Result<Option<u64>> {
        let pages = self
            .transaction
            .open_table(PAGES)
            .map_err(self.store.failure())?;
        let row = pages.get(key).map_err(self.store.failure())?;
        Ok(row.map(|row| row.value().0))
    }

    /// The keys of all the pages that exist.
    pub fn keys(&self) -> Result<Vec<String>> {
        let pages = self
            .transaction
            .open_table(PAGES)
            .map_err(self.store.failure())?;
        let mut keys = Vec::new();
        for row in pages.iter().map_err(self.store.failure())? {
            let (key, _) = row.map_err(self.store.failure())?;
            keys.push(key.value().to_owned());
        }
        Ok(keys)
    }

    /// Puts each row in place of its page's earlier one.
    pub fn set(&mut self, rows: impl IntoIterator<Item = Row>) -> Result<()> {
        let mut pages = self
            .transaction
            .open_table(PAGES)
            .map_err(self.store.failure())?;
        for Row {
            key,
            revision,
            edges,
        } in rows
        {
            let old = match revision {
                Some(revision) => pages.insert(key.as_str(), (revision, edges.as_str())),
                None => pages.remove(key.as_str()),
            };
            let old = old.map_err(self.store.failure())?;
            let old_edges = old.as_ref().map_or("", |row| row.value().1);
            if old_edges == edges {
                continue;
            }
            let source = keep(&mut self.keys, &key);
            let removed = Edge::all_in(old_edges).map(|edge| (edge.key, None));
            let added = Edge::all_in(&edges).map(|edge| (edge.key, Some(edge.is_inclusion)));
            for (target, is_inclusion) in removed.chain(added) {
                self.changes.push(Change {
                    target: keep(&mut self.keys, target),
                    source: source.clone(),
                    is_inclusion,
                });
            }
        }
        drop(pages);
        if self.keys.len() + size_of_val(&*self.changes) > GATHERED {
            self.sweep()?;
        }
        Ok(())
    }

    pub fn commit(mut self, about: &About) -> Result<()> {
        self.sweep()?;
        // A wiki with no page has the table all the same.
        self.transaction
            .open_table(PAGES)
            .map_err(self.store.failure())?;
        self.store.commit(self.transaction, about)
    }

    /// Makes the gathered changes to the rows of their targets.
    fn sweep(&mut self) -> Result<()> {
        let keys = self.keys.as_str();
        // The place of a target's key tells the order in which its changes were made.
        self.changes
            .sort_unstable_by_key(|change| (key_at(keys, &change.target), change.target.start));
        let mut table = self
            .transaction
            .open_table(REFERRERS)
            .map_err(self.store.failure())?;
        for changes in self
            .changes
            .chunk_by(|a, b| key_at(keys, &a.target) == key_at(keys, &b.target))
        {
            let target = key_at(keys, &changes[0].target);
            let old = table.get(target).map_err(self.store.failure())?;
            let new = changed_list(
                old.as_ref().map_or("", redb::AccessGuard::value),
                changes,
                keys,
            );
            drop(old);
            let written = if new.is_empty() {
                table.remove(target)
            } else {
                table.insert(target, new.as_str())
            };
            written.map_err(self.store.failure())?;
        }
        self.keys.clear();
        self.changes.clear();
        Ok(())
    }
}

/// A `list` of referrers after `changes`.
fn changed_list(list: &str, changes: &[Change], keys: &str) -> String {
    let mut sources: BTreeMap<&str, bool> = Edge::all_in(list)
        .map(|edge| (edge.key, edge.is_inclusion))
        .collect();
    for change in changes {
        let source = key_at(keys, &change.source);
        match change.is_inclusion {
            Some(is_inclusion) => sources.insert(source, is_inclusion),
            None => sources.remove(source),
        };
    }
    Edge::list(
        sources
            .into_iter()
            .map(|(key, is_inclusion)| Edge { key, is_inclusion }),
    )
}

/// Adds `key` to `keys`, and gives its place.
fn keep(keys: &mut String, key: &str) -> Range<u32> {
    let start = u32::try_from(keys.len()).unwrap_or(u32::MAX);
    keys.push_str(key);
    start..u32::try_from(keys.len()).unwrap_or(u32::MAX)
}

fn key_at<'a>(keys: &'a str, place: &Range<u32>) -> &'a str {
    &keys[place.start as usize..place.end as usize]
}
