//! This module reads the wiki's lists for a script, some of them a part at a time.

use std::collections::HashMap;

use futures::{StreamExt, TryStreamExt};
use rwb::wikitext::{LinkTarget, Title};
use rwb::{Error, Listing, Pages, Result, Site, Source};

/// A script that never finishes its lists could otherwise fill the memory with them.
const MOST_OPEN_LISTS: usize = 100;

/// `Referrers` names a list of the pages that refer to one page.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Referrers {
    Backlinks(Title),
    Transclusions(Title),
}

/// A continuation is a place in a list.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Continuation {
    pub list: Referrers,
    /// This is the title that comes next, as `%continue` holds it. It is empty at the start.
    pub next: String,
}

/// A part is some of the titles in a list.
pub(super) struct Part {
    pub titles: Vec<Title>,
    /// This is the title that comes after them. It is empty at the list's end.
    pub next: String,
}

/// `OpenLists` keeps the rest of each list that has been read in part.
///
/// A list goes on from where it was, so that edits which take pages out of it make it skip none.
#[derive(Default)]
pub(super) struct OpenLists(HashMap<Continuation, Pages>);

impl OpenLists {
    /// Reads up to `count` titles, from this place on.
    pub async fn read(&mut self, site: &Site, from: Continuation, count: usize) -> Result<Part> {
        let mut pages = self.0.remove(&from).unwrap_or_else(|| from.open(site));
        // One more title tells whether the list goes on, and where.
        let mut titles: Vec<Title> = pages
            .by_ref()
            .take(count.saturating_add(1))
            .map_ok(|entry| entry.title().clone())
            .try_collect()
            .await?;
        if titles.is_empty() && !from.next.is_empty() {
            return Err(Error::page(format!(
                "the list cannot continue at {:?}, which is not in it",
                from.next
            )));
        }
        let mut next = String::new();
        if titles.len() > count
            && let Some(title) = titles.pop()
        {
            next = title.to_string();
            self.keep(from.list, title, pages);
        }
        Ok(Part { titles, next })
    }

    /// Keeps a list that goes on with `next`, and then with `rest`.
    fn keep(&mut self, list: Referrers, next: Title, rest: Pages) {
        if self.0.len() == MOST_OPEN_LISTS {
            self.0.clear();
        }
        let place = Continuation {
            list,
            next: next.to_string(),
        };
        let pages = Pages::concat([Pages::from_titles([Ok(next)]), rest]);
        self.0.insert(place, pages);
    }
}

impl Continuation {
    /// Reads the list anew, and passes over the pages before this place.
    fn open(&self, site: &Site) -> Pages {
        let next = self.next.clone();
        let mut has_begun = next.is_empty();
        self.list.pages(site).keep(move |entry| {
            if entry.title().to_string() == next {
                has_begun = true;
            }
            Ok(has_begun)
        })
    }
}

impl Referrers {
    fn pages(&self, site: &Site) -> Pages {
        match self {
            Self::Transclusions(title) => Source::new(site).with_text(false).transclusions(title),
            Self::Backlinks(title) => {
                let link = LinkTarget::Page(title.clone());
                let listing = Listing::new("backlinks", "bl")
                    .with("title", title)
                    .offline(move |page| page.links().contains(&link));
                site.list(listing)
            }
        }
    }
}

/// Returns the titles of the last `count` edits and new pages.
pub(super) async fn recent_changes(site: &Site, count: usize) -> Result<Vec<Title>> {
    let listing = Listing::of_changes("edit|new", "title").expecting(Some(count));
    site.list(listing).limit(count).titles().await
}

/// Returns up to `count` members of a category, in the order of their sort keys from `start` on.
pub(super) async fn category_members(
    site: &Site,
    category: &Title,
    count: usize,
    start: &str,
) -> Result<Vec<Title>> {
    if site.is_export() {
        // An export has only the titles to go by.
        let source = Source::new(site).with_text(false);
        let mut titles = source.category_members(category).titles().await?;
        titles.retain(|title| title.text() >= start);
        titles.sort_by(|a, b| a.text().cmp(b.text()));
        titles.truncate(count);
        return Ok(titles);
    }
    let mut listing = Listing::new("categorymembers", "cm")
        .with("title", category)
        .in_order()
        .expecting(Some(count));
    if !start.is_empty() {
        listing = listing.with("startsortkeyprefix", start);
    }
    site.list(listing).limit(count).titles().await
}
