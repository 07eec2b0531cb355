//! Looking up pages of a dump without holding them in memory.
//!
//! Each page's XML is packed into one temporary file, and a B-tree in another says where. Both have no name, so they
//! go when the process does, however it ends.

use std::fmt::Display;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError};

use futures::TryStreamExt;
use redb::backends::FileBackend;
use redb::{Database, MultimapTableDefinition, ReadableDatabase, ReadableMultimapTable};
use rwb_wikitext::Dialect;

use super::key::Key;
use crate::dump::{Dump, DumpFile, DumpedPage, Newest};
use crate::{Clock, Error, Result};

/// The offset and the length of a packed page.
type Place = (u64, u64);

const PLACES: MultimapTableDefinition<&str, Place> = MultimapTableDefinition::new("places");
const CACHE: usize = 4 << 20;
const FASTEST_PACKING: i32 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Redirects,
    AllPages,
}

pub(super) struct Index {
    places: Database,
    packed: Mutex<File>,
    dialect: Dialect,
    clock: Clock,
}

impl Index {
    pub async fn build(file: &DumpFile, scope: Scope, clock: &Clock) -> Result<Arc<Self>> {
        tracing::debug!("Indexing {}", file.path.display());
        let (dump, now) = (Dump::open(file.input()).await?, clock.now());
        let dialect = dump.facts.dialect.clone();
        let mut chunks = dump.map_pages(move |dumped| {
            let newest = dumped.newest(now)?;
            if scope == Scope::Redirects && !newest.outline().is_redirect() {
                return Ok(None);
            }
            let packed = zstd::bulk::compress(dumped.xml.as_bytes(), FASTEST_PACKING).map_err(failed)?;
            Ok(Some((Key::all_of(newest.outline(), dumped.dialect), packed)))
        });
        let backend = FileBackend::new(tempfile::tempfile().map_err(failed)?);
        let places = Database::builder().set_cache_size(CACHE).create_with_backend(backend).map_err(failed)?;
        let (mut spool, mut offset) = (tempfile::tempfile().map_err(failed)?, 0);
        let transaction = places.begin_write().map_err(failed)?;
        let mut table = transaction.open_multimap_table(PLACES).map_err(failed)?;
        while let Some(pages) = chunks.try_next().await? {
            for (keys, packed) in pages {
                let place = (offset, packed.len() as u64);
                spool.write_all(&packed).map_err(failed)?;
                keys.iter().try_for_each(|key| table.insert(key.as_str(), place).map(drop)).map_err(failed)?;
                offset += place.1;
            }
        }
        drop(table);
        transaction.commit().map_err(failed)?;
        Ok(Arc::new(Self { places, packed: spool.into(), dialect, clock: clock.clone() }))
    }

    /// In the dump's order. Each page is read when it is reached.
    pub fn find(self: Arc<Self>, key: &Key) -> Result<impl Iterator<Item = Result<Newest>> + use<>> {
        let table = self.places.begin_read().map_err(failed)?.open_multimap_table(PLACES).map_err(failed)?;
        let places = table.get(key.as_str()).map_err(failed)?.map(|place| place.map(|place| place.value()));
        let places: Vec<Place> = places.collect::<Result<_, _>>().map_err(failed)?;
        Ok(places.into_iter().map(move |place| self.read(place)))
    }

    fn read(&self, (offset, length): Place) -> Result<Newest> {
        let mut file = self.packed.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(offset)).map_err(failed)?;
        let xml = zstd::decode_all(Read::by_ref(&mut *file).take(length)).map_err(failed)?;
        DumpedPage::new(&String::from_utf8_lossy(&xml), &self.dialect)?.newest(self.clock.now())
    }
}

fn failed(cause: impl Display) -> Error {
    let folder = std::env::temp_dir();
    Error::run(format!("cannot keep the export's index in {}: {cause}; TMPDIR names another folder", folder.display()))
}
