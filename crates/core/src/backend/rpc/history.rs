//! A page's versions.

use std::collections::HashMap;

use async_stream::try_stream;
use futures::{Stream, StreamExt, TryStreamExt, future};
use rwb_wikitext::Title;

use super::wire::Value;
use super::{Rpc, Server};
use crate::backend::HistoryQuery;
use crate::error::Result;
use crate::facts::Revision;

/// One line of DokuWiki's log of a page, which goes on through deletions.
struct Logged {
    revision: Revision,
    is_deletion: bool,
}

impl Rpc {
    pub(super) async fn read_history(
        &self,
        title: &Title,
        query: HistoryQuery<'_>,
    ) -> Result<Vec<Revision>> {
        let revisions = if self.server == Server::DokuWiki {
            self.logged(title).boxed()
        } else {
            self.counted(title).boxed()
        };
        let wanted = revisions.try_filter(|revision| future::ready(query.takes(revision)));
        wanted.take(query.most).try_collect().await
    }

    pub(super) async fn read_first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        if self.server == Server::DokuWiki {
            return Ok(self.read_history(title, HistoryQuery::ALL).await?.pop());
        }
        Ok(self
            .read_info(title, Some(1))
            .await?
            .map(|info| info.revision))
    }

    pub(super) async fn read_versions(
        &self,
        title: &Title,
        ids: &[u64],
    ) -> Result<HashMap<u64, String>> {
        let mut texts = HashMap::new();
        for &id in ids {
            // For a version that it has lost, DokuWiki would give its namespace's template.
            if self.read_info(title, Some(id)).await?.is_some() {
                texts.extend(
                    self.read_text("wiki.getPageVersion", title, Some(id))
                        .await?
                        .map(|text| (id, text)),
                );
            }
        }
        Ok(texts)
    }

    /// If the page's last change was its deletion, the version of that, which holds the text that went.
    pub(super) async fn version_before_deletion(&self, title: &Title) -> Result<Option<u64>> {
        if self.server != Server::DokuWiki {
            return Ok(None);
        }
        Ok(self
            .log(title)
            .boxed()
            .try_next()
            .await?
            .filter(|last| last.is_deletion)
            .map(|last| last.revision.id))
    }

    fn counted(&self, title: &Title) -> impl Stream<Item = Result<Revision>> {
        try_stream! {
            let mut version = None;
            while let Some(info) = self.read_info(title, version).await? {
                let parent = info.revision.parent.filter(|&parent| version.is_none_or(|asked| parent < asked));
                yield info.revision;
                version = parent;
                if version.is_none() {
                    break;
                }
            }
        }
    }

    /// The revisions since the page was last created.
    fn logged(&self, title: &Title) -> impl Stream<Item = Result<Revision>> {
        try_stream! {
            let (mut log, mut newer) = (self.log(title).boxed(), None::<Revision>);
            loop {
                let older = log.try_next().await?.filter(|line| !line.is_deletion).map(|line| line.revision);
                if let Some(newer) = newer {
                    yield Revision { parent: older.as_ref().map(Revision::id), ..newer };
                }
                newer = older;
                if newer.is_none() {
                    break;
                }
            }
        }
    }

    /// Newest first. Of two saves in one second only one is left.
    fn log(&self, title: &Title) -> impl Stream<Item = Result<Logged>> {
        try_stream! {
            let (mut offset, mut oldest) = (0, u64::MAX);
            while let Some(reply) = self.ask("wiki.getPageVersions", title, Some(offset)).await? {
                let before = oldest;
                for line in reply.value.items().into_iter().filter_map(|line| self.log_line(line)).collect::<Vec<_>>() {
                    offset += 1;
                    if line.revision.id < oldest {
                        oldest = line.revision.id;
                        yield line;
                    }
                }
                if oldest == before {
                    break;
                }
            }
        }
    }

    fn log_line(&self, line: &Value) -> Option<Logged> {
        let revision = Revision {
            id: line.get("version").number()?,
            parent: None,
            timestamp: line.get("modified").time()?,
            user: self
                .user(line.get("user"))
                .or_else(|| line.get("ip").text()),
            summary: line.get("sum").text(),
            is_minor: Some(*line.get("type") == "e".into()),
        };
        Some(Logged {
            revision,
            is_deletion: *line.get("type") == "D".into(),
        })
    }
}
