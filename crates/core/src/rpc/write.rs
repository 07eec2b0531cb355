//! Saving on DokuWiki. It looks for no conflicts, so each write locks the page, reads it again and only then saves.

use std::time::Duration;

use rwb_wikitext::Title;

use super::Rpc;
use super::client::UNEXPLAINED;
use super::wire::Value;
use crate::http::Failure;
use crate::site::{Attempt, Saved, WriteError, write_once};
use crate::{Edit, Error, Page, Refusal, Result};

/// DokuWiki's level of access for editing.
const MAY_EDIT: u64 = 2;
/// How far back a write is looked for.
const RECENT_EDITS: usize = 10;

impl Rpc {
    pub(super) async fn write_edit(&self, edit: &Edit) -> Result<Saved, WriteError> {
        self.put(edit, async || self.find_own_edit(edit).await)
            .await
    }

    /// Only the newest version can be taken back.
    pub(super) async fn write_undo(
        &self,
        title: &Title,
        saved: Saved,
        summary: &str,
    ) -> Result<Saved, WriteError> {
        let page = self.read_page(title).await?;
        let is_ours = page
            .revision()
            .is_some_and(|newest| newest.id == saved.revision && newest.user() == self.own_name());
        let parent = saved
            .parent
            .filter(|_| is_ours)
            .ok_or(WriteError::Conflict)?;
        self.write_edit(
            &page
                .edit(self.old_text(title, parent).await?)
                .summary(summary),
        )
        .await
    }

    pub(super) async fn write_deletion(&self, page: &Page, reason: &str) -> Result<(), WriteError> {
        let is_gone = async || {
            Ok(self
                .read_info(page.title(), None)
                .await?
                .is_none()
                .then_some(()))
        };
        self.put(&page.edit("").summary(reason), is_gone).await
    }

    /// The last text is saved again. The earlier versions never left the page's log.
    pub(super) async fn write_undeletion(
        &self,
        title: &Title,
        reason: &str,
    ) -> Result<(), WriteError> {
        let page = self.read_page(title).await?;
        let version = self
            .version_before_deletion(title)
            .await?
            .ok_or(WriteError::Conflict)?;
        self.write_edit(
            &page
                .edit(self.old_text(title, version).await?)
                .summary(reason),
        )
        .await
        .map(drop)
    }

    async fn old_text(&self, title: &Title, version: u64) -> Result<String> {
        let text = self
            .read_versions(title, &[version])
            .await?
            .remove(&version);
        text.ok_or_else(|| Error::page(format!("the wiki no longer has its version {version}")))
    }

    /// `find` asks the wiki whether the write has happened.
    async fn put<T, Found>(&self, edit: &Edit, find: impl Fn() -> Found) -> Result<T, WriteError>
    where
        Found: Future<Output = Result<Option<T>>>,
    {
        let send = || async {
            let result = self.lock_and_put(edit).await;
            if !matches!(result, Ok(Attempt::Answered(()))) {
                self.set_lock(edit.page.title(), "unlock").await.ok();
            }
            if let Attempt::Lost(delay) = result? {
                return Ok(Attempt::Lost(delay));
            }
            // The reply names no version.
            let unseen =
                || WriteError::Unknown(Error::page("the wiki took the edit, but does not show it"));
            find()
                .await
                .map_err(WriteError::Unknown)?
                .map(Attempt::Answered)
                .ok_or_else(unseen)
        };
        write_once(&self.client.transport.pacer, send, &find).await
    }

    /// A save gives up the lock by itself.
    async fn lock_and_put(&self, edit: &Edit) -> Result<Attempt<()>, WriteError> {
        let title = edit.page.title();
        if !self.set_lock(title, "lock").await? {
            return Err(WriteError::Refused(self.why_not_locked(title).await?));
        }
        let mut now = self.read_page(title).await?;
        // A version is known by its second, and a second save in that second would take its place in the history.
        if now
            .revision()
            .is_none_or(|last| last.timestamp >= now.read_at())
        {
            self.client
                .transport
                .pacer
                .clock
                .sleep(Duration::from_secs(1))
                .await;
            now = self.read_page(title).await?;
        }
        if now.revision_id() != edit.page.revision_id() || now.text() != edit.page.text() {
            return Err(WriteError::Conflict);
        }
        let how = Value::structure([
            ("sum", edit.summary.as_str().into()),
            ("minor", Value::Bool(edit.minor)),
        ]);
        let refused =
            |code: &str, reason: &str| Err(WriteError::Refused(Refusal::new(title, code, reason)));
        match self
            .client
            .call(
                "wiki.putPage",
                &[self.name(title), edit.text.as_str().into(), how],
            )
            .await
        {
            Ok(reply) if reply.value == Value::Bool(true) => Ok(Attempt::Answered(())),
            Ok(_) => refused("failure", "The wiki did not save the edit."),
            Err(Failure::Api(fault)) if fault.code == UNEXPLAINED => refused(
                "failure",
                "The wiki did not save the edit, and does not say why; it may hold a blocked word.",
            ),
            Err(Failure::Api(fault)) => refused(&fault.code, &fault.text),
            Err(Failure::Lost(delay)) => Ok(Attempt::Lost(delay)),
            Err(Failure::Garbled(error)) => Err(WriteError::Unknown(error)),
            Err(other) => Err(WriteError::Failed(other.into())),
        }
    }

    /// `action` is `lock` or `unlock`. Whether the page is now locked for this account.
    async fn set_lock(&self, title: &Title, action: &str) -> Result<bool> {
        let pages = |name| {
            (
                name,
                Value::List(
                    (name == action)
                        .then(|| self.name(title))
                        .into_iter()
                        .collect(),
                ),
            )
        };
        let reply = self
            .client
            .read(
                "dokuwiki.setLocks",
                &[Value::structure(["lock", "unlock"].map(pages))],
            )
            .await?;
        let Some(locked) = reply
            .get("locked")
            .items()
            .first()
            .and_then(|name| self.title(name))
        else {
            return Ok(false);
        };
        self.check_spelling(title, &locked).await.map(|()| true)
    }

    async fn why_not_locked(&self, title: &Title) -> Result<Refusal> {
        Ok(
            match self
                .client
                .read("wiki.aclCheck", &[self.name(title)])
                .await?
                .number()
            {
                Some(MAY_EDIT..) => Refusal::new(title, "locked", "Someone is editing it."),
                _ => Refusal::new(title, "permissiondenied", "The account may not edit it."),
            },
        )
    }

    /// The parent is the version that was seen under the lock. The wiki's log leaves out those that have been purged.
    async fn find_own_edit(&self, edit: &Edit) -> Result<Option<Saved>> {
        let (history, parent) = (
            self.read_history(edit.page.title(), None, RECENT_EDITS)
                .await?,
            edit.page.revision_id(),
        );
        let found = history
            .iter()
            .rev()
            .find(|found| Some(found.id) > parent && found.user() == self.own_name());
        Ok(found
            .filter(|found| found.has_summary(&edit.summary))
            .map(|found| Saved {
                revision: found.id,
                parent,
            }))
    }
}
