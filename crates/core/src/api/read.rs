//! Reading pages and histories.

use std::collections::HashMap;
use std::pin::pin;

use chrono::{DateTime, SecondsFormat, Utc};
use futures::{Stream, TryStreamExt};
use rwb_wikitext::Title;
use serde_json::Value;

use super::Api;
use super::continuation::batches;
use super::records::{PageRecord, REVISION_FIELDS, Renaming, renamed, with_page_fields};
use super::reply::take_list;
use super::request::Request;
use crate::{Error, Page, Result, Revision};

impl Api {
    pub(super) fn query(
        &self,
        request: Request,
    ) -> impl Stream<Item = Result<Value>> + Send + use<> {
        batches(self.client.clone(), request)
    }

    pub(super) async fn read_pages(&self, titles: &[Title]) -> Result<Vec<Result<Page>>> {
        let mut pages = Vec::with_capacity(titles.len());
        for titles in titles.chunks(self.facts.batch_size()) {
            let (mut found, mut steps) = (HashMap::new(), Vec::new());
            let mut replies =
                pin!(self.query(self.with_page_fields(Request::query().list("titles", titles))));
            while let Some(mut batch) = replies.try_next().await? {
                steps.extend(take_list::<Renaming>(&mut batch, "/query/normalized")?);
                for record in take_list::<PageRecord>(&mut batch, "/query/pages")? {
                    found.insert(record.title.clone(), self.page_from(record, &batch));
                }
            }
            pages.extend(titles.iter().map(|title| {
                let page = found.get(&renamed(&steps, title.to_string())).cloned();
                page.unwrap_or_else(|| Err(Error::page("it is not a page of this wiki").at(title)))
            }));
        }
        Ok(pages)
    }

    pub(super) fn with_page_fields(&self, request: Request) -> Request {
        with_page_fields(request, self.facts.account.is_some())
    }

    pub(super) fn page_from(&self, record: PageRecord, batch: &Value) -> Result<Page> {
        let now = self.client.transport.pacer.clock.now();
        let read_at = batch["curtimestamp"]
            .as_str()
            .and_then(|time| time.parse().ok())
            .unwrap_or(now);
        record.into_page(&self.facts.dialect, read_at, now)
    }

    pub(super) async fn read_aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let (mut groups, mut steps) = (HashMap::new(), Vec::new());
        for titles in titles.chunks(self.facts.batch_size()) {
            let request = Request::query()
                .list("titles", titles)
                .flag("redirects", true);
            let mut replies = pin!(
                self.query(
                    request
                        .with("prop", "redirects")
                        .with("rdprop", "title")
                        .with("rdlimit", "max")
                )
            );
            while let Some(mut batch) = replies.try_next().await? {
                steps.extend(take_list::<Renaming>(&mut batch, "/query/normalized")?);
                steps.extend(take_list::<Renaming>(&mut batch, "/query/redirects")?);
                for page in take_list::<PageRecord>(&mut batch, "/query/pages")? {
                    let names = [&page]
                        .into_iter()
                        .chain(&page.redirects)
                        .filter_map(|page| page.title(&self.facts.dialect).ok());
                    groups.insert(page.title.clone(), names.collect::<Vec<_>>());
                }
            }
        }
        let group = |title: &Title| {
            let mut names = groups
                .get(&renamed(&steps, title.to_string()))
                .cloned()
                .unwrap_or_default();
            names.extend(Some(title.clone()).filter(|title| !names.contains(title)));
            names
        };
        Ok(titles.iter().map(group).collect())
    }

    pub(super) async fn read_history(
        &self,
        title: &Title,
        user: Option<&str>,
        most: usize,
    ) -> Result<Vec<Revision>> {
        self.read_history_until(title, user, None, most).await
    }

    pub(super) async fn read_history_until(
        &self,
        title: &Title,
        user: Option<&str>,
        until: Option<DateTime<Utc>>,
        most: usize,
    ) -> Result<Vec<Revision>> {
        let request = Request::query()
            .with("titles", title)
            .with("prop", "revisions")
            .with("rvprop", REVISION_FIELDS);
        let request = request.with_some(
            "rvstart",
            until.map(|time| time.to_rfc3339_opts(SecondsFormat::Secs, true)),
        );
        let limit = most.clamp(1, self.facts.batch_size() * 10);
        let mut replies =
            pin!(self.query(request.with("rvlimit", limit).with_some("rvuser", user)));
        let mut history = Vec::new();
        while history.len() < most
            && let Some(mut batch) = replies.try_next().await?
        {
            let records = take_list::<PageRecord>(&mut batch, "/query/pages")?
                .into_iter()
                .flat_map(|page| page.revisions);
            history.extend(records.map(|record| record.split().0));
        }
        history.truncate(most);
        Ok(history)
    }

    pub(super) async fn read_first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        let request = Request::query()
            .with("titles", title)
            .with("prop", "revisions")
            .with("rvprop", REVISION_FIELDS);
        let mut reply = self
            .client
            .read(request.with("rvdir", "newer").with("rvlimit", 1))
            .await?;
        let records = take_list::<PageRecord>(&mut reply, "/query/pages")?
            .into_iter()
            .flat_map(|page| page.revisions);
        Ok(records.map(|record| record.split().0).next())
    }

    pub(super) async fn read_was_deleted(&self, title: &Title) -> Result<bool> {
        let request = Request::query()
            .with("list", "logevents")
            .with("leaction", "delete/delete");
        let reply = self
            .client
            .read(request.with("letitle", title).with("lelimit", 1))
            .await?;
        Ok(reply["query"]["logevents"][0].is_object())
    }

    pub(super) async fn read_revisions(&self, ids: &[u64]) -> Result<HashMap<u64, String>> {
        let mut texts = HashMap::new();
        for ids in ids.chunks(self.facts.batch_size()) {
            let request = Request::query()
                .list("revids", ids)
                .with("prop", "revisions")
                .with("rvprop", "ids|content");
            let mut replies = pin!(self.query(request.with("rvslots", "main")));
            while let Some(mut batch) = replies.try_next().await? {
                let records = take_list::<PageRecord>(&mut batch, "/query/pages")?
                    .into_iter()
                    .flat_map(|page| page.revisions);
                texts.extend(records.filter_map(|record| Some((record.revid, record.split().1?))));
            }
        }
        Ok(texts)
    }
}
