//! What became of one page, for `-json` and `-report`.

use serde::Serialize;

use crate::change::Step;
use crate::diff::Excerpt;
use crate::facts::WikiId;
use crate::history::{PlannedFailure, Written};

/// How the work on a page ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Ending {
    Saved,
    /// Simulated or planned.
    Proposed,
    Skipped,
    /// It failed because someone else changed a page.
    Conflict,
    Failed,
}

/// What became of one page.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Event {
    #[serde(skip)]
    pub wiki: WikiId,
    /// `None` for a failure that came before any title.
    pub title: Option<String>,
    pub outcome: Ending,
    pub reason: Option<String>,
    pub changes: Vec<Shown>,
}

/// A change with no more of its texts than the lines that differ.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Shown {
    #[serde(flatten)]
    pub step: Step,
    #[serde(skip)]
    pub excerpts: Vec<Excerpt>,
}

impl Ending {
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Conflict | Self::Failed)
    }
}

impl Event {
    pub fn new(wiki: WikiId, title: Option<String>, outcome: Ending) -> Self {
        Self {
            wiki,
            title,
            outcome,
            reason: None,
            changes: Vec::new(),
        }
    }

    pub fn of_failure(failure: &PlannedFailure) -> Self {
        Self::new(failure.wiki.clone(), failure.title.clone(), Ending::Failed)
            .with_reason(&failure.reason)
    }

    pub fn with_reason(mut self, reason: impl Into<String>) -> Self {
        self.reason = Some(reason.into());
        self
    }

    pub fn with_changes(self, changes: Vec<Shown>) -> Self {
        Self { changes, ..self }
    }

    /// Its reason, with its title in front unless the reason begins with that.
    pub fn told_reason(&self) -> String {
        let reason = self.reason.as_deref().unwrap_or_default();
        let Some(title) = &self.title else {
            return reason.to_owned();
        };
        let lines: Vec<String> = reason.lines().map(|line| about(title, line)).collect();
        lines.join("\n")
    }
}

/// `problem` with `title` in front, unless it begins with that.
pub(crate) fn about(title: &str, problem: &str) -> String {
    if problem
        .strip_prefix(title)
        .is_some_and(|rest| rest.starts_with([' ', ':']))
    {
        problem.to_owned()
    } else {
        format!("{title}: {problem}")
    }
}

impl Shown {
    pub fn of(step: Step, with_excerpts: bool) -> Self {
        let (old, new) = step.kind().texts();
        Self {
            excerpts: if with_excerpts {
                Excerpt::between(old, new)
            } else {
                Vec::new()
            },
            step: step.shortened(),
        }
    }
}

impl From<Written> for Shown {
    fn from(Written { step, excerpts, .. }: Written) -> Self {
        Self { step, excerpts }
    }
}
