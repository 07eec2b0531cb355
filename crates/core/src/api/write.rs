//! Writes, each of which happens once even when its reply is lost.

use md5::{Digest, Md5};
use rwb_wikitext::Title;
use serde_json::Value;

use super::Api;
use super::records::refusal;
use super::request::{Purpose, Request};
use crate::http::{ApiError, Failure};
use crate::site::{Attempt, Saved, WriteError, write_once};
use crate::{Account, Edit, Email, Error, LanguageChange, Move, Refusal, Result};

const CONFLICTS: [&str; 5] = [
    "editconflict",
    "articleexists",
    "missingtitle",
    "pagedeleted",
    "cantdelete",
];
/// A wiki allows 30 a minute by default.
const PURGED_AT_ONCE: usize = 25;
/// How far back a lost edit is looked for among the account's own.
const RECENT_EDITS: usize = 10;

impl Api {
    pub(super) async fn write_edit(&self, edit: &Edit) -> Result<Option<Saved>, WriteError> {
        let (page, base) = (&edit.page, edit.page.revision_id());
        // With `basetimestamp` the wiki would overwrite this account's own later edits.
        let request = edit_request(page.title(), &edit.summary)
            .with("text", &edit.text)
            .with("md5", hex::encode(Md5::digest(&edit.text)))
            .with_some("baserevid", base)
            .with("starttimestamp", page.read_at().format("%FT%TZ"))
            .flag(
                if base.is_some() {
                    "nocreate"
                } else {
                    "createonly"
                },
                true,
            )
            .flag(if edit.minor { "minor" } else { "notminor" }, true);
        self.save(page.title(), base, &edit.summary, request).await
    }

    pub(super) async fn write_undo(
        &self,
        title: &Title,
        revision: u64,
        summary: &str,
    ) -> Result<Option<Saved>, WriteError> {
        let request = edit_request(title, summary)
            .with("undo", revision)
            .flag("nocreate", true)
            .flag("minor", true);
        self.save(title, Some(revision), summary, request).await
    }

    pub(super) async fn write_deletion(
        &self,
        title: &Title,
        reason: &str,
    ) -> Result<(), WriteError> {
        let request = Request::new("delete", Purpose::Write)
            .with("title", title)
            .with("reason", reason)
            .with("watchlist", "nochange");
        let is_gone = || async {
            Ok(self
                .read_history(title, None, 1)
                .await?
                .is_empty()
                .then_some(()))
        };
        let read = |reply: &Value| {
            if reply["delete"]["scheduled"] == true {
                tracing::warn!("{title} has a long history, so the wiki will delete it later");
            }
            Ok(())
        };
        self.write(title, request, read, is_gone).await
    }

    pub(super) async fn write_undeletion(
        &self,
        title: &Title,
        reason: &str,
    ) -> Result<(), WriteError> {
        let request = Request::new("undelete", Purpose::Write)
            .with("title", title)
            .with("reason", reason)
            .with("watchlist", "nochange");
        let latest = self.revisions_of_last_deletion(title).await?;
        let request = if latest.is_empty() {
            request
        } else {
            request.list("timestamps", latest)
        };
        let is_back = || async { Ok(self.read_history(title, None, 1).await?.pop().map(drop)) };
        self.write(title, request, |_| Ok(()), is_back).await
    }

    /// The times of the revisions that the last deletion took, or none if those are all the deleted ones.
    /// What an earlier deletion took must stay deleted.
    async fn revisions_of_last_deletion(&self, title: &Title) -> Result<Vec<String>> {
        let log = self
            .client
            .read(
                Request::query()
                    .with("list", "logevents")
                    .with("letype", "delete")
                    .with("letitle", title)
                    .with("lelimit", 2),
            )
            .await?;
        let Some(earlier) = Some(&log["query"]["logevents"][1])
            .filter(|entry| entry["action"] != "restore")
            .and_then(|entry| entry["timestamp"].as_str())
        else {
            return Ok(Vec::new());
        };
        let request = Request::query()
            .with("titles", title)
            .with("prop", "deletedrevisions")
            .with("drvprop", "timestamp");
        let reply = self
            .client
            .read(
                request
                    .with("drvend", earlier)
                    .with("drvlimit", self.facts.batch_size()),
            )
            .await?;
        let revisions = reply["query"]["pages"][0]["deletedrevisions"]
            .as_array()
            .into_iter()
            .flatten();
        Ok(revisions
            .filter_map(|revision| revision["timestamp"].as_str().map(str::to_owned))
            .collect())
    }

    pub(super) async fn write_move(
        &self,
        Move {
            page,
            to,
            reason,
            leaves_redirect,
        }: &Move,
    ) -> Result<(), WriteError> {
        let request = Request::new("move", Purpose::Write)
            .with("from", page.title())
            .with("to", to)
            .with("reason", reason);
        let request = request
            .flag("noredirect", !leaves_redirect)
            .with("watchlist", "nochange");
        // A page takes its history along.
        let has_arrived = || async {
            Ok(self
                .read_history(to, None, RECENT_EDITS)
                .await?
                .iter()
                .find(|revision| Some(revision.id) == page.revision_id())
                .map(drop))
        };
        let read = |reply: &Value| {
            if !leaves_redirect && reply["move"]["redirectcreated"] == true {
                tracing::warn!(
                    "{} stays as a redirect, since the account lacks the right suppressredirect",
                    page.title()
                );
            }
            Ok(())
        };
        self.write(page.title(), request, read, has_arrived).await
    }

    /// The wiki takes no base for this, so the page's language is looked at just before.
    pub(super) async fn write_language(
        &self,
        LanguageChange { page, to, reason }: &LanguageChange,
    ) -> Result<(), WriteError> {
        let has = async |code: &str| {
            let now = self
                .read_pages(std::slice::from_ref(page.title()))
                .await?
                .pop()
                .transpose()?;
            Ok::<_, Error>(now.is_some_and(|now| now.language() == code))
        };
        if !has(page.language()).await? {
            return Err(WriteError::Conflict);
        }
        let code = if self.facts.languages.first() == Some(to) {
            "default"
        } else {
            to
        };
        let request = Request::new("setpagelanguage", Purpose::Write).with("title", page.title());
        let request = request.with("lang", code).with("reason", reason);
        self.write(
            page.title(),
            request,
            |_| Ok(()),
            || async { Ok(has(to).await?.then_some(())) },
        )
        .await
    }

    /// Nothing shows whether an email went, so one whose reply is lost is not sent again.
    pub(super) async fn write_email(
        &self,
        Email {
            page,
            subject,
            text,
        }: &Email,
    ) -> Result<(), WriteError> {
        let request = Request::new("emailuser", Purpose::Write).with("target", page.title().text());
        let request = request.with("subject", subject).with("text", text);
        let unknown = || async { Err(Error::page("the wiki's reply was lost")) };
        self.write(page.title(), request, |_| Ok(()), unknown).await
    }

    /// It changes no page, so it is simply sent again if need be.
    pub(super) async fn write_purge(&self, titles: &[Title]) -> Result<()> {
        for titles in titles.chunks(PURGED_AT_ONCE) {
            self.client
                .read(
                    Request::new("purge", Purpose::Purge)
                        .list("titles", titles)
                        .flag("forcelinkupdate", true),
                )
                .await?;
        }
        Ok(())
    }

    async fn save(
        &self,
        title: &Title,
        base: Option<u64>,
        summary: &str,
        request: Request,
    ) -> Result<Option<Saved>, WriteError> {
        let find = || async { Ok(self.find_own_edit(title, base, summary).await?.map(Some)) };
        self.write(
            title,
            request,
            |reply| read_edit_reply(title, &reply["edit"]),
            find,
        )
        .await
    }

    /// `find` asks the wiki whether the write has happened.
    async fn write<T, Found: Future<Output = Result<Option<T>>>>(
        &self,
        title: &Title,
        request: Request,
        read_reply: impl Fn(&Value) -> Result<T, WriteError>,
        find: impl Fn() -> Found,
    ) -> Result<T, WriteError> {
        let send = || async {
            match self.client.call(request.clone()).await {
                Ok(reply) => read_reply(&reply).map(Attempt::Answered),
                Err(Failure::Lost(delay)) => Ok(Attempt::Lost(delay)),
                Err(Failure::Api(error)) => Err(write_error(title, &error)),
                Err(Failure::Garbled(error)) => Err(WriteError::Unknown(error)),
                Err(other) => Err(WriteError::Failed(other.into())),
            }
        };
        write_once(&self.client.transport.pacer, send, find).await
    }

    async fn find_own_edit(
        &self,
        title: &Title,
        base: Option<u64>,
        summary: &str,
    ) -> Result<Option<Saved>> {
        let history = self
            .read_history(
                title,
                self.facts.account.as_ref().map(Account::name),
                RECENT_EDITS,
            )
            .await?;
        let found = history
            .iter()
            .rev()
            .find(|revision| Some(revision.id) > base && revision.has_summary(summary));
        Ok(found.map(|revision| Saved {
            revision: revision.id,
            parent: revision.parent,
        }))
    }
}

fn edit_request(title: &Title, summary: &str) -> Request {
    Request::new("edit", Purpose::Write)
        .with("title", title)
        .with("summary", summary)
        .flag("bot", true)
        .with("watchlist", "nochange")
}

fn read_edit_reply(title: &Title, edit: &Value) -> Result<Option<Saved>, WriteError> {
    match edit["result"].as_str() {
        Some("Success") => {
            let parent = edit["oldrevid"].as_u64().filter(|&parent| parent != 0);
            Ok(edit["newrevid"]
                .as_u64()
                .map(|revision| Saved { revision, parent }))
        }
        Some(_) if edit.get("captcha").is_some() => Err(WriteError::Refused(Refusal::new(
            title,
            "captcha",
            "The wiki wants a person to solve a CAPTCHA.",
        ))),
        Some(_) => Err(WriteError::Refused(Refusal::new(
            title,
            "failure",
            format!("The wiki did not save the edit: {edit}"),
        ))),
        None => Err(WriteError::Unknown(Error::run(
            "the wiki's reply does not say whether the edit was saved",
        ))),
    }
}

fn write_error(title: &Title, error: &ApiError) -> WriteError {
    if CONFLICTS.contains(&error.code.as_str()) {
        WriteError::Conflict
    } else {
        WriteError::Refused(refusal(title, error))
    }
}
