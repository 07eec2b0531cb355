//! Reading a page's history and the texts of its old versions.

use std::collections::HashMap;

use async_stream::try_stream;
use futures::stream::BoxStream;
use futures::{StreamExt, TryStreamExt};
use rwb_wikitext::Title;

use super::Rpc;
use super::value::Value;
use crate::backend::HistoryQuery;
use crate::error::Result;
use crate::facts::Revision;

/// The `type` of a minor edit in DokuWiki's change log.
const MINOR_EDIT: &str = "e";
/// The `type` of a deletion there.
const DELETION: &str = "D";

/// One line of DokuWiki's change log of a page, which goes on through deletions.
struct LogLine {
    revision: Revision,
    is_deletion: bool,
}

/// The change log of a page, newest first. More of it is asked for only as it is read.
type ChangeLog<'a> = BoxStream<'a, Result<LogLine>>;

impl Rpc {
    /// Reads the revisions that `query` asks for, newest first.
    pub(super) async fn read_history(
        &self,
        title: &Title,
        query: HistoryQuery<'_>,
    ) -> Result<Vec<Revision>> {
        let mut revisions = if self.is_dokuwiki() {
            self.revisions_from_log(title)
        } else {
            self.revisions_by_number(title)
        };
        let mut wanted = Vec::new();
        while wanted.len() < query.most
            && let Some(revision) = revisions.try_next().await?
        {
            if query.takes(&revision) {
                wanted.push(revision);
            }
        }
        Ok(wanted)
    }

    pub(super) async fn read_first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        if self.is_dokuwiki() {
            return Ok(self.read_history(title, HistoryQuery::ALL).await?.pop());
        }
        let info = self.read_info(title, Some(1)).await?;
        Ok(info.map(|info| info.revision))
    }

    /// Reads the texts of those versions that the wiki still has.
    pub(super) async fn read_versions(
        &self,
        title: &Title,
        ids: &[u64],
    ) -> Result<HashMap<u64, String>> {
        let mut texts = HashMap::new();
        for &id in ids {
            // For a version that it has lost, DokuWiki would give its namespace's template.
            if self.read_info(title, Some(id)).await?.is_none() {
                continue;
            }
            let text = self
                .read_text("wiki.getPageVersion", title, Some(id))
                .await?;
            if let Some(text) = text {
                texts.insert(id, text);
            }
        }
        Ok(texts)
    }

    /// Returns the version that holds the deleted text, if the page's last change was its deletion.
    /// DokuWiki stores that text under the version of the deletion itself.
    pub(super) async fn version_before_deletion(&self, title: &Title) -> Result<Option<u64>> {
        if !self.is_dokuwiki() {
            return Ok(None);
        }
        match self.change_log(title).try_next().await? {
            Some(last) if last.is_deletion => Ok(Some(last.revision.id)),
            _ => Ok(None),
        }
    }

    /// Returns a page's revisions by counting down from the current one, with one call for each.
    fn revisions_by_number<'a>(&'a self, title: &'a Title) -> BoxStream<'a, Result<Revision>> {
        let revisions = try_stream! {
            let mut version = None;
            while let Some(info) = self.read_info(title, version).await? {
                let parent = info.revision.parent;
                yield info.revision;
                let Some(parent) = parent else { break };
                // A server that ignores the number would give the same version without end.
                if version.is_some_and(|asked| parent >= asked) {
                    break;
                }
                version = Some(parent);
            }
        };
        revisions.boxed()
    }

    /// Returns the revisions since DokuWiki's page was last created, newest first.
    fn revisions_from_log<'a>(&'a self, title: &'a Title) -> BoxStream<'a, Result<Revision>> {
        let revisions = try_stream! {
            let mut log = self.change_log(title);
            let mut next = next_revision(&mut log).await?;
            // The log names no parents, so it is read one line ahead.
            while let Some(mut revision) = next {
                next = next_revision(&mut log).await?;
                revision.parent = next.as_ref().map(Revision::id);
                yield revision;
            }
        };
        revisions.boxed()
    }

    /// Returns DokuWiki's change log of a page. Of two saves in one second, only one is left in it.
    fn change_log<'a>(&'a self, title: &'a Title) -> ChangeLog<'a> {
        let lines = try_stream! {
            let mut offset = 0;
            let mut oldest = u64::MAX;
            loop {
                let mut has_advanced = false;
                for line in self.read_log_from(title, offset).await? {
                    offset += 1;
                    if line.revision.id < oldest {
                        oldest = line.revision.id;
                        has_advanced = true;
                        yield line;
                    }
                }
                if !has_advanced {
                    break;
                }
            }
        };
        lines.boxed()
    }

    /// Reads as many lines of the change log as one call gives, after the first `offset`.
    async fn read_log_from(&self, title: &Title, offset: u64) -> Result<Vec<LogLine>> {
        let method = "wiki.getPageVersions";
        let Some(reply) = self.ask_about(method, title, Some(offset)).await? else {
            return Ok(Vec::new());
        };
        let lines = reply.value.items().into_iter();
        Ok(lines.filter_map(|line| self.log_line(line)).collect())
    }

    fn log_line(&self, line: &Value) -> Option<LogLine> {
        let user = self.decode_user(line.get("user"));
        let kind = line.get("type");
        let revision = Revision {
            id: line.get("version").number()?,
            parent: None,
            timestamp: line.get("modified").time()?,
            user: user.or_else(|| line.get("ip").text()),
            summary: line.get("sum").text(),
            is_minor: Some(kind.is_text(MINOR_EDIT)),
        };
        Some(LogLine {
            revision,
            is_deletion: kind.is_text(DELETION),
        })
    }
}

/// Returns the next revision in `log`, unless the log ends or a deletion comes first.
async fn next_revision(log: &mut ChangeLog<'_>) -> Result<Option<Revision>> {
    match log.try_next().await? {
        Some(line) if !line.is_deletion => Ok(Some(line.revision)),
        _ => Ok(None),
    }
}
