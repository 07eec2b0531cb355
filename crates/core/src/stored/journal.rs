//! Journals: every write of a live run, the intent before the request and the result after.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::lines::{Lines, write_line};
use super::{Name, Step, Wiki};
use crate::report::Excerpt;
use crate::site::Saved;
use crate::state::create_private_folder;
use crate::{Account, Change, Error, Result, Settings, Site};

const VERSION: u64 = 1;
const ENDING: &str = "jsonl";

/// It holds no options, since one may be a secret.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Header {
    rwb_journal: u64,
    pub wiki: Wiki,
    pub script: String,
    pub account: String,
    pub started: DateTime<Utc>,
}

/// The numbers count the changes of the latest group, from 0.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Entry {
    Group {
        page: Name,
        changes: Vec<Written>,
    },
    Sending(usize),
    Saved {
        change: usize,
        revision: Option<u64>,
        parent: Option<u64>,
    },
    NotSaved(usize),
    TakingBack(usize),
    TakenBack(usize),
    End {},
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Written {
    #[serde(flatten)]
    pub step: Step,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub excerpts: Vec<Excerpt>,
    #[serde(skip)]
    pub fate: Fate,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fate {
    #[default]
    NotSaved,
    /// It was sent, and the run never learnt more.
    Unknown,
    /// With its revision, for an edit.
    Saved(Option<Saved>),
}

pub(crate) struct Journal {
    header: Header,
    folder: Option<PathBuf>,
    /// Whether the operator chose the folder, so that no other will do.
    is_chosen: bool,
    /// Opened before the first write, so that a run without writes leaves nothing.
    file: Option<(String, File)>,
}

impl Journal {
    pub fn new(site: &Site, settings: &Settings) -> Self {
        let account = site
            .account()
            .map(Account::name)
            .unwrap_or_default()
            .to_owned();
        let header = Header {
            rwb_journal: VERSION,
            wiki: Wiki::of(site),
            script: settings.script.clone(),
            account,
            started: site.clock().now(),
        };
        Self {
            header,
            folder: settings.journal_folder(),
            is_chosen: settings.environment.variable("RWB_STATE_DIR").is_some(),
            file: None,
        }
    }

    pub fn begin_group(&mut self, page: Name, changes: &[Change]) -> Result<()> {
        let written = |change: &Change| {
            let excerpts = change
                .as_edit()
                .map(|edit| Excerpt::between(edit.page.text(), &edit.text))
                .unwrap_or_default();
            Written {
                step: Step::new(change, false),
                excerpts,
                fate: Fate::NotSaved,
            }
        };
        self.record(&Entry::Group {
            page,
            changes: changes.iter().map(written).collect(),
        })
    }

    /// An intent is on the disk when this returns.
    pub fn record(&mut self, entry: &Entry) -> Result<()> {
        let mut record = || {
            let (_, file) = match self.file.take() {
                Some(open) => self.file.insert(open),
                None => self.file.insert(self.create()?),
            };
            write_line(file, entry)?;
            if matches!(entry, Entry::Sending(_) | Entry::TakingBack(_)) {
                file.sync_data()
            } else {
                Ok(())
            }
        };
        record().map_err(|error: io::Error| {
            let place = self
                .folder
                .as_ref()
                .map(|folder| format!(" in {}", folder.display()))
                .unwrap_or_default();
            Error::run(format!(
                "cannot write the journal{place}, so nothing more is saved: {error}"
            ))
        })
    }

    /// The run's name, if it wrote anything.
    pub fn finish(mut self) -> Option<String> {
        self.file.as_ref()?;
        self.record(&Entry::End {}).ok();
        self.file.map(|(name, _)| name)
    }

    fn create(&self) -> io::Result<(String, File)> {
        let is_unusable = |error: &io::Error| {
            !self.is_chosen
                && !matches!(
                    error.kind(),
                    ErrorKind::StorageFull | ErrorKind::QuotaExceeded
                )
        };
        let usual = self
            .folder
            .as_ref()
            .map_or(Err(ErrorKind::NotFound.into()), |folder| {
                self.create_in(folder)
            });
        if !usual.as_ref().is_err_and(is_unusable) {
            return usual;
        }
        let state = tempfile::Builder::new().prefix("rwb-").tempdir()?.keep();
        tracing::warn!(
            "there is no home folder to keep the journal in; to undo this run, set RWB_STATE_DIR={}",
            state.display()
        );
        self.create_in(&state.join(Settings::JOURNALS))
    }

    fn create_in(&self, folder: &Path) -> io::Result<(String, File)> {
        create_private_folder(folder)?;
        let name = format!(
            "{}-{:04x}",
            self.header.started.format("%Y%m%d-%H%M%S"),
            fastrand::u16(..)
        );
        let file = OpenOptions::new()
            .append(true)
            .create_new(true)
            .open(folder.join(&name).with_extension(ENDING))?;
        write_line(&file, &self.header)?;
        Ok((name, file))
    }
}

/// A run that has a journal.
#[derive(Clone, Debug)]
pub struct PastRun {
    path: PathBuf,
    pub(crate) header: Header,
}

/// What a journal holds.
pub(crate) struct Contents {
    pub groups: Vec<(Name, Vec<Written>)>,
    pub has_ended: bool,
}

impl PastRun {
    /// Every run of this operator, newest first. A journal that cannot be read is left out, with a warning.
    pub fn all(settings: &Settings) -> Vec<Self> {
        let files = settings
            .journal_folder()
            .and_then(|folder| folder.read_dir().ok())
            .into_iter()
            .flatten()
            .flatten();
        let paths = files
            .map(|file| file.path())
            .filter(|path| path.extension().is_some_and(|ending| ending == ENDING));
        let open = |path: PathBuf| {
            Self::open(path)
                .inspect_err(|error| tracing::warn!("{error}"))
                .ok()
        };
        let mut runs: Vec<Self> = paths
            .filter(|path| path.metadata().is_ok_and(|file| file.len() > 0))
            .filter_map(open)
            .collect();
        runs.sort_by_key(|run| std::cmp::Reverse(run.header.started));
        runs
    }

    /// The run with this name. `last` is the newest, on `site` if one is given.
    pub fn named(settings: &Settings, name: &str, site: Option<&Site>) -> Result<Self> {
        if name == "last" {
            let is_here = |run: &Self| site.is_none_or(|site| run.header.wiki.is(&Wiki::of(site)));
            return Self::all(settings)
                .into_iter()
                .find(is_here)
                .ok_or_else(|| Error::usage("there is no journal of a run; see -since"));
        }
        let path = settings
            .journal_folder()
            .map(|folder| folder.join(name).with_extension(ENDING))
            .filter(|path| path.is_file());
        Self::open(path.ok_or_else(|| {
            Error::usage(format!("there is no run {name}; `rwb runs` lists them"))
        })?)
    }

    fn open(path: PathBuf) -> Result<Self> {
        Ok(Self {
            header: Lines::open(&path, "journal", VERSION)?.1,
            path,
        })
    }

    /// What `rwb undo` knows it by.
    pub fn name(&self) -> String {
        self.path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    /// How many writes it made, and whether it came to its end.
    pub(crate) fn extent(&self) -> Result<(usize, bool)> {
        let Contents { groups, has_ended } = self.contents()?;
        let changes = groups.iter().flat_map(|(_, changes)| changes);
        Ok((
            changes
                .filter(|change| change.fate != Fate::NotSaved)
                .count(),
            has_ended,
        ))
    }

    /// One line: its name, script, wiki and number of writes.
    pub fn summary(&self) -> Result<String> {
        let (writes, has_ended) = self.extent()?;
        let Header {
            script,
            account,
            wiki,
            ..
        } = &self.header;
        Ok(format!(
            "{}  {script:<16}  {writes:>5} writes  {account} on {}{}",
            self.name(),
            wiki.name,
            if has_ended { "" } else { "  (unfinished)" }
        ))
    }

    pub(crate) fn contents(&self) -> Result<Contents> {
        let (mut lines, _) = Lines::open::<Header>(&self.path, "journal", VERSION)?;
        let mut contents = Contents {
            groups: Vec::new(),
            has_ended: false,
        };
        // A line that a kill or a full disk cut short was followed by no request.
        while let Some(entry) = lines.next().or_else(|error| {
            if lines.is_cut_short() {
                Ok(None)
            } else {
                Err(error)
            }
        })? {
            let (index, fate) = match entry {
                Entry::Group { page, changes } => {
                    contents.groups.push((page, changes));
                    continue;
                }
                Entry::End {} => {
                    contents.has_ended = true;
                    continue;
                }
                Entry::TakingBack(_) => continue,
                Entry::Sending(index) => (index, Fate::Unknown),
                Entry::Saved {
                    change,
                    revision,
                    parent,
                } => (
                    change,
                    Fate::Saved(revision.map(|revision| Saved { revision, parent })),
                ),
                Entry::NotSaved(index) | Entry::TakenBack(index) => (index, Fate::NotSaved),
            };
            let change = contents
                .groups
                .last_mut()
                .and_then(|(_, changes)| changes.get_mut(index));
            change
                .ok_or_else(|| lines.damaged("it speaks of a change that its group lacks"))?
                .fate = fate;
        }
        Ok(contents)
    }
}
