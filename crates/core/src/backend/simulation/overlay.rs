//! The titles that simulated writes have touched, and the ways to look them up.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rwb_wikitext::{Dialect, Title};

use super::store::Store;
use super::{SimulatedPage, TitleState};
use crate::error::Result;
use crate::facts::{Name, Revision};

/// The states of the titles that simulated writes have touched.
///
/// A fork sees all that its parent has, and keeps its own changes apart until it is committed.
pub(crate) struct Overlay {
    parent: Option<Arc<Overlay>>,
    next_revision: Arc<AtomicU64>,
    own: Mutex<Layer>,
}

/// What one overlay has apart from its parent. An index may name more titles than it must.
#[derive(Default)]
struct Layer {
    states: Store,
    /// Where each real page has last been put, by its real title.
    whereabouts: HashMap<Name, Title>,
    /// The files that have been given each SHA-1.
    files: HashMap<String, BTreeSet<Title>>,
    /// The pages that have come to refer to each title.
    referrers: HashMap<Title, BTreeSet<Title>>,
    /// The titles that `referrers` has yet to take in. Most runs never ask for it.
    unindexed: Vec<Title>,
}

impl Overlay {
    /// An empty overlay over a real wiki.
    pub fn over_wiki() -> Arc<Self> {
        Self::numbering_from(Revision::FIRST_SIMULATED)
    }

    /// An empty overlay that is the whole wiki.
    pub fn alone() -> Arc<Self> {
        Self::numbering_from(1)
    }

    fn numbering_from(first_revision: u64) -> Arc<Self> {
        Arc::new(Self {
            parent: None,
            next_revision: Arc::new(first_revision.into()),
            own: Mutex::default(),
        })
    }

    pub fn fork(self: &Arc<Self>) -> Arc<Self> {
        Arc::new(Self {
            parent: Some(self.clone()),
            next_revision: self.next_revision.clone(),
            own: Mutex::default(),
        })
    }

    /// Hands a fork's changes to its parent.
    pub fn commit(&self) -> Result<()> {
        let Some(parent) = &self.parent else {
            return Ok(());
        };
        let states = std::mem::take(&mut *self.own()).states;
        for title in states.titles() {
            if let Some(state) = states.get(title)? {
                parent.own().insert(title.clone(), state)?;
            }
        }
        Ok(())
    }

    /// A number for a new revision.
    pub fn next_revision(&self) -> u64 {
        self.next_revision.fetch_add(1, Ordering::Relaxed)
    }

    pub fn is_empty(&self) -> bool {
        self.layers().all(|layer| layer.states.titles().is_empty())
    }

    /// Whether `title` has been changed in this very fork.
    pub fn has_own(&self, title: &Title) -> bool {
        self.own().states.titles().contains(title)
    }

    pub fn get(&self, title: &Title) -> Result<Option<Arc<TitleState>>> {
        for layer in self.layers() {
            if let Some(state) = layer.states.get(title)? {
                return Ok(Some(state));
            }
        }
        Ok(None)
    }

    pub fn put(&self, title: &Title, state: TitleState) -> Result<()> {
        self.own().insert(title.clone(), Arc::new(state))
    }

    /// Every title that has been touched.
    pub fn titles(&self) -> BTreeSet<Title> {
        let mut titles = BTreeSet::new();
        for layer in self.layers() {
            titles.extend(layer.states.titles().iter().cloned());
        }
        titles
    }

    /// The title and the page that the real page at `title` has become. `None` if it has been
    /// deleted, or if there never was one.
    pub fn whereabouts(&self, title: &Title) -> Result<Option<(Title, SimulatedPage)>> {
        let name = Name::from(title);
        let last_seen = self
            .layers()
            .find_map(|layer| layer.whereabouts.get(&name).cloned());
        let Some(current) = last_seen else {
            return Ok(None);
        };
        let page = self.get(&current)?.and_then(|state| state.page.clone());
        let page = page.filter(|page| {
            page.origin
                .as_ref()
                .is_some_and(|origin| origin.name == name)
        });
        Ok(page.map(|page| (current, page)))
    }

    /// The titles under which a file with these bytes may be.
    pub fn files_with_sha1(&self, sha1: &str) -> BTreeSet<Title> {
        let mut titles = BTreeSet::new();
        for layer in self.layers() {
            titles.extend(layer.files.get(sha1).into_iter().flatten().cloned());
        }
        titles
    }

    /// The titles whose pages may have come to refer to one of `targets`.
    pub fn new_referrers(&self, targets: &[Title], dialect: &Dialect) -> Result<BTreeSet<Title>> {
        let mut titles = BTreeSet::new();
        for mut layer in self.layers() {
            layer.index_references(dialect)?;
            for target in targets {
                titles.extend(layer.referrers.get(target).into_iter().flatten().cloned());
            }
        }
        Ok(titles)
    }

    /// Its own layer and then its ancestors', each locked in turn.
    fn layers(&self) -> impl Iterator<Item = MutexGuard<'_, Layer>> {
        std::iter::successors(Some(self), |overlay| overlay.parent.as_deref()).map(Self::own)
    }

    fn own(&self) -> MutexGuard<'_, Layer> {
        self.own.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Layer {
    fn insert(&mut self, title: Title, state: Arc<TitleState>) -> Result<()> {
        if let Some(page) = &state.page {
            if let Some(origin) = &page.origin {
                self.whereabouts.insert(origin.name.clone(), title.clone());
            }
            if let Some(file) = page.files.last() {
                let titles = self.files.entry(file.sha1().to_owned()).or_default();
                titles.insert(title.clone());
            }
            self.unindexed.push(title.clone());
        }
        self.states.insert(title, state)
    }

    fn index_references(&mut self, dialect: &Dialect) -> Result<()> {
        for title in std::mem::take(&mut self.unindexed) {
            let Some(state) = self.states.get(&title)? else {
                continue;
            };
            let Some(page) = &state.page else { continue };
            for target in new_references(&title, page, dialect) {
                self.referrers
                    .entry(target)
                    .or_default()
                    .insert(title.clone());
            }
        }
        Ok(())
    }
}

/// What `page` refers to that the real wiki's lists do not know of.
fn new_references(title: &Title, page: &SimulatedPage, dialect: &Dialect) -> HashSet<Title> {
    let now = page.offline(title, dialect);
    let mut references: HashSet<Title> = now.references().into_iter().collect();
    if page.real_title(dialect).as_ref() == Some(title)
        && let Some(real) = page.offline_origin(title, dialect)
        && !real.is_redirect()
        && !now.is_redirect()
    {
        for known in real.references() {
            references.remove(&known);
        }
    }
    references
}
