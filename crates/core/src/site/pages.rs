//! Lazy streams of pages, and the ways to combine them.

use std::collections::VecDeque;
use std::future::ready;
use std::pin::Pin;
use std::task::{Context, Poll};

use async_stream::stream;
use futures::stream::{self, BoxStream};
use futures::{Stream, StreamExt, TryStreamExt};
use rwb_wikitext::Title;

use super::{Page, Site};
use crate::error::Result;
use crate::files::TitleSet;

/// A page that a generator found. Its text may not have been read yet.
#[derive(Clone, Debug)]
pub struct Entry(Found);

/// As much of a page as its generator gave.
#[derive(Clone, Debug)]
enum Found {
    Title(Title),
    Page(Page),
}

impl Entry {
    /// The page's title.
    pub fn title(&self) -> &Title {
        match &self.0 {
            Found::Title(title) => title,
            Found::Page(page) => page.title(),
        }
    }

    /// The page, if it has been read. After [`Pages::loaded`] it always has.
    pub fn page(&self) -> Option<&Page> {
        match &self.0 {
            Found::Title(_) => None,
            Found::Page(page) => Some(page),
        }
    }
}

impl From<Title> for Entry {
    fn from(title: Title) -> Self {
        Self(Found::Title(title))
    }
}

impl From<Page> for Entry {
    fn from(page: Page) -> Self {
        Self(Found::Page(page))
    }
}

/// A stream of pages that asks the wiki only as it is read. An error in it stands for one page or
/// ends the run, as its kind says. Every way of combining streams passes errors on.
///
/// ```
/// use rwb_core::{Clock, Pages, Site};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> rwb_core::Result<()> {
/// let site = Site::with_pages(Default::default(), Clock::default(), [("Pear", "Ripe.")])?;
/// let named = Pages::from_titles(["pear", "Pear", "Plum"].map(|name| site.title(name)));
/// let existing = named
///     .unique()
///     .loaded(&site)
///     .keep(|entry| Ok(entry.page().is_some_and(|page| page.exists())));
/// assert_eq!(existing.titles().await?, [site.title("Pear")?]);
/// # Ok(())
/// # }
/// ```
#[must_use = "a stream does nothing until it is read"]
pub struct Pages(BoxStream<'static, Result<Entry>>);

impl Pages {
    /// Wraps any stream of entries.
    pub fn new(entries: impl Stream<Item = Result<Entry>> + Send + 'static) -> Self {
        Self(entries.boxed())
    }

    /// The pages with these titles.
    pub fn from_titles(
        titles: impl IntoIterator<Item = Result<Title>, IntoIter: Send + 'static>,
    ) -> Self {
        Self::new(stream::iter(titles).map(|title| title.map(Entry::from)))
    }

    /// The pages with these titles, where none can have failed to be one.
    pub fn of(titles: impl IntoIterator<Item = Title>) -> Self {
        Self::from_titles(titles.into_iter().map(Ok).collect::<Vec<_>>())
    }

    /// Pages that have been read already.
    pub fn from_pages(pages: impl IntoIterator<Item = Page, IntoIter: Send + 'static>) -> Self {
        Self::new(stream::iter(pages).map(|page| Ok(page.into())))
    }

    /// The stream that `future` makes when it is first read.
    pub fn deferred(future: impl Future<Output = Result<Self>> + Send + 'static) -> Self {
        Self::new(
            stream::once(future)
                .flat_map(|pages| pages.unwrap_or_else(|error| Self::from_titles([Err(error)]))),
        )
    }

    /// The pages of each stream in turn.
    pub fn concat(streams: impl IntoIterator<Item = Self, IntoIter: Send + 'static>) -> Self {
        Self::new(stream::iter(streams).flatten())
    }

    /// The pages of each stream in turn, each page once.
    pub fn union(streams: impl IntoIterator<Item = Self, IntoIter: Send + 'static>) -> Self {
        Self::concat(streams).unique()
    }

    /// One page of each stream in turn, until all have ended.
    pub fn interleave(streams: impl IntoIterator<Item = Self>) -> Self {
        let mut streams: VecDeque<Self> = streams.into_iter().collect();
        Self::new(stream! {
            while let Some(mut pages) = streams.pop_front() {
                if let Some(entry) = pages.next().await {
                    streams.push_back(pages);
                    yield entry;
                }
            }
        })
    }

    /// The titles of all the pages.
    pub async fn titles(self) -> Result<Vec<Title>> {
        self.map_ok(|entry| entry.title().clone())
            .try_collect()
            .await
    }

    /// Each page once.
    pub fn unique(self) -> Self {
        let mut seen = TitleSet::default();
        self.keep(move |entry| seen.insert(entry.title()))
    }

    /// The pages of this stream that are in `other` too. All of `other` is listed first.
    pub fn intersect(self, mut other: Self) -> Self {
        Self::new(stream! {
            let mut wanted = TitleSet::default();
            while let Some(entry) = other.next().await {
                if let Err(error) = entry.and_then(|entry| wanted.insert(entry.title())) {
                    yield Err(error);
                }
            }
            for await entry in self.keep(move |entry| wanted.contains(entry.title())) {
                yield entry;
            }
        })
    }

    /// The pages for which `wanted` says yes.
    pub fn keep(self, mut wanted: impl FnMut(&Entry) -> Result<bool> + Send + 'static) -> Self {
        Self::new(self.try_filter_map(move |entry| {
            let is_wanted = wanted(&entry);
            ready(is_wanted.map(|is_wanted| is_wanted.then_some(entry)))
        }))
    }

    /// No more than `count` pages.
    pub fn limit(mut self, mut count: usize) -> Self {
        Self::new(stream! {
            while count > 0 && let Some(entry) = self.next().await {
                if entry.is_ok() {
                    count -= 1;
                }
                yield entry;
            }
        })
    }

    /// [`Pages::loaded`], as a stream of the pages themselves.
    pub fn read(self, site: &Site) -> impl Stream<Item = Result<Page>> + Send + Unpin + use<> {
        self.loaded(site)
            .try_filter_map(|entry| ready(Ok(entry.page().cloned())))
    }

    /// The same pages with their texts, read in the largest batches that the account may.
    pub fn loaded(self, site: &Site) -> Self {
        let site = site.clone();
        let batches = self.ready_chunks(site.facts().batch_size());
        let loaded = batches.then(move |entries| load(site.clone(), entries));
        Self::new(loaded.flat_map(stream::iter))
    }
}

/// `entries`, with those that had only a title read.
async fn load(site: Site, mut entries: Vec<Result<Entry>>) -> Vec<Result<Entry>> {
    let mut places = Vec::new();
    let mut titles = Vec::new();
    for (place, entry) in entries.iter().enumerate() {
        if let Ok(Entry(Found::Title(title))) = entry {
            places.push(place);
            titles.push(title.clone());
        }
    }
    let pages = match site.try_pages(titles).await {
        Ok(pages) => pages,
        Err(error) => return vec![Err(error)],
    };
    for (place, page) in places.into_iter().zip(pages) {
        entries[place] = page.map(Entry::from);
    }
    entries
}

impl Stream for Pages {
    type Item = Result<Entry>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.0.poll_next_unpin(context)
    }
}
