//! Which pages a run has changed, and when. Pages are read ahead of the writes, so the run's own
//! writes can overtake what it has read.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rwb_wikitext::Title;

/// The writes to one site, real or simulated.
#[derive(Default)]
pub(super) struct Written(Mutex<Counts>);

/// Writes are numbered from 1.
#[derive(Default)]
struct Counts {
    all: u64,
    last_to: HashMap<Title, u64>,
}

impl Written {
    /// How many writes there have been. A read is stamped with this before it begins.
    pub fn count(&self) -> u64 {
        self.counts().all
    }

    pub fn note(&self, title: &Title) {
        let mut counts = self.counts();
        counts.all += 1;
        let number = counts.all;
        counts.last_to.insert(title.clone(), number);
    }

    /// Whether `title` has been written to since the count was `stamp`.
    pub fn has_changed_since(&self, title: &Title, stamp: u64) -> bool {
        self.counts()
            .last_to
            .get(title)
            .is_some_and(|&last| last > stamp)
    }

    fn counts(&self) -> MutexGuard<'_, Counts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
