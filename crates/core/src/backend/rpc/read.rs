//! Reading pages and their links.

use chrono::{DateTime, Utc};
use futures::future::join_all;
use rwb_wikitext::{Reference, Title, decode_entities};

use super::client::{DENIED, Reply, UNEXPLAINED};
use super::wire::Value;
use super::{Rpc, Server};
use crate::backend::http::Failure;
use crate::error::{Error, ErrorKind, Result};
use crate::facts::{Model, PageData, Referrer, Revision};

/// The faults for a page that does not exist.
const MISSING: [&str; 3] = ["1", "121", UNEXPLAINED];

/// A page's name as the wiki spells it, with one of its versions.
pub(super) struct Info {
    pub title: Title,
    pub revision: Revision,
    read_at: DateTime<Utc>,
}

/// The results of `reads`, unless one of them ends the run.
pub(super) async fn each<T>(reads: Vec<impl Future<Output = Result<T>>>) -> Result<Vec<Result<T>>> {
    let alone = |result| match result {
        Err(error) if Error::kind(&error) != ErrorKind::Page => Err(error),
        result => Ok(result),
    };
    join_all(reads).await.into_iter().map(alone).collect()
}

impl Rpc {
    /// Calls `method` about a page. `None` if there is no such page or version; any other fault fails that page alone.
    pub(super) async fn ask(
        &self,
        method: &'static str,
        title: &Title,
        number: Option<u64>,
    ) -> Result<Option<Reply>> {
        let number = number.map(|number| Value::Int(number.try_into().unwrap_or(i64::MAX)));
        match self
            .client
            .call(
                method,
                &[self.name(title)]
                    .into_iter()
                    .chain(number)
                    .collect::<Vec<_>>(),
            )
            .await
        {
            Ok(reply) => Ok(Some(reply)),
            Err(Failure::Api(fault)) if MISSING.contains(&fault.code.as_str()) => Ok(None),
            Err(Failure::Api(fault)) if fault.code != DENIED || self.facts.account.is_some() => {
                Err(Error::page(format!("{} ({})", fault.text, fault.code)).at(title))
            }
            Err(failure) => Err(failure.into()),
        }
    }

    pub(super) async fn read_info(
        &self,
        title: &Title,
        version: Option<u64>,
    ) -> Result<Option<Info>> {
        let method = if version.is_some() {
            "wiki.getPageInfoVersion"
        } else {
            "wiki.getPageInfo"
        };
        let Some(Reply { value, time }) = self.ask(method, title, version).await? else {
            return Ok(None);
        };
        let id = value
            .get("version")
            .number()
            .ok_or_else(|| Error::page("the wiki gives it no version").at(title))?;
        let revision = Revision {
            id,
            // DokuWiki numbers its versions by their times.
            parent: id
                .checked_sub(1)
                .filter(|&parent| parent > 0 && self.server != Server::DokuWiki),
            timestamp: value.get("lastModified").time().unwrap_or_default(),
            user: self.user(value.get("author")),
            ..Revision::default()
        };
        let spelt = self
            .title(value.get("name"))
            .unwrap_or_else(|| title.clone());
        self.check_spelling(title, &spelt).await?;
        Ok(Some(Info {
            title: spelt,
            revision,
            read_at: time,
        }))
    }

    /// DokuWiki drops signs from a name, and takes one of which nothing is left for its start page.
    pub(super) async fn check_spelling(&self, typed: &Title, spelt: &Title) -> Result<()> {
        if self.server != Server::DokuWiki || typed.text().contains(spelt.text()) {
            return Ok(());
        }
        let ask = async || {
            self.client
                .read("wiki.getPageInfo", &["".into()])
                .await
                .ok()?
                .get("name")
                .text()
        };
        let start = self
            .start_page
            .get_or_init(async || ask().await.unwrap_or_else(|| "start".to_owned()))
            .await;
        if spelt.text() == start {
            Err(Error::page("the wiki takes it for no name at all").at(typed))
        } else {
            Ok(())
        }
    }

    /// The version is read before the text, so that an edit between the two shows as a conflict later.
    pub(super) async fn read_page(&self, title: &Title) -> Result<PageData> {
        let model = Model::Foreign(
            match self.server {
                Server::Version1 { .. } => "text/x-wiki.jspwiki",
                Server::Version2 => "text/plain",
                Server::DokuWiki => "text/x-wiki.dokuwiki",
            }
            .into(),
        );
        let blank = PageData {
            model,
            ..PageData::missing(title.clone(), self.host().clock.now())
        };
        // For a page that is missing, DokuWiki would give its namespace's template as the text.
        let Some(Info {
            title,
            revision,
            read_at,
        }) = self.read_info(title, None).await?
        else {
            return Ok(blank);
        };
        let text = self.read_text("wiki.getPage", &title, None).await?;
        let text = text.ok_or_else(|| Error::page("the wiki did not send its text").at(&title))?;
        Ok(PageData {
            title,
            revision: Some(revision),
            text,
            read_at,
            ..blank
        })
    }

    /// DokuWiki has no empty pages, and sends the empty text for one that it cannot find.
    pub(super) async fn read_text(
        &self,
        method: &'static str,
        title: &Title,
        version: Option<u64>,
    ) -> Result<Option<String>> {
        let text = self
            .ask(method, title, version)
            .await?
            .and_then(|reply| reply.value.text());
        Ok(text.filter(|text| !text.is_empty() || self.server != Server::DokuWiki))
    }

    pub(super) async fn read_html(&self, title: &Title, version: Option<u64>) -> Result<String> {
        let method = if version.is_some() {
            "wiki.getPageHTMLVersion"
        } else {
            "wiki.getPageHTML"
        };
        Ok(self
            .read_text(method, title, version)
            .await?
            .unwrap_or_default())
    }

    pub(super) async fn read_referrer(&self, title: &Title) -> Result<Referrer> {
        let Some(Info {
            title, revision, ..
        }) = self.read_info(title, None).await?
        else {
            return Ok(Referrer {
                title: title.clone(),
                revision: None,
                references: Vec::new(),
            });
        };
        let links = self
            .ask("wiki.listLinks", &title, None)
            .await?
            .map_or(Value::Nil, |reply| reply.value);
        let local = links
            .items()
            .into_iter()
            .filter(|link| *link.get("type") == "local".into());
        let mut names: Vec<String> = local
            .filter_map(|link| self.decoded(link.get("page")))
            .collect();
        // DokuWiki lists its links as they are written. Only the rendered page says where they lead.
        if self.server == Server::DokuWiki && !names.iter().all(|name| is_whole_id(name, &title)) {
            let html = self.read_html(&title, None).await?;
            let ids = html
                .split(" data-wiki-id=\"")
                .skip(1)
                .filter_map(|rest| rest.split('"').next());
            names = ids.map(|id| decode_entities(id).into_owned()).collect();
        }
        let references = names
            .iter()
            .filter_map(|name| self.facts.dialect.title(name).ok())
            .map(Reference::Link);
        Ok(Referrer {
            references: references.collect(),
            title,
            revision: Some(revision.id),
        })
    }
}

/// Whether a link to `name` on `page` can only mean the page with just that name.
fn is_whole_id(name: &str, page: &Title) -> bool {
    let is_plain = |word: &str| {
        !word.is_empty()
            && word
                .chars()
                .all(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
    };
    name.split([':', '_']).all(is_plain) && (name.contains(':') || !page.text().contains(':'))
}
