//! The back end for an XML export, which stands in for a wiki under `-offline`.
//!
//! The file is streamed for a list, and indexed only when a page must be looked up.

pub(crate) mod dump;
mod index;
mod key;

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use async_trait::async_trait;
use futures::{StreamExt, TryStreamExt, stream};
use rwb_dump::DumpFile;
use rwb_wikitext::Title;
use tokio::sync::OnceCell;

use self::dump::ExportedPage;
use self::index::{Index, Scope};
use self::key::Key;
use super::{Backend, HistoryQuery, Reading, deferred};
use crate::clock::Clock;
use crate::error::{Result, from_dump};
use crate::facts::{Listed, Listing, PageData, Revision, SiteFacts};
use crate::files::off_thread;

/// An export as a wiki that can be read.
pub(crate) struct Export {
    facts: SiteFacts,
    file: DumpFile,
    clock: Clock,
    redirects: OnceCell<Arc<Index>>,
    all_pages: OnceCell<Arc<Index>>,
    has_listed_category: AtomicBool,
}

impl Export {
    pub async fn open(path: &Path, clock: Clock) -> Result<Self> {
        let path = path.to_owned();
        let file = off_thread(move || DumpFile::open(&path).map_err(from_dump)).await?;
        Ok(Self {
            facts: dump::facts_of(dump::open(file.input()).await?.header()),
            file,
            clock,
            redirects: OnceCell::new(),
            all_pages: OnceCell::new(),
            has_listed_category: AtomicBool::new(false),
        })
    }

    /// An index that holds at least the pages of `scope`.
    async fn index(&self, scope: Scope) -> Result<Arc<Index>> {
        let needs_all = scope == Scope::AllPages || self.all_pages.initialized();
        let cell = if needs_all {
            &self.all_pages
        } else {
            &self.redirects
        };
        let index = cell.get_or_try_init(|| Index::build(&self.file, scope, &self.clock));
        Ok(index.await?.clone())
    }

    /// The newest page that `key` finds. A long history may be dumped as several of one title.
    async fn find(&self, key: &Key, scope: Scope) -> Result<Option<ExportedPage>> {
        let found: Vec<ExportedPage> =
            self.index(scope).await?.find(key)?.collect::<Result<_>>()?;
        let saved_at = |page: &ExportedPage| page.data.revision.as_ref().map(Revision::timestamp);
        Ok(found.into_iter().max_by_key(saved_at))
    }

    async fn page(&self, title: &Title) -> Result<Option<ExportedPage>> {
        self.find(&Key::title(title), Scope::AllPages).await
    }

    async fn read_list(self: Arc<Self>, listing: Listing) -> Result<Reading<Listed>> {
        if listing.membership.is_none() {
            return Err(self.facts.lacks(&listing.name()));
        }
        if let Some(key) = self.key_for(&listing) {
            let found = self.index(Scope::AllPages).await?.find(&key)?;
            let entries = found.filter_map(move |page| match page {
                Ok(page) => self.entry(&listing, page),
                Err(error) => Some(Err(error)),
            });
            return Ok(stream::iter(entries).boxed());
        }
        let pass = dump::open(self.file.input()).await?;
        let chunks = dump::map_pages(pass, move |dumped| {
            let page = ExportedPage::read(dumped, self.clock.now())?;
            Ok(self.entry(&listing, page))
        });
        Ok(chunks.map_ok(stream::iter).try_flatten().boxed())
    }

    /// One category is found fastest by a pass over the export, and a tree of them by the index.
    fn key_for(&self, listing: &Listing) -> Option<Key> {
        if listing.module != "categorymembers" {
            return None;
        }
        let category = self.facts.dialect.title(listing.parameter("title")?).ok()?;
        let is_one_of_several = self.has_listed_category.swap(true, Ordering::Relaxed);
        is_one_of_several.then(|| Key::members_of(&category))
    }

    /// `page` as an entry of the list, if it is a member.
    fn entry(&self, listing: &Listing, page: ExportedPage) -> Option<Result<Listed>> {
        let is_member = listing.membership.as_ref()?;
        if !is_member(&page.data.offline(&self.facts.dialect)) {
            return None;
        }
        if !page.has_text && !listing.with_text {
            return Some(Ok(Listed::Title(page.data.title)));
        }
        Some(page.into_data().map(Listed::from))
    }
}

#[async_trait]
impl Backend for Export {
    fn facts(&self) -> &SiteFacts {
        &self.facts
    }

    fn dump_file(&self) -> Option<&DumpFile> {
        Some(&self.file)
    }

    async fn load(&self, titles: &[Title]) -> Result<Vec<Result<PageData>>> {
        let mut pages = Vec::new();
        for title in titles {
            pages.push(match self.page(title).await? {
                Some(page) => page.into_data(),
                None => Ok(PageData::missing(title.clone(), self.clock.now())),
            });
        }
        Ok(pages)
    }

    fn list(self: Arc<Self>, listing: Listing) -> Reading<Listed> {
        deferred(self.read_list(listing))
    }

    async fn categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let mut all = Vec::new();
        for title in titles {
            all.push(match self.page(title).await? {
                Some(page) => page.data.offline(&self.facts.dialect).categories(),
                None => Vec::new(),
            });
        }
        Ok(all)
    }

    async fn aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let mut groups = Vec::new();
        for title in titles {
            let page = self.find(&Key::title(title), Scope::Redirects).await?;
            let target =
                page.and_then(|page| page.data.offline(&self.facts.dialect).redirect_target());
            let target = target.unwrap_or_else(|| title.clone());
            let key = Key::redirects_to(&target);
            let mut names = vec![target];
            for redirect in self.index(Scope::Redirects).await?.find(&key)? {
                names.push(redirect?.data.title);
            }
            groups.push(names);
        }
        Ok(groups)
    }

    async fn history(&self, title: &Title, query: HistoryQuery<'_>) -> Result<Vec<Revision>> {
        let newest = self.page(title).await?.and_then(|page| page.data.revision);
        let wanted = newest.into_iter().filter(|revision| query.takes(revision));
        Ok(wanted.take(query.most).collect())
    }

    async fn first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        Ok(self.page(title).await?.and_then(|page| page.first_revision))
    }

    async fn revision_texts(&self, _: &Title, ids: &[u64]) -> Result<HashMap<u64, String>> {
        let mut texts = HashMap::new();
        for &id in ids {
            if let Some(page) = self.find(&Key::revision(id), Scope::AllPages).await?
                && page.has_text
            {
                texts.insert(id, page.data.text);
            }
        }
        Ok(texts)
    }
}
