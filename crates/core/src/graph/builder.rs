//! Opening a graph: building it if need be, and bringing it up to date.

use std::path::{Path, PathBuf};

use chrono::{DateTime, Utc};
use futures::TryStreamExt;

use super::LinkGraph;
use super::live::Live;
use super::store::{About, Store};
use super::writer::{Row, Writer};
use crate::dump::{Dump, Input, off_thread};
use crate::site::Referrer;
use crate::stored::Wiki;
use crate::{Error, Result, Site};

/// How a [`LinkGraph`] is to be opened, from [`LinkGraph::builder`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct GraphBuilder {
    file: Option<PathBuf>,
    dump: Option<PathBuf>,
    rebuilds: bool,
}

impl GraphBuilder {
    /// Keeps the graph in this file, and not in rwb's state folder.
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        Self {
            file: Some(path.into()),
            ..self
        }
    }

    /// Builds it anew from this dump of the wiki, and then reads only the pages that have changed since.
    pub fn dump(self, path: impl Into<PathBuf>) -> Self {
        Self {
            dump: Some(path.into()),
            ..self
        }
    }

    /// Sets whether it is built anew although it could be brought up to date.
    pub fn rebuild(self, rebuilds: bool) -> Self {
        Self { rebuilds, ..self }
    }

    /// The graph of `site` as it is now. If this fails or is cut short, the file stays as it was.
    pub async fn open(self, site: &Site) -> Result<LinkGraph> {
        let (store, wiki) = (self.store(site).await?, Wiki::of(site));
        let transaction = store.begin_write(site.clock()).await?;
        let kept = store.about(&transaction)?;
        if let Some(Wiki { name, url }) = kept
            .as_ref()
            .map(|kept| &kept.wiki)
            .filter(|kept| !kept.is(&wiki))
        {
            return Err(Error::usage(format!(
                "{} is the link graph of {name} at {url}",
                store.path().display()
            )));
        }
        let (kept, mut writer) = (
            kept.filter(|_| !self.rebuilds),
            Writer::new(store.clone(), transaction),
        );
        let about = match (site.backend().dump_file(), &self.dump) {
            (Some(_), Some(_)) => {
                return Err(Error::usage(
                    "under -offline the graph is built from that export alone",
                ));
            }
            (Some(export), None) => {
                match kept.filter(|kept| kept.export.is_some() && kept.export == export.identity) {
                    Some(kept) => kept,
                    None => About::new(
                        wiki,
                        read_dump(export.input(), site, &mut writer).await?,
                        export.identity.clone(),
                    ),
                }
            }
            (None, Some(path)) => {
                About::new(wiki, update_dump(path, site, &mut writer).await?, None)
            }
            (None, None) => {
                let since = kept
                    .filter(|kept| kept.export.is_none() && !site.is_export())
                    .map(|kept| kept.as_of);
                About::new(
                    wiki,
                    Live {
                        site,
                        writer: &mut writer,
                    }
                    .update(since)
                    .await?,
                    None,
                )
            }
        };
        writer.commit(&about)?;
        LinkGraph::of(store, site)
    }

    async fn store(&self, site: &Site) -> Result<Store> {
        // One file for all of a wiki's exports, since each can be large.
        let name = format!(
            "{} {}",
            site.facts().page_url,
            if site.is_export() { "export" } else { "live" }
        );
        let usual = || {
            let path = site.state_folder()?.file("graphs", &name);
            path.inspect_err(|error| {
                tracing::warn!("the link graph cannot be kept for later runs: {error}")
            })
            .ok()
        };
        match self.file.clone().or_else(usual) {
            Some(path) => off_thread(move || Store::open(&path)).await,
            None => Store::temporary(),
        }
    }
}

async fn update_dump(path: &Path, site: &Site, writer: &mut Writer) -> Result<DateTime<Utc>> {
    site.require_mediawiki("a dump")?;
    let newest = read_dump(Input::open(path)?, site, writer).await?;
    let too_old = || {
        let problem = format!(
            "its last edit is of {}, and the wiki's recent changes begin later",
            newest.date_naive()
        );
        Error::usage(format!(
            "{problem}; take a newer dump, or ask this one alone with -offline"
        ))
        .at(path.display())
    };
    // Making a dump takes days, so all recent changes are looked at.
    Live { site, writer }
        .catch_up(newest, None)
        .await?
        .ok_or_else(too_old)
}

/// Gives the time of the dump's last edit.
async fn read_dump(input: Input, site: &Site, writer: &mut Writer) -> Result<DateTime<Utc>> {
    tracing::info!("Building the link graph from {}", input.name);
    let (name, dump) = (input.name.clone(), Dump::open(input).await?);
    let its_wiki = Wiki {
        name: dump.facts.name.clone(),
        url: dump.facts.page_url.clone(),
    };
    if !its_wiki.url.is_empty() && !its_wiki.is(&Wiki::of(site)) {
        return Err(Error::usage(format!(
            "{name} is a dump of {} at {}",
            its_wiki.name, its_wiki.url
        )));
    }
    let (site, mut newest) = (site.clone(), DateTime::UNIX_EPOCH);
    let mut chunks = dump.map_pages(move |dumped| {
        let page = dumped.newest(site.clock().now())?;
        let time = page
            .outline()
            .revision()
            .map(crate::Revision::timestamp)
            .unwrap_or_default();
        Ok(Row::of(&Referrer::of(page.outline(), site.dialect())).map(|row| (row, time)))
    });
    writer.clear()?;
    while let Some(rows) = chunks.try_next().await? {
        newest = rows.iter().map(|(_, time)| *time).fold(newest, Ord::max);
        writer.set(rows.into_iter().map(|(row, _)| row))?;
    }
    Ok(newest)
}
