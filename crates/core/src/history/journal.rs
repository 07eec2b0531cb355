//! Writing a journal: every write of a live run, the intent before the request and the result after.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::Provenance;
use super::lines::{VERSION, to_line};
use crate::backend::Receipt;
use crate::change::{Change, Step};
use crate::diff::Excerpt;
use crate::error::{Error, Result};
use crate::facts::{Name, WikiId};
use crate::files::create_private_folder;
use crate::settings::Settings;
use crate::site::Site;

/// What a journal's file name ends in.
pub(super) const ENDING: &str = "jsonl";

/// A journal's first line. It holds no options, since one may be a secret.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Header {
    rwb_journal: u64,
    pub wiki: WikiId,
    pub script: String,
    pub account: String,
    pub started: DateTime<Utc>,
}

/// Any line after the first. The numbers count the changes of the latest group, from 0.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Entry {
    Group(JournalGroup),
    /// The change as it is sent, with what the last look at the wiki has added.
    Amended {
        change: usize,
        step: Box<Step>,
    },
    Sending(usize),
    Saved {
        change: usize,
        revision: Option<u64>,
        parent: Option<u64>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        title: Option<Name>,
    },
    NotSaved(usize),
    /// The wiki had it already.
    Needless(usize),
    TakingBack(usize),
    TakenBack(usize),
    End {},
}

/// Changes that belong together.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct JournalGroup {
    pub wiki: WikiId,
    /// The page that the bot was treating.
    pub page: Name,
    #[serde(default, rename = "for", skip_serializing_if = "Option::is_none")]
    pub provenance: Option<Provenance>,
    pub changes: Vec<Written>,
}

/// One change, and what became of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Written {
    #[serde(flatten)]
    pub step: Step,
    /// Who made it. Version 1 has that in its first line alone.
    #[serde(default)]
    pub account: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub excerpts: Vec<Excerpt>,
    #[serde(skip)]
    pub fate: Fate,
}

/// What became of a change.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It was never sent, was refused, or was taken back.
    #[default]
    NotSaved,
    Needless,
    /// It was sent, and the run never learnt more.
    Unknown,
    Saved(Receipt),
}

/// Where journals are kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct JournalPlace {
    pub folder: Option<PathBuf>,
    /// Whether the operator chose the folder, so that no other will do.
    pub is_chosen: bool,
}

/// The journal of the run that is under way.
pub(crate) struct Journal {
    header: Header,
    place: JournalPlace,
    /// Opened before the first write, so that a run without writes leaves nothing.
    open: Option<OpenJournal>,
    /// What is worth recording only if a write follows.
    waiting: Vec<Entry>,
}

/// A journal's file, and the run's name.
struct OpenJournal {
    name: String,
    file: File,
}

impl Entry {
    pub fn saved(change: usize, receipt: &Receipt) -> Self {
        Self::Saved {
            change,
            revision: receipt.revision,
            parent: receipt.parent,
            title: receipt.title.clone(),
        }
    }
}

impl JournalGroup {
    /// Whether one of its writes stands, or may.
    pub fn has_written(&self) -> bool {
        self.changes.iter().any(Written::may_stand)
    }

    /// Whether all its changes are known to be on the wiki.
    pub fn is_finished(&self) -> bool {
        self.changes
            .iter()
            .all(|change| matches!(change.fate, Fate::Saved(_) | Fate::Needless))
    }
}

impl Written {
    pub fn of(change: &Change) -> Self {
        let step = Step::of(change);
        let (old, new) = step.kind().texts();
        // An email is for its reader alone.
        let is_public = change.kind().saved_text(change.page()).is_some();
        Self {
            excerpts: if is_public {
                Excerpt::between(old, new)
            } else {
                Vec::new()
            },
            step: step.shortened(),
            account: change.page().site().account_name().to_owned(),
            fate: Fate::NotSaved,
        }
    }

    pub fn may_stand(&self) -> bool {
        matches!(self.fate, Fate::Saved(_) | Fate::Unknown)
    }
}

impl JournalPlace {
    pub fn of(settings: &Settings) -> Self {
        Self {
            folder: settings.journal_folder(),
            is_chosen: settings.environment.variable("RWB_STATE_DIR").is_some(),
        }
    }
}

impl Journal {
    pub fn new(place: JournalPlace, site: &Site, script: &str) -> Self {
        let header = Header {
            rwb_journal: VERSION,
            wiki: site.id(),
            script: script.to_owned(),
            account: site.account_name().to_owned(),
            started: site.clock().now(),
        };
        Self {
            header,
            place,
            open: None,
            waiting: Vec::new(),
        }
    }

    /// Adds a line. An intent is on the disk when this returns.
    pub fn record(&mut self, entry: &Entry) -> Result<()> {
        self.write(entry).map_err(|error| {
            let place = match &self.place.folder {
                Some(folder) => format!(" in {}", folder.display()),
                None => String::new(),
            };
            Error::run(format!(
                "cannot write the journal{place}, so nothing more is saved: {error}"
            ))
        })
    }

    /// Adds a line before the next, if there ever is one.
    pub fn record_later(&mut self, entry: Entry) {
        self.waiting.push(entry);
    }

    /// Closes it, and gives the run's name if it wrote anything.
    pub fn finish(mut self) -> Option<String> {
        self.open.as_ref()?;
        // Without this line the run shows as unfinished, and undoes all the same.
        self.write(&Entry::End {}).ok();
        Some(self.open?.name)
    }

    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let open = match self.open.take() {
            Some(open) => open,
            None => self.create()?,
        };
        let file = &mut self.open.insert(open).file;
        for earlier in std::mem::take(&mut self.waiting) {
            file.write_all(&to_line(&earlier)?)?;
        }
        file.write_all(&to_line(entry)?)?;
        if matches!(entry, Entry::Sending(_) | Entry::TakingBack(_)) {
            file.sync_data()?;
        }
        Ok(())
    }

    fn create(&self) -> io::Result<OpenJournal> {
        if let Some(folder) = &self.place.folder {
            match self.create_in(folder) {
                Err(error) if !self.place.is_chosen && !is_out_of_room(&error) => {}
                result => return result,
            }
        }
        let state = tempfile::Builder::new().prefix("rwb-").tempdir()?.keep();
        tracing::warn!(
            "there is no home folder to keep the journal in; to undo this run, set RWB_STATE_DIR={}",
            state.display()
        );
        self.create_in(&state.join(Settings::JOURNALS))
    }

    fn create_in(&self, folder: &Path) -> io::Result<OpenJournal> {
        create_private_folder(folder)?;
        let name = format!(
            "{}-{:04x}",
            self.header.started.format("%Y%m%d-%H%M%S"),
            fastrand::u16(..)
        );
        let path = folder.join(&name).with_extension(ENDING);
        let mut file = File::options().append(true).create_new(true).open(path)?;
        file.write_all(&to_line(&self.header)?)?;
        Ok(OpenJournal { name, file })
    }
}

fn is_out_of_room(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded
    )
}
