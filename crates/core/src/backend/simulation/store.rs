//! The states of titles, in memory while they are few and in a scratch file after that.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use rwb_wikitext::Title;

use super::TitleState;
use crate::error::Result;
use crate::files::{TitleMap, no_room};

/// So many bytes of text stay in memory. A preview over a dump may change gigabytes.
const IN_MEMORY: usize = if cfg!(test) { 200 } else { 8 << 20 };
/// What a state takes beside its texts.
const OVERHEAD: usize = if cfg!(test) { 10 } else { 600 };

/// A map from titles to their states.
#[derive(Default)]
pub(super) struct Store {
    titles: BTreeSet<Title>,
    recent: HashMap<Title, Arc<TitleState>>,
    recent_bytes: usize,
    older: Option<TitleMap<&'static [u8]>>,
}

impl Store {
    pub fn titles(&self) -> &BTreeSet<Title> {
        &self.titles
    }

    pub fn get(&self, title: &Title) -> Result<Option<Arc<TitleState>>> {
        if let Some(state) = self.recent.get(title) {
            return Ok(Some(state.clone()));
        }
        let Some(older) = &self.older else {
            return Ok(None);
        };
        if !self.titles.contains(title) {
            return Ok(None);
        }
        let state = older.get(title, |bytes| serde_json::from_slice::<TitleState>(bytes))?;
        Ok(state.transpose().map_err(no_room)?.map(Arc::new))
    }

    pub fn insert(&mut self, title: Title, state: Arc<TitleState>) -> Result<()> {
        // The newest stays in memory, since a draft holds little else and is soon committed.
        if self.recent_bytes > IN_MEMORY {
            self.move_to_file()?;
        }
        let pages = state.page.iter().chain(&state.deleted);
        self.recent_bytes += OVERHEAD + pages.map(super::SimulatedPage::weight).sum::<usize>();
        self.titles.insert(title.clone());
        self.recent.insert(title, state);
        Ok(())
    }

    fn move_to_file(&mut self) -> Result<()> {
        let mut encoded = Vec::new();
        for (title, state) in &self.recent {
            encoded.push((title, serde_json::to_vec(&**state).map_err(no_room)?));
        }
        let older = match &mut self.older {
            Some(older) => older,
            None => self.older.insert(TitleMap::new()?),
        };
        older.extend(
            encoded
                .iter()
                .map(|(title, bytes)| (*title, bytes.as_slice())),
        )?;
        self.recent.clear();
        self.recent_bytes = 0;
        Ok(())
    }
}
