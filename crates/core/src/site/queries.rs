//! Questions whose answers are not pages: to the wiki's API, and to outside services.

use futures::{Stream, StreamExt, TryStreamExt};
use serde_json::Value;

use super::Site;
use crate::backend::failing;
use crate::backend::http::{WebRequest, WebResponse};
use crate::error::{Error, Result};
use crate::facts::{Listing, LogEntry, LogFilter, Record, Request, User};

/// The actions that change something although they take no token.
const WRITES_WITHOUT_TOKEN: [&str; 2] = ["purge", "login"];

impl Site {
    /// The replies to any request of the Action API that only reads, with continuation. A page
    /// that the wiki splits over several replies comes whole in one.
    ///
    /// The replies are the wiki's own, and do not show a preview's changes.
    ///
    /// ```
    /// use futures::TryStreamExt;
    /// use rwb_core::{Request, Result, Site};
    ///
    /// async fn administrators(site: &Site) -> Result<Vec<String>> {
    ///     let request = Request::query().with("list", "allusers").with("augroup", "sysop");
    ///     let mut replies = site.query(request);
    ///     let mut names = Vec::new();
    ///     while let Some(reply) = replies.try_next().await? {
    ///         for user in reply["query"]["allusers"].as_array().into_iter().flatten() {
    ///             names.extend(user["name"].as_str().map(str::to_owned));
    ///         }
    ///     }
    ///     Ok(names)
    /// }
    /// ```
    pub fn query(
        &self,
        request: Request,
    ) -> impl Stream<Item = Result<Value>> + Send + Unpin + use<> {
        let action = request.action.as_str();
        let has_token = request
            .parameters
            .keys()
            .any(|name| name.ends_with("token"));
        let names_another_action = request.parameters.contains_key("action");
        if has_token || names_another_action || WRITES_WITHOUT_TOKEN.contains(&action) {
            return failing(Error::usage(format!(
                "a query only reads, so it cannot be `{}`; return a change instead",
                request.outline()
            )));
        }
        self.tell_unpreviewed("a query to the API");
        self.shared.backend.clone().query(request)
    }

    /// The first reply to `request`, for a question that needs no more.
    pub async fn query_once(&self, request: Request) -> Result<Value> {
        Ok(self.query(request).try_next().await?.unwrap_or_default())
    }

    /// The rows of one of the wiki's lists in its own order, or one row for each page that the
    /// list is about. Like [`query`](Self::query), they do not show a preview's changes.
    pub fn records(
        &self,
        listing: &Listing,
    ) -> impl Stream<Item = Result<Record>> + Send + Unpin + use<> {
        self.tell_unpreviewed(&listing.name());
        self.shared.backend.clone().records(listing)
    }

    /// The entries of the wiki's logs that `filter` takes.
    ///
    /// ```
    /// use futures::TryStreamExt;
    /// use rwb_core::{LogFilter, Page, Result};
    ///
    /// async fn last_deleter(page: &Page) -> Result<Option<String>> {
    ///     let deletions = LogFilter::default().kind("delete/delete").title(page.title());
    ///     let newest = page.site().log(&deletions).try_next().await?;
    ///     Ok(newest.and_then(|entry| entry.user().map(str::to_owned)))
    /// }
    /// ```
    pub fn log(
        &self,
        filter: &LogFilter,
    ) -> impl Stream<Item = Result<LogEntry>> + Send + Unpin + use<> {
        let site = self.clone();
        let records = self.records(&filter.listing());
        records
            .map_ok(move |record| LogEntry::new(record, site.dialect()))
            .boxed()
    }

    /// For each name, the user who has it. It is `None` for an IP address and for a name that is
    /// not registered.
    pub async fn users(&self, names: &[&str]) -> Result<Vec<Option<User>>> {
        let mut found = Vec::new();
        for names in names.chunks(self.facts().batch_size()) {
            let request = Request::query()
                .with("list", "users")
                .list("ususers", names)
                .with(
                    "usprop",
                    "groups|editcount|registration|blockinfo|emailable",
                );
            let mut replies = self.shared.backend.clone().query(request);
            while let Some(mut reply) = replies.try_next().await? {
                found.extend(Record(reply["query"].take()).records("users"));
            }
        }
        found.retain(|user| user.number("userid").is_some());

        let mut users = Vec::new();
        for name in names {
            // The wiki spells a name as it does the title of the user's page.
            let title = self.title(&format!("User:{name}")).ok();
            let spelt = title.as_ref().map_or(*name, |title| title.text());
            let user = found.iter().find(|user| user.text("name") == Some(spelt));
            users.push(user.cloned().map(User));
        }
        Ok(users)
    }

    /// Fetches from any web service, with rwb's user agent, time limits, retries and pace for each
    /// host, and without the wiki's credentials. A failure is one of the page in hand, and an
    /// error status has a code such as `http-404`. `-offline` refuses it.
    ///
    /// ```
    /// use rwb_core::{Result, Site, WebRequest};
    ///
    /// async fn title_of_book(site: &Site, isbn: &str) -> Result<Option<String>> {
    ///     let request = WebRequest::get("https://books.example/lookup").with("isbn", isbn);
    ///     let book: serde_json::Value = site.fetch(request).await?.json()?;
    ///     Ok(book["title"].as_str().map(str::to_owned))
    /// }
    /// ```
    pub async fn fetch(&self, request: impl Into<WebRequest>) -> Result<WebResponse> {
        self.backend().fetch(&request.into()).await
    }
}
