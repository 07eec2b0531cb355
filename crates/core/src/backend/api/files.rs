//! Reading what the wiki knows about files.

use rwb_wikitext::Title;

use super::Api;
use crate::error::Result;
use crate::facts::{FileKey, FileVersion, Record, Request};

const FILE_FIELDS: &str = "sha1|timestamp|user|comment|size|mime|url|archivename|canonicaltitle";

impl Api {
    pub(super) async fn read_files(&self, titles: &[Title]) -> Result<Vec<Option<FileVersion>>> {
        let request = Request::query()
            .with("prop", "imageinfo")
            .with("iiprop", FILE_FIELDS);
        let convert = |page, _: &_| Ok(versions(&Record(page)).into_iter().next());
        let found = self.ask_about(titles, &request, convert).await?;
        let files = titles
            .iter()
            .map(|title| found.get(title).cloned().flatten());
        Ok(files.collect())
    }

    pub(super) async fn read_file_history(&self, title: &Title) -> Result<Vec<FileVersion>> {
        let request = Request::query()
            .with("titles", title)
            .with("prop", "imageinfo")
            .with("iiprop", FILE_FIELDS)
            .with("iilimit", "max")
            .flag("iilocalonly", true);
        let pages = self.read_rows(request, "/query/pages").await?;
        Ok(pages.iter().flat_map(versions).collect())
    }

    pub(super) async fn read_deleted_files(&self, title: &Title) -> Result<Vec<FileVersion>> {
        let request = Request::query()
            .with("list", "filearchive")
            .with("fafrom", title.text())
            .with("fato", title.text())
            .with("faprop", "sha1|timestamp|user|size")
            .with("falimit", "max");
        let mut files = Vec::new();
        for row in self.read_rows(request, "/query/filearchive").await? {
            files.push(FileVersion {
                archived_as: row.number("id").map(|id| id.to_string()),
                ..version(&row)
            });
        }
        files.sort_by_key(|file| std::cmp::Reverse(file.timestamp()));
        Ok(files)
    }

    pub(super) async fn read_files_with_sha1(&self, sha1: &str) -> Result<Vec<Title>> {
        let request = Request::query()
            .with("list", "allimages")
            .with("aisha1", sha1)
            .with("aiprop", "")
            .with("ailimit", "max");
        let rows = self.read_rows(request, "/query/allimages").await?;
        Ok(rows
            .iter()
            .filter_map(|row| row.title(&self.facts.dialect))
            .collect())
    }
}

/// The versions of the page's own file. For a redirect, the wiki gives those of its target.
fn versions(page: &Record) -> Vec<FileVersion> {
    let is_shared = page.text("imagerepository") != Some("local");
    let own_name = page.text("title").and_then(without_namespace);
    let mut versions = Vec::new();
    for row in page.records("imageinfo") {
        let name = row.text("canonicaltitle").and_then(without_namespace);
        let has_file = row.text("timestamp").is_some();
        if has_file && (name.is_none() || name == own_name) {
            versions.push(FileVersion {
                is_shared,
                ..version(&row)
            });
        }
    }
    versions
}

fn without_namespace(title: &str) -> Option<&str> {
    Some(title.split_once(':')?.1)
}

fn version(row: &Record) -> FileVersion {
    FileVersion {
        key: FileKey {
            sha1: row.text("sha1").unwrap_or_default().to_owned(),
            timestamp: row.time("timestamp").unwrap_or_default(),
        },
        // The archive of deleted files gives it as text.
        size: row
            .number("size")
            .or_else(|| row.text("size")?.parse().ok())
            .unwrap_or_default(),
        uploader: row.text("user").map(str::to_owned),
        comment: row.text("comment").map(str::to_owned),
        media_type: row.text("mime").map(str::to_owned),
        url: row.text("url").map(str::to_owned),
        is_shared: false,
        archived_as: row.text("archivename").map(str::to_owned),
    }
}
