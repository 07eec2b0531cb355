//! Room for what a run must remember and that may outgrow memory.
//!
//! The data stays in memory while it is small. Then it moves to a file with no name, which
//! disappears when the process ends.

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

/// So many bytes are kept in memory, by a scratch file and by the cache of a scratch database.
const IN_MEMORY: usize = 4 << 20;

/// A temporary file that is read and written at any offset, and can hold a database.
#[derive(Debug)]
pub(crate) struct Scratch(Mutex<SpooledTempFile>);

impl Scratch {
    pub fn new() -> Self {
        Self(Mutex::new(SpooledTempFile::new(IN_MEMORY)))
    }

    /// Creates an empty database in a scratch file of its own.
    pub fn database() -> Result<Database> {
        Database::builder()
            .set_cache_size(IN_MEMORY)
            .create_with_backend(Self::new())
            .map_err(no_room)
    }

    /// Locks the file and seeks to `position`.
    fn lock_at(&self, position: SeekFrom) -> io::Result<MutexGuard<'_, SpooledTempFile>> {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(position)?;
        Ok(file)
    }
}

impl StorageBackend for Scratch {
    fn len(&self) -> Result<u64, BackendError> {
        Ok(self.lock_at(SeekFrom::End(0))?.stream_position()?)
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), BackendError> {
        Ok(self.lock_at(SeekFrom::Start(offset))?.read_exact(bytes)?)
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<(), BackendError> {
        Ok(self.lock_at(SeekFrom::Start(offset))?.write_all(bytes)?)
    }

    fn set_len(&self, length: u64) -> Result<(), BackendError> {
        Ok(self.lock_at(SeekFrom::Start(0))?.set_len(length)?)
    }

    /// Nothing here has to survive a crash.
    fn sync_data(&self) -> Result<(), BackendError> {
        Ok(())
    }
}

/// A map from titles to values, kept in a scratch database.
pub(crate) struct TitleMap<V: Value + 'static> {
    /// The transaction is never committed, since nobody else reads the database.
    transaction: WriteTransaction,
    values: PhantomData<V>,
}

/// A title as the database stores it: the number of its namespace, and its text.
type Key<'a> = (i32, &'a [u8]);

impl<V: Value + 'static> TitleMap<V> {
    pub fn new() -> Result<Self> {
        let database = Scratch::database()?;
        Ok(Self {
            transaction: database.begin_write().map_err(no_room)?,
            values: PhantomData,
        })
    }

    /// Passes the value for `title` to `read`, if there is one, and returns the result.
    pub fn get<T>(
        &self,
        title: &Title,
        read: impl FnOnce(V::SelfType<'_>) -> T,
    ) -> Result<Option<T>> {
        let table = self.table()?;
        let entry = table.get(key(title)).map_err(no_room)?;
        Ok(entry.map(|entry| read(entry.value())))
    }

    /// Adds `entries`, each in place of any earlier value for its title.
    pub fn extend<'a>(
        &mut self,
        entries: impl IntoIterator<Item = (&'a Title, V::SelfType<'a>)>,
    ) -> Result<()> {
        let mut entries = Vec::from_iter(entries);
        // When keys come in order, each part of the database's tree is visited only once.
        entries.sort_unstable_by_key(|(title, _)| key(title));
        let mut table = self.table()?;
        for (title, value) in entries {
            table.insert(key(title), value).map_err(no_room)?;
        }
        Ok(())
    }

    fn table(&self) -> Result<Table<'_, Key<'static>, V>> {
        self.transaction
            .open_table(TableDefinition::new("titles"))
            .map_err(no_room)
    }
}

fn key(title: &Title) -> Key<'_> {
    (title.namespace().id(), title.text().as_bytes())
}

/// Returns the error for a scratch file that cannot be written or read back.
pub(crate) fn no_room(cause: impl Display) -> Error {
    let folder = std::env::temp_dir();
    Error::run(format!(
        "cannot keep a temporary file in {}: {cause}; TMPDIR names another folder",
        folder.display()
    ))
}
