//! Uploading a file.

use std::ops::Not;

use async_trait::async_trait;
use rwb_wikitext::{Namespace, Title};
use serde::{Deserialize, Serialize};

use super::contents::Contents;
use super::kind::{BotGuard, Sent, Simulated, Write};
use super::removal::{Earlier, removal, rest_of_removal, taking_out};
use super::seconds::{wait_past, wait_to_create};
use super::{Description, Inverse, Kind, PastWrite, PlannedWrite, Step};
use crate::backend::api::{Api, Transfer, Uploaded};
use crate::backend::{Receipt, TestedAction, WriteError};
use crate::error::{Error, Refusal, Result, Warning};
use crate::facts::{FileKey, FileVersion, Name};
use crate::files::LocalFile;
use crate::site::{Draft, Page, Site};

/// A new file or a new version of one, from [`Page::upload`].
///
/// Any warning of the wiki's fails it, unless that is to be ignored. [`Refusal::warnings`] then has
/// them. A file that the page already has is not sent again.
///
/// ```
/// use rwb_core::{LocalFile, Outcome, Page, Result};
///
/// async fn replace_chart(page: &Page) -> Result<Outcome> {
///     let file = LocalFile::open("chart.png").await?;
///     let upload = page.upload(file, "Bot: today's figures");
///     Ok(upload.description("The number of pages.").ignoring("exists").into())
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use = "an upload does nothing until `treat_page` returns it"]
pub struct Upload {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: UploadAction,
}

/// What an [`Upload`] does.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct UploadAction {
    file: LocalFile,
    /// The text of the page, if the upload creates that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    /// The codes of the warnings that do not stop it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    ignores: Vec<String>,
    #[serde(default, skip_serializing_if = "Not::not")]
    ignores_all: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    chunk_size: Option<u64>,
    /// The version that was current.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    replaces: Option<FileKey>,
    /// What the page had, if there was one and it had no file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    earlier: Option<Earlier>,
    #[serde(skip)]
    transfer: Transfer,
}

impl Page {
    /// A change that makes `file` the current version of the file that this page describes, and
    /// creates the page if need be.
    pub fn upload(&self, file: LocalFile, comment: impl Into<String>) -> Upload {
        let action = UploadAction {
            file,
            text: None,
            ignores: Vec::new(),
            ignores_all: false,
            chunk_size: None,
            replaces: None,
            earlier: None,
            transfer: Transfer::default(),
        };
        Upload {
            page: self.clone(),
            summary: comment.into(),
            action,
        }
    }
}

impl Upload {
    /// Sets the text of the page if the upload creates that. It is the comment by default.
    pub fn description(mut self, text: impl Into<String>) -> Self {
        self.action.text = Some(self.page.data.model.as_stored(&text.into()));
        self
    }

    /// Goes ahead despite the warning with this [code](Warning::code). A new version of a file
    /// needs `exists`.
    pub fn ignoring(mut self, warning: impl Into<String>) -> Self {
        self.action.ignores.push(warning.into());
        self
    }

    /// Goes ahead despite any warning.
    pub fn ignoring_all_warnings(mut self) -> Self {
        self.action.ignores_all = true;
        self
    }

    /// Sends the file in chunks of at most this many bytes. By default only a large file is, or
    /// one whose size the server refuses.
    pub fn in_chunks_of(mut self, bytes: u64) -> Self {
        self.action.chunk_size = Some(bytes);
        self
    }
}

impl UploadAction {
    fn replaced_sha1(&self) -> Option<&str> {
        self.replaces.as_ref().map(|key| key.sha1.as_str())
    }

    /// Fails unless every one of `warnings` is to be ignored.
    fn judge(&self, title: &Title, mut warnings: Vec<Warning>) -> Result<(), WriteError> {
        warnings.retain(|warning| !self.ignores_all && !self.ignores.contains(&warning.code));
        let Some(first) = warnings.first() else {
            return Ok(());
        };
        let told: Vec<String> = warnings.iter().map(Warning::reason).collect();
        let refusal = Refusal::new(
            title,
            first.code(),
            format!("The wiki warns that {}.", told.join(", and that ")),
        );
        Err(Refusal {
            warnings,
            ..refusal
        }
        .into())
    }

    /// The warnings that the wiki would give, as far as they can be worked out.
    async fn expected_warnings(
        &self,
        page: &Page,
        site: &Site,
        history: &[FileVersion],
    ) -> Result<Vec<Warning>> {
        let title = page.title();
        let mut codes = Vec::new();
        if !history.is_empty() {
            codes.push("exists");
        } else if page.exists() {
            codes.push("page-exists");
        }
        if history.is_empty() && !site.deleted_files(title).await?.is_empty() {
            codes.push("was-deleted");
        }
        if history
            .iter()
            .any(|version| version.sha1() == self.file.sha1())
        {
            codes.push("duplicateversions");
        }
        let mut warnings: Vec<Warning> = codes
            .into_iter()
            .map(|code| Warning::new(code, vec![title.clone()]))
            .collect();
        let duplicates = site.files_with_sha1(self.file.sha1()).await?;
        if !duplicates.is_empty() {
            warnings.push(Warning::new("duplicate", duplicates));
        }
        Ok(warnings)
    }
}

#[async_trait(?Send)]
impl Kind for UploadAction {
    fn changes_nothing(&self, _: &Page) -> bool {
        false
    }

    fn bot_guard<'a>(&'a self, _: &'a Page) -> Option<BotGuard<'a>> {
        None
    }

    fn rights(&self, _: &Page) -> Vec<&'static str> {
        vec!["upload"]
    }

    fn tested_actions(&self, page: &Page) -> Vec<TestedAction> {
        vec![
            (page.title().clone(), "edit"),
            (page.title().clone(), "upload"),
        ]
    }

    fn objection(&self, page: &Page) -> Option<Refusal> {
        let name = page.title().text();
        let size = self.file.size();
        let rules = page.site().facts().upload_rules.as_ref();
        let (code, reason) = if page.title().namespace() != Namespace::FILE {
            (
                "nonfilenamespace",
                "It is not the page of a file.".to_owned(),
            )
        } else if name.contains([':', '/', '\\']) {
            (
                "badfilename",
                "A file's name cannot hold a colon or a slash.".to_owned(),
            )
        } else if size == 0 {
            (
                "empty-file",
                format!("{} is empty.", self.file.path().display()),
            )
        } else if !rules?.is_enabled {
            ("uploaddisabled", "The wiki takes no uploads.".to_owned())
        } else if size > rules?.largest_file {
            (
                "file-too-large",
                format!(
                    "The file has {size} bytes, and the wiki takes {}.",
                    rules?.largest_file
                ),
            )
        } else if !name.contains('.') {
            (
                "filetype-missing",
                "Its name has no ending, such as .png.".to_owned(),
            )
        } else {
            return None;
        };
        Some(Refusal::new(page.title(), code, reason))
    }

    async fn simulate(&mut self, write: &Write<'_>, draft: &Draft) -> Simulated {
        let (site, title) = (draft.site(), write.title());
        let history = site.file_history(title).await?;
        self.replaces = history.first().map(|current| current.key.clone());
        if self.replaced_sha1() == Some(self.file.sha1()) {
            return Ok(None);
        }
        if let Some(current) = history.first() {
            check_may_replace(write, current)?;
        }
        if draft.stands_in() {
            check_type(write)?;
        }
        if draft.stands_in() && !self.ignores_all {
            self.judge(
                title,
                self.expected_warnings(write.page, site, &history).await?,
            )?;
        }

        let mut state = draft.current_state(write.page)?;
        let revision = draft.new_revision(write.summary);
        if let Some(page) = &mut state.page {
            page.add_null_revision(revision);
        } else {
            let text = self.text.as_deref().unwrap_or(write.summary);
            state.save(revision, text.to_owned(), site.dialect());
        }
        if let Some(page) = &mut state.page {
            page.files.push(draft.new_file_version(
                self.file.sha1(),
                self.file.size(),
                write.summary,
            ));
        }
        draft.put(title, state)?;
        Ok(Some(Receipt::default()))
    }

    fn record(&mut self, page: &Page) {
        if page.exists() {
            self.text = None;
        }
    }

    fn shorten(&mut self) {
        self.text = None;
    }

    fn describe(&self, step: &Step) -> Description {
        let mut description = Description::new("Upload", "Uploaded", step.name());
        let (path, size) = (self.file.path().display(), self.file.size());
        description.notes.push(format!(
            "From {path}, {size} bytes, with the SHA-1 {}.",
            self.file.sha1()
        ));
        if let Some(replaced) = &self.replaces {
            description.notes.push(format!(
                "It replaces the version of {}.",
                replaced.timestamp.format("%F %R UTC")
            ));
        }
        description
            .notes
            .push("The wiki checks a file's contents only when it gets them.".to_owned());
        description
    }

    fn texts(&self) -> (&str, &str) {
        ("", self.text.as_deref().unwrap_or_default())
    }

    async fn prepare(&mut self, write: &Write<'_>) -> Result<(), WriteError> {
        let site = write.site();
        let (page, current) =
            futures::try_join!(site.page(write.title()), site.current_file(write.title()))?;
        if page.exists() != write.page.exists()
            || current.as_ref().map(FileVersion::sha1) != self.replaced_sha1()
        {
            return Err(WriteError::Conflict);
        }
        if let Some(current) = current {
            wait_past(site, current.timestamp()).await;
            self.replaces = Some(current.key);
        } else {
            self.earlier = Earlier::of(&page).await?;
            wait_to_create(&page).await;
        }
        Ok(())
    }

    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        let title = write.title();
        let request = write
            .request("upload")
            .with("filename", title.text())
            .with("comment", write.summary)
            .with_some("text", self.text.as_ref());
        let mut is_despite_warnings = self.ignores_all;
        loop {
            let request = request.clone().flag("ignorewarnings", is_despite_warnings);
            match api
                .upload(
                    title,
                    request,
                    &self.file,
                    self.chunk_size,
                    &mut self.transfer,
                )
                .await?
            {
                Uploaded::As(published) => {
                    let title = (published != *title).then(|| Name::from(&published));
                    return Ok(Some(Receipt {
                        title,
                        ..Receipt::default()
                    }));
                }
                Uploaded::Warned(_) if is_despite_warnings => {
                    return Err(write
                        .refusal("failure", "The wiki goes on warning against it.")
                        .into());
                }
                Uploaded::Warned(warnings) => self.judge(title, warnings)?,
            }
            is_despite_warnings = true;
        }
    }

    async fn landed(&self, step: &Step, site: &Site, _: &str) -> Result<Option<Receipt>> {
        let current = site.current_file(&step.basis.title(site)).await?;
        Ok(current
            .is_some_and(|file| file.sha1() == self.file.sha1())
            .then(Receipt::default))
    }

    async fn is_as_planned(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        let page = planned.page;
        let current = page.site().current_file(page.title()).await?;
        if page.exists() != planned.step.basis.existed()
            || current.as_ref().map(FileVersion::sha1) != self.replaced_sha1()
        {
            return Ok(false);
        }
        self.file.check_unchanged().await?;
        Ok(true)
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        let site = past.site();
        let page = match &past.receipt.title {
            Some(name) => site.page(&name.title(site.dialect())).await?,
            None => past.page.clone(),
        };
        let title = page.title();
        let history = site.file_history(title).await?;
        let current = history.first().map(FileVersion::sha1);
        let has_been_moved = page.is_redirect() && !past.step.basis.existed();
        if current == self.replaced_sha1() && !has_been_moved {
            return rest_of_removal(past, self.earlier.as_ref()).await;
        }
        if current != Some(self.file.sha1()) {
            return Err(Error::conflict(format!(
                "{title} has been replaced, moved or deleted since"
            )));
        }
        if let Some(replaced) = &self.replaces {
            return Ok(Inverse::of(page.revert_file_to(replaced, past.summary)));
        }

        if !history.iter().all(|version| past.is_us(version.uploader())) {
            return Err(Error::conflict(format!(
                "someone else has uploaded a version of {title} since"
            )));
        }
        if past.step.basis.existed() {
            return taking_out(Contents::of_page(site, title).await?.only_files(), past).await;
        }
        if !site
            .recent_history(title)
            .await?
            .iter()
            .all(|revision| past.is_ours(revision))
        {
            return Err(Error::conflict(format!(
                "{title} was created by the run, but has been edited since"
            )));
        }
        Ok(removal(past, &page))
    }
}

/// Fails unless the name ends as the wiki wants. Few wikis take other files too, so only a preview
/// relies on this.
fn check_type(write: &Write<'_>) -> Result<(), WriteError> {
    let (_, ending) = write.title().text().rsplit_once('.').unwrap_or_default();
    match &write.site().facts().upload_rules {
        Some(rules) if !rules.extensions.contains(&ending.to_lowercase()) => {
            let reason = format!(
                "The wiki takes {}, and not {ending}.",
                rules.extensions.join(", ")
            );
            Err(write.refusal("filetype-banned", reason).into())
        }
        _ => Ok(()),
    }
}

/// Fails unless the account may put a new version over the `current` one.
pub(super) fn check_may_replace(
    write: &Write<'_>,
    current: &FileVersion,
) -> Result<(), WriteError> {
    let site = write.site();
    let is_own = current.uploader() == Some(site.account_name());
    if site.lacks_right("reupload") && (!is_own || site.lacks_right("reupload-own")) {
        let reason = "The account lacks the right reupload.";
        return Err(write.refusal("permissiondenied", reason).into());
    }
    Ok(())
}
