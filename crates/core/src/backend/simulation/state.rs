//! All that a simulated wiki has under one title.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use rwb_wikitext::{Dialect, Title};
use serde::{Deserialize, Serialize};

use crate::error::Refusal;
use crate::facts::{
    ContentModel, FileKey, FileVersion, LoggedDeletion, Model, Name, OfflinePage, PageData,
    Previewed, Protection, Revision,
};

/// A title's page, its protection, and what has been deleted there.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct TitleState {
    pub page: Option<SimulatedPage>,
    pub protection: Protection,
    /// The pages that simulated writes have deleted here, oldest first.
    pub deleted: Vec<SimulatedPage>,
    /// Those deletions, in the same order.
    pub deletions: Vec<LoggedDeletion>,
    /// The revisions that are deleted on the real wiki, and that simulated writes have restored.
    pub restored: Vec<u64>,
    /// The versions of a file of which the same is true.
    pub restored_files: Vec<FileKey>,
    /// The model and the language that a new page gets here.
    model: Model,
    language: String,
    /// The code and the words with which the real wiki denies the account an edit here.
    denial: Option<(String, String)>,
}

/// A page with its history, which it takes along when it is moved or deleted.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct SimulatedPage {
    /// The real page that it continues, which holds its earlier revisions and files.
    pub origin: Option<Origin>,
    /// The revisions since, oldest first.
    pub revisions: Vec<SimulatedRevision>,
    /// The versions of its file since, oldest first.
    #[serde(with = "stored_files")]
    pub files: Vec<FileVersion>,
    pub model: Model,
    pub language: String,
    pub is_redirect: bool,
    is_disambiguation: bool,
    includes_nobots: bool,
}

/// A page as it is on the real wiki.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub name: Name,
    pub newest: SimulatedRevision,
    is_redirect: bool,
}

/// A revision with its text.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SimulatedRevision {
    #[serde(with = "StoredRevision")]
    pub revision: Revision,
    /// `None` for a restored one whose text only the real wiki has.
    pub text: Option<String>,
}

impl TitleState {
    /// The state of a title that no simulated write has touched.
    pub fn of(page: &PageData) -> Self {
        Self {
            page: SimulatedPage::continuing(page),
            protection: page.protection.clone(),
            model: page.model.clone(),
            language: page.language.clone(),
            denial: page
                .denial
                .as_ref()
                .map(|denial| (denial.code.clone(), denial.reason.clone())),
            ..Self::default()
        }
    }

    pub fn revision_id(&self) -> Option<u64> {
        Some(self.page.as_ref()?.newest()?.revision.id)
    }

    /// A page for this title that has no revision yet.
    pub fn new_page(&self) -> SimulatedPage {
        SimulatedPage {
            model: self.model.clone(),
            language: self.language.clone(),
            ..SimulatedPage::default()
        }
    }

    /// Adds `revision` with `text`, and creates the page if need be.
    pub fn save(&mut self, revision: Revision, text: String, dialect: &Dialect) {
        let mut page = self.page.take().unwrap_or_else(|| {
            // A protection against creating the page ends with its creation.
            self.protection = Protection::default();
            self.new_page()
        });
        page.add(revision, text, dialect);
        self.page = Some(page);
    }

    /// Moves the page, if there is one, among the deleted ones. Its protection is lost.
    pub fn delete(&mut self, deletion: LoggedDeletion) {
        if let Some(page) = self.page.take() {
            self.deleted.push(page);
            self.deletions.push(deletion);
            self.protection = Protection::default();
        }
    }

    /// The page as a read at `now` gives it.
    pub fn read(&self, title: &Title, now: DateTime<Utc>) -> PageData {
        let denial = self.denial.as_ref();
        let mut data = PageData {
            model: self.model.clone(),
            language: self.language.clone(),
            protection: self.protection.own_at(now),
            denial: denial.map(|(code, reason)| Refusal::new(title, code, reason)),
            previewed: Some(Previewed {
                saved_revision: None,
            }),
            ..PageData::missing(title.clone(), now)
        };
        let Some(page) = &self.page else {
            return data;
        };
        data.revision = page.newest().map(|newest| newest.revision.clone());
        page.text().clone_into(&mut data.text);
        data.model.clone_from(&page.model);
        data.language.clone_from(&page.language);
        data.is_redirect = page.is_redirect;
        data.is_disambiguation = page.is_disambiguation;
        data.includes_nobots = page.includes_nobots;
        let real = page
            .held_revisions()
            .filter(|held| !held.revision.is_simulated());
        let saved_revision = real.last().map(|held| held.revision.id);
        data.previewed = Some(Previewed { saved_revision });
        data
    }
}

impl SimulatedPage {
    /// A page with the model and the language of `page`, and no revision yet.
    pub fn like(page: &PageData) -> Self {
        Self {
            model: page.model.clone(),
            language: page.language.clone(),
            ..Self::default()
        }
    }

    /// `None` if the real page does not exist.
    fn continuing(page: &PageData) -> Option<Self> {
        let newest = SimulatedRevision {
            revision: page.revision.clone()?,
            text: Some(page.text.clone()),
        };
        let origin = Origin {
            name: Name::from(&page.title),
            newest,
            is_redirect: page.is_redirect,
        };
        Some(Self {
            origin: Some(origin),
            revisions: Vec::new(),
            files: Vec::new(),
            model: page.model.clone(),
            language: page.language.clone(),
            is_redirect: page.is_redirect,
            is_disambiguation: page.is_disambiguation,
            includes_nobots: page.includes_nobots,
        })
    }

    pub fn newest(&self) -> Option<&SimulatedRevision> {
        self.revisions
            .last()
            .or(self.origin.as_ref().map(|origin| &origin.newest))
    }

    pub fn text(&self) -> &str {
        self.newest()
            .and_then(|newest| newest.text.as_deref())
            .unwrap_or_default()
    }

    /// The texts that it holds of the revisions with these numbers.
    pub fn known_texts(&self, ids: &[u64]) -> HashMap<u64, String> {
        let mut texts = HashMap::new();
        for SimulatedRevision { revision, text } in self.held_revisions() {
            if let Some(text) = text
                && ids.contains(&revision.id)
            {
                texts.insert(revision.id, text.clone());
            }
        }
        texts
    }

    /// Adds `revision` with `text` on top of the history.
    pub fn add(&mut self, mut revision: Revision, text: String, dialect: &Dialect) {
        revision.parent = self.newest().map(|newest| newest.revision.id);
        if self.is_wikitext() {
            self.is_redirect = is_redirect(&text, dialect);
        }
        // Only the wiki could say whether a template still brings it in.
        if self.includes_nobots && names_nobots(self.text()) && !names_nobots(&text) {
            self.includes_nobots = false;
        }
        let text = Some(text);
        self.revisions.push(SimulatedRevision { revision, text });
    }

    /// Adds `revision` with the text unchanged, as a move, a protection and an upload do.
    pub fn add_null_revision(&mut self, mut revision: Revision) {
        revision.parent = self.newest().map(|newest| newest.revision.id);
        let text = Some(self.text().to_owned());
        self.revisions.push(SimulatedRevision { revision, text });
    }

    /// Gives it these revisions, oldest first, as its whole history.
    pub fn set_history(&mut self, revisions: Vec<SimulatedRevision>, dialect: &Dialect) {
        self.origin = None;
        self.revisions = revisions;
        self.is_redirect = self.is_wikitext() && is_redirect(self.text(), dialect);
    }

    /// The page as it is now, at `title`, for a list to judge.
    pub fn offline<'a>(&'a self, title: &'a Title, dialect: &'a Dialect) -> OfflinePage<'a> {
        OfflinePage {
            dialect,
            title,
            text: self.text(),
            is_wikitext: self.is_wikitext(),
            is_redirect: self.is_redirect,
        }
    }

    /// The page as it is on the real wiki, at `title` there, for a list to judge.
    pub fn offline_origin<'a>(
        &'a self,
        title: &'a Title,
        dialect: &'a Dialect,
    ) -> Option<OfflinePage<'a>> {
        let origin = self.origin.as_ref()?;
        Some(OfflinePage {
            text: origin.newest.text.as_deref().unwrap_or_default(),
            is_redirect: origin.is_redirect,
            ..self.offline(title, dialect)
        })
    }

    /// The title under which the real wiki has it.
    pub fn real_title(&self, dialect: &Dialect) -> Option<Title> {
        Some(self.origin.as_ref()?.name.title(dialect))
    }

    /// Roughly how many bytes it takes.
    pub(super) fn weight(&self) -> usize {
        let texts = self
            .held_revisions()
            .filter_map(|revision| revision.text.as_ref());
        texts.map(String::len).sum()
    }

    fn held_revisions(&self) -> impl Iterator<Item = &SimulatedRevision> {
        let real = self.origin.iter().map(|origin| &origin.newest);
        real.chain(&self.revisions)
    }

    fn is_wikitext(&self) -> bool {
        self.model.content_model() == ContentModel::Wikitext
    }
}

fn names_nobots(text: &str) -> bool {
    text.to_lowercase().contains("nobots")
}

/// Most texts begin otherwise, and need no scan.
fn is_redirect(text: &str, dialect: &Dialect) -> bool {
    text.trim_start().starts_with(['#', '＃']) && dialect.scan(text).redirect_target().is_some()
}

/// A [`Revision`] in a scratch file. The public type promises no format.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Revision")]
struct StoredRevision {
    id: u64,
    parent: Option<u64>,
    timestamp: DateTime<Utc>,
    user: Option<String>,
    summary: Option<String>,
    is_minor: Option<bool>,
}

/// The versions of a file in a scratch file, likewise. A simulated one has no more than this.
mod stored_files {
    use serde::{Deserialize, Deserializer, Serializer};

    use crate::facts::{FileKey, FileVersion};

    type Row = (FileKey, u64, Option<String>, Option<String>);

    pub fn serialize<S: Serializer>(files: &[FileVersion], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(
            files
                .iter()
                .map(|file| (&file.key, file.size, &file.uploader, &file.comment)),
        )
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<FileVersion>, D::Error> {
        let mut files = Vec::new();
        for (key, size, uploader, comment) in Vec::<Row>::deserialize(from)? {
            files.push(FileVersion {
                key,
                size,
                uploader,
                comment,
                ..FileVersion::default()
            });
        }
        Ok(files)
    }
}
