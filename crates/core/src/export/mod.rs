//! The back end for an XML export, which stands in for a wiki under `-offline`.

mod membership;
mod xml;

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::sync::Arc;

use async_trait::async_trait;
use futures::stream;
use rwb_wikitext::{Dialect, MonthForm, SignatureReader, Title};

pub use self::membership::ExportedPage;
use crate::page::PageData;
use crate::site::{Backend, Facts, needs_live_wiki};
use crate::text_file::line_number;
use crate::{Clock, Entry, Error, Listing, Page, Pages, Result, Revision, read_text_file};

pub(crate) struct Export {
    facts: Facts,
    pages: BTreeMap<Title, Result<Page>>,
    clock: Clock,
}

impl Export {
    pub fn open(path: &Path, clock: Clock) -> Result<Self> {
        let xml = read_text_file(path)?;
        let at_line = |at: usize| format!("{}:{}", path.display(), line_number(&xml, at));
        let facts = xml::read_header(xml.split("<page>").next().unwrap_or_default())
            .map_err(|error| error.at(path.display()))?;
        let cut_off = || Error::usage("the export is cut off here").at(at_line(xml.len()));
        let mut pages = BTreeMap::new();
        for (start, _) in xml.match_indices("<page>") {
            let end = start + xml[start..].find("</page>").ok_or_else(cut_off)?;
            let page = xml::read_page(&xml[start..end], &facts.dialect, clock.now());
            pages.extend([page.map_err(|error| error.at(at_line(start)))?]);
        }
        if xml.trim_end().ends_with("</mediawiki>") { Ok(Self { facts, pages, clock }) } else { Err(cut_off()) }
    }

    pub fn of_texts<'a>(
        dialect: Dialect,
        clock: Clock,
        texts: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        let mut pages = BTreeMap::new();
        for (id, (name, text)) in (1..).zip(texts) {
            let title = dialect.title(name).map_err(|error| Error::usage(error.to_string()).at(name))?;
            let data = PageData {
                revision: Some(Revision { id, timestamp: clock.now(), ..Revision::default() }),
                text: text.to_owned(),
                is_redirect: dialect.scan(text).redirect_target().is_some(),
                ..PageData::missing(title.clone(), clock.now())
            };
            pages.insert(title, Ok(data.into()));
        }
        Ok(Self { facts: xml::facts_of(dialect), pages, clock })
    }

    fn page(&self, title: &Title) -> Option<&Page> {
        self.pages.get(title)?.as_ref().ok()
    }

    /// The page that `title` redirects to.
    fn redirect_target(&self, title: &Title) -> Option<Title> {
        self.facts.dialect.scan(self.page(title).filter(|page| page.is_redirect())?.text()).redirect_target()
    }
}

#[async_trait]
impl Backend for Export {
    fn facts(&self) -> &Facts {
        &self.facts
    }

    async fn load(&self, titles: &[Title]) -> Result<Vec<Result<Page>>> {
        let missing = |title: &Title| Ok(PageData::missing(title.clone(), self.clock.now()).into());
        Ok(titles.iter().map(|title| self.pages.get(title).cloned().unwrap_or_else(|| missing(title))).collect())
    }

    fn list(self: Arc<Self>, listing: Listing) -> Pages {
        let Some(is_member) = listing.membership else {
            return Pages::from_titles([Err(needs_live_wiki(&format!("the list {:?}", listing.module)))]);
        };
        let members = self.pages.values().flatten().filter(|page| is_member(&ExportedPage::new(&self, page)));
        Pages::new(stream::iter(members.map(|page| Ok(Entry::from(page.clone()))).collect::<Vec<_>>()))
    }

    async fn categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let own = |title: &Title| Some(ExportedPage::new(self, self.page(title)?).categories());
        Ok(titles.iter().map(|title| own(title).unwrap_or_default()).collect())
    }

    async fn aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let group = |title: &Title| {
            let target = self.redirect_target(title).unwrap_or_else(|| title.clone());
            let redirects = self.pages.keys().filter(|name| self.redirect_target(name).as_ref() == Some(&target));
            [&target].into_iter().chain(redirects).cloned().collect()
        };
        Ok(titles.iter().map(group).collect())
    }

    async fn history(&self, title: &Title, user: Option<&str>, most: usize) -> Result<Vec<Revision>> {
        let newest =
            self.page(title).and_then(Page::revision).filter(|revision| user.is_none() || revision.user() == user);
        Ok(newest.into_iter().take(most).cloned().collect())
    }

    async fn revision_texts(&self, ids: &[u64]) -> Result<HashMap<u64, String>> {
        let text = |page: &Page| Some((page.revision_id().filter(|id| ids.contains(id))?, page.text().to_owned()));
        Ok(self.pages.values().flatten().filter_map(text).collect())
    }

    async fn signature_reader(&self) -> Result<SignatureReader> {
        Ok(SignatureReader::new(self.facts.dialect.language()))
    }

    async fn month_names(&self) -> Result<Vec<(String, String)>> {
        let names = |form| self.facts.dialect.language().months(form).map(str::to_owned);
        Ok(names(MonthForm::Full).zip(names(MonthForm::Short)).collect())
    }
}
