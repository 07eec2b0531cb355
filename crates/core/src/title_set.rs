//! A set of titles that may be as large as a wiki.

use std::collections::HashSet;

use redb::{Database, ReadableTable, TableDefinition, WriteTransaction};
use rwb_wikitext::Title;

use crate::Result;
use crate::scratch::{Scratch, no_room};

const IN_MEMORY: usize = if cfg!(test) { 10 } else { 50_000 };
const TITLES: TableDefinition<(i32, &[u8]), ()> = TableDefinition::new("titles");

#[derive(Default)]
pub(crate) struct TitleSet {
    recent: HashSet<Title>,
    /// The transaction is never committed, since nobody else reads it.
    older: Option<(WriteTransaction, Database)>,
}

impl TitleSet {
    /// Whether it is new.
    pub fn insert(&mut self, title: &Title) -> Result<bool> {
        if self.contains(title)? {
            return Ok(false);
        } else if self.recent.len() == IN_MEMORY {
            self.spill()?;
        }
        Ok(self.recent.insert(title.clone()))
    }

    pub fn contains(&self, title: &Title) -> Result<bool> {
        let Some((older, _)) = self.older.as_ref().filter(|_| !self.recent.contains(title)) else {
            return Ok(self.recent.contains(title));
        };
        Ok(older.open_table(TITLES).map_err(no_room)?.get(key(title)).map_err(no_room)?.is_some())
    }

    fn spill(&mut self) -> Result<()> {
        let older = self.older.take().map_or_else(Scratch::open_transaction, Ok)?;
        let mut table = self.older.insert(older).0.open_table(TITLES).map_err(no_room)?;
        // In order, each part of the tree is visited once.
        let mut keys: Vec<_> = self.recent.iter().map(key).collect();
        keys.sort_unstable();
        keys.into_iter().try_for_each(|key| table.insert(key, ()).map(drop)).map_err(no_room)?;
        self.recent.clear();
        Ok(())
    }
}

fn key(title: &Title) -> (i32, &[u8]) {
    (title.namespace().id(), title.text().as_bytes())
}

#[cfg(test)]
mod tests {
    use rwb_wikitext::Dialect;

    use super::*;

    #[test]
    fn it_remembers_what_has_left_the_memory() {
        let (mut set, dialect) = (TitleSet::default(), Dialect::default());
        let mut insert = |number: usize| set.insert(&dialect.title(&format!("Talk:{number}")).unwrap()).unwrap();
        assert!((0..35).all(&mut insert) && !(0..35).any(&mut insert));
        assert!(!set.contains(&dialect.title("0").unwrap()).unwrap());
    }
}
