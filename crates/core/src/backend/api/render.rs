//! Having the wiki parse a text.

use rwb_wikitext::Title;
use serde_json::Value;

use super::Api;
use super::look::visible;
use super::reply::take;
use crate::backend::Rendered;
use crate::error::Result;
use crate::facts::{PageData, Request};

impl Api {
    pub(super) async fn read_expansion(&self, page: &PageData, text: &str) -> Result<String> {
        let request = Request::new("parse")
            .flag("onlypst", true)
            .with("contentmodel", page.model.name())
            .with("title", &page.title)
            .with("text", text);
        take(&mut self.parse_alone(request).await?, "/parse/text")
    }

    pub(super) async fn read_html(&self, title: &Title, text: Rendered<'_>) -> Result<String> {
        let request = Request::new("parse").with("prop", "text|categorieshtml");
        let request = match text {
            Rendered::Current => request.with("page", title),
            Rendered::Revision(id) => request.with("oldid", id),
            Rendered::Text(text) => request.with("title", title).with("text", text),
        };
        let mut reply = self.parse_alone(request).await?;
        let html: String = take(&mut reply, "/parse/text")?;
        let categories: Option<String> = take(&mut reply, "/parse/categorieshtml")?;
        Ok(html + &categories.unwrap_or_default())
    }

    /// The HTML without what readers cannot see, then the categories with their sort keys, the
    /// language links, and what stands around the text.
    pub(super) async fn read_look(&self, page: &PageData, text: &str) -> Result<String> {
        let saved_revision = match page.previewed {
            Some(previewed) => previewed.saved_revision,
            None => page.revision_id(),
        };
        let request = Request::new("parse")
            .with("title", &page.title)
            .with_some("revid", saved_revision)
            .with("text", text)
            .flag("pst", true)
            .with("contentmodel", "wikitext")
            .with(
                "prop",
                "text|categories|langlinks|indicators|displaytitle|properties",
            )
            .with("uselang", "content")
            .flag("disablelimitreport", true)
            .flag("disableeditsection", true)
            .with("parser", "legacy");
        let mut reply = self.parse_alone(request).await?;

        let html: String = take(&mut reply, "/parse/text")?;
        let parsed = &reply["parse"];
        let parts = [
            visible(&html),
            sorted_pairs(&parsed["categories"], "category", "sortkey"),
            sorted_pairs(&parsed["langlinks"], "lang", "title"),
            parsed["indicators"].to_string(),
            parsed["displaytitle"].to_string(),
            parsed["properties"].to_string(),
        ];
        Ok(parts.join("\n"))
    }

    /// A wiki allows each account one parse at a time.
    async fn parse_alone(&self, request: Request) -> Result<Value> {
        let _turn = self.parsing.lock().await;
        self.client.read(request).await
    }
}

/// Two fields of each item in `list`, one item to a line.
fn sorted_pairs(list: &Value, first: &str, second: &str) -> String {
    let items = list.as_array().into_iter().flatten();
    let mut lines: Vec<String> = items
        .map(|item| format!("{} {}", item[first], item[second]))
        .collect();
    lines.sort();
    lines.join("\n")
}
