//! Showing a preview's changes in what the real wiki lists.
//!
//! A page's own text tells whether it is in a list, unless a template puts it there. So a changed
//! page leaves a list only if its old text explained its being there and its new one does not.

use std::collections::BTreeSet;
use std::sync::PoisonError;

use async_stream::stream;
use futures::StreamExt;
use rwb_wikitext::Title;

use super::Site;
use crate::backend::Reading;
use crate::error::Result;
use crate::facts::{Listed, Listing, OfflinePage};

/// How many redirects in a row are followed.
const LONGEST_CHAIN: usize = 10;

impl Site {
    /// The `real` wiki's list as it would be after the simulated writes. Pages that have joined
    /// it come last.
    pub(super) fn previewed_list(
        &self,
        listing: Listing,
        real: Reading<Listed>,
    ) -> Result<Reading<Listed>> {
        let mut newcomers = match &listing.membership {
            None => {
                self.tell_unpreviewed(&listing.name());
                BTreeSet::new()
            }
            Some(_) if listing.mentioned.is_empty() => self.overlay.titles(),
            Some(_) => self
                .overlay
                .new_referrers(&listing.mentioned, self.dialect())?,
        };
        let site = self.clone();
        let entries = stream! {
            for await entry in real {
                let entry = entry.and_then(|entry| site.previewed_entry(&listing, entry));
                if let Some(entry) = entry.transpose() {
                    if let Ok(entry) = &entry {
                        newcomers.remove(entry.title());
                    }
                    yield entry;
                }
            }
            for title in newcomers {
                match site.is_member_by_text(&listing, &title) {
                    Ok(true) => yield Ok(Listed::Title(title)),
                    Ok(false) => {}
                    Err(error) => yield Err(error),
                }
            }
        };
        Ok(entries.boxed())
    }

    /// `real`, which the wiki lists of the page that is now at `title`, with what `targets` finds
    /// in its new text in place of what it finds in the old.
    pub(super) fn previewed_targets(
        &self,
        title: &Title,
        mut real: Vec<Title>,
        targets: fn(&OfflinePage<'_>) -> Vec<Title>,
    ) -> Result<Vec<Title>> {
        let Some(state) = self.overlay.get(title)? else {
            return Ok(real);
        };
        let Some(page) = &state.page else {
            return Ok(Vec::new());
        };
        match page.offline_origin(title, self.dialect()) {
            Some(origin) => {
                let old = targets(&origin);
                real.retain(|target| !old.contains(target));
            }
            None => real.clear(),
        }
        for target in targets(&page.offline(title, self.dialect())) {
            if !real.contains(&target) {
                real.push(target);
            }
        }
        Ok(real)
    }

    /// The names of `title`, of which the wiki gives the `real` ones, after the simulated writes.
    pub(super) async fn previewed_aliases(
        &self,
        title: &Title,
        mut real: Vec<Title>,
    ) -> Result<Vec<Title>> {
        let mut target = title.clone();
        for _ in 0..LONGEST_CHAIN {
            match self.page(&target).await?.redirect_target() {
                Some(next) => target = next,
                None => break,
            }
        }
        if real.first() != Some(&target) {
            real = self
                .backend()
                .aliases(std::slice::from_ref(&target))
                .await?
                .concat();
        }
        let mut candidates = self
            .overlay
            .new_referrers(std::slice::from_ref(&target), self.dialect())?;
        // If the real wiki has a redirect at the target, it has listed another page's names.
        if real.first() == Some(&target) {
            candidates.extend(real.into_iter().skip(1));
        }

        let mut names = vec![target.clone()];
        for candidate in candidates {
            let leads_there = match self.simulated_page(&candidate)? {
                Some(page) => {
                    page.offline(self.dialect()).redirect_target().as_ref() == Some(&target)
                }
                None => true,
            };
            if leads_there && candidate != target {
                names.push(candidate);
            }
        }
        if !names.contains(title) {
            names.push(title.clone());
        }
        Ok(names)
    }

    /// The title under which the real wiki has the page that is now at `title`, if it has it.
    pub(super) fn real_title(&self, title: &Title) -> Result<Option<Title>> {
        Ok(match self.overlay.get(title)? {
            Some(state) => state
                .page
                .as_ref()
                .and_then(|page| page.real_title(self.dialect())),
            None => Some(title.clone()),
        })
    }

    /// Tells the operator, once, that `what` is read from the wiki as it really is.
    pub(super) fn tell_unpreviewed(&self, what: &str) {
        if self.overlay.is_empty() {
            return;
        }
        let told = self.shared.told_unpreviewed.lock();
        if told
            .unwrap_or_else(PoisonError::into_inner)
            .insert(what.to_owned())
        {
            tracing::warn!("{what} cannot show this preview's changes, so a real run may differ");
        }
    }

    /// What has become of an entry of the real wiki's list. `None` if it has left the list.
    fn previewed_entry(&self, listing: &Listing, entry: Listed) -> Result<Option<Listed>> {
        let real_title = entry.title();
        if self.overlay.get(real_title)?.is_none() {
            return Ok(Some(entry));
        }
        let Some(is_member) = &listing.membership else {
            return Ok(Some(Listed::Title(real_title.clone())));
        };
        let Some((title, page)) = self.overlay.whereabouts(real_title)? else {
            return Ok(None);
        };
        let origin = page.offline_origin(real_title, self.dialect());
        let was_by_text = origin.is_some_and(|origin| is_member(&origin));
        let stays = !was_by_text || is_member(&page.offline(&title, self.dialect()));
        Ok(stays.then_some(Listed::Title(title)))
    }

    fn is_member_by_text(&self, listing: &Listing, title: &Title) -> Result<bool> {
        let state = self.overlay.get(title)?;
        let page = state.as_ref().and_then(|state| state.page.as_ref());
        Ok(match (&listing.membership, page) {
            (Some(is_member), Some(page)) => is_member(&page.offline(title, self.dialect())),
            _ => false,
        })
    }
}
