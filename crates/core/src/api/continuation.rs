//! Queries whose answer takes several replies.

use std::sync::Arc;

use async_stream::try_stream;
use futures::Stream;
use serde_json::{Map, Value};

use super::client::Client;
use super::reply::take;
use super::request::Request;
use crate::{Error, Result};

/// The answer to `request` in batches, each with its pages whole, however the wiki split them over replies.
pub(super) fn batches(
    client: Arc<Client>,
    request: Request,
) -> impl Stream<Item = Result<Value>> + Send {
    try_stream! {
        let (mut position, mut batch) = (Map::new(), Value::Null);
        loop {
            let next = position.iter().fold(request.clone(), |request, (name, value)| match value {
                Value::String(text) => request.with(name, text),
                other => request.with(name, other),
            });
            let mut reply = client.read(next).await?;
            let further: Option<Map<String, Value>> = take(&mut reply, "/continue")?;
            let is_whole = further.is_none() || reply["batchcomplete"] == true || request.parameters.contains_key("rvlimit");
            merge(&mut batch, reply);
            if is_whole {
                yield batch.take();
            }
            match further {
                None => break,
                Some(further) if further == position => {
                    Err(Error::run("the wiki's list does not advance; a page may be larger than its replies can be"))?;
                }
                Some(further) => position = further,
            }
        }
    }
}

/// Adds a later reply to an earlier one. The earlier one's plain values stand, its time among them.
fn merge(earlier: &mut Value, later: Value) {
    match (earlier, later) {
        (earlier @ Value::Null, later) => *earlier = later,
        (Value::Array(earlier), Value::Array(later)) => earlier.extend(later),
        (Value::Object(earlier), Value::Object(later)) => {
            for (name, value) in later {
                match (
                    name.as_str(),
                    earlier.entry(&name).or_insert(Value::Null),
                    value,
                ) {
                    ("pages", Value::Array(pages), Value::Array(more)) => merge_pages(pages, more),
                    (_, known, value) => merge(known, value),
                }
            }
        }
        _ => {}
    }
}

fn merge_pages(pages: &mut Vec<Value>, more: Vec<Value>) {
    for page in more {
        match pages
            .iter_mut()
            .find(|known| known["title"] == page["title"] && known["pageid"] == page["pageid"])
        {
            Some(known) => merge(known, page),
            None => pages.push(page),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_page_split_over_replies_is_joined() {
        let mut batch = json!({"curtimestamp": 1, "query": {"pages": [{"title": "A", "links": [1]}, {"title": "B"}]}});
        merge(
            &mut batch,
            json!({"curtimestamp": 2, "query": {"pages": [{"title": "B", "revisions": [3]}, {"title": "A", "links": [2]}]}}),
        );
        let pages = json!([{"title": "A", "links": [1, 2]}, {"title": "B", "revisions": [3]}]);
        assert_eq!(batch, json!({"curtimestamp": 1, "query": {"pages": pages}}));
    }
}
