//! Lazy streams of pages, and the ways to combine them.

use std::future::ready;
use std::pin::Pin;
use std::task::{Context, Poll};

use async_stream::stream;
use futures::stream::{self, BoxStream};
use futures::{Stream, StreamExt, TryStreamExt};
use rwb_wikitext::Title;

use crate::title_set::TitleSet;
use crate::{Page, Result, Site};

/// A page that a generator found. Its text may not have been read yet.
#[derive(Clone, Debug)]
pub struct Entry(Found);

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

/// A stream of pages that asks the wiki only as it is read. An error in it stands for one page or ends the run,
/// as its kind says; every way of combining streams passes errors on.
///
/// ```
/// use rwb_core::{Clock, Pages, Site};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> rwb_core::Result<()> {
/// let site = Site::with_pages(Default::default(), Clock::default(), [("Pear", "Ripe.")])?;
/// let named = Pages::from_titles(["pear", "Pear", "Plum"].map(|name| site.title(name)));
/// let existing = named.unique().loaded(&site).keep(|entry| Ok(entry.page().is_some_and(|page| page.exists())));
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
        let mut streams: std::collections::VecDeque<Self> = streams.into_iter().collect();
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
        Self::new(self.filter_map(move |entry| {
            ready(
                entry
                    .and_then(|entry| Ok(wanted(&entry)?.then_some(entry)))
                    .transpose(),
            )
        }))
    }

    /// No more than `count` pages.
    pub fn limit(mut self, mut count: usize) -> Self {
        Self::new(stream! {
            while count > 0 && let Some(entry) = self.next().await {
                count -= usize::from(entry.is_ok());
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
        Self::new(stream! {
            for await entries in self.ready_chunks(site.batch_size()) {
                let unread = entries.iter().flatten().filter(|entry| entry.page().is_none());
                let mut pages = match site.try_pages(unread.map(|entry| entry.title().clone()).collect()).await {
                    Ok(pages) => pages.into_iter(),
                    Err(error) => {
                        yield Err(error);
                        continue;
                    }
                };
                for entry in entries {
                    let is_unread = entry.as_ref().is_ok_and(|entry| entry.page().is_none());
                    yield is_unread.then(|| pages.next()).flatten().map_or(entry, |page| page.map(Entry::from));
                }
            }
        })
    }
}

impl Stream for Pages {
    type Item = Result<Entry>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.0.poll_next_unpin(context)
    }
}
