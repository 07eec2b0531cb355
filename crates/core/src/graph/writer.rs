//! Changing the graph in bounded memory.
//!
//! A page's own row is written at once. The rows of the pages that it refers to lie all over the file, so changes to
//! those are gathered, and made in one sweep in the order of the file.

use std::collections::BTreeMap;
use std::ops::Range;

use redb::{ReadableTable, WriteTransaction};
use rwb_wikitext::Reference;

use super::store::{About, Edge, PAGES, REFERRERS, Store, key};
use crate::Result;
use crate::site::Referrer;

/// In bytes.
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

struct Change {
    target: Range<u32>,
    source: Range<u32>,
    /// Whether it is now an inclusion. `None` if the source no longer refers to the target.
    is_inclusion: Option<bool>,
}

impl Row {
    pub fn of(
        Referrer {
            title,
            revision,
            references,
        }: &Referrer,
    ) -> Option<Self> {
        let others = references
            .iter()
            .filter(|reference| reference.title() != title);
        let mut edges: Vec<(String, bool)> = others
            .filter_map(|other| {
                Some((
                    key(other.title())?,
                    matches!(other, Reference::Inclusion(_)),
                ))
            })
            .collect();
        edges.sort_unstable();
        edges.dedup_by(|later, earlier| later.0 == earlier.0);
        let edges = Edge::list(edges.iter().map(|(key, is_inclusion)| Edge {
            key,
            is_inclusion: *is_inclusion,
        }));
        Some(Self {
            key: key(title)?,
            revision: *revision,
            edges,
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
        (self.keys, self.changes) = Default::default();
        self.transaction
            .delete_table(PAGES)
            .map_err(self.store.failure())?;
        self.transaction
            .delete_table(REFERRERS)
            .map(drop)
            .map_err(self.store.failure())
    }

    pub fn revision(&self, key: &str) -> Result<Option<u64>> {
        let pages = self
            .transaction
            .open_table(PAGES)
            .map_err(self.store.failure())?;
        Ok(pages
            .get(key)
            .map_err(self.store.failure())?
            .map(|row| row.value().0))
    }

    pub fn keys(&self) -> Result<Vec<String>> {
        let pages = self
            .transaction
            .open_table(PAGES)
            .map_err(self.store.failure())?;
        let rows = pages.iter().map_err(self.store.failure())?;
        rows.map(|row| Ok(row.map_err(self.store.failure())?.0.value().to_owned()))
            .collect()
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
            let old = old
                .map_err(self.store.failure())?
                .map(|row| row.value().1.to_owned())
                .unwrap_or_default();
            if old != edges {
                let source = keep(&mut self.keys, &key);
                let removed = Edge::all_in(&old).map(|edge| (edge.key, None));
                for (target, is_inclusion) in removed
                    .chain(Edge::all_in(&edges).map(|edge| (edge.key, Some(edge.is_inclusion))))
                {
                    self.changes.push(Change {
                        target: keep(&mut self.keys, target),
                        source: source.clone(),
                        is_inclusion,
                    });
                }
            }
        }
        drop(pages);
        if self.keys.len() + size_of_val(&*self.changes) > GATHERED {
            self.sweep()
        } else {
            Ok(())
        }
    }

    pub fn commit(mut self, about: &About) -> Result<()> {
        self.sweep()?;
        self.transaction
            .open_table(PAGES)
            .map_err(self.store.failure())?;
        self.store.commit(self.transaction, about)
    }

    fn sweep(&mut self) -> Result<()> {
        let key = |place: &Range<u32>| &self.keys[place.start as usize..place.end as usize];
        // The place of a target's key tells the order in which its changes were made.
        self.changes.sort_unstable_by(|a, b| {
            key(&a.target)
                .cmp(key(&b.target))
                .then(a.target.start.cmp(&b.target.start))
        });
        let mut table = self
            .transaction
            .open_table(REFERRERS)
            .map_err(self.store.failure())?;
        for changes in self
            .changes
            .chunk_by(|a, b| key(&a.target) == key(&b.target))
        {
            let target = key(&changes[0].target);
            let old = table
                .get(target)
                .map_err(self.store.failure())?
                .map(|row| row.value().to_owned())
                .unwrap_or_default();
            let mut sources: BTreeMap<&str, Option<bool>> = Edge::all_in(&old)
                .map(|edge| (edge.key, Some(edge.is_inclusion)))
                .collect();
            sources.extend(
                changes
                    .iter()
                    .map(|change| (key(&change.source), change.is_inclusion)),
            );
            let new = Edge::list(sources.into_iter().filter_map(|(key, is_inclusion)| {
                Some(Edge {
                    key,
                    is_inclusion: is_inclusion?,
                })
            }));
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

fn keep(keys: &mut String, key: &str) -> Range<u32> {
    let end = |keys: &String| u32::try_from(keys.len()).unwrap_or(u32::MAX);
    let start = end(keys);
    keys.push_str(key);
    start..end(keys)
}
