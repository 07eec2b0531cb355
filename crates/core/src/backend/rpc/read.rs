//! Reading pages and their links.

use chrono::{DateTime, Utc};
use rwb_wikitext::{Reference, Title, decode_entities};

use super::Rpc;
use super::client::{DENIED, Reply, UNEXPLAINED};
use super::value::Value;
use crate::backend::http::Failure;
use crate::error::{Error, Result};
use crate::facts::{Model, PageData, Referrer, Revision};

/// The codes of the faults for a page that does not exist.
const MISSING: [&str; 3] = ["1", "121", UNEXPLAINED];
/// The name that DokuWiki's start page has unless the wiki says otherwise.
const USUAL_START_PAGE: &str = "start";

/// What the wiki says about one version of a page.
pub(super) struct PageInfo {
    /// The page's name as the wiki spells it.
    pub title: Title,
    pub revision: Revision,
    read_at: DateTime<Utc>,
}

impl Rpc {
    /// Calls `method` with a page's name, and with a `number` such as a version if there is one.
    ///
    /// It returns `None` if there is no such page or version. Any other fault fails that page
    /// alone, unless the wiki shows nothing without an account and the run has none.
    pub(super) async fn ask_about(
        &self,
        method: &'static str,
        title: &Title,
        number: Option<u64>,
    ) -> Result<Option<Reply>> {
        let mut parameters = vec![self.encode_title(title)];
        if let Some(number) = number {
            parameters.push(Value::Int(number.try_into().unwrap_or(i64::MAX)));
        }
        let fault = match self.client.call(method, &parameters).await {
            Ok(reply) => return Ok(Some(reply)),
            Err(Failure::Api(fault)) => fault,
            Err(failure) => return Err(failure.into()),
        };
        if MISSING.contains(&fault.code.as_str()) {
            return Ok(None);
        }
        if fault.code == DENIED && self.facts.account.is_none() {
            return Err(Failure::Api(fault).into());
        }
        Err(Error::page(format!("{} ({})", fault.text, fault.code)).at(title))
    }

    /// Reads what the wiki says about a `version` of a page, or else about its current one.
    pub(super) async fn read_info(
        &self,
        title: &Title,
        version: Option<u64>,
    ) -> Result<Option<PageInfo>> {
        let method = match version {
            Some(_) => "wiki.getPageInfoVersion",
            None => "wiki.getPageInfo",
        };
        let Some(Reply { value, time }) = self.ask_about(method, title, version).await? else {
            return Ok(None);
        };
        let Some(id) = value.get("version").number() else {
            return Err(Error::page("the wiki gives it no version").at(title));
        };
        let revision = Revision {
            id,
            parent: self.parent_of(id),
            timestamp: value.get("lastModified").time().unwrap_or_default(),
            user: self.decode_user(value.get("author")),
            ..Revision::default()
        };
        let reported = self.decode_title(value.get("name"));
        let spelt = reported.unwrap_or_else(|| title.clone());
        self.check_spelling(title, &spelt).await?;
        Ok(Some(PageInfo {
            title: spelt,
            revision,
            read_at: time,
        }))
    }

    /// Returns the version before `version`, where versions are counted from 1. DokuWiki numbers
    /// them by their times instead.
    fn parent_of(&self, version: u64) -> Option<u64> {
        if self.is_dokuwiki() || version <= 1 {
            return None;
        }
        Some(version - 1)
    }

    /// Fails if the wiki answered a call about `typed` with its start page.
    ///
    /// DokuWiki drops signs from a name, and takes one of which nothing is left for that page.
    pub(super) async fn check_spelling(&self, typed: &Title, spelt: &Title) -> Result<()> {
        if !self.is_dokuwiki() || typed.text().contains(spelt.text()) {
            return Ok(());
        }
        let start_page = self.start_page.get_or_init(|| self.read_start_page()).await;
        if spelt.text() == start_page {
            return Err(Error::page("the wiki takes it for no name at all").at(typed));
        }
        Ok(())
    }

    /// Finds the name of DokuWiki's start page, by asking about the page with no name.
    async fn read_start_page(&self) -> String {
        if let Ok(info) = self.client.read("wiki.getPageInfo", &["".into()]).await
            && let Some(name) = info.get("name").text()
        {
            return name;
        }
        USUAL_START_PAGE.to_owned()
    }

    /// Reads a page. Its version is read before its text, so that an edit between the two shows as
    /// an edit conflict later.
    pub(super) async fn read_page(&self, title: &Title) -> Result<PageData> {
        let missing = PageData {
            model: Model::Foreign(self.server.content_model().into()),
            ..PageData::missing(title.clone(), self.host().clock.now())
        };
        // For a page that is missing, DokuWiki would give its namespace's template as the text.
        let Some(info) = self.read_info(title, None).await? else {
            return Ok(missing);
        };
        let Some(text) = self.read_text("wiki.getPage", &info.title, None).await? else {
            return Err(Error::page("the wiki did not send its text").at(&info.title));
        };
        Ok(PageData {
            title: info.title,
            revision: Some(info.revision),
            text,
            read_at: info.read_at,
            ..missing
        })
    }

    /// Calls a `method` that returns a page's source or HTML, if there is such a page.
    pub(super) async fn read_text(
        &self,
        method: &'static str,
        title: &Title,
        version: Option<u64>,
    ) -> Result<Option<String>> {
        let Some(reply) = self.ask_about(method, title, version).await? else {
            return Ok(None);
        };
        match reply.value.text() {
            // DokuWiki has no empty pages, and sends the empty text for one that it cannot find.
            Some(text) if text.is_empty() && self.is_dokuwiki() => Ok(None),
            text => Ok(text),
        }
    }

    /// Reads the HTML of a `version` of a page, or else of its current one. It is empty if there is
    /// no such page.
    pub(super) async fn read_html(&self, title: &Title, version: Option<u64>) -> Result<String> {
        let method = match version {
            Some(_) => "wiki.getPageHTMLVersion",
            None => "wiki.getPageHTML",
        };
        let html = self.read_text(method, title, version).await?;
        Ok(html.unwrap_or_default())
    }

    /// Reads which pages of the same wiki a page links to.
    pub(super) async fn read_referrer(&self, title: &Title) -> Result<Referrer> {
        let Some(info) = self.read_info(title, None).await? else {
            return Ok(Referrer {
                title: title.clone(),
                revision: None,
                references: Vec::new(),
            });
        };
        let mut references = Vec::new();
        for name in self.read_link_targets(&info.title).await? {
            if let Ok(target) = self.facts.dialect.title(&name) {
                references.push(Reference::Link(target));
            }
        }
        Ok(Referrer {
            title: info.title,
            revision: Some(info.revision.id),
            references,
        })
    }

    async fn read_link_targets(&self, title: &Title) -> Result<Vec<String>> {
        let Some(reply) = self.ask_about("wiki.listLinks", title, None).await? else {
            return Ok(Vec::new());
        };
        let mut names = Vec::new();
        for link in reply.value.items() {
            if link.get("type").is_text("local")
                && let Some(name) = self.decode_name(link.get("page"))
            {
                names.push(name);
            }
        }
        // DokuWiki lists links as they are written. Only the rendered page says where they lead.
        if self.is_dokuwiki() && !names.iter().all(|name| is_whole_id(name, title)) {
            let html = self.read_html(title, None).await?;
            return Ok(link_targets_in(&html));
        }
        Ok(names)
    }
}

/// Returns the names of the pages that the links in DokuWiki's `html` lead to.
fn link_targets_in(html: &str) -> Vec<String> {
    let mut names = Vec::new();
    for rest in html.split(" data-wiki-id=\"").skip(1) {
        let end = rest.find('"').unwrap_or(rest.len());
        names.push(decode_entities(&rest[..end]).into_owned());
    }
    names
}

/// Returns whether a link to `name` on DokuWiki's `page` can only mean the page with just that
/// name.
fn is_whole_id(name: &str, page: &Title) -> bool {
    // A name without a namespace is looked up in the namespace of the page that links to it.
    let is_relative = !name.contains(':') && page.text().contains(':');
    !is_relative && name.split([':', '_']).all(is_plain_word)
}

/// Returns whether DokuWiki is sure to leave `word` as it is when it cleans a name.
fn is_plain_word(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9'))
}
