//! Plans: the changes of a run that saved nothing, and its failures.

use std::ops::Not;
use std::path::{Path, PathBuf};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::Provenance;
use super::lines::{Lines, VERSION, to_line};
use super::version1::Upgrade;
use crate::change::{Basis, Step};
use crate::error::{Error, Result};
use crate::facts::{Name, WikiId};
use crate::files::OutputFile;
use crate::site::Site;

/// A plan that has been read through and found whole.
#[derive(Debug)]
pub struct Plan {
    pub(crate) path: PathBuf,
    pub(crate) header: Header,
    /// What went wrong in the run that made it.
    pub(crate) failures: Vec<PlannedFailure>,
    /// The wikis that it changes.
    pub(crate) wikis: Vec<WikiId>,
}

/// A plan's first line.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Header {
    rwb_plan: u64,
    pub wiki: WikiId,
    pub script: String,
    pub created: DateTime<Utc>,
}

/// Changes that belong together.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlannedGroup {
    pub wiki: WikiId,
    /// The page that the bot was treating.
    pub page: Name,
    /// The page of the earlier group without which this one makes no sense.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub after: Option<Name>,
    #[serde(default, rename = "for", skip_serializing_if = "Option::is_none")]
    pub provenance: Option<Provenance>,
    /// Pages that it does not change, as they must still be.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub relies_on: Vec<Basis>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tags: Vec<String>,
    #[serde(default, skip_serializing_if = "Not::not")]
    pub unmergeable: bool,
    pub changes: Vec<Step>,
}

/// Work that a plan lacks, since its run failed at it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlannedFailure {
    pub wiki: WikiId,
    /// `None` if the failure is not one page's.
    pub title: Option<String>,
    pub reason: String,
}

/// Any line after the first.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Line {
    Group(PlannedGroup),
    Failure(PlannedFailure),
    /// Without it the file was cut short. It holds no count, so that a reviewer can delete lines.
    End {},
}

/// A plan that is being read.
struct Reader {
    lines: Lines,
    upgrade: Option<Upgrade>,
}

/// A plan that is being written. It takes its name only once it is finished.
pub(crate) struct Planner {
    file: OutputFile,
    has_groups: bool,
}

impl Plan {
    /// Fails for a file that is no plan, is damaged or comes from a newer rwb.
    pub fn open(path: &Path) -> Result<Self> {
        let (mut reader, header) = Reader::open(path)?;
        let mut failures = Vec::new();
        let mut wikis: Vec<WikiId> = Vec::new();
        loop {
            match reader.next()? {
                Line::Group(group) => {
                    for step in group.changes {
                        if !wikis.iter().any(|known| known.is(&step.basis.wiki)) {
                            wikis.push(step.basis.wiki);
                        }
                    }
                }
                Line::Failure(failure) => failures.push(failure),
                Line::End {} => break,
            }
        }
        let path = path.to_owned();
        Ok(Self {
            path,
            header,
            failures,
            wikis,
        })
    }

    /// Its groups, read from the file as they are needed, since a plan can be larger than memory.
    pub(crate) fn groups(&self) -> Result<impl Iterator<Item = Result<PlannedGroup>> + use<>> {
        let (mut reader, _) = Reader::open(&self.path)?;
        Ok(std::iter::from_fn(move || reader.next_group().transpose()).fuse())
    }
}

impl Reader {
    fn open(path: &Path) -> Result<(Self, Header)> {
        let (lines, header) = Lines::open::<Header>(path, "plan")?;
        let upgrade = (lines.version == 1).then(|| Upgrade::new(&header.wiki, &header.script));
        Ok((Self { lines, upgrade }, header))
    }

    fn next(&mut self) -> Result<Line> {
        let lines = &mut self.lines;
        let mut line = lines
            .next()?
            .ok_or_else(|| lines.damaged("it ends before its last line"))?;
        if let Some(upgrade) = &mut self.upgrade {
            upgrade
                .plan_line(&mut line)
                .map_err(|cause| lines.damaged(cause))?;
        }
        match lines.parse(line)? {
            Line::Group(group) if !group.changes.iter().all(|step| step.kind().is_whole()) => {
                Err(lines.damaged("an edit has no text"))
            }
            Line::End {} if lines.next()?.is_some() => {
                Err(lines.damaged("something follows its last line"))
            }
            line => Ok(line),
        }
    }

    fn next_group(&mut self) -> Result<Option<PlannedGroup>> {
        loop {
            match self.next()? {
                Line::Group(group) => return Ok(Some(group)),
                Line::Failure(_) => {}
                Line::End {} => return Ok(None),
            }
        }
    }
}

impl PlannedGroup {
    /// Whether it builds on what the plan's earlier changes leave.
    pub fn is_chained(&self) -> bool {
        let bases = self.changes.iter().map(|step| &step.basis);
        bases.chain(&self.relies_on).any(|basis| basis.chained)
    }
}

impl Planner {
    pub fn create(path: &Path, site: &Site, script: &str) -> Result<Self> {
        // A slip such as -plan:pages.txt must not cost a file.
        let has_content = path.metadata().is_ok_and(|file| file.len() > 0);
        if has_content && Reader::open(path).is_err() {
            return Err(
                Error::usage(format!("{} exists and is not a plan", path.display()))
                    .in_option("plan"),
            );
        }
        let file = OutputFile::create(path).map_err(|error| error.in_option("plan"))?;
        let mut planner = Self {
            file,
            has_groups: false,
        };
        planner.write(&Header {
            rwb_plan: VERSION,
            wiki: site.id(),
            script: script.to_owned(),
            created: site.clock().now(),
        })?;
        Ok(planner)
    }

    pub fn add_group(&mut self, group: PlannedGroup) -> Result<()> {
        self.has_groups = true;
        self.write(&Line::Group(group))
    }

    pub fn add_failure(&mut self, failure: PlannedFailure) -> Result<()> {
        self.write(&Line::Failure(failure))
    }

    /// Gives the plan its name. If its run met an `early_end` before any change, the file that has
    /// that name stays as it is.
    pub fn finish(mut self, early_end: Option<PlannedFailure>) -> Result<()> {
        if let Some(failure) = early_end {
            if !self.has_groups {
                return Ok(());
            }
            self.add_failure(failure)?;
        }
        self.write(&Line::End {})?;
        self.file.finish()
    }

    fn write(&mut self, record: &impl Serialize) -> Result<()> {
        let line = to_line(record)
            .map_err(|error| Error::run(format!("cannot write the plan: {error}")))?;
        self.file.write(&line)
    }
}
