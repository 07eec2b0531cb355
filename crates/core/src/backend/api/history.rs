//! Reading a page's revisions, the deleted ones too.

use std::collections::HashMap;

use rwb_wikitext::Title;

use super::Api;
use super::records::{PageRecord, REVISION_FIELDS, RevisionRecord};
use super::reply::take_list;
use crate::backend::HistoryQuery;
use crate::error::Result;
use crate::facts::{LoggedDeletion, Request, Revision, api_time};

/// The actions in the deletion log that take a whole page. The others hide or bring back.
const DELETING_ACTIONS: [&str; 3] = ["delete", "delete_redir", "delete_redir2"];

impl Api {
    pub(super) async fn read_history(
        &self,
        title: &Title,
        query: HistoryQuery<'_>,
    ) -> Result<Vec<Revision>> {
        let request = history_of(title)
            .with("rvlimit", query.most.clamp(1, self.longest_list()))
            .with_some("rvstart", query.until.map(api_time))
            .with_some("rvuser", query.user);
        let records = self.read_revisions(request, query.most).await?;
        Ok(records
            .into_iter()
            .map(RevisionRecord::into_revision)
            .collect())
    }

    pub(super) async fn read_first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        let request = history_of(title).with("rvdir", "newer").with("rvlimit", 1);
        let first = self.read_revisions(request, 1).await?.pop();
        Ok(first.map(RevisionRecord::into_revision))
    }

    pub(super) async fn read_revision_texts(&self, ids: &[u64]) -> Result<HashMap<u64, String>> {
        let mut texts = HashMap::new();
        for ids in ids.chunks(self.facts.batch_size()) {
            let request = Request::query()
                .list("revids", ids)
                .with("prop", "revisions")
                .with("rvprop", "ids|content")
                .with("rvslots", "main");
            for mut record in self.read_revisions(request, usize::MAX).await? {
                if let Some(text) = record.take_text() {
                    texts.insert(record.revid, text);
                }
            }
        }
        Ok(texts)
    }

    pub(super) async fn read_deleted_revisions(&self, title: &Title) -> Result<Vec<Revision>> {
        let request = Request::query()
            .with("titles", title)
            .with("prop", "deletedrevisions")
            .with("drvprop", REVISION_FIELDS)
            .with("drvlimit", "max");
        let records = self.read_revisions(request, usize::MAX).await?;
        Ok(records
            .into_iter()
            .map(RevisionRecord::into_revision)
            .collect())
    }

    pub(super) async fn read_deleted_text(&self, id: u64) -> Result<Option<String>> {
        let account = self.facts.account.as_ref();
        if !account.is_some_and(|it| it.has_right("deletedtext") || it.has_right("undelete")) {
            return Ok(None);
        }
        let request = Request::query()
            .with("revids", id)
            .with("prop", "deletedrevisions")
            .with("drvprop", "ids|content")
            .with("drvslots", "main");
        let record = self.read_revisions(request, 1).await?.pop();
        Ok(record.and_then(|mut record| record.take_text()))
    }

    pub(super) async fn read_deletions(&self, title: &Title) -> Result<Vec<LoggedDeletion>> {
        let request = Request::query()
            .with("list", "logevents")
            .with("letype", "delete")
            .with("letitle", title)
            .with("lelimit", "max");
        let mut deletions = Vec::new();
        for entry in self.read_rows(request, "/query/logevents").await? {
            // An entry whose action is hidden may be a deletion too.
            if entry
                .text("action")
                .is_none_or(|action| DELETING_ACTIONS.contains(&action))
            {
                deletions.push(LoggedDeletion {
                    user: entry.text("user").map(str::to_owned),
                    timestamp: entry.time("timestamp").unwrap_or_default(),
                    summary: entry.text("comment").map(str::to_owned),
                });
            }
        }
        Ok(deletions)
    }

    /// A redirect that a move replaced does not count.
    pub(super) async fn read_was_deleted(&self, title: &Title) -> Result<bool> {
        let request = Request::query()
            .with("list", "logevents")
            .with("leaction", "delete/delete")
            .with("letitle", title)
            .with("lelimit", 1);
        let reply = self.client.read(request).await?;
        Ok(reply["query"]["logevents"][0].is_object())
    }

    /// Up to `most` of the revisions that `request` gives, of whichever pages.
    async fn read_revisions(&self, request: Request, most: usize) -> Result<Vec<RevisionRecord>> {
        let mut query = self.continuation(request);
        let mut revisions = Vec::new();
        while revisions.len() < most
            && let Some(mut batch) = query.next().await?
        {
            for page in take_list::<PageRecord>(&mut batch, "/query/pages")? {
                revisions.extend(page.revisions);
            }
        }
        revisions.truncate(most);
        Ok(revisions)
    }
}

fn history_of(title: &Title) -> Request {
    Request::query()
        .with("titles", title)
        .with("prop", "revisions")
        .with("rvprop", REVISION_FIELDS)
}
