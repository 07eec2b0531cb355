//! Reading pages by their titles.

use std::collections::HashMap;

use rwb_wikitext::Title;
use serde_json::Value;

use super::Api;
use super::records::{PageRecord, Renaming, renamed, testing_actions, with_page_fields};
use super::reply::take_list;
use crate::backend::TestedAction;
use crate::backend::http::Delay;
use crate::error::{Error, Refusal, Result};
use crate::facts::{PageData, Request};

/// The wiki's answers about some titles, by its own spelling of them.
pub(super) struct ByTitle<T> {
    found: HashMap<String, T>,
    renamings: Vec<Renaming>,
}

impl<T> ByTitle<T> {
    /// The answer for `title` as it was asked about.
    pub fn get(&self, title: &Title) -> Option<&T> {
        self.found.get(&renamed(&self.renamings, title.to_string()))
    }
}

impl Api {
    /// Asks `request` about `titles`, as many at a time as the account may, and keeps what
    /// `convert` makes of each page in its batch.
    pub(super) async fn ask_about<T>(
        &self,
        titles: &[Title],
        request: &Request,
        convert: impl Fn(Value, &Value) -> Result<T>,
    ) -> Result<ByTitle<T>> {
        let mut found = HashMap::new();
        let mut renamings = Vec::new();
        for titles in titles.chunks(self.facts.batch_size()) {
            let mut query = self.continuation(request.clone().list("titles", titles));
            while let Some(mut batch) = query.next().await? {
                renamings.extend(take_list(&mut batch, "/query/normalized")?);
                renamings.extend(take_list(&mut batch, "/query/redirects")?);
                for page in take_list::<Value>(&mut batch, "/query/pages")? {
                    let name = page["title"].as_str().unwrap_or_default().to_owned();
                    found.insert(name, convert(page, &batch)?);
                }
            }
        }
        Ok(ByTitle { found, renamings })
    }

    /// One result for each title. A page on which the wiki crashes is found by halving its batch,
    /// and fails alone.
    pub(super) async fn read_pages(&self, titles: &[Title]) -> Result<Vec<Result<PageData>>> {
        let mut pages = Vec::with_capacity(titles.len());
        let mut batches: Vec<&[Title]> = titles.chunks(self.facts.batch_size()).rev().collect();
        while let Some(batch) = batches.pop() {
            match (self.read_batch_of_pages(batch).await, batch) {
                (Ok(read), _) => pages.extend(read),
                (Err(error), _) if error.code() != Some(Delay::CRASH) => return Err(error),
                (Err(error), [title]) => pages.push(Err(error.for_one_page().at(title))),
                (Err(_), _) => {
                    let (first, second) = batch.split_at(batch.len() / 2);
                    batches.extend([second, first]);
                }
            }
        }
        Ok(pages)
    }

    async fn read_batch_of_pages(&self, titles: &[Title]) -> Result<Vec<Result<PageData>>> {
        let request = self.with_page_fields(Request::query());
        let convert = |page, batch: &Value| Ok(self.page_from(page_record(page)?, batch));
        let found = self.ask_about(titles, &request, convert).await?;
        let pages = titles.iter().map(|title| match found.get(title) {
            Some(page) => page.clone(),
            None => Err(Error::page("it is not a page of this wiki").at(title)),
        });
        Ok(pages.collect())
    }

    pub(super) fn with_page_fields(&self, request: Request) -> Request {
        with_page_fields(request, self.facts.account.is_some())
    }

    pub(super) fn page_from(&self, record: PageRecord, batch: &Value) -> Result<PageData> {
        let now = self.host().clock.now();
        let wikis_time = batch["curtimestamp"]
            .as_str()
            .and_then(|time| time.parse().ok());
        record.into_page(&self.facts.dialect, wikis_time.unwrap_or(now), now)
    }

    pub(super) async fn read_aliases(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let request = Request::query()
            .flag("redirects", true)
            .with("prop", "redirects")
            .with("rdprop", "title")
            .with("rdlimit", "max");
        let found = self
            .ask_about(titles, &request, |page, _| page_record(page))
            .await?;

        let mut groups = Vec::new();
        for title in titles {
            let mut names = Vec::new();
            if let Some(target) = found.get(title) {
                let pages = [target].into_iter().chain(&target.redirects);
                names.extend(pages.filter_map(|page| page.title(&self.facts.dialect).ok()));
            }
            if !names.contains(title) {
                names.push(title.clone());
            }
            groups.push(names);
        }
        Ok(groups)
    }

    pub(super) async fn read_denials(
        &self,
        tested: &[TestedAction],
    ) -> Result<Vec<Option<Refusal>>> {
        if self.facts.account.is_none() {
            return Ok(vec![None; tested.len()]);
        }
        let (mut titles, mut actions): (Vec<Title>, Vec<&str>) = tested.iter().cloned().unzip();
        titles.sort();
        titles.dedup();
        actions.sort_unstable();
        actions.dedup();
        let request = testing_actions(Request::query().with("prop", "info"), &actions);
        let found = self
            .ask_about(&titles, &request, |page, _| page_record(page))
            .await?;
        let denials = tested
            .iter()
            .map(|(title, action)| found.get(title)?.denial(title, action));
        Ok(denials.collect())
    }
}

fn page_record(page: Value) -> Result<PageRecord> {
    serde_json::from_value(page)
        .map_err(|error| Error::run(format!("the wiki's reply has an unexpected page: {error}")))
}
