//! Looking up pages of a dump without holding them in memory.
//!
//! Each page's XML is packed into one scratch file, and a B-tree in another says where.

use std::sync::Arc;

use futures::TryStreamExt;
use redb::{
    Database, MultimapTableDefinition, ReadableDatabase, ReadableMultimapTable, StorageBackend,
};
use rwb_wikitext::Dialect;

use super::key::Key;
use crate::dump::{Dump, DumpFile, DumpedPage, Newest};
use crate::scratch::{Scratch, no_room};
use crate::{Clock, Result};

/// The offset and the length of a packed page.
type Place = (u64, u32);

const PLACES: MultimapTableDefinition<&str, Place> = MultimapTableDefinition::new("places");
const FASTEST_PACKING: i32 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Redirects,
    AllPages,
}

pub(super) struct Index {
    places: Database,
    packed: Scratch,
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
            let packed =
                zstd::bulk::compress(dumped.xml.as_bytes(), FASTEST_PACKING).map_err(no_room)?;
            Ok(Some((
                Key::all_of(newest.outline(), dumped.dialect),
                packed,
            )))
        });
        let (places, spool, mut offset) = (Scratch::database()?, Scratch::new(), 0);
        let transaction = places.begin_write().map_err(no_room)?;
        let mut table = transaction.open_multimap_table(PLACES).map_err(no_room)?;
        while let Some(pages) = chunks.try_next().await? {
            for (keys, packed) in pages {
                let place = (offset, u32::try_from(packed.len()).map_err(no_room)?);
                spool.write(offset, &packed).map_err(no_room)?;
                keys.iter()
                    .try_for_each(|key| table.insert(key.as_str(), place).map(drop))
                    .map_err(no_room)?;
                offset += u64::from(place.1);
            }
        }
        drop(table);
        transaction.commit().map_err(no_room)?;
        Ok(Arc::new(Self {
            places,
            packed: spool,
            dialect,
            clock: clock.clone(),
        }))
    }

    /// In the dump's order. Each page is read when it is reached.
    pub fn find(
        self: Arc<Self>,
        key: &Key,
    ) -> Result<impl Iterator<Item = Result<Newest>> + use<>> {
        let table = self
            .places
            .begin_read()
            .map_err(no_room)?
            .open_multimap_table(PLACES)
            .map_err(no_room)?;
        let places = table
            .get(key.as_str())
            .map_err(no_room)?
            .map(|place| place.map(|place| place.value()));
        let places: Vec<Place> = places.collect::<Result<_, _>>().map_err(no_room)?;
        Ok(places.into_iter().map(move |place| self.read(place)))
    }

    fn read(&self, (offset, length): Place) -> Result<Newest> {
        let mut packed = vec![0; length as usize];
        self.packed.read(offset, &mut packed).map_err(no_room)?;
        let xml = zstd::decode_all(&*packed).map_err(no_room)?;
        DumpedPage::new(&String::from_utf8_lossy(&xml), &self.dialect)?.newest(self.clock.now())
    }
}
