//! What the wiki knows about files, apart from their pages.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use futures::TryStreamExt;
use rwb::wikitext::{Namespace, Title};
use rwb::{Listing, Page, Record, Result, Site, Source};

/// More uses than this do not make a file more worth keeping.
const USES_COUNTED: usize = 500;

pub(super) struct Upload {
    /// Of the newest version. `None` if that is hidden.
    pub uploader: Option<String>,
    pub time: DateTime<Utc>,
    /// The other files of this wiki with the same bytes.
    pub duplicates: Vec<(Title, DateTime<Utc>)>,
    pub shared_copy: Option<Title>,
}

/// Of those among `titles` that have a file on this wiki itself.
pub(super) async fn read(
    site: &Site,
    titles: &[Title],
    with_copies: bool,
) -> Result<HashMap<Title, Upload>> {
    let rows = |listing: Listing| {
        site.records(&listing.about(titles))
            .try_collect::<Vec<Record>>()
    };
    let upload = |row: &Record| {
        let newest = row
            .records("imageinfo")
            .into_iter()
            .next()
            .filter(|_| row.text("imagerepository") == Some("local"))?;
        let (uploader, time) = (
            newest.text("user").map(str::to_owned),
            newest.time("timestamp")?,
        );
        Some((
            row.title(site.dialect())?,
            Upload {
                uploader,
                time,
                duplicates: Vec::new(),
                shared_copy: None,
            },
        ))
    };
    let mut uploads: HashMap<_, _> = rows(Listing::new("imageinfo", "ii"))
        .await?
        .iter()
        .filter_map(upload)
        .collect();
    for row in if with_copies {
        rows(Listing::new("duplicatefiles", "df")).await?
    } else {
        Vec::new()
    } {
        let Some(upload) = row
            .title(site.dialect())
            .and_then(|title| uploads.get_mut(&title))
        else {
            continue;
        };
        for copy in row.records("duplicatefiles") {
            let Some(title) = copy
                .text("name")
                .and_then(|name| site.title_in(Namespace::FILE, name).ok())
            else {
                continue;
            };
            if copy.is("shared") {
                upload.shared_copy = Some(title);
            } else {
                upload
                    .duplicates
                    .push((title, copy.time("timestamp").unwrap_or_default()));
            }
        }
    }
    Ok(uploads)
}

impl Upload {
    /// Of the file at `title` and its duplicates, the most used, and then the oldest. One that `is_doomed` is not,
    /// lest every copy be tagged.
    pub async fn worth_keeping(
        &self,
        site: &Site,
        title: &Title,
        is_doomed: impl Fn(&Page) -> bool,
    ) -> Result<Title> {
        let mut ranked = Vec::new();
        for (title, time) in self
            .duplicates
            .iter()
            .cloned()
            .chain([(title.clone(), self.time)])
        {
            let uses = Source::new(site)
                .with_text(false)
                .file_users(&title)
                .limit(USES_COUNTED)
                .titles()
                .await?
                .len();
            ranked.push((
                is_doomed(&site.page(&title).await?),
                std::cmp::Reverse(uses),
                time,
                title,
            ));
        }
        Ok(ranked
            .into_iter()
            .min()
            .map_or_else(|| title.clone(), |(.., best)| best))
    }
}
