//! Room for what a run must remember and that may outgrow memory.
//!
//! It stays in memory while it is small, and then moves to a file with no name, which goes when the process does.

use std::fmt::Display;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use redb::{BackendError, Database, StorageBackend, WriteTransaction};
use tempfile::SpooledTempFile;

use crate::{Error, Result};

const IN_MEMORY: usize = 4 << 20;

#[derive(Debug)]
pub(crate) struct Scratch(Mutex<SpooledTempFile>);

impl Scratch {
    pub fn new() -> Self {
        Self(SpooledTempFile::new(IN_MEMORY).into())
    }

    pub fn database() -> Result<Database> {
        Database::builder().set_cache_size(IN_MEMORY).create_with_backend(Self::new()).map_err(no_room)
    }

    /// A database to write to and read from in one transaction, which must be dropped first.
    pub fn open_transaction() -> Result<(WriteTransaction, Database)> {
        let database = Self::database()?;
        Ok((database.begin_write().map_err(no_room)?, database))
    }

    fn at(&self, place: SeekFrom) -> io::Result<MutexGuard<'_, SpooledTempFile>> {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(place)?;
        Ok(file)
    }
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
    Error::run(format!("cannot keep a temporary file in {}: {cause}; TMPDIR names another folder", folder.display()))
}
