//! On whose behalf a group of changes is made.

use serde::{Deserialize, Serialize};

/// The name of the command that undoes runs.
const UNDO: &str = "undo";

/// Where a group comes from when that is a plan or a journal, and not the run's own bot.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Provenance {
    /// The script that it acts as, for `{{bots|allowscript=…}}`.
    pub script: String,
    /// The group that it takes back.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub undoes: Option<GroupId>,
}

/// One group of one journal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GroupId {
    pub run: String,
    /// Counted from 0.
    pub group: usize,
}

impl Provenance {
    /// For a group that `script` decided on.
    pub fn of(script: &str) -> Self {
        let script = script.to_owned();
        Self {
            script,
            undoes: None,
        }
    }

    /// For a group that takes back a write of which there is no journal.
    pub fn of_undo() -> Self {
        Self::of(UNDO)
    }

    pub fn is_undo(&self) -> bool {
        self.undoes.is_some() || self.script == UNDO
    }
}
