//! This module reads what the wiki knows about files, apart from the text of their pages.

use std::cmp::Reverse;
use std::collections::HashMap;

use chrono::{DateTime, Utc};
use futures::TryStreamExt;
use rwb::wikitext::{Namespace, Title};
use rwb::{Listing, Page, Record, Result, Site, Source};

/// More uses than this do not make a file more worth keeping.
const USES_COUNTED: usize = 500;

/// An upload is the newest version of a file.
pub(super) struct Upload {
    /// This is `None` if the uploader's name is hidden.
    pub uploader: Option<String>,
    pub time: DateTime<Utc>,
    /// These are this wiki's other files with the same bytes.
    pub duplicates: Vec<Duplicate>,
    /// The shared repository has the same bytes under this title.
    pub shared_duplicate: Option<Title>,
}

/// A duplicate is one of several files with the same bytes.
pub(super) struct Duplicate {
    title: Title,
    uploaded: DateTime<Utc>,
}

/// A rank orders duplicates by these fields in turn, and the lowest is the one to keep.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// One that is tagged already is not kept, or else all might come to be tagged.
    is_tagged: bool,
    uses: Reverse<usize>,
    uploaded: DateTime<Utc>,
    title: Title,
}

/// Returns the uploads of those among `titles` that have a file on this wiki itself.
pub(super) async fn read(site: &Site, titles: &[Title]) -> Result<HashMap<Title, Upload>> {
    let listing = Listing::new("imageinfo", "ii").about(titles);
    let files: Vec<Record> = site.records(&listing).try_collect().await?;
    let mut uploads = HashMap::new();
    for file in files {
        if file.text("imagerepository") == Some("local")
            && let Some(title) = file.title(site.dialect())
            && let Some(upload) = Upload::newest_of(&file)
        {
            uploads.insert(title, upload);
        }
    }
    Ok(uploads)
}

/// Asks the wiki for the duplicates of `titles`, and adds them to their `uploads`.
pub(super) async fn add_duplicates(
    site: &Site,
    titles: &[Title],
    uploads: &mut HashMap<Title, Upload>,
) -> Result<()> {
    let listing = Listing::new("duplicatefiles", "df").about(titles);
    let files: Vec<Record> = site.records(&listing).try_collect().await?;
    for file in files {
        if let Some(title) = file.title(site.dialect())
            && let Some(upload) = uploads.get_mut(&title)
        {
            for duplicate in file.records("duplicatefiles") {
                upload.add_duplicate(site, &duplicate);
            }
        }
    }
    Ok(())
}

impl Upload {
    fn newest_of(file: &Record) -> Option<Self> {
        let newest = file.records("imageinfo").into_iter().next()?;
        Some(Self {
            uploader: newest.text("user").map(str::to_owned),
            time: newest.time("timestamp")?,
            duplicates: Vec::new(),
            shared_duplicate: None,
        })
    }

    fn add_duplicate(&mut self, site: &Site, duplicate: &Record) {
        let Some(name) = duplicate.text("name") else {
            return;
        };
        let Ok(title) = site.title_in(Namespace::FILE, name) else {
            return;
        };
        if duplicate.is("shared") {
            self.shared_duplicate = Some(title);
        } else {
            let uploaded = duplicate.time("timestamp").unwrap_or_default();
            self.duplicates.push(Duplicate { title, uploaded });
        }
    }

    /// Returns which to keep of this file, whose title is `own_title`, and its duplicates. That is
    /// the most used of those that are not tagged, and then the oldest.
    pub async fn title_to_keep(
        &self,
        site: &Site,
        own_title: &Title,
        is_tagged: impl Fn(&Page) -> bool,
    ) -> Result<Title> {
        let own = Duplicate {
            title: own_title.clone(),
            uploaded: self.time,
        };
        let mut ranks = Vec::new();
        for file in self.duplicates.iter().chain([&own]) {
            let uses = count_uses(site, &file.title).await?;
            ranks.push(Rank {
                is_tagged: is_tagged(&site.page(&file.title).await?),
                uses: Reverse(uses),
                uploaded: file.uploaded,
                title: file.title.clone(),
            });
        }
        let best = ranks.into_iter().min();
        Ok(best.map_or(own.title, |best| best.title))
    }
}

async fn count_uses(site: &Site, file: &Title) -> Result<usize> {
    let users = Source::new(site).with_text(false).file_users(file);
    Ok(users.limit(USES_COUNTED).titles().await?.len())
}
