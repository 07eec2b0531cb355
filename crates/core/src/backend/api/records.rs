//! Pages and revisions as the API writes them.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use percent_encoding::percent_decode_str;
use rwb_wikitext::{Dialect, Namespace, Title};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::backend::http::ApiError;
use crate::error::{Error, Refusal, Result};
use crate::facts::{Model, PageData, Protection, Request, Restriction, Revision};

pub(super) const REVISION_FIELDS: &str = "ids|timestamp|user|comment|flags";

/// One entry of a reply's `pages`.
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
    #[serde(default, alias = "deletedrevisions")]
    pub revisions: Vec<RevisionRecord>,
    #[serde(default)]
    pub redirects: Vec<PageRecord>,
    pageprops: Option<IgnoredAny>,
    #[serde(default)]
    templates: Vec<IgnoredAny>,
    #[serde(default)]
    protection: Vec<ProtectionRecord>,
    /// Why the account may not take each of the actions that were asked about.
    #[serde(default)]
    actions: HashMap<String, Vec<ApiError>>,
}

/// One entry of a page's `revisions`.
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

/// One of a revision's contents.
#[derive(Deserialize)]
struct Slot {
    content: Option<String>,
}

/// One entry of a page's `protection`.
#[derive(Deserialize)]
struct ProtectionRecord {
    #[serde(rename = "type")]
    action: String,
    level: String,
    /// A time, or `infinity`.
    expiry: String,
    #[serde(default)]
    cascade: bool,
    /// The page whose cascading protection this is.
    source: Option<IgnoredAny>,
}

/// One step from a title as it was sent towards the page that it means.
#[derive(Deserialize)]
pub(super) struct Renaming {
    from: String,
    to: String,
    #[serde(default)]
    fromencoded: bool,
}

/// Adds what [`PageRecord::into_page`] needs. Text, revision, rights and the wiki's time come in
/// one reply.
pub(super) fn with_page_fields(request: Request, checks_rights: bool) -> Request {
    let request = request
        .with("prop", "info|revisions|pageprops|templates")
        .with("inprop", "protection")
        .with("rvprop", format!("{REVISION_FIELDS}|content"))
        .with("rvslots", "main")
        .with("ppprop", "disambiguation")
        .with("tltemplates", "Template:Nobots")
        .with("tllimit", "max")
        .flag("curtimestamp", true);
    if checks_rights {
        testing_actions(request, &["edit"])
    } else {
        request
    }
}

/// Adds what [`PageRecord::denial`] needs to a request for `prop=info`.
pub(super) fn testing_actions(request: Request, actions: &[&str]) -> Request {
    request
        .list("intestactions", actions)
        .with("intestactionsdetail", "full")
}

impl RevisionRecord {
    /// The main text, unless it is hidden or was not asked for.
    pub fn take_text(&mut self) -> Option<String> {
        self.slots.remove("main")?.content
    }

    pub fn into_revision(self) -> Revision {
        Revision {
            id: self.revid,
            parent: self.parentid.filter(|&parent| parent != 0),
            timestamp: self.timestamp,
            user: self.user,
            summary: self.comment,
            is_minor: self.minor,
        }
    }
}

impl PageRecord {
    pub fn title(&self, dialect: &Dialect) -> Result<Title> {
        if let Some(namespace) = self.ns {
            return Ok(dialect.reported_title(Namespace::new(namespace), &self.title));
        }
        if let Some(id) = self.pageid {
            return Err(Error::page(format!("no page has the id {id}")));
        }
        let reason = match &self.invalidreason {
            Some(reason) => &reason.text,
            None => "the wiki takes it for no title",
        };
        Err(Error::page(reason).at(&self.title))
    }

    /// Whether some of what [`with_page_fields`] asks for is absent, as it is for a page that
    /// joined its list between two replies.
    pub fn is_incomplete(&self) -> bool {
        let holds_text = self.ns.is_some_and(|namespace| namespace >= 0);
        let lacks_text = !self.missing && self.revisions.is_empty();
        holds_text && (lacks_text || self.contentmodel.is_none())
    }

    /// Why the account may not take `action` on the page. A rate limit passes, so it is met only
    /// when the write is sent.
    pub fn denial(&self, title: &Title, action: &str) -> Option<Refusal> {
        let mut errors = self.actions.get(action)?.iter();
        let error = errors
            .find(|error| !error.code.contains("throttled") && error.code != "ratelimited")?;
        Some(refusal(title, error))
    }

    pub fn into_page(
        mut self,
        dialect: &Dialect,
        read_at: DateTime<Utc>,
        received_at: DateTime<Utc>,
    ) -> Result<PageData> {
        let title = self.title(dialect)?;
        if title.namespace().id() < 0 {
            return Err(Error::page("it is not a page that holds text").at(title));
        }
        let mut revision = None;
        let mut text = String::new();
        if !self.missing {
            let Some(mut newest) = self.revisions.pop() else {
                return Err(Error::page("the wiki did not send its text").at(title));
            };
            text = newest
                .take_text()
                .ok_or_else(|| Error::page("the wiki hides its text").at(&title))?;
            revision = Some(newest.into_revision());
        }
        Ok(PageData {
            denial: self.denial(&title, "edit"),
            title,
            revision,
            text,
            model: Model::named(self.contentmodel),
            language: self.pagelanguage,
            is_redirect: self.redirect,
            is_disambiguation: self.pageprops.is_some(),
            includes_nobots: !self.templates.is_empty(),
            protection: protection(self.protection, read_at),
            previewed: None,
            read_at,
            received_at,
        })
    }
}

/// The wiki goes on listing a restriction for a while after it has expired.
fn protection(records: Vec<ProtectionRecord>, now: DateTime<Utc>) -> Protection {
    let mut own = Vec::new();
    let mut inherited = Vec::new();
    let mut cascades = false;
    for record in records {
        let restriction = Restriction {
            action: record.action,
            level: record.level,
            expiry: record.expiry.parse().ok(),
        };
        if !restriction.holds_at(now) {
            continue;
        }
        if record.source.is_some() {
            inherited.push(restriction);
        } else {
            cascades |= record.cascade;
            own.push(restriction);
        }
    }
    Protection::new(own, cascades).inheriting(inherited)
}

/// The wiki's `error` as its no to a write on `title`.
pub(super) fn refusal(title: &Title, error: &ApiError) -> Refusal {
    let is_partial = error.data["blockinfo"]["blockpartial"] == true;
    let code = if is_partial {
        "blockedpartial"
    } else {
        &error.code
    };
    let mut refusal = Refusal::new(title, code, &error.text);
    for found in error.data["spamblacklist"]["matches"]
        .as_array()
        .into_iter()
        .flatten()
    {
        refusal.matches.extend(found.as_str().map(str::to_owned));
    }
    refusal
}

/// Follows `steps` from `name`, and stops short of going round a loop.
pub(super) fn renamed(steps: &[Renaming], mut name: String) -> String {
    for _ in steps {
        match steps.iter().find(|step| step.leaves(&name)) {
            Some(step) => name.clone_from(&step.to),
            None => break,
        }
    }
    name
}

impl Renaming {
    fn leaves(&self, name: &str) -> bool {
        if self.fromencoded {
            percent_decode_str(&self.from).decode_utf8_lossy() == name
        } else {
            self.from == name
        }
    }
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
        assert_eq!(renamed(&steps, "e\u{301}".into()), "É");
        assert_eq!(renamed(&steps, "Loop".into()), "Loop");
        assert_eq!(renamed(&steps, "Other".into()), "Other");
    }

    #[test]
    fn a_cascade_from_elsewhere_counts_but_is_not_the_pages_own_and_an_expired_one_is_gone() {
        let records = json!([
            {"type": "edit", "level": "autoconfirmed", "expiry": "infinity"},
            {"type": "move", "level": "sysop", "expiry": "1969-01-01T00:00:00Z"},
            {"type": "edit", "level": "sysop", "expiry": "infinity", "source": "Main Page"},
        ]);
        let protection = protection(
            serde_json::from_value(records).unwrap(),
            DateTime::UNIX_EPOCH,
        );
        assert_eq!(protection.to_string(), "edit=autoconfirmed");
        assert_eq!(protection.level("edit"), Some("sysop"));
        assert_eq!(protection.level("move"), None);
    }
}
