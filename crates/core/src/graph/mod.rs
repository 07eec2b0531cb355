//! Which page refers to which, kept on disk.

mod builder;
mod live;
mod store;
#[cfg(test)]
mod tests;
mod writer;

use std::fmt;
use std::sync::Arc;

use redb::{ReadOnlyTable, ReadableDatabase, ReadableTable};
use rwb_wikitext::Title;

pub use self::builder::GraphBuilder;
use self::store::{Edge, PAGES, REFERRERS, Store, key, title};
use crate::{Pages, Result, Site};

/// Which page refers to which, as it was when the graph was opened. It is cheap to clone.
///
/// A page refers to what its own text links to, redirects to, is filed in, shows or includes, and never to itself.
/// Lists are in the order of namespaces and titles.
///
/// ```
/// use rwb_core::{Clock, LinkGraph, Site};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> rwb_core::Result<()> {
/// let site = Site::with_pages(Default::default(), Clock::default(), [("Pear", "[[plum]] [[Pear]]")])?;
/// let graph = LinkGraph::open(&site).await?;
/// assert_eq!(graph.uncreated().titles().await?, [site.title("Plum")?]);
/// assert_eq!(graph.unreferenced().titles().await?, [site.title("Pear")?]);
/// # Ok(())
/// # }
/// ```
#[derive(Clone)]
pub struct LinkGraph(Arc<Snapshot>);

struct Snapshot {
    pages: ReadOnlyTable<&'static str, (u64, &'static str)>,
    referrers: ReadOnlyTable<&'static str, &'static str>,
    store: Store,
    site: Site,
}

impl LinkGraph {
    /// The graph that rwb keeps of `site`, brought up to date. The first time, that reads every page.
    pub async fn open(site: &Site) -> Result<Self> {
        Self::builder().open(site).await
    }

    /// For a graph in a file of your own, or from a dump.
    pub fn builder() -> GraphBuilder {
        GraphBuilder::default()
    }

    fn of(store: Store, site: &Site) -> Result<Self> {
        let transaction = store.database.begin_read().map_err(store.failure())?;
        let pages = transaction.open_table(PAGES).map_err(store.failure())?;
        let referrers = transaction.open_table(REFERRERS).map_err(store.failure())?;
        Ok(Self(Arc::new(Snapshot {
            pages,
            referrers,
            store,
            site: site.clone(),
        })))
    }

    /// The pages that refer to `page`, whether or not that exists.
    pub fn referrers(&self, page: &Title) -> Pages {
        let key = key(page).unwrap_or_default();
        self.listed(
            self.0
                .referrers
                .get(key.as_str())
                .map_err(self.0.store.failure())
                .map(|row| {
                    let list = row.as_ref().map_or("", redb::AccessGuard::value);
                    Edge::all_in(list)
                        .map(|edge| Ok(edge.key.to_owned()))
                        .collect::<Vec<_>>()
                }),
        )
    }

    /// The pages that `page` refers to, whether or not they exist.
    pub fn refers_to(&self, page: &Title) -> Pages {
        let key = key(page).unwrap_or_default();
        self.listed(
            self.0
                .pages
                .get(key.as_str())
                .map_err(self.0.store.failure())
                .map(|row| {
                    let list = row.as_ref().map_or("", |row| row.value().1);
                    let counted = |edge: Edge<'_>| {
                        Ok(self
                            .0
                            .counts(edge.key, edge.is_inclusion)?
                            .then(|| edge.key.to_owned()))
                    };
                    Edge::all_in(list)
                        .filter_map(|edge| counted(edge).transpose())
                        .collect::<Vec<_>>()
                }),
        )
    }

    /// The pages that exist and that no other refers to.
    pub fn unreferenced(&self) -> Pages {
        let graph = self.0.clone();
        let orphan = move |key: String| {
            Ok(graph
                .referrers
                .get(key.as_str())
                .map_err(graph.store.failure())?
                .is_none()
                .then_some(key))
        };
        self.listed(self.rows(&self.0.pages, move |key, _| orphan(key.to_owned())))
    }

    /// The pages that are linked to and do not exist.
    pub fn uncreated(&self) -> Pages {
        let graph = self.0.clone();
        self.listed(self.rows(&self.0.referrers, move |key, list| {
            Ok((!is_only_included(list) && !graph.exists(key)?).then(|| key.to_owned()))
        }))
    }

    /// The pages that are referred to, whether or not they exist, those with the most referrers first.
    pub fn top(&self) -> Pages {
        let graph = self.0.clone();
        let counted = self.rows(&self.0.referrers, move |key, list| {
            Ok(graph
                .counts(key, is_only_included(list))?
                .then(|| (Edge::all_in(list).count(), Box::<str>::from(key))))
        });
        self.listed(
            counted
                .and_then(Iterator::collect::<Result<Vec<_>>>)
                .map(|mut counted| {
                    counted.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
                    counted.into_iter().map(|(_, key)| Ok(key.into_string()))
                }),
        )
    }

    /// Whether `page` exists.
    pub fn has_page(&self, page: &Title) -> Result<bool> {
        self.0.exists(&key(page).unwrap_or_default())
    }

    /// How many pages refer to `page`.
    pub fn referrer_count(&self, page: &Title) -> Result<usize> {
        let row = self
            .0
            .referrers
            .get(key(page).unwrap_or_default().as_str())
            .map_err(self.0.store.failure())?;
        Ok(row.map_or(0, |list| Edge::all_in(list.value()).count()))
    }

    /// What `pick` makes of each row of `table`, as it is asked for.
    fn rows<V: redb::Value + 'static, T, F>(
        &self,
        table: &ReadOnlyTable<&'static str, V>,
        pick: F,
    ) -> Result<impl Iterator<Item = Result<T>> + use<V, T, F>>
    where
        F: Fn(&str, V::SelfType<'_>) -> Result<Option<T>>,
    {
        let (store, rows) = (
            self.0.store.clone(),
            table.range_owned(..).map_err(self.0.store.failure())?,
        );
        Ok(rows.filter_map(move |row| {
            row.map_err(store.failure())
                .and_then(|(key, value)| pick(key.value(), value.value()))
                .transpose()
        }))
    }

    fn listed(
        &self,
        keys: Result<impl IntoIterator<Item = Result<String>, IntoIter: Send + 'static>>,
    ) -> Pages {
        let site = self.0.site.clone();
        let titles =
            move |key: Result<String>| key.map(|key| title(&key, site.dialect())).transpose();
        keys.map_or_else(
            |error| Pages::from_titles([Err(error)]),
            |keys| Pages::from_titles(keys.into_iter().filter_map(titles)),
        )
    }
}

impl Snapshot {
    fn exists(&self, key: &str) -> Result<bool> {
        Ok(self.pages.get(key).map_err(self.store.failure())?.is_some())
    }

    /// A template that does not exist cannot be told from one of the wiki's magic words.
    fn counts(&self, key: &str, is_only_included: bool) -> Result<bool> {
        if is_only_included {
            self.exists(key)
        } else {
            Ok(true)
        }
    }
}

fn is_only_included(referrers: &str) -> bool {
    Edge::all_in(referrers).all(|edge| edge.is_inclusion)
}

impl fmt::Debug for LinkGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LinkGraph")
            .field(&self.0.store.path())
            .finish()
    }
}
