//! The edits that a simulated run has proposed, which its later reads show as if they were saved.

use std::sync::{Mutex, MutexGuard, PoisonError};

use redb::{Database, ReadableTable, TableDefinition, WriteTransaction};
use rwb_wikitext::Title;

use crate::page::PageData;
use crate::scratch::{Scratch, no_room};
use crate::{Edit, Page, Result, Revision, Site};

/// By title: the how-manieth proposal it was, and the text.
const TEXTS: TableDefinition<(i32, &str), (u64, &str)> = TableDefinition::new("texts");

#[derive(Default)]
pub(super) struct Proposals(Mutex<Option<Store>>);

struct Store {
    /// Never committed, since nobody else reads it.
    transaction: WriteTransaction,
    _database: Database,
    count: u64,
}

impl Site {
    pub(crate) fn propose(&self, edit: &Edit) -> Result<()> {
        let mut guard = self.proposals();
        let store = match guard.take() {
            Some(store) => store,
            None => Store::new()?,
        };
        let store = guard.insert(store);
        store.count += 1;
        let mut table = store.transaction.open_table(TEXTS).map_err(no_room)?;
        table.insert(key(edit.page.title()), (store.count, edit.text.as_str())).map(drop).map_err(no_room)
    }

    /// `page` as it would be if all that has been proposed were saved.
    pub(crate) fn as_proposed(&self, page: Page) -> Result<Page> {
        let guard = self.proposals();
        let Some(store) = &*guard else { return Ok(page) };
        let table = store.transaction.open_table(TEXTS).map_err(no_room)?;
        let Some(found) = table.get(key(page.title())).map_err(no_room)? else { return Ok(page) };
        let (number, text) = found.value();
        let unsaved = || Revision { timestamp: self.clock().now(), ..Revision::default() };
        Ok(Page::from(PageData {
            revision: page.revision().cloned().or_else(|| Some(unsaved())),
            text: text.to_owned(),
            is_redirect: self.scan(text).redirect_target().is_some(),
            proposal: Some(number),
            ..PageData::clone(&page.data)
        }))
    }

    fn proposals(&self) -> MutexGuard<'_, Option<Store>> {
        self.0.proposals.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Store {
    fn new() -> Result<Self> {
        Scratch::open_transaction().map(|(transaction, database)| Self { transaction, _database: database, count: 0 })
    }
}

fn key(title: &Title) -> (i32, &str) {
    (title.namespace().id(), title.text())
}
