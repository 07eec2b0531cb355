//! Plans: the changes of a run that saved nothing.

use std::fs::File;
use std::path::{Path, PathBuf};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::lines::{Lines, write_line};
use super::{Action, Name, Step, Wiki};
use crate::{Change, Error, Page, Result, Site};

const VERSION: u64 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Header {
    rwb_plan: u64,
    pub wiki: Wiki,
    pub script: String,
    pub created: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PlannedGroup {
    /// The page that the bot was treating.
    pub page: Name,
    /// The page of the earlier group without which this one makes no sense.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub after: Option<Name>,
    /// Pages that it does not change, with the revisions that they must still have.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub relies_on: Vec<(Name, Option<u64>)>,
    pub changes: Vec<Step>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Line {
    Group(PlannedGroup),
    /// Without it the file was cut short. It holds no count, so that a reviewer can delete lines.
    End {},
}

/// A plan that has been read through and found whole.
#[derive(Debug)]
pub struct Plan {
    pub(crate) path: PathBuf,
    pub(crate) header: Header,
}

impl Plan {
    /// Fails for a file that is no plan, is damaged or comes from a newer rwb.
    pub fn open(path: &Path) -> Result<Self> {
        let plan = Self {
            path: path.to_owned(),
            header: Lines::open(path, "plan", VERSION)?.1,
        };
        plan.groups()?.try_for_each(|group| group.map(drop))?;
        Ok(plan)
    }

    /// Read from the file as they are needed, since a plan can be larger than memory.
    pub(crate) fn groups(&self) -> Result<impl Iterator<Item = Result<PlannedGroup>> + use<>> {
        let (mut lines, _) = Lines::open::<Header>(&self.path, "plan", VERSION)?;
        let lacks_text = |step: &Step| matches!(step.action, Action::Edit { text: None, .. });
        let mut next = move || match lines.next()? {
            Some(Line::Group(group)) if group.changes.iter().any(lacks_text) => {
                Err(lines.damaged("an edit has no text"))
            }
            Some(Line::Group(group)) => Ok(Some(group)),
            Some(Line::End {}) if lines.next::<serde_json::Value>()?.is_none() => Ok(None),
            Some(Line::End {}) => Err(lines.damaged("something follows its last line")),
            None => Err(lines.damaged("it ends before its last line")),
        };
        Ok(std::iter::from_fn(move || next().transpose()).fuse())
    }
}

pub(crate) struct Planner {
    path: PathBuf,
    file: File,
}

impl Planner {
    pub fn create(path: &Path, site: &Site, script: &str) -> Result<Self> {
        // A slip such as -plan:pages.txt must not cost a file.
        let is_another_file = path.metadata().is_ok_and(|file| file.len() > 0)
            && Lines::open::<Header>(path, "plan", VERSION).is_err();
        if is_another_file {
            return Err(Error::usage(format!(
                "-plan: {} exists and is not a plan",
                path.display()
            )));
        }
        let file = File::create(path)
            .map_err(|error| Error::usage(format!("cannot write {}: {error}", path.display())))?;
        let planner = Self {
            path: path.to_owned(),
            file,
        };
        planner.write(&Header {
            rwb_plan: VERSION,
            wiki: Wiki::of(site),
            script: script.to_owned(),
            created: site.clock().now(),
        })?;
        Ok(planner)
    }

    pub fn add(
        &self,
        page: Name,
        after: Option<Name>,
        changes: &[Change],
        relied_on: &[Page],
    ) -> Result<()> {
        self.write(&Line::Group(PlannedGroup {
            page,
            after,
            relies_on: relied_on
                .iter()
                .map(|page| (page.title().into(), page.revision_id()))
                .collect(),
            changes: changes
                .iter()
                .map(|change| Step::new(change, true))
                .collect(),
        }))
    }

    pub fn finish(self) -> Result<()> {
        self.write(&Line::End {})
    }

    fn write(&self, record: &impl Serialize) -> Result<()> {
        write_line(&self.file, record)
            .map_err(|error| Error::run(format!("cannot write {}: {error}", self.path.display())))
    }
}
