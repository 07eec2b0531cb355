//! Opening a graph: building it if need be, and bringing it up to date.

use std::path::{Path, PathBuf};

use chrono::{DateTime, Utc};
use futures::TryStreamExt;
use rwb_dump::{DumpFile, Input};

use super::LinkGraph;
use super::live::Live;
use super::store::{About, Store};
use super::writer::{Row, Writer};
use crate::backend::export::dump::{self, ExportedPage, facts_of};
use crate::error::{Error, Result, from_dump};
use crate::facts::{Referrer, Revision, WikiId};
use crate::files::off_thread;
use crate::site::Site;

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
        let store = self.store(site).await?;
        let transaction = store.begin_write(site.clock()).await?;
        let mut kept = store.about(&transaction)?;
        if let Some(About { wiki, .. }) = &kept
            && !wiki.is(&site.id())
        {
            let path = store.path().display();
            return Err(Error::usage(format!(
                "{path} is the link graph of {} at {}",
                wiki.name, wiki.url
            )));
        }
        if self.rebuilds {
            kept = None;
        }

        let mut writer = Writer::new(store.clone(), transaction);
        let about = match (site.backend().dump_file(), &self.dump) {
            (Some(_), Some(_)) => {
                return Err(Error::usage(
                    "under -offline the graph is built from that export alone",
                ));
            }
            (Some(export), None) => mirror_export(export, kept, site, &mut writer).await?,
            (None, Some(path)) => start_from_dump(path, site, &mut writer).await?,
            (None, None) => follow_wiki(kept, site, &mut writer).await?,
        };
        writer.commit(&about)?;
        LinkGraph::of(store, site)
    }

    async fn store(&self, site: &Site) -> Result<Store> {
        match self.file.clone().or_else(|| usual_file(site)) {
            Some(path) => off_thread(move || Store::open(&path)).await,
            None => Store::temporary(),
        }
    }
}

/// The file in the state folder. All of a wiki's exports share one, since each can be large.
fn usual_file(site: &Site) -> Option<PathBuf> {
    let source = if site.is_export() { "export" } else { "live" };
    let name = format!("{} {source}", site.facts().page_url);
    let path = site.state_folder()?.file("graphs", &name);
    if let Err(error) = &path {
        tracing::warn!("the link graph cannot be kept for later runs: {error}");
    }
    path.ok()
}

/// Builds the graph from the export that stands in for the wiki, unless it is `kept` already.
async fn mirror_export(
    export: &DumpFile,
    kept: Option<About>,
    site: &Site,
    writer: &mut Writer,
) -> Result<About> {
    let identity = export.identity().map(str::to_owned);
    match kept {
        Some(kept) if identity.is_some() && kept.export == identity => Ok(kept),
        _ => Ok(About::new(
            site,
            read_dump(export.input(), site, writer).await?,
            identity,
        )),
    }
}

async fn follow_wiki(kept: Option<About>, site: &Site, writer: &mut Writer) -> Result<About> {
    let since = match kept {
        Some(kept) if kept.export.is_none() && !site.is_export() => Some(kept.as_of),
        _ => None,
    };
    let as_of = Live { site, writer }.update(since).await?;
    Ok(About::new(site, as_of, None))
}

async fn start_from_dump(path: &Path, site: &Site, writer: &mut Writer) -> Result<About> {
    site.require_mediawiki("a dump")?;
    let newest = read_dump(Input::open(path).map_err(from_dump)?, site, writer).await?;
    // Making a dump takes days, so all recent changes are looked at.
    let caught_up = Live { site, writer }.catch_up(newest, None).await?;
    let Some(as_of) = caught_up else {
        return Err(Error::usage(format!(
            "{}: its last edit is of {}, and the wiki's recent changes begin later; take a newer \
             dump, or ask this one alone with -offline",
            path.display(),
            newest.date_naive()
        )));
    };
    Ok(About::new(site, as_of, None))
}

/// Gives the time of the dump's last edit.
async fn read_dump(input: Input, site: &Site, writer: &mut Writer) -> Result<DateTime<Utc>> {
    let file = input.name().to_owned();
    tracing::info!("Building the link graph from {file}");
    let dump = dump::open(input).await?;
    let facts = facts_of(dump.header());
    let its_wiki = WikiId {
        name: facts.name,
        url: facts.page_url,
        site: None,
    };
    if !its_wiki.url.is_empty() && !its_wiki.is(&site.id()) {
        return Err(Error::usage(format!(
            "{file} is a dump of {} at {}",
            its_wiki.name, its_wiki.url
        )));
    }

    let site = site.clone();
    let mut chunks = dump::map_pages(dump, move |dumped| {
        let page = ExportedPage::read(dumped, site.clock().now())?.data;
        let time = page
            .revision
            .as_ref()
            .map(Revision::timestamp)
            .unwrap_or_default();
        Ok(Row::of(&Referrer::of(&page, site.dialect())).map(|row| (row, time)))
    });
    writer.clear()?;
    let mut newest = DateTime::UNIX_EPOCH;
    while let Some(rows) = chunks.try_next().await? {
        newest = rows.iter().map(|(_, time)| *time).fold(newest, Ord::max);
        writer.set(rows.into_iter().map(|(row, _)| row))?;
    }
    Ok(newest)
}
