//! A set of titles that may be as large as a wiki.

use std::collections::HashSet;

use rwb_wikitext::Title;

use super::TitleMap;
use crate::error::Result;

const IN_MEMORY: usize = if cfg!(test) { 10 } else { 50_000 };

#[derive(Default)]
pub(crate) struct TitleSet {
    recent: HashSet<Title>,
    older: Option<TitleMap<()>>,
}

impl TitleSet {
    /// Whether it is new.
    pub fn insert(&mut self, title: &Title) -> Result<bool> {
        if self.contains(title)? {
            return Ok(false);
        } else if self.recent.len() == IN_MEMORY {
            let older = self.older.take().map_or_else(TitleMap::new, Ok)?;
            self.older
                .insert(older)
                .extend(self.recent.iter().map(|title| (title, ())))?;
            self.recent.clear();
        }
        Ok(self.recent.insert(title.clone()))
    }

    pub fn contains(&self, title: &Title) -> Result<bool> {
        match &self.older {
            Some(older) if !self.recent.contains(title) => Ok(older.get(title, |()| ())?.is_some()),
            _ => Ok(self.recent.contains(title)),
        }
    }
}

#[cfg(test)]
mod tests {
    use rwb_wikitext::Dialect;

    use super::*;

    #[test]
    fn it_remembers_what_has_left_the_memory() {
        let (mut set, dialect) = (TitleSet::default(), Dialect::default());
        let mut insert = |number: usize| {
            set.insert(&dialect.title(&format!("Talk:{number}")).unwrap())
                .unwrap()
        };
        assert!((0..35).all(&mut insert) && !(0..35).any(&mut insert));
        assert!(!set.contains(&dialect.title("0").unwrap()).unwrap());
    }
}
