//! The back end for an XML export, which stands in for a wiki under `-offline`.

mod index;
mod key;
mod membership;
mod store;

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use async_trait::async_trait;
use futures::stream;
use rwb_wikitext::MonthForm;
use rwb_wikitext::{Dialect, SignatureReader, Title};

use self::index::Scope;
use self::key::Key;
pub use self::membership::ExportedPage;
use self::store::Store;
use crate::dump::{Dump, DumpFile, Newest, facts_of, off_thread};
use crate::page::PageData;
use crate::site::{Backend, Facts};
use crate::{Clock, Entry, Error, Listing, Page, Pages, Result, Revision};

pub(crate) struct Export {
    facts: Facts,
    store: Store,
    clock: Clock,
    has_listed_category: AtomicBool,
}

impl Export {
    pub async fn open(path: &Path, clock: Clock) -> Result<Self> {
        let path = path.to_owned();
        let file = off_thread(move || DumpFile::open(&path)).await?;
        let facts = Dump::open(file.input()).await?.facts;
        Ok(Self {
            facts,
            store: Store::of_file(file),
            clock,
            has_listed_category: false.into(),
        })
    }

    pub fn of_texts<'a>(
        dialect: Dialect,
        clock: Clock,
        texts: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        let mut pages = Vec::new();
        for (id, (name, text)) in (1..).zip(texts) {
            let title = dialect
                .title(name)
                .map_err(|error| Error::usage(error.to_string()).at(name))?;
            let page = Page::from(PageData {
                revision: Some(Revision {
                    id,
                    timestamp: clock.now(),
                    ..Revision::default()
                }),
                text: text.to_owned(),
                is_redirect: dialect.scan(text).redirect_target().is_some(),
                ..PageData::missing(title, clock.now())
            });
            pages.push((Key::all_of(&page, &dialect), page));
        }
        Ok(Self {
            facts: facts_of(dialect),
            store: Store::Memory(pages),
            clock,
            has_listed_category: false.into(),
        })
    }

    /// A long history may be dumped as several pages of one title.
    async fn newest(&self, key: &Key, scope: Scope) -> Result<Option<Newest>> {
        let found: Vec<Newest> = self
            .store
            .find(key, scope, &self.clock)
            .await?
            .collect::<Result<_>>()?;
        Ok(found
            .into_iter()
            .max_by_key(|page| page.outline().revision().map(Revision::timestamp)))
    }

    fn exported<'a>(&'a self, page: &'a Newest) -> ExportedPage<'a> {
        ExportedPage::new(&self.facts.dialect, page.outline())
    }

    /// One category is found fastest by a pass over the export, and a tree of them by the index.
    fn key_for(&self, listing: &Listing) -> Option<Key> {
        let name = listing
            .parameter("title")
            .filter(|_| listing.module == "categorymembers")?;
        let category = self.facts.dialect.title(name).ok()?;
        self.has_listed_category
            .swap(true, Ordering::Relaxed)
            .then(|| Key::members_of(&category))
    }
}

#[async_trait]
impl Backend for Export {
    fn facts(&self) -> &Facts {
        &self.facts
    }

    fn dump_file(&self) -> Option<&DumpFile> {
        if let Store::File { file, .. } = &self.store {
            Some(file)
        } else {
            None
        }
    }

    async fn load(&self, titles: &[Title]) -> Result<Vec<Result<Page>>> {
        let mut pages = Vec::new();
        for title in titles {
            let missing = || Ok(PageData::missing(title.clone(), self.clock.now()).into());
            pages.push(
                self.newest(&Key::title(title), Scope::AllPages)
                    .await?
                    .map_or_else(missing, Newest::into_page),
            );
        }
        Ok(pages)
    }

    fn list(self: Arc<Self>, listing: Listing) -> Pages {
        Pages::deferred(async move {
            let (is_member, export) = (
                listing
                    .membership
                    .clone()
                    .ok_or_else(|| self.facts.lacks(&listing.name()))?,
                self.clone(),
            );
            let with_text = listing.with_text;
            let pick = move |newest: Newest| {
                let title = is_member(&export.exported(&newest))
                    .then(|| newest.outline().title().clone())?;
                Some(newest.into_page().map(Entry::from).or_else(|error| {
                    if with_text {
                        Err(error)
                    } else {
                        Ok(title.into())
                    }
                }))
            };
            let Some(key) = self.key_for(&listing) else {
                return self.store.scan(&self.clock, pick).await;
            };
            let found = self.store.find(&key, Scope::AllPages, &self.clock).await?;
            Ok(Pages::new(stream::iter(found.filter_map(move |page| {
                page.map_or_else(|error| Some(Err(error)), &pick)
            }))))
        })
    }

    async fn categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let own = |page: &Page| ExportedPage::new(&self.facts.dialect, page).categories();
        Ok(self
            .load(titles)
            .await?
            .iter()
            .map(|page| page.as_ref().map(own).unwrap_or_default())
            .collect())
    }

    async fn aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let mut groups = Vec::new();
        for title in titles {
            let page = self.newest(&Key::title(title), Scope::Redirects).await?;
            let target = page
                .and_then(|page| self.exported(&page).redirect_target())
                .unwrap_or_else(|| title.clone());
            let redirects = self
                .store
                .find(&Key::redirects_to(&target), Scope::Redirects, &self.clock)
                .await?;
            let redirects = redirects.map(|page| Ok(page?.outline().title().clone()));
            groups.push(
                [Ok(target)]
                    .into_iter()
                    .chain(redirects)
                    .collect::<Result<_>>()?,
            );
        }
        Ok(groups)
    }

    async fn history(
        &self,
        title: &Title,
        user: Option<&str>,
        most: usize,
    ) -> Result<Vec<Revision>> {
        let page = self.newest(&Key::title(title), Scope::AllPages).await?;
        let newest = page.and_then(|page| page.outline().revision().cloned());
        Ok(newest
            .filter(|revision| user.is_none() || revision.user() == user)
            .into_iter()
            .take(most)
            .collect())
    }

    async fn first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        Ok(self
            .newest(&Key::title(title), Scope::AllPages)
            .await?
            .and_then(|page| page.first))
    }

    async fn revision_texts(&self, _: &Title, ids: &[u64]) -> Result<HashMap<u64, String>> {
        let mut texts = HashMap::new();
        for &id in ids {
            let page = self
                .newest(&Key::revision(id), Scope::AllPages)
                .await?
                .and_then(|page| page.into_page().ok());
            texts.extend(page.map(|page| (id, page.text().to_owned())));
        }
        Ok(texts)
    }

    async fn signature_reader(&self) -> Result<SignatureReader> {
        Ok(SignatureReader::new(self.facts.dialect.language()))
    }

    async fn month_names(&self) -> Result<Vec<(String, String)>> {
        let names = |form| {
            self.facts
                .dialect
                .language()
                .months(form)
                .map(str::to_owned)
        };
        Ok(names(MonthForm::Full)
            .zip(names(MonthForm::Short))
            .collect())
    }
}
