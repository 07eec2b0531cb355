//! A set of titles that may be as large as a wiki.

use std::collections::HashSet;

use rwb_wikitext::Title;

use super::TitleMap;
use crate::error::Result;

/// So many titles are kept in memory before they move to a scratch database.
const IN_MEMORY: usize = if cfg!(test) { 10 } else { 50_000 };

/// A set of titles that takes a bounded amount of memory.
#[derive(Default)]
pub(crate) struct TitleSet {
    recent: HashSet<Title>,
    /// The titles that have left memory, once there are any.
    older: Option<TitleMap<()>>,
}

impl TitleSet {
    /// Adds `title`, and returns whether it is new.
    pub fn insert(&mut self, title: &Title) -> Result<bool> {
        if self.contains(title)? {
            return Ok(false);
        }
        if self.recent.len() == IN_MEMORY {
            self.move_out_of_memory()?;
        }
        self.recent.insert(title.clone());
        Ok(true)
    }

    pub fn contains(&self, title: &Title) -> Result<bool> {
        if self.recent.contains(title) {
            return Ok(true);
        }
        let Some(older) = &self.older else {
            return Ok(false);
        };
        Ok(older.get(title, |()| ())?.is_some())
    }

    fn move_out_of_memory(&mut self) -> Result<()> {
        let older = match &mut self.older {
            Some(older) => older,
            None => self.older.insert(TitleMap::new()?),
        };
        older.extend(self.recent.iter().map(|title| (title, ())))?;
        self.recent.clear();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rwb_wikitext::Dialect;

    use super::*;

    #[test]
    fn it_remembers_what_has_left_the_memory() {
        let dialect = Dialect::default();
        let titles: Vec<Title> = (0..35)
            .map(|number| dialect.title(&format!("Talk:{number}")).unwrap())
            .collect();
        let mut set = TitleSet::default();
        for title in &titles {
            assert!(set.insert(title).unwrap());
        }
        for title in &titles {
            assert!(!set.insert(title).unwrap());
        }
        assert!(!set.contains(&dialect.title("0").unwrap()).unwrap());
    }
}
