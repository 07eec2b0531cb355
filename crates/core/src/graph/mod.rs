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
use crate::error::Result;
use crate::site::{Pages, Site};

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

/// The graph's tables as one transaction sees them.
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
        let keys = self.0.referrer_keys(page);
        self.listed(keys.map(|keys| keys.into_iter().map(Ok)))
    }

    /// The pages that `page` refers to, whether or not they exist.
    pub fn refers_to(&self, page: &Title) -> Pages {
        let keys = self.0.target_keys(page);
        self.listed(keys.map(|keys| keys.into_iter().map(Ok)))
    }

    /// The pages that exist and that no other refers to.
    pub fn unreferenced(&self) -> Pages {
        let graph = self.0.clone();
        self.listed(self.0.rows(&self.0.pages, move |key, _| {
            let referrers = graph.referrers.get(key).map_err(graph.store.failure())?;
            Ok(referrers.is_none().then(|| key.to_owned()))
        }))
    }

    /// The pages that are linked to and do not exist.
    pub fn uncreated(&self) -> Pages {
        let graph = self.0.clone();
        self.listed(self.0.rows(&self.0.referrers, move |key, list| {
            let is_wanted = !is_only_included(list) && !graph.exists(key)?;
            Ok(is_wanted.then(|| key.to_owned()))
        }))
    }

    /// The pages that are referred to, whether or not they exist, those with the most referrers
    /// first.
    pub fn top(&self) -> Pages {
        let keys = self.0.keys_by_referrer_count();
        self.listed(keys.map(|keys| keys.into_iter().map(|(_, key)| Ok(key.into_string()))))
    }

    /// Whether `page` exists.
    pub fn has_page(&self, page: &Title) -> Result<bool> {
        self.0.exists(&key(page).unwrap_or_default())
    }

    /// How many pages refer to `page`.
    pub fn referrer_count(&self, page: &Title) -> Result<usize> {
        let key = key(page).unwrap_or_default();
        let row = self
            .0
            .referrers
            .get(key.as_str())
            .map_err(self.0.store.failure())?;
        Ok(row.map_or(0, |list| Edge::all_in(list.value()).count()))
    }

    /// The pages with these `keys`, but for those whose namespace the wiki no longer has.
    fn listed(&self, keys: Result<impl Iterator<Item = Result<String>> + Send + 'static>) -> Pages {
        let site = self.0.site.clone();
        match keys {
            Ok(keys) => Pages::from_titles(keys.filter_map(move |key| match key {
                Ok(key) => title(&key, site.dialect()).map(Ok),
                Err(error) => Some(Err(error)),
            })),
            Err(error) => Pages::from_titles([Err(error)]),
        }
    }
}

impl Snapshot {
    fn exists(&self, key: &str) -> Result<bool> {
        Ok(self.pages.get(key).map_err(self.store.failure())?.is_some())
    }

    /// Whether `key` is a page's. A template that does not exist cannot be told from one of the
    /// wiki's magic words.
    fn is_page(&self, key: &str, is_only_included: bool) -> Result<bool> {
        Ok(!is_only_included || self.exists(key)?)
    }

    fn referrer_keys(&self, page: &Title) -> Result<Vec<String>> {
        let key = key(page).unwrap_or_default();
        let Some(row) = self
            .referrers
            .get(key.as_str())
            .map_err(self.store.failure())?
        else {
            return Ok(Vec::new());
        };
        Ok(Edge::all_in(row.value())
            .map(|edge| edge.key.to_owned())
            .collect())
    }

    fn target_keys(&self, page: &Title) -> Result<Vec<String>> {
        let key = key(page).unwrap_or_default();
        let Some(row) = self.pages.get(key.as_str()).map_err(self.store.failure())? else {
            return Ok(Vec::new());
        };
        let (_, list) = row.value();
        let mut keys = Vec::new();
        for edge in Edge::all_in(list) {
            if self.is_page(edge.key, edge.is_inclusion)? {
                keys.push(edge.key.to_owned());
            }
        }
        Ok(keys)
    }

    /// Every key that is referred to, with its count, the highest first.
    fn keys_by_referrer_count(&self) -> Result<Vec<(usize, Box<str>)>> {
        let rows = self.rows(&self.referrers, |key, list| {
            let is_page = self.is_page(key, is_only_included(list))?;
            Ok(is_page.then(|| (Edge::all_in(list).count(), key.into())))
        });
        let mut counted = rows?.collect::<Result<Vec<_>>>()?;
        counted.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
        Ok(counted)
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
        let store = self.store.clone();
        let rows = table.range_owned(..).map_err(store.failure())?;
        Ok(rows.filter_map(move |row| match row {
            Ok((key, value)) => pick(key.value(), value.value()).transpose(),
            Err(error) => Some(Err(store.failure()(error))),
        }))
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
