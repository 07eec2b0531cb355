//! Saving on DokuWiki. It does not look for edit conflicts, so each write locks the page, reads it
//! again and only then saves.

use std::time::Duration;

use rwb_wikitext::Title;

use super::Rpc;
use super::client::{PUT_PAGE, UNEXPLAINED};
use super::value::Value;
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

    /// Returns the text that a deleted page last had. Its earlier versions never left its log.
    pub async fn text_before_deletion(&self, title: &Title) -> Result<String, WriteError> {
        let Some(version) = self.version_before_deletion(title).await? else {
            return Err(WriteError::Conflict);
        };
        let mut texts = self.read_versions(title, &[version]).await?;
        match texts.remove(&version) {
            Some(text) => Ok(text),
            None => {
                Err(Error::page(format!("the wiki no longer has its version {version}")).into())
            }
        }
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
        self.save(put).await
    }

    /// Sends the text of a page that is locked and has been found unchanged.
    async fn save(&self, put: &Put<'_>) -> Result<(), SendError> {
        let title = &put.page.title;
        let attributes = Value::structure([
            ("sum", put.summary.into()),
            ("minor", Value::Bool(put.is_minor)),
        ]);
        let parameters = [self.encode_title(title), put.text.into(), attributes];
        let refusal = match self.client.call(PUT_PAGE, &parameters).await {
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

    /// Reads a page, after a wait if it was saved in this very second. A version is known by its
    /// second, and another save in that second would take its place in the history.
    async fn read_in_a_later_second(&self, title: &Title) -> Result<PageData> {
        let page = self.read_page(title).await?;
        if let Some(last) = &page.revision
            && last.timestamp < page.read_at
        {
            return Ok(page);
        }
        self.host().clock.sleep(Duration::from_secs(1)).await;
        self.read_page(title).await
    }

    /// Tries to lock the page for this account, and returns whether that worked.
    async fn lock(&self, title: &Title) -> Result<bool> {
        let reply = self.set_locks(Some(title), None).await?;
        let names = reply.get("locked").items();
        let Some(locked) = names.first().and_then(|name| self.decode_title(name)) else {
            return Ok(false);
        };
        self.check_spelling(title, &locked).await?;
        Ok(true)
    }

    /// Takes the lock on one page or gives it up, and returns the wiki's lists of what it did.
    async fn set_locks(&self, lock: Option<&Title>, unlock: Option<&Title>) -> Result<Value> {
        let locks = Value::structure([
            ("lock", self.list_of(lock)),
            ("unlock", self.list_of(unlock)),
        ]);
        self.client.read("dokuwiki.setLocks", &[locks]).await
    }

    fn list_of(&self, title: Option<&Title>) -> Value {
        match title {
            Some(title) => Value::List(vec![self.encode_title(title)]),
            None => Value::List(Vec::new()),
        }
    }

    /// Finds out whether the account may not edit the page, or someone else holds its lock.
    async fn why_not_locked(&self, title: &Title) -> Result<Refusal> {
        let parameters = [self.encode_title(title)];
        let access = self.client.read("wiki.aclCheck", &parameters).await?;
        Ok(match access.number() {
            Some(MAY_EDIT..) => Refusal::new(title, "locked", "Someone is editing it."),
            _ => Refusal::new(title, "permissiondenied", "The account may not edit it."),
        })
    }
}
