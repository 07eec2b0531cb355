//! The wiki's lists of pages.

use futures::{StreamExt, TryStreamExt};
use rwb_wikitext::{Namespace, Title};

use super::{Entry, Page, Pages, Site};
use crate::backend::{Reading, deferred, stream_of};
use crate::error::Result;
use crate::facts::{Listed, Listing, OfflinePage};

impl Site {
    /// One of the wiki's lists, read lazily.
    pub fn list(&self, listing: Listing) -> Pages {
        let site = self.clone();
        Pages::deferred(async move {
            let stamp = site.shared.written.count();
            let entries = site.listed(listing).await?;
            Ok(Pages::new(entries.map_ok(move |listed| match listed {
                Listed::Title(title) => Entry::from(title),
                Listed::Page(data) => Entry::from(Page::new(&site, *data, stamp)),
            })))
        })
    }

    /// Whether lists are worked out, wholly or in part, from pages' own texts and not by the wiki:
    /// in an export, in memory, and in a preview that has changed something.
    pub fn works_out_lists(&self) -> bool {
        self.facts().is_offline() || !self.overlay.is_empty()
    }

    /// For each title, the categories that the page is in.
    pub async fn categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let mut real_titles = Vec::new();
        for title in titles {
            real_titles.push(self.real_title(title)?.unwrap_or_else(|| title.clone()));
        }
        let real = self.backend().categories(&real_titles).await?;
        let mut all = Vec::new();
        for (title, categories) in titles.iter().zip(real) {
            all.push(
                self.previewed_targets(title, categories, |page: &OfflinePage<'_>| {
                    page.categories()
                })?,
            );
        }
        Ok(all)
    }

    /// For each title, every title that leads to the same page: that page's own first, then its
    /// redirects'.
    pub async fn aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let real = self.backend().aliases(titles).await?;
        if self.overlay.is_empty() {
            return Ok(real);
        }
        let mut groups = Vec::new();
        for (title, names) in titles.iter().zip(real) {
            groups.push(self.previewed_aliases(title, names).await?);
        }
        Ok(groups)
    }

    /// Up to `most` members of `title`, freshly listed. A page that is no category has none.
    pub(crate) async fn some_members(&self, title: &Title, most: usize) -> Result<Vec<Title>> {
        if title.namespace() != Namespace::CATEGORY {
            return Ok(Vec::new());
        }
        let category = title.clone();
        let mut listing = Listing::new("categorymembers", "cm")
            .with("title", title)
            .offline(move |page| page.categories().contains(&category))
            .mentioning(std::slice::from_ref(title));
        // In a preview, the wiki's first members may all have left.
        if self.overlay.is_empty() {
            listing = listing.expecting(Some(most));
        }
        self.list(listing).limit(most).titles().await
    }

    async fn listed(&self, listing: Listing) -> Result<Reading<Listed>> {
        if let Some(targets) = listing.targets
            && self.works_out_lists()
        {
            return self.targets_of_subjects(&listing, targets).await;
        }
        let real = if listing.is_paged_by_offset() {
            self.list_ahead(listing.clone())
        } else {
            self.shared.backend.clone().list(listing.clone())
        };
        self.previewed_list(listing, real)
    }

    /// Reads all the titles of a list before giving the first, or as many as are expected. Such a
    /// list would shift, and skip pages, if edits took some out of it while it was being read.
    fn list_ahead(&self, listing: Listing) -> Reading<Listed> {
        let wanted = listing.expected.unwrap_or(usize::MAX);
        let mut rest = self.shared.backend.clone().list(listing.with_text(false));
        deferred(async move {
            let first: Vec<Result<Listed>> = rest.by_ref().take(wanted).collect().await;
            let is_all = first.len() < wanted;
            let first = futures::stream::iter(first);
            Ok(if is_all {
                first.boxed()
            } else {
                first.chain(rest).boxed()
            })
        })
    }

    /// A list about pages, such as their links, as far as their texts tell it.
    async fn targets_of_subjects(
        &self,
        listing: &Listing,
        targets: fn(&OfflinePage<'_>) -> Vec<Title>,
    ) -> Result<Reading<Listed>> {
        let mut titles = Vec::new();
        for subject in listing.subject_titles() {
            if self.facts().is_offline() {
                titles.extend(targets(
                    &self.page(subject).await?.data.offline(self.dialect()),
                ));
                continue;
            }
            let mut real = Vec::new();
            if let Some(title) = self.real_title(subject)? {
                let listing = listing.clone().about(&[title]).with_text(false);
                let entries = self.shared.backend.clone().list(listing);
                real = entries
                    .map_ok(|entry| entry.title().clone())
                    .try_collect()
                    .await?;
            }
            titles.extend(self.previewed_targets(subject, real, targets)?);
        }
        let mut seen = std::collections::HashSet::new();
        titles.retain(|title| seen.insert(title.clone()));
        Ok(stream_of(titles.into_iter().map(Listed::Title).collect()))
    }
}
