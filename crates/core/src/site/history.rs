//! A page's past.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use rwb_wikitext::Title;

use crate::{Result, Revision, Site};

impl Site {
    /// The `most` newest revisions of a page, by anyone or by one user, newest first.
    pub async fn history(
        &self,
        title: &Title,
        user: Option<&str>,
        most: usize,
    ) -> Result<Vec<Revision>> {
        self.backend().history(title, user, most).await
    }

    /// The revision that a page had at `time`. An export knows only the newest.
    pub async fn revision_at(
        &self,
        title: &Title,
        time: DateTime<Utc>,
    ) -> Result<Option<Revision>> {
        self.backend().revision_at(title, time).await
    }

    /// The texts of revisions of a page, by their numbers. Hidden and deleted ones are left out.
    pub async fn revision_texts(&self, title: &Title, ids: &[u64]) -> Result<HashMap<u64, String>> {
        self.backend().revision_texts(title, ids).await
    }

    /// The revision that created a page. An export often lacks it.
    pub async fn first_revision(&self, title: &Title) -> Result<Option<Revision>> {
        self.backend().first_revision(title).await
    }

    /// The HTML of one revision of a page.
    pub async fn revision_html(&self, title: &Title, id: u64) -> Result<String> {
        self.backend().html(title, Some(id)).await
    }

    /// Whether the wiki remembers deleting a page with this title. An export does not.
    pub async fn was_deleted(&self, title: &Title) -> Result<bool> {
        self.backend().was_deleted(title).await
    }
}
