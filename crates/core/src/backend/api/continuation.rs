//! Queries whose answer takes several replies.

use std::sync::Arc;

use async_stream::try_stream;
use futures::StreamExt;
use serde_json::{Map, Value};

use super::client::Client;
use super::reply::take;
use crate::backend::Reading;
use crate::backend::http::Delay;
use crate::error::{Error, Result};
use crate::facts::Request;

/// The wiki's `continue` object, which says where the next reply begins.
type Position = Map<String, Value>;

/// A query that is being read, one batch at a time.
pub(super) struct Continuation {
    client: Arc<Client>,
    request: Request,
    /// A request that asks for less, to be used for a batch on which the wiki crashes.
    fallback: Option<Request>,
    /// Where the next batch begins, or `None` after the last one.
    position: Option<Position>,
}

/// One or more replies, joined so that each page in them is whole.
struct Batch {
    reply: Value,
    /// Where the following batch begins, if there is one.
    next: Option<Position>,
}

impl Continuation {
    pub fn new(client: Arc<Client>, request: Request) -> Self {
        Self {
            client,
            request,
            fallback: None,
            position: Some(Position::new()),
        }
    }

    /// Sets the request with which a batch is read again if the wiki crashes on it.
    pub fn falling_back_to(mut self, request: Request) -> Self {
        self.fallback = Some(request);
        self
    }

    /// Reads the next batch with its pages whole, however the wiki split them over replies.
    pub async fn next(&mut self) -> Result<Option<Value>> {
        let Some(start) = self.position.take() else {
            return Ok(None);
        };
        let mut result = self.read_batch(&self.request, start.clone()).await;
        if let Err(error) = &result
            && error.code() == Some(Delay::CRASH)
            && let Some(fallback) = &self.fallback
        {
            result = self.read_batch(fallback, start).await;
        }
        let batch = result?;
        self.position = batch.next;
        Ok(Some(batch.reply))
    }

    /// Returns the remaining batches as a stream, which ends at the first error.
    pub fn into_stream(mut self) -> Reading<Value> {
        let batches = try_stream! {
            while let Some(batch) = self.next().await? {
                yield batch;
            }
        };
        batches.boxed()
    }

    /// Reads the batch that begins at `position`.
    async fn read_batch(&self, request: &Request, mut position: Position) -> Result<Batch> {
        // One page's history is never complete, and each part of it is of use alone.
        let is_history = request.parameters.contains_key("rvlimit");
        let mut joined = Value::Null;
        loop {
            let mut reply = self.client.read(continued(request, &position)).await?;
            let next: Option<Position> = take(&mut reply, "/continue")?;
            if next.as_ref() == Some(&position) {
                return Err(Error::run(
                    "the wiki's list does not advance; \
                     a page may be larger than its replies can be",
                ));
            }
            let is_whole =
                request.action != "query" || is_history || reply["batchcomplete"] == true;
            merge(&mut joined, reply);
            match next {
                Some(next) if !is_whole => position = next,
                next => {
                    return Ok(Batch {
                        reply: joined,
                        next,
                    });
                }
            }
        }
    }
}

/// Returns `request` with the parameters that make it go on at `position`.
fn continued(request: &Request, position: &Position) -> Request {
    let mut request = request.clone();
    for (name, value) in position {
        request = match value {
            Value::String(text) => request.with(name, text),
            other => request.with(name, other),
        };
    }
    request
}

/// Adds a later reply to an earlier one. Lists are joined. Where both have a plain value, such as
/// the wiki's time, the earlier one stands.
fn merge(earlier: &mut Value, later: Value) {
    if earlier.is_null() {
        *earlier = later;
        return;
    }
    match (earlier, later) {
        (Value::Array(earlier), Value::Array(later)) => earlier.extend(later),
        (Value::Object(earlier), Value::Object(later)) => merge_fields(earlier, later),
        _ => {}
    }
}

fn merge_fields(earlier: &mut Map<String, Value>, later: Map<String, Value>) {
    for (name, value) in later {
        let known = earlier.entry(&name).or_insert(Value::Null);
        match (known, value) {
            (Value::Array(pages), Value::Array(more)) if name == "pages" => {
                merge_pages(pages, more);
            }
            (known, value) => merge(known, value),
        }
    }
}

/// Adds `more` to `pages`. A page that is in both becomes one.
fn merge_pages(pages: &mut Vec<Value>, more: Vec<Value>) {
    for page in more {
        match pages.iter_mut().find(|known| is_same_page(known, &page)) {
            Some(known) => merge(known, page),
            None => pages.push(page),
        }
    }
}

fn is_same_page(a: &Value, b: &Value) -> bool {
    a["title"] == b["title"] && a["pageid"] == b["pageid"]
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn reply(time: u8, pages: &Value) -> Value {
        json!({"curtimestamp": time, "query": {"pages": pages}})
    }

    #[test]
    fn a_page_split_over_replies_is_joined() {
        let mut batch = reply(1, &json!([{"title": "A", "links": [1]}, {"title": "B"}]));
        let later = json!([{"title": "B", "revisions": [3]}, {"title": "A", "links": [2]}]);
        merge(&mut batch, reply(2, &later));
        let pages = json!([{"title": "A", "links": [1, 2]}, {"title": "B", "revisions": [3]}]);
        assert_eq!(batch, reply(1, &pages));
    }
}
