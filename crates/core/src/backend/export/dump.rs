//! A dump's records as pages, for `-offline`, `-xml` and the link graph.

use chrono::{DateTime, Utc};
use futures::{StreamExt, TryStreamExt};
use rwb_dump::{Dump, DumpError, DumpedPage, Header, Input, RevisionRecord, page_url};

use crate::backend::Reading;
use crate::error::{Error, Result, from_dump};
use crate::facts::{Model, PageData, Protocol, Revision, SiteFacts};
use crate::progress::report_bytes;

/// A dump's page at its newest revision.
#[derive(Clone)]
pub(crate) struct ExportedPage {
    /// The page, whose text is empty if the dump lacks it.
    pub data: PageData,
    /// Whether the dump holds the text. A stub dump does not, and any dump may hide one.
    pub has_text: bool,
    /// The revision that created it, if the dump has that.
    pub first_revision: Option<Revision>,
}

impl ExportedPage {
    /// Parses a page of a dump, which counts as read at `now`.
    pub fn read(dumped: &DumpedPage<'_>, now: DateTime<Utc>) -> Result<Self, DumpError> {
        let record = dumped.read()?;
        let has_text = record.text.is_some();
        let data = PageData {
            revision: Some(revision(record.revision)),
            text: record.text.unwrap_or_default(),
            is_redirect: record.is_redirect,
            model: Model::named(record.model),
            language: dumped.dialect().language().code().to_owned(),
            ..PageData::missing(record.title, now)
        };
        Ok(Self {
            data,
            has_text,
            first_revision: record.first_revision.map(revision),
        })
    }

    /// Returns when the page's newest revision was saved.
    pub fn saved_at(&self) -> Option<DateTime<Utc>> {
        self.data.revision.as_ref().map(Revision::timestamp)
    }

    /// Returns the page. It fails, for that page alone, if the dump lacks its text.
    pub fn into_data(self) -> Result<PageData> {
        if !self.has_text {
            return Err(Error::page("the export does not hold its text").at(self.data.title));
        }
        Ok(self.data)
    }
}

fn revision(record: RevisionRecord) -> Revision {
    Revision {
        id: record.id,
        parent: record.parent,
        timestamp: record.timestamp,
        user: record.user,
        summary: record.summary,
        is_minor: Some(record.is_minor),
    }
}

/// Begins a pass over a dump. A file that is no dump at all is a usage error.
pub(crate) async fn open(input: Input) -> Result<Dump> {
    Dump::open(input).await.map_err(from_dump)
}

/// Runs `work` on each page of `dump`, on all cores. The results come in the dump's order, in
/// batches.
pub(crate) fn map_pages<T: Send + 'static>(
    dump: Dump,
    work: impl Fn(&DumpedPage<'_>) -> Result<Option<T>, DumpError> + Send + Sync + 'static,
) -> Reading<Vec<T>> {
    let progress = dump.progress();
    dump.map_pages(work)
        // Work has begun by now, so the run is cut short rather than wrongly set up.
        .map_err(|error| Error::run(error.to_string()))
        .inspect(move |_| report_bytes(progress.position(), progress.size()))
        .boxed()
}

/// Returns what an export says about its wiki.
pub(crate) fn facts_of(header: &Header) -> SiteFacts {
    SiteFacts {
        name: header.site_name().to_owned(),
        address: header.main_page_url().to_owned(),
        page_url: page_url(header.main_page_url()),
        ..SiteFacts::of(header.dialect().clone(), Protocol::Export)
    }
}
