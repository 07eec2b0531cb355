//! Queries whose answer takes several replies.

use std::sync::Arc;

use futures::{StreamExt, stream};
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
    /// Asks for less, for a batch on which the wiki crashes.
    fallback: Option<Request>,
    /// `None` after the last batch.
    position: Option<Position>,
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

    /// Has a batch on which the wiki crashes read again with `request`.
    pub fn falling_back_to(mut self, request: Request) -> Self {
        self.fallback = Some(request);
        self
    }

    /// The next batch with its pages whole, however the wiki split them over replies.
    pub async fn next(&mut self) -> Result<Option<Value>> {
        let Some(start) = self.position.take() else {
            return Ok(None);
        };
        let mut result = self.read_batch(&self.request, start.clone()).await;
        if let (Err(error), Some(fallback)) = (&result, &self.fallback)
            && error.code() == Some(Delay::CRASH)
        {
            result = self.read_batch(fallback, start).await;
        }
        let (batch, position) = result?;
        self.position = position;
        Ok(Some(batch))
    }

    pub fn into_stream(self) -> Reading<Value> {
        let batches = stream::try_unfold(self, |mut query| async {
            Ok(query.next().await?.map(|batch| (batch, query)))
        });
        batches.boxed()
    }

    /// The batch that begins at `position`, and where the one after it begins.
    async fn read_batch(
        &self,
        request: &Request,
        mut position: Position,
    ) -> Result<(Value, Option<Position>)> {
        // One page's history is never complete, and each part of it is of use alone.
        let is_history = request.parameters.contains_key("rvlimit");
        let mut batch = Value::Null;
        loop {
            let mut reply = self.client.read(continued(request, &position)).await?;
            let next: Option<Position> = take(&mut reply, "/continue")?;
            if next.as_ref() == Some(&position) {
                return Err(Error::run(
                    "the wiki's list does not advance; a page may be larger than its replies can be",
                ));
            }
            let is_whole =
                request.action != "query" || is_history || reply["batchcomplete"] == true;
            merge(&mut batch, reply);
            match next {
                Some(next) if !is_whole => position = next,
                next => return Ok((batch, next)),
            }
        }
    }
}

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

/// Adds a later reply to an earlier one. The earlier one's plain values stand, its time among them.
fn merge(earlier: &mut Value, later: Value) {
    match (earlier, later) {
        (earlier @ Value::Null, later) => *earlier = later,
        (Value::Array(earlier), Value::Array(later)) => earlier.extend(later),
        (Value::Object(earlier), Value::Object(later)) => {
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
        _ => {}
    }
}

fn merge_pages(pages: &mut Vec<Value>, more: Vec<Value>) {
    for page in more {
        let same = pages
            .iter_mut()
            .find(|known| known["title"] == page["title"] && known["pageid"] == page["pageid"]);
        match same {
            Some(known) => merge(known, page),
            None => pages.push(page),
        }
    }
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
