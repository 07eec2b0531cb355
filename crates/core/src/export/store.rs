//! Where an export's pages are: in a file that is streamed, and indexed only when it must be, or in memory.

use std::sync::Arc;

use futures::{StreamExt, TryStreamExt, stream};
use tokio::sync::OnceCell;

use super::index::{Index, Scope};
use super::key::Key;
use crate::dump::{Dump, DumpFile, Newest};
use crate::{Clock, Entry, Page, Pages, Result};

pub(super) type Found = Box<dyn Iterator<Item = Result<Newest>> + Send>;

pub(super) enum Store {
    File {
        file: DumpFile,
        redirects: OnceCell<Arc<Index>>,
        all: OnceCell<Arc<Index>>,
    },
    Memory(Vec<(Vec<Key>, Page)>),
}

impl Store {
    pub fn of_file(file: DumpFile) -> Self {
        Self::File {
            file,
            redirects: OnceCell::new(),
            all: OnceCell::new(),
        }
    }

    /// The pages of `scope` that `key` finds, and perhaps others that it finds.
    pub async fn find(&self, key: &Key, scope: Scope, clock: &Clock) -> Result<Found> {
        match self {
            Self::File {
                file,
                redirects,
                all,
            } => {
                let index = if scope == Scope::AllPages || all.initialized() {
                    all
                } else {
                    redirects
                };
                Ok(Box::new(
                    index
                        .get_or_try_init(|| Index::build(file, scope, clock))
                        .await?
                        .clone()
                        .find(key)?,
                ))
            }
            Self::Memory(pages) => {
                let found = pages.iter().filter(|(keys, _)| keys.contains(key));
                Ok(Box::new(
                    found
                        .map(|(_, page)| Ok(page.clone().into()))
                        .collect::<Vec<_>>()
                        .into_iter(),
                ))
            }
        }
    }

    /// What `pick` makes of every page, in the export's order.
    pub async fn scan(
        &self,
        clock: &Clock,
        pick: impl Fn(Newest) -> Option<Result<Entry>> + Send + Sync + 'static,
    ) -> Result<Pages> {
        Ok(match self {
            Self::File { file, .. } => {
                let (dump, clock) = (Dump::open(file.input()).await?, clock.clone());
                let chunks = dump.map_pages(move |dumped| Ok(pick(dumped.newest(clock.now())?)));
                Pages::new(chunks.map_ok(stream::iter).try_flatten())
            }
            Self::Memory(pages) => {
                let picked: Vec<_> = pages
                    .iter()
                    .filter_map(|(_, page)| pick(page.clone().into()))
                    .collect();
                Pages::new(stream::iter(picked).boxed())
            }
        })
    }
}
