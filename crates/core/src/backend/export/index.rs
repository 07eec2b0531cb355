//! Looking up pages of a dump without holding them in memory.
//!
//! Each page's XML is packed into one scratch file, and a B-tree in another says where.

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
use crate::clock::Clock;
use crate::error::{Result, from_dump};
use crate::files::{Scratch, no_room};

/// The offset and the length of a packed page.
type Place = (u64, u32);

const PLACES: MultimapTableDefinition<&str, Place> = MultimapTableDefinition::new("places");
const FASTEST_PACKING: i32 = 1;

/// Which pages an index holds. One of the redirects alone is much sooner made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Redirects,
    AllPages,
}

/// The pages of one dump, by their keys.
pub(super) struct Index {
    places: Database,
    packed: Scratch,
    dialect: Dialect,
    clock: Clock,
}

/// A page on its way into the index.
struct PackedPage {
    keys: Vec<Key>,
    bytes: Vec<u8>,
}

impl Index {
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
        let mut chunks = dump::map_pages(dump, move |page| pack(page, scope, now));

        let transaction = index.places.begin_write().map_err(no_room)?;
        let mut table = transaction.open_multimap_table(PLACES).map_err(no_room)?;
        let mut offset = 0;
        while let Some(pages) = chunks.try_next().await? {
            for PackedPage { keys, bytes } in pages {
                let length = u32::try_from(bytes.len()).map_err(no_room)?;
                index.packed.write(offset, &bytes).map_err(no_room)?;
                for key in keys {
                    table
                        .insert(key.as_str(), (offset, length))
                        .map_err(no_room)?;
                }
                offset += u64::from(length);
            }
        }
        drop(table);
        transaction.commit().map_err(no_room)?;
        Ok(Arc::new(index))
    }

    /// The pages that `key` finds, in the dump's order. Each is read when it is reached.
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

/// `None` for a page outside `scope`.
fn pack(
    dumped: &DumpedPage<'_>,
    scope: Scope,
    now: DateTime<Utc>,
) -> Result<Option<PackedPage>, DumpError> {
    let page = ExportedPage::read(dumped, now)?.data;
    if scope == Scope::Redirects && !page.is_redirect {
        return Ok(None);
    }
    let bytes = zstd::bulk::compress(dumped.xml().as_bytes(), FASTEST_PACKING)
        .map_err(|error| DumpError::new(error.to_string()))?;
    let keys = Key::all_of(&page, dumped.dialect());
    Ok(Some(PackedPage { keys, bytes }))
}
