//! What became of the pages of one run of a bot.

use std::collections::{HashMap, HashSet};

use rwb_wikitext::Title;

use crate::error::Error;
use crate::facts::Name;

/// What became of the pages that one bot was run over. The operator has been told already.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(super) changed: HashSet<Name>,
    pub(super) errors: HashMap<Name, Error>,
    /// Those that came before any title too.
    pub(super) failures: usize,
}

impl Report {
    /// Whether the changes for this page were saved or, in a preview, shown.
    pub fn has_changed(&self, title: &Title) -> bool {
        self.changed.contains(&Name::from(title))
    }

    /// Whether the page was counted as failed. A part of its work may have been saved all the same.
    pub fn has_failed(&self, title: &Title) -> bool {
        self.error(title).is_some()
    }

    /// Why the page failed, with the wiki's [code](Error::code) if the wiki refused it.
    pub fn error(&self, title: &Title) -> Option<&Error> {
        self.errors.get(&Name::from(title))
    }

    /// For how many pages changes were saved or, in a preview, shown.
    pub fn changed(&self) -> usize {
        self.changed.len()
    }

    /// How many pages failed.
    pub fn failed(&self) -> usize {
        self.failures
    }
}
