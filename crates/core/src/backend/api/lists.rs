//! The wiki's lists.

use std::future::ready;
use std::sync::Arc;

use futures::{StreamExt, TryStreamExt, stream};
use rwb_wikitext::Title;
use serde_json::Value;

use super::Api;
use super::records::PageRecord;
use super::reply::take_list;
use crate::backend::{Reading, stream_of};
use crate::error::Result;
use crate::facts::{Listed, Listing, Record, Request, Subjects};

/// These modules tell of several pages only when no limit is named.
const WITHOUT_LIMIT: [&str; 2] = ["info", "imageinfo"];

impl Api {
    pub(super) fn read_list(self: Arc<Self>, listing: &Listing) -> Reading<Listed> {
        if listing.is_ordered {
            let records = self.read_records(listing);
            let titles = records.try_filter_map(move |record| {
                ready(Ok(record.title(&self.facts.dialect).map(Listed::Title)))
            });
            return titles.boxed();
        }

        let mut request = Request::query();
        if !listing.module.is_empty() {
            request = self.request_for(listing, "generator");
        }
        let mut queries = Vec::new();
        for titles_only in self.for_each_batch_of_subjects(listing, request) {
            queries.push(if listing.with_text {
                self.continuation(self.with_page_fields(titles_only.clone()))
                    .falling_back_to(titles_only)
            } else {
                self.continuation(titles_only)
            });
        }
        let batches = stream::iter(queries).flat_map(super::Continuation::into_stream);
        let entries = batches.and_then(move |batch| ready(self.entries(batch)));
        entries.map_ok(stream::iter).try_flatten().boxed()
    }

    pub(super) fn read_records(&self, listing: &Listing) -> Reading<Record> {
        let (kind, place) = match listing.module.as_str() {
            _ if listing.subjects.is_some() => ("prop", "/query/pages".to_owned()),
            "querypage" => ("list", "/query/querypage/results".to_owned()),
            module => ("list", format!("/query/{module}")),
        };
        let request = self.request_for(&listing.clone().with_text(false), kind);
        let requests = self
            .for_each_batch_of_subjects(listing, request)
            .into_iter();
        let queries: Vec<_> = requests.map(|request| self.continuation(request)).collect();
        let batches = stream::iter(queries).flat_map(super::Continuation::into_stream);
        let rows = batches.and_then(move |mut batch| ready(take_list::<Value>(&mut batch, &place)));
        rows.map_ok(stream_of).try_flatten().map_ok(Record).boxed()
    }

    /// Every row of the list at `place` in the replies to `request`.
    pub(super) async fn read_rows(&self, request: Request, place: &str) -> Result<Vec<Record>> {
        let mut query = self.continuation(request);
        let mut rows = Vec::new();
        while let Some(mut batch) = query.next().await? {
            rows.extend(take_list(&mut batch, place)?.into_iter().map(Record));
        }
        Ok(rows)
    }

    pub(super) async fn read_categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let request = Request::query()
            .with("prop", "categories")
            .with("cllimit", "max");
        let found = self
            .ask_about(titles, &request, |page, _| Ok(Record(page)))
            .await?;
        let mut all = Vec::new();
        for title in titles {
            let rows = found.get(title).map(|page| page.records("categories"));
            let rows = rows.iter().flatten();
            all.push(
                rows.filter_map(|row| row.title(&self.facts.dialect))
                    .collect(),
            );
        }
        Ok(all)
    }

    pub(super) async fn read_usable_tags(&self) -> Result<Vec<String>> {
        let request = Request::query()
            .with("list", "tags")
            .with("tgprop", "source|active")
            .with("tglimit", "max");
        let mut names = Vec::new();
        for tag in self.read_rows(request, "/query/tags").await? {
            let sources = tag.json()["source"].as_array();
            let is_manual = sources.is_some_and(|sources| sources.contains(&"manual".into()));
            if is_manual && tag.is("active") {
                names.extend(tag.text("name").map(str::to_owned));
            }
        }
        Ok(names)
    }

    /// How many entries one reply may list without their texts.
    pub(super) fn longest_list(&self) -> usize {
        self.facts.batch_size() * 10
    }

    /// `kind` is `list`, `prop` or `generator`.
    fn request_for(&self, listing: &Listing, kind: &str) -> Request {
        let mark = if kind == "generator" { "g" } else { "" };
        let prefix = format!("{mark}{}", listing.prefix);
        let mut request = Request::query().with(kind, &listing.module);
        if !WITHOUT_LIMIT.contains(&listing.module.as_str()) {
            let most = if listing.with_text {
                self.facts.batch_size()
            } else {
                self.longest_list()
            };
            let limit = listing.expected.unwrap_or(most).clamp(1, most);
            request = request.with(&format!("{prefix}limit"), limit);
        }
        for (name, value) in &listing.parameters {
            request = request.with(&format!("{prefix}{name}"), value);
        }
        request
    }

    /// `request` once for each batch of the pages that `listing` is about, or else just once.
    fn for_each_batch_of_subjects(&self, listing: &Listing, request: Request) -> Vec<Request> {
        let size = self.facts.batch_size();
        match &listing.subjects {
            Some(Subjects::Titles(titles)) => titles
                .chunks(size)
                .map(|titles| request.clone().list("titles", titles))
                .collect(),
            Some(Subjects::Ids(ids)) => ids
                .chunks(size)
                .map(|ids| request.clone().list("pageids", ids))
                .collect(),
            None => vec![request],
        }
    }

    /// The pages of one batch, in order. One that came without its text is given by its title.
    fn entries(&self, mut batch: Value) -> Result<Vec<Result<Listed>>> {
        let dialect = &self.facts.dialect;
        let has_texts = batch.get("curtimestamp").is_some();
        let mut records = take_list::<PageRecord>(&mut batch, "/query/pages")?;
        // The wiki sends a batch in no useful order.
        records.sort_by_cached_key(|record| (record.index, record.title(dialect).ok()));
        let mut entries = Vec::new();
        for record in records {
            entries.push(if has_texts && !record.is_incomplete() {
                self.page_from(record, &batch).map(Listed::from)
            } else {
                record.title(dialect).map(Listed::Title)
            });
        }
        Ok(entries)
    }
}
