//! Pages and revisions as the API writes them.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use percent_encoding::percent_decode_str;
use rwb_wikitext::{Dialect, Namespace, Title};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::request::Request;
use crate::http::ApiError;
use crate::page::{Model, PageData};
use crate::{Error, Page, Refusal, Result, Revision};

pub(super) const REVISION_FIELDS: &str = "ids|timestamp|user|comment|flags";

/// Adds what [`PageRecord::into_page`] needs. Text, revision, rights and the wiki's time come in one reply.
pub(super) fn with_page_fields(request: Request, checks_rights: bool) -> Request {
    request
        .with("prop", "info|revisions|pageprops|templates")
        .with("rvprop", format!("{REVISION_FIELDS}|content"))
        .with("rvslots", "main")
        .with("ppprop", "disambiguation")
        .with("tltemplates", "Template:Nobots")
        .with("tllimit", "max")
        .flag("curtimestamp", true)
        .with_some("intestactions", checks_rights.then_some("edit"))
        .with_some("intestactionsdetail", checks_rights.then_some("full"))
}

#[derive(Deserialize)]
pub(super) struct PageRecord {
    ns: Option<i32>,
    pageid: Option<u64>,
    #[serde(default)]
    pub title: String,
    /// Its place in a search's results.
    pub index: Option<i64>,
    #[serde(default)]
    missing: bool,
    invalidreason: Option<ApiError>,
    #[serde(default)]
    redirect: bool,
    contentmodel: Option<String>,
    #[serde(default)]
    pagelanguage: String,
    #[serde(default)]
    pub revisions: Vec<RevisionRecord>,
    #[serde(default)]
    pub redirects: Vec<PageRecord>,
    pageprops: Option<IgnoredAny>,
    #[serde(default)]
    templates: Vec<IgnoredAny>,
    #[serde(default)]
    actions: HashMap<String, Vec<ApiError>>,
}

#[derive(Deserialize)]
pub(super) struct RevisionRecord {
    pub revid: u64,
    parentid: Option<u64>,
    #[serde(default)]
    timestamp: DateTime<Utc>,
    user: Option<String>,
    comment: Option<String>,
    minor: Option<bool>,
    #[serde(default)]
    slots: HashMap<String, Slot>,
}

#[derive(Deserialize)]
struct Slot {
    content: Option<String>,
}

impl RevisionRecord {
    /// The text is `None` if it is hidden or was not asked for.
    pub fn split(mut self) -> (Revision, Option<String>) {
        let (id, parent) = (self.revid, self.parentid.filter(|&parent| parent != 0));
        let text = self.slots.remove("main").and_then(|slot| slot.content);
        (
            Revision {
                id,
                parent,
                timestamp: self.timestamp,
                user: self.user,
                summary: self.comment,
                is_minor: self.minor,
            },
            text,
        )
    }
}

impl PageRecord {
    pub fn title(&self, dialect: &Dialect) -> Result<Title> {
        if let (None, Some(id)) = (self.ns, self.pageid) {
            return Err(Error::page(format!("no page has the id {id}")));
        }
        let reason = || {
            self.invalidreason
                .as_ref()
                .map_or("the wiki takes it for no title", |reason| &reason.text)
        };
        let namespace = self
            .ns
            .ok_or_else(|| Error::page(reason()).at(&self.title))?;
        Ok(dialect.reported_title(Namespace::new(namespace), &self.title))
    }

    pub fn into_page(
        mut self,
        dialect: &Dialect,
        read_at: DateTime<Utc>,
        received_at: DateTime<Utc>,
    ) -> Result<Page> {
        let title = self.title(dialect)?;
        let (revision, text) = match self.revisions.pop().map(RevisionRecord::split) {
            _ if title.namespace().id() < 0 => {
                return Err(Error::page("it is not a page that holds text").at(title));
            }
            _ if self.missing => (None, String::new()),
            Some((revision, Some(text))) => (Some(revision), text),
            Some((_, None)) => return Err(Error::page("the wiki hides its text").at(title)),
            None => return Err(Error::page("the wiki did not send its text").at(title)),
        };
        // A rate limit passes, so it is met when the edit is sent.
        let denial = self
            .actions
            .values()
            .flatten()
            .find(|error| !error.code.contains("throttled") && error.code != "ratelimited");
        Ok(Page::from(PageData {
            denial: denial.map(|error| refusal(&title, error)),
            title,
            revision,
            text,
            model: Model::named(self.contentmodel),
            language: self.pagelanguage,
            is_redirect: self.redirect,
            is_disambiguation: self.pageprops.is_some(),
            includes_nobots: !self.templates.is_empty(),
            proposal: None,
            read_at,
            received_at,
        }))
    }
}

pub(super) fn refusal(title: &Title, error: &ApiError) -> Refusal {
    let matches = error.data["spamblacklist"]["matches"]
        .as_array()
        .into_iter()
        .flatten();
    let is_partial = error.data["blockinfo"]["blockpartial"] == true;
    let code = if is_partial {
        "blockedpartial"
    } else {
        &error.code
    };
    Refusal {
        matches: matches
            .filter_map(|found| found.as_str().map(str::to_owned))
            .collect(),
        ..Refusal::new(title, code, &error.text)
    }
}

/// One step from a title as it was sent towards the page that it means.
#[derive(Deserialize)]
pub(super) struct Renaming {
    from: String,
    to: String,
    #[serde(default)]
    fromencoded: bool,
}

/// Follows `steps` from `name`, and stops short of going round a loop.
pub(super) fn renamed(steps: &[Renaming], name: String) -> String {
    let leaves = |step: &Renaming, name: &str| {
        if step.fromencoded {
            percent_decode_str(&step.from).decode_utf8_lossy() == name
        } else {
            step.from == name
        }
    };
    let next = |name: &String| {
        steps
            .iter()
            .find(|step| leaves(step, name))
            .map(|step| step.to.clone())
    };
    std::iter::successors(Some(name), next)
        .take(steps.len() + 1)
        .last()
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_title_is_followed_through_encoded_steps_and_not_round_a_loop() {
        let steps = json!([
            {"from": "e%CC%81", "to": "é", "fromencoded": true},
            {"from": "é", "to": "É"},
            {"from": "Loop", "to": "Loop"},
        ]);
        let steps: Vec<Renaming> = serde_json::from_value(steps).unwrap();
        assert_eq!(
            ["e\u{301}", "Loop", "Other"].map(|name| renamed(&steps, name.into())),
            ["É", "Loop", "Other"]
        );
    }
}
