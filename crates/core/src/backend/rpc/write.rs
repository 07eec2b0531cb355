//! Saving on DokuWiki. It looks for no conflicts, so each write locks the page, reads it again and
//! only then saves.

use std::time::Duration;

use rwb_wikitext::Title;

use super::Rpc;
use super::client::UNEXPLAINED;
use super::wire::Value;
use crate::backend::http::Failure;
use crate::backend::{SendError, WriteError};
use crate::error::{Error, Refusal, Result};
use crate::facts::PageData;

/// DokuWiki's level of access for editing.
const MAY_EDIT: u64 = 2;

/// A text to save in place of `page`'s. The empty text deletes the page.
pub(crate) struct Put<'a> {
    pub page: &'a PageData,
    pub text: &'a str,
    pub summary: &'a str,
    pub is_minor: bool,
}

impl Rpc {
    /// Tries the save once. The wiki's reply names no version.
    pub async fn put(&self, put: &Put<'_>) -> Result<(), SendError> {
        let result = self.lock_and_put(put).await;
        // A save gives up the lock by itself.
        if result.is_err() {
            self.set_locks(None, Some(&put.page.title)).await.ok();
        }
        result
    }

    /// The text that a deleted page last had. The earlier versions never left its log.
    pub async fn text_before_deletion(&self, title: &Title) -> Result<String, WriteError> {
        let Some(version) = self.version_before_deletion(title).await? else {
            return Err(WriteError::Conflict);
        };
        let text = self
            .read_versions(title, &[version])
            .await?
            .remove(&version);
        Ok(text
            .ok_or_else(|| Error::page(format!("the wiki no longer has its version {version}")))?)
    }

    async fn lock_and_put(&self, put: &Put<'_>) -> Result<(), SendError> {
        let title = &put.page.title;
        if !self.lock(title).await? {
            return Err(self.why_not_locked(title).await?.into());
        }
        let current = self.read_in_a_later_second(title).await?;
        if current.revision_id() != put.page.revision_id() || current.text != put.page.text {
            return Err(WriteError::Conflict.into());
        }

        let how = Value::structure([
            ("sum", put.summary.into()),
            ("minor", Value::Bool(put.is_minor)),
        ]);
        let arguments = [self.name(title), put.text.into(), how];
        let refusal = match self.client.call("wiki.putPage", &arguments).await {
            Ok(reply) if reply.value == Value::Bool(true) => return Ok(()),
            Ok(_) => Refusal::new(title, "failure", "The wiki did not save the edit."),
            Err(Failure::Api(fault)) if fault.code == UNEXPLAINED => Refusal::new(
                title,
                "failure",
                "The wiki did not save the edit, and does not say why; it may hold a blocked word.",
            ),
            Err(Failure::Api(fault)) => Refusal::new(title, &fault.code, fault.text),
            Err(Failure::Busy(delay)) => return Err(SendError::Busy(delay)),
            Err(Failure::Lost(delay)) => return Err(SendError::Lost(delay)),
            Err(Failure::Garbled(error)) => return Err(WriteError::Unknown(error).into()),
            Err(Failure::Fatal(error)) => return Err(error.into()),
        };
        Err(refusal.into())
    }

    /// A version is known by its second, and another save in that second would take its place in
    /// the history.
    async fn read_in_a_later_second(&self, title: &Title) -> Result<PageData> {
        let page = self.read_page(title).await?;
        if page
            .revision
            .as_ref()
            .is_some_and(|last| last.timestamp < page.read_at)
        {
            return Ok(page);
        }
        self.host().clock.sleep(Duration::from_secs(1)).await;
        self.read_page(title).await
    }

    /// Whether the page is now locked for this account.
    async fn lock(&self, title: &Title) -> Result<bool> {
        let reply = self.set_locks(Some(title), None).await?;
        let names = reply.get("locked").items();
        let Some(locked) = names.first().and_then(|name| self.title(name)) else {
            return Ok(false);
        };
        self.check_spelling(title, &locked).await?;
        Ok(true)
    }

    async fn set_locks(&self, lock: Option<&Title>, unlock: Option<&Title>) -> Result<Value> {
        let argument =
            Value::structure([("lock", self.names(lock)), ("unlock", self.names(unlock))]);
        self.client.read("dokuwiki.setLocks", &[argument]).await
    }

    fn names(&self, title: Option<&Title>) -> Value {
        Value::List(title.into_iter().map(|title| self.name(title)).collect())
    }

    async fn why_not_locked(&self, title: &Title) -> Result<Refusal> {
        let access = self
            .client
            .read("wiki.aclCheck", &[self.name(title)])
            .await?;
        Ok(match access.number() {
            Some(MAY_EDIT..) => Refusal::new(title, "locked", "Someone is editing it."),
            _ => Refusal::new(title, "permissiondenied", "The account may not edit it."),
        })
    }
}
