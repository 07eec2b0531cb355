//! Reading journals.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::PathBuf;

use super::journal::{ENDING, Header};
use super::lines::Lines;
use super::version1::Upgrade;
use super::{Entry, Fate, GroupId, JournalGroup, Provenance, Written};
use crate::backend::Receipt;
use crate::error::{Error, Result};
use crate::settings::Settings;
use crate::site::Site;

/// The journals of one operator.
pub struct Journals {
    folder: Option<PathBuf>,
}

/// A run that has a journal, of which only the first line has been read.
#[derive(Clone, Debug)]
pub struct PastRun {
    path: PathBuf,
    pub(crate) header: Header,
}

/// All that a journal holds.
pub(crate) struct Contents {
    pub groups: Vec<JournalGroup>,
    pub has_ended: bool,
}

impl Journals {
    /// Those that runs with these settings write.
    pub fn of(settings: &Settings) -> Self {
        Self {
            folder: settings.journal_folder(),
        }
    }

    pub(crate) fn in_folder(folder: PathBuf) -> Self {
        Self {
            folder: Some(folder),
        }
    }

    /// Every run, newest first. A file that is no journal is left out, with a warning.
    pub fn all(&self) -> Vec<PastRun> {
        let files = self
            .folder
            .iter()
            .filter_map(|folder| folder.read_dir().ok())
            .flatten();
        let mut runs = Vec::new();
        for path in files.flatten().map(|file| file.path()) {
            let has_content = path.metadata().is_ok_and(|file| file.len() > 0);
            if has_content && path.extension().is_some_and(|ending| ending == ENDING) {
                match PastRun::open(path) {
                    Ok(run) => runs.push(run),
                    Err(error) => tracing::warn!("{error}"),
                }
            }
        }
        runs.sort_by_key(|run| Reverse(run.header.started));
        runs
    }

    /// The run with this name. `last` is the newest that wrote and is no undo, on `site` if one is
    /// given.
    pub fn named(&self, name: &str, site: Option<&Site>) -> Result<PastRun> {
        if name == "last" {
            return self.last(site);
        }
        match self
            .folder
            .as_ref()
            .map(|folder| folder.join(name).with_extension(ENDING))
        {
            Some(path) if path.is_file() => PastRun::open(path),
            _ => Err(Error::usage(format!(
                "there is no run {name}; `rwb runs` lists them"
            ))),
        }
    }

    /// The numbers of the groups of `run` that later runs have undone, and none has redone.
    pub(crate) fn undone_groups(&self, run: &PastRun) -> HashSet<usize> {
        let mut undone = HashSet::new();
        for later in self.all().iter().take_while(|later| later.path != run.path) {
            // Where a journal cannot be read, each inverse finds out by itself what is left to do.
            let Ok(contents) = later.contents() else {
                continue;
            };
            for (number, group) in contents.groups.into_iter().enumerate() {
                if group.is_finished() && !undone.contains(&later.group_id(number)) {
                    undone.extend(group.provenance.and_then(|provenance| provenance.undoes));
                }
            }
        }
        let name = run.name();
        undone
            .into_iter()
            .filter(|id| id.run == name)
            .map(|id| id.group)
            .collect()
    }

    fn last(&self, site: Option<&Site>) -> Result<PastRun> {
        for run in self.all() {
            if site.is_some_and(|site| !run.header.wiki.is(&site.id())) {
                continue;
            }
            // Passing over a damaged one could undo a run that the operator never meant.
            let contents = run.contents().map_err(|error| {
                Error::usage(format!(
                    "{error}; it may be the last run, so name one from `rwb runs`"
                ))
            })?;
            let mut written = contents.groups.iter().filter(|group| group.has_written());
            if written.any(|group| !run.provenance_of(group).is_undo()) {
                return Ok(run);
            }
        }
        Err(Error::usage("there is no journal of a run; see -since"))
    }
}

impl PastRun {
    fn open(path: PathBuf) -> Result<Self> {
        let (_, header) = Lines::open(&path, "journal")?;
        Ok(Self { path, header })
    }

    /// What `rwb undo` knows it by.
    pub fn name(&self) -> String {
        self.path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    /// One line: its name, its script, its number of writes, its account and its wiki.
    pub fn summary(&self) -> Result<String> {
        let contents = self.contents()?;
        let Header {
            script,
            account,
            wiki,
            ..
        } = &self.header;
        let (name, writes) = (self.name(), contents.writes());
        let state = if contents.has_ended {
            ""
        } else {
            "  (unfinished)"
        };
        Ok(format!(
            "{name}  {script:<16}  {writes:>5} writes  {account} on {}{state}",
            wiki.name
        ))
    }

    pub(crate) fn group_id(&self, group: usize) -> GroupId {
        GroupId {
            run: self.name(),
            group,
        }
    }

    /// On whose behalf one of its groups was made.
    pub(crate) fn provenance_of(&self, group: &JournalGroup) -> Provenance {
        group
            .provenance
            .clone()
            .unwrap_or_else(|| Provenance::of(&self.header.script))
    }

    pub(crate) fn contents(&self) -> Result<Contents> {
        let (mut lines, _) = Lines::open::<Header>(&self.path, "journal")?;
        let upgrade =
            (lines.version == 1).then(|| Upgrade::new(&self.header.wiki, &self.header.script));
        let mut contents = Contents {
            groups: Vec::new(),
            has_ended: false,
        };
        loop {
            let mut line = match lines.next() {
                Ok(Some(line)) => line,
                // A line that a kill or a full disk cut short was followed by no request.
                Err(error) if !lines.is_cut_short() => return Err(error),
                Ok(None) | Err(_) => return Ok(contents),
            };
            if let Some(upgrade) = &upgrade {
                upgrade
                    .journal_line(&mut line)
                    .map_err(|cause| lines.damaged(cause))?;
            }
            if contents.add(lines.parse(line)?, &self.header).is_none() {
                return Err(lines.damaged("it speaks of a change that its group lacks"));
            }
        }
    }
}

impl Contents {
    /// How many of its writes stand, or may.
    pub fn writes(&self) -> usize {
        let changes = self.groups.iter().flat_map(|group| &group.changes);
        changes.filter(|change| change.may_stand()).count()
    }

    /// Takes in one line. `None` if it is about a change that the latest group lacks.
    fn add(&mut self, entry: Entry, header: &Header) -> Option<()> {
        match entry {
            Entry::Group(mut group) => {
                for change in group
                    .changes
                    .iter_mut()
                    .filter(|change| change.account.is_empty())
                {
                    change.account.clone_from(&header.account);
                }
                self.groups.push(group);
            }
            Entry::Amended { change, step } => self.change(change)?.step = *step,
            Entry::Sending(change) => self.change(change)?.fate = Fate::Unknown,
            Entry::Saved {
                change,
                revision,
                parent,
                title,
            } => {
                self.change(change)?.fate = Fate::Saved(Receipt {
                    revision,
                    parent,
                    title,
                });
            }
            Entry::NotSaved(change) | Entry::TakenBack(change) => {
                self.change(change)?.fate = Fate::NotSaved
            }
            Entry::Needless(change) => self.change(change)?.fate = Fate::Needless,
            // Its inverse will find out how far that came.
            Entry::TakingBack(_) => {}
            Entry::End {} => self.has_ended = true,
        }
        Some(())
    }

    fn change(&mut self, number: usize) -> Option<&mut Written> {
        self.groups.last_mut()?.changes.get_mut(number)
    }
}
