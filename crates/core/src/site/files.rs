//! What the wiki knows about files.

use rwb_wikitext::Title;

use super::Site;
use crate::backend::simulation::SimulatedPage;
use crate::error::Result;
use crate::facts::FileVersion;

impl Site {
    /// For each title, the file's current version. It is `None` if neither this wiki nor a shared
    /// repository has a file of just that name.
    pub async fn files(&self, titles: &[Title]) -> Result<Vec<Option<FileVersion>>> {
        let mut files = self.backend().files(titles).await?;
        for (title, file) in titles.iter().zip(&mut files) {
            if self.overlay.get(title)?.is_some() {
                let shared = file.take().filter(FileVersion::is_shared);
                *file = self
                    .file_history(title)
                    .await?
                    .into_iter()
                    .next()
                    .or(shared);
            }
        }
        Ok(files)
    }

    /// Every version of this wiki's own file at `title`, newest first.
    pub async fn file_history(&self, title: &Title) -> Result<Vec<FileVersion>> {
        let Some(state) = self.overlay.get(title)? else {
            return self.backend().file_history(title).await;
        };
        match &state.page {
            Some(page) => self.simulated_files(page).await,
            None => Ok(Vec::new()),
        }
    }

    /// This wiki's files whose current version has the SHA-1 `sha1`.
    pub async fn files_with_sha1(&self, sha1: &str) -> Result<Vec<Title>> {
        let mut candidates = self.overlay.files_with_sha1(sha1);
        let mut titles = Vec::new();
        for title in self.backend().files_with_sha1(sha1).await? {
            if self.overlay.get(&title)?.is_none() {
                titles.push(title);
            } else if let Some((now_at, _)) = self.overlay.whereabouts(&title)? {
                candidates.insert(now_at);
            }
        }
        for title in candidates {
            if self
                .current_file(&title)
                .await?
                .is_some_and(|file| file.sha1() == sha1)
            {
                titles.push(title);
            }
        }
        Ok(titles)
    }

    /// The current version of this wiki's own file at `title`.
    pub(crate) async fn current_file(&self, title: &Title) -> Result<Option<FileVersion>> {
        Ok(self.file_history(title).await?.into_iter().next())
    }

    /// The deleted versions of the file at `title`.
    pub(crate) async fn deleted_files(&self, title: &Title) -> Result<Vec<FileVersion>> {
        let mut files = self.backend().deleted_files(title).await?;
        let Some(state) = self.overlay.get(title)? else {
            return Ok(files);
        };
        files.retain(|file| !state.restored_files.contains(&file.key));
        for page in &state.deleted {
            for file in self.simulated_files(page).await? {
                if !files.contains(&file) {
                    files.push(file);
                }
            }
        }
        Ok(files)
    }

    /// The versions of the file of a page that simulated writes have touched, newest first.
    pub(crate) async fn simulated_files(&self, page: &SimulatedPage) -> Result<Vec<FileVersion>> {
        let mut files: Vec<FileVersion> = page.files.iter().rev().cloned().collect();
        if let Some(real) = page.real_title(self.dialect())
            && real.namespace() == rwb_wikitext::Namespace::FILE
        {
            files.extend(self.backend().file_history(&real).await?);
        }
        Ok(files)
    }
}
