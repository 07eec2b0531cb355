//! Room for what a run must remember and that may outgrow memory.
//!
//! It stays in memory while it is small, and then moves to a file with no name, which goes when the process does.

use std::fmt::Display;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::marker::PhantomData;
use std::sync::{Mutex, MutexGuard, PoisonError};

use redb::{
    BackendError, Database, ReadableTable, StorageBackend, Table, TableDefinition, Value,
    WriteTransaction,
};
use rwb_wikitext::Title;
use tempfile::SpooledTempFile;

use crate::error::{Error, Result};

const IN_MEMORY: usize = 4 << 20;

#[derive(Debug)]
pub(crate) struct Scratch(Mutex<SpooledTempFile>);

impl Scratch {
    pub fn new() -> Self {
        Self(SpooledTempFile::new(IN_MEMORY).into())
    }

    pub fn database() -> Result<Database> {
        Database::builder()
            .set_cache_size(IN_MEMORY)
            .create_with_backend(Self::new())
            .map_err(no_room)
    }

    fn at(&self, place: SeekFrom) -> io::Result<MutexGuard<'_, SpooledTempFile>> {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(place)?;
        Ok(file)
    }
}

/// A map from titles in a scratch database.
pub(crate) struct TitleMap<V: Value + 'static> {
    /// Never committed, since nobody else reads it.
    transaction: WriteTransaction,
    values: PhantomData<V>,
}

impl<V: Value + 'static> TitleMap<V> {
    pub fn new() -> Result<Self> {
        Ok(Self {
            transaction: Scratch::database()?.begin_write().map_err(no_room)?,
            values: PhantomData,
        })
    }

    /// What `read` makes of the value for `title`.
    pub fn get<T>(
        &self,
        title: &Title,
        read: impl FnOnce(V::SelfType<'_>) -> T,
    ) -> Result<Option<T>> {
        Ok(self
            .table()?
            .get(key(title))
            .map_err(no_room)?
            .map(|found| read(found.value())))
    }

    pub fn extend<'a>(
        &mut self,
        entries: impl IntoIterator<Item = (&'a Title, V::SelfType<'a>)>,
    ) -> Result<()> {
        let mut entries = Vec::from_iter(entries);
        // In order, each part of the tree is visited once.
        entries.sort_unstable_by_key(|(title, _)| key(title));
        let mut table = self.table()?;
        entries
            .into_iter()
            .try_for_each(|(title, value)| table.insert(key(title), value).map(drop))
            .map_err(no_room)
    }

    fn table(&self) -> Result<Table<'_, (i32, &'static [u8]), V>> {
        self.transaction
            .open_table(TableDefinition::new("titles"))
            .map_err(no_room)
    }
}

fn key(title: &Title) -> (i32, &[u8]) {
    (title.namespace().id(), title.text().as_bytes())
}

impl StorageBackend for Scratch {
    fn len(&self) -> Result<u64, BackendError> {
        Ok(self.at(SeekFrom::End(0))?.stream_position()?)
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), BackendError> {
        Ok(self.at(SeekFrom::Start(offset))?.read_exact(bytes)?)
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<(), BackendError> {
        Ok(self.at(SeekFrom::Start(offset))?.write_all(bytes)?)
    }

    fn set_len(&self, length: u64) -> Result<(), BackendError> {
        Ok(self.at(SeekFrom::Start(0))?.set_len(length)?)
    }

    /// Nothing here has to survive a crash.
    fn sync_data(&self) -> Result<(), BackendError> {
        Ok(())
    }
}

pub(crate) fn no_room(cause: impl Display) -> Error {
    let folder = std::env::temp_dir();
    Error::run(format!(
        "cannot keep a temporary file in {}: {cause}; TMPDIR names another folder",
        folder.display()
    ))
}
