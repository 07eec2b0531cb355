//! The wiki's lists.

use std::collections::HashMap;
use std::future::ready;
use std::sync::Arc;

use futures::stream::{self, BoxStream};
use futures::{Stream, StreamExt, TryStreamExt};
use rwb_wikitext::Title;
use serde_json::Value;

use super::Api;
use super::records::PageRecord;
use super::reply::take_list;
use super::request::Request;
use crate::{Entry, Listing, Pages, Record, Result};

impl Api {
    pub(super) fn read_list(self: Arc<Self>, listing: &Listing) -> Pages {
        if listing.is_ordered {
            let records = self.clone().read_records(listing);
            return Pages::new(records.try_filter_map(move |record| {
                ready(Ok(record.title(&self.facts.dialect).map(Entry::from)))
            }));
        }
        let with_text = listing.with_text;
        let request = if listing.module.is_empty() {
            Request::query()
        } else {
            self.request_for(listing, "generator", "g")
        };
        let batches = self.batches_for(
            listing,
            if with_text {
                self.with_page_fields(request)
            } else {
                request
            },
        );
        let entries = move |batch: Result<Value>| {
            batch
                .and_then(|batch| self.entries(batch, with_text))
                .unwrap_or_else(|error| vec![Err(error)])
        };
        Pages::new(batches.map(entries).flat_map(stream::iter))
    }

    pub(super) fn read_records(
        self: Arc<Self>,
        listing: &Listing,
    ) -> BoxStream<'static, Result<Record>> {
        let (kind, place) = match (&listing.subjects, listing.module) {
            (Some(_), _) => ("prop", "/query/pages".to_owned()),
            (None, "querypage") => ("list", "/query/querypage/results".to_owned()),
            (None, module) => ("list", format!("/query/{module}")),
        };
        let request = self.request_for(&listing.clone().with_text(false), kind, "");
        let rows = self
            .batches_for(listing, request)
            .and_then(move |mut batch| ready(take_list::<Value>(&mut batch, &place)));
        rows.map_ok(|rows| stream::iter(rows).map(|row| Ok(Record(row))))
            .try_flatten()
            .boxed()
    }

    pub(super) async fn read_categories(&self, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
        let listing = Listing::new("categories", "cl").about(titles);
        let (mut batches, mut found) = (
            self.batches_for(&listing, self.request_for(&listing, "prop", "")),
            HashMap::new(),
        );
        while let Some(mut batch) = batches.try_next().await? {
            for page in take_list::<Value>(&mut batch, "/query/pages")?
                .into_iter()
                .map(Record)
            {
                let categories = page
                    .records("categories")
                    .iter()
                    .filter_map(|category| category.title(&self.facts.dialect))
                    .collect();
                found.insert(page.title(&self.facts.dialect), categories);
            }
        }
        Ok(titles
            .iter()
            .map(|title| found.get(&Some(title.clone())).cloned().unwrap_or_default())
            .collect())
    }

    /// `kind` is `list`, `prop` or `generator`; the last has a `mark` before each parameter.
    fn request_for(&self, listing: &Listing, kind: &str, mark: &str) -> Request {
        let parameter = |name: &str| format!("{mark}{}{name}", listing.prefix);
        // Texts come a batch at a time, and lists without them ten times as long.
        let most = self.facts.batch_size() * if listing.with_text { 1 } else { 10 };
        // These two tell of several pages only when no limit is named.
        let limit = (!["info", "imageinfo"].contains(&listing.module))
            .then(|| listing.expected.unwrap_or(most).clamp(1, most));
        let request = Request::query()
            .with(kind, listing.module)
            .with_some(&parameter("limit"), limit);
        listing
            .parameters
            .iter()
            .fold(request, |request, (name, value)| {
                request.with(parameter(name), value)
            })
    }

    fn batches_for(
        &self,
        listing: &Listing,
        request: Request,
    ) -> impl Stream<Item = Result<Value>> + Send + Unpin + use<> {
        let requests = match &listing.subjects {
            Some((kind, all)) => all
                .chunks(self.facts.batch_size())
                .map(|some| request.clone().list(kind, some))
                .collect(),
            None => vec![request],
        };
        stream::iter(
            requests
                .into_iter()
                .map(|request| self.query(request).boxed())
                .collect::<Vec<_>>(),
        )
        .flatten()
    }

    /// The wiki sends a batch in no useful order.
    fn entries(&self, mut batch: Value, with_text: bool) -> Result<Vec<Result<Entry>>> {
        let dialect = &self.facts.dialect;
        let mut records = take_list::<PageRecord>(&mut batch, "/query/pages")?;
        records.sort_by_cached_key(|record| (record.index, record.title(dialect).ok()));
        let entry = |record: PageRecord| {
            if with_text {
                self.page_from(record, &batch).map(Entry::from)
            } else {
                record.title(dialect).map(Entry::from)
            }
        };
        Ok(records.into_iter().map(entry).collect())
    }
}
