//! Looking up pages of a dump without holding them in memory.
//!
//! Each page's XML is compressed into one scratch file, and a database in another says where.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use futures::TryStreamExt;
use redb::{
    Database, MultimapTableDefinition, ReadableDatabase, ReadableMultimapTable, StorageBackend,
};
use rwb_dump::{DumpError, DumpFile, DumpedPage};
use rwb_wikitext::Dialect;

use super::dump::{self, ExportedPage};
use super::key::Key;
use crate::backend::Reading;
use crate::clock::Clock;
use crate::error::{Result, from_dump};
use crate::files::{Scratch, no_room};

/// The offset and the length of a page in the scratch file, in a form that the database can store.
type Place = (u64, u32);

/// The table of the places that each key finds.
const PLACES: MultimapTableDefinition<&str, Place> = MultimapTableDefinition::new("places");
/// The level of zstd that takes the least time.
const FASTEST_COMPRESSION: i32 = 1;

/// Which pages an index holds. An index of the redirects alone is much quicker to build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Redirects,
    AllPages,
}

/// The pages of one dump, by their keys.
pub(super) struct Index {
    places: Database,
    /// The compressed XML of the pages, one after another.
    packed: Scratch,
    dialect: Dialect,
    clock: Clock,
}

/// A page on its way into the index, with its XML compressed.
struct PackedPage {
    keys: Vec<Key>,
    bytes: Vec<u8>,
}

impl Index {
    /// Indexes the pages of `scope`, in one pass over `file`.
    pub async fn build(file: &DumpFile, scope: Scope, clock: &Clock) -> Result<Arc<Self>> {
        tracing::debug!("Indexing {}", file.path().display());
        let dump = dump::open(file.input()).await?;
        let index = Self {
            places: Scratch::database()?,
            packed: Scratch::new(),
            dialect: dump.header().dialect().clone(),
            clock: clock.clone(),
        };
        let now = clock.now();
        let batches = dump::map_pages(dump, move |page| pack(page, scope, now));
        index.store(batches).await?;
        Ok(Arc::new(index))
    }

    /// Fills the empty index with the pages of `batches`.
    async fn store(&self, mut batches: Reading<Vec<PackedPage>>) -> Result<()> {
        let transaction = self.places.begin_write().map_err(no_room)?;
        let mut table = transaction.open_multimap_table(PLACES).map_err(no_room)?;
        let mut offset = 0;
        while let Some(pages) = batches.try_next().await? {
            for PackedPage { keys, bytes } in pages {
                let length = u32::try_from(bytes.len()).map_err(no_room)?;
                self.packed.write(offset, &bytes).map_err(no_room)?;
                let place: Place = (offset, length);
                for key in keys {
                    table.insert(key.as_str(), place).map_err(no_room)?;
                }
                offset += u64::from(length);
            }
        }
        drop(table);
        transaction.commit().map_err(no_room)
    }

    /// Returns the pages that `key` finds, in the dump's order. Each is read when it is reached.
    pub fn find(
        self: Arc<Self>,
        key: &Key,
    ) -> Result<impl Iterator<Item = Result<ExportedPage>> + use<>> {
        let transaction = self.places.begin_read().map_err(no_room)?;
        let table = transaction.open_multimap_table(PLACES).map_err(no_room)?;
        let mut places = Vec::new();
        for place in table.get(key.as_str()).map_err(no_room)? {
            places.push(place.map_err(no_room)?.value());
        }
        Ok(places.into_iter().map(move |place| self.read(place)))
    }

    fn read(&self, (offset, length): Place) -> Result<ExportedPage> {
        let mut packed = vec![0; length as usize];
        self.packed.read(offset, &mut packed).map_err(no_room)?;
        let xml = zstd::decode_all(packed.as_slice()).map_err(no_room)?;
        let xml = String::from_utf8_lossy(&xml);
        let dumped = DumpedPage::new(&xml, &self.dialect).map_err(from_dump)?;
        ExportedPage::read(&dumped, self.clock.now()).map_err(from_dump)
    }
}

/// Prepares a page for the index, or returns `None` if it is outside `scope`.
fn pack(
    dumped: &DumpedPage<'_>,
    scope: Scope,
    now: DateTime<Utc>,
) -> Result<Option<PackedPage>, DumpError> {
    let page = ExportedPage::read(dumped, now)?.data;
    if scope == Scope::Redirects && !page.is_redirect {
        return Ok(None);
    }
    let bytes = zstd::bulk::compress(dumped.xml().as_bytes(), FASTEST_COMPRESSION)
        .map_err(|error| DumpError::new(error.to_string()))?;
    let keys = Key::all_of(&page, dumped.dialect());
    Ok(Some(PackedPage { keys, bytes }))
}
