//! The wiki's lists, a part at a time.

use std::collections::HashMap;

use futures::{StreamExt, TryStreamExt};
use rwb::wikitext::{LinkTarget, Title};
use rwb::{Error, Listing, Pages, Result, Site, Source};

/// A script that never finishes its lists could otherwise fill the memory with them.
const MOST_OPEN_LISTS: usize = 100;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Users {
    Linking(Title),
    Including(Title),
}

/// The lists that have been read in part, by what `%continue` holds for them: the title that comes next.
///
/// A list goes on from where it was, so that edits which take pages out of it make it skip none.
#[derive(Default)]
pub(super) struct OpenLists(HashMap<(Users, String), Pages>);

impl OpenLists {
    /// Up to `count` titles from `from` on, and where to continue, which is empty at the end.
    pub async fn part(
        &mut self,
        site: &Site,
        users: Users,
        count: usize,
        from: String,
    ) -> Result<(Vec<Title>, String)> {
        let key = (users, from);
        let mut pages = self
            .0
            .remove(&key)
            .unwrap_or_else(|| key.0.listed_from(site, key.1.clone()));
        let mut titles: Vec<Title> = pages
            .by_ref()
            .take(count.saturating_add(1))
            .map_ok(|entry| entry.title().clone())
            .try_collect()
            .await?;
        if titles.is_empty() && !key.1.is_empty() {
            return Err(Error::page(format!(
                "the list cannot continue at {:?}, which is not in it",
                key.1
            )));
        }
        let Some(next) = titles.split_off(count.min(titles.len())).pop() else {
            return Ok((titles, String::new()));
        };
        if self.0.len() == MOST_OPEN_LISTS {
            self.0.clear();
        }
        self.0.insert(
            (key.0, next.to_string()),
            Pages::concat([Pages::from_titles([Ok(next.clone())]), pages]),
        );
        Ok((titles, next.to_string()))
    }
}

impl Users {
    fn listed_from(&self, site: &Site, from: String) -> Pages {
        let pages = match self {
            Self::Including(title) => Source::new(site).with_text(false).transclusions(title),
            Self::Linking(title) => {
                let link = LinkTarget::Page(title.clone());
                site.list(
                    Listing::new("backlinks", "bl")
                        .with("title", title)
                        .offline(move |page| page.links().contains(&link)),
                )
            }
        };
        let mut has_begun = from.is_empty();
        pages.keep(move |entry| {
            has_begun |= entry.title().to_string() == from;
            Ok(has_begun)
        })
    }
}

pub(super) async fn recent_changes(site: &Site, count: usize) -> Result<Vec<Title>> {
    site.list(Listing::of_changes("edit|new", "title").expecting(Some(count)))
        .limit(count)
        .titles()
        .await
}

/// By their sort keys, from `start` on. An export has only the titles to go by.
pub(super) async fn members(
    site: &Site,
    category: &Title,
    count: usize,
    start: &str,
) -> Result<Vec<Title>> {
    if site.is_export() {
        let mut titles = Source::new(site)
            .with_text(false)
            .category_members(category)
            .titles()
            .await?;
        titles.sort_by(|a, b| a.text().cmp(b.text()));
        return Ok(titles
            .into_iter()
            .filter(|title| title.text() >= start)
            .take(count)
            .collect());
    }
    let listing = Listing::new("categorymembers", "cm")
        .with("title", category)
        .in_order()
        .expecting(Some(count));
    let listing = if start.is_empty() {
        listing
    } else {
        listing.with("startsortkeyprefix", start)
    };
    site.list(listing).limit(count).titles().await
}
