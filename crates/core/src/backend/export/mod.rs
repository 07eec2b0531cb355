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
    /// The index of the redirects alone, once it has been needed.
    redirects: OnceCell<Arc<Index>>,
    /// The index of all pages, once it has been needed.
    all_pages: OnceCell<Arc<Index>>,
    /// Whether the members of some category have been asked for before.
    has_listed_category: AtomicBool,
}

impl Export {
    /// Opens the export at `path`, and reads what it says about its wiki.
    pub async fn open(path: &Path, clock: Clock) -> Result<Self> {
        let path = path.to_owned();
        let file = off_thread(move || DumpFile::open(&path).map_err(from_dump)).await?;
        let dump = dump::open(file.input()).await?;
        Ok(Self {
            facts: dump::facts_of(dump.header()),
            file,
            clock,
            redirects: OnceCell::new(),
            all_pages: OnceCell::new(),
            has_listed_category: AtomicBool::new(false),
        })
    }

    /// Returns an index that holds at least the pages of `scope`, and builds it if there is none.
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

    /// Returns the newest page that `key` finds. There can be several, since a long history may be
    /// dumped as several pages of one title.
    async fn find(&self, key: &Key, scope: Scope) -> Result<Option<ExportedPage>> {
        let index = self.index(scope).await?;
        let found: Vec<ExportedPage> = index.find(key)?.collect::<Result<_>>()?;
        Ok(found.into_iter().max_by_key(ExportedPage::saved_at))
    }

    async fn page(&self, title: &Title) -> Result<Option<ExportedPage>> {
        self.find(&Key::title(title), Scope::AllPages).await
    }

    /// Returns the page that `title` redirects to, or `title` itself if it is no redirect.
    async fn follow_redirect(&self, title: &Title) -> Result<Title> {
        if let Some(page) = self.find(&Key::title(title), Scope::Redirects).await?
            && let Some(target) = page.data.offline(&self.facts.dialect).redirect_target()
        {
            return Ok(target);
        }
        Ok(title.clone())
    }

    async fn read_list(self: Arc<Self>, listing: Listing) -> Result<Reading<Listed>> {
        if listing.membership.is_none() {
            return Err(self.facts.lacks(&listing.name()));
        }
        // One category is found fastest by a pass over the export, and a tree of them by the index.
        if let Some(category) = self.category_of(&listing) {
            let is_one_of_several = self.has_listed_category.swap(true, Ordering::Relaxed);
            if is_one_of_several {
                let key = Key::members_of(&category);
                return self.list_from_index(listing, &key).await;
            }
        }
        self.list_from_pass(listing).await
    }

    /// Returns the category whose members `listing` asks for, if it is such a list.
    fn category_of(&self, listing: &Listing) -> Option<Title> {
        if listing.module != "categorymembers" {
            return None;
        }
        self.facts.dialect.title(listing.parameter("title")?).ok()
    }

    /// Lists the members of `listing` among the pages that `key` finds.
    async fn list_from_index(
        self: Arc<Self>,
        listing: Listing,
        key: &Key,
    ) -> Result<Reading<Listed>> {
        let found = self.index(Scope::AllPages).await?.find(key)?;
        let entries = found.filter_map(move |page| match page {
            Ok(page) => self.entry(&listing, page),
            Err(error) => Some(Err(error)),
        });
        Ok(stream::iter(entries).boxed())
    }

    /// Lists the members of `listing` by testing every page of the export.
    async fn list_from_pass(self: Arc<Self>, listing: Listing) -> Result<Reading<Listed>> {
        let pass = dump::open(self.file.input()).await?;
        let batches = dump::map_pages(pass, move |dumped| {
            let page = ExportedPage::read(dumped, self.clock.now())?;
            Ok(self.entry(&listing, page))
        });
        Ok(batches.map_ok(stream::iter).try_flatten().boxed())
    }

    /// Returns `page` as an entry of the list, if it is a member. The entry is an error if its text
    /// is wanted and the export lacks it.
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
            let target = self.follow_redirect(title).await?;
            let key = Key::redirects_to(&target);
            let mut names = vec![target];
            for redirect in self.index(Scope::Redirects).await?.find(&key)? {
                names.push(redirect?.data.title);
            }
            groups.push(names);
        }
        Ok(groups)
    }

    /// An export's history of a page is its newest revision alone.
    async fn history(&self, title: &Title, query: HistoryQuery<'_>) -> Result<Vec<Revision>> {
        if let Some(page) = self.page(title).await?
            && let Some(newest) = page.data.revision
            && query.takes(&newest)
            && query.most > 0
        {
            return Ok(vec![newest]);
        }
        Ok(Vec::new())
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
