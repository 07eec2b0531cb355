//! What a bot decides about a page.

use crate::{Change, Edit};

/// What a bot decides about a page: changes, or a skip with its reason.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Outcome {
    pub(crate) changes: Vec<Change>,
    pub(crate) skip_reason: Option<String>,
    pub(crate) problems: Vec<String>,
    pub(crate) counts: Vec<(&'static str, usize)>,
}

impl Outcome {
    /// The page needs nothing. It counts as skipped, and is mentioned only under `-v`.
    pub fn unchanged() -> Self {
        Self::default()
    }

    /// The page is left alone for a reason that the operator is told.
    pub fn skip(reason: impl Into<String>) -> Self {
        Self { skip_reason: Some(reason.into()), ..Self::default() }
    }

    /// Changes that belong together, saved in this order. If one fails, the earlier ones are taken back.
    pub fn group(changes: impl IntoIterator<Item = impl Into<Change>>) -> Self {
        let changes = changes.into_iter().map(Into::into).filter(|change: &Change| !change.changes_nothing());
        Self { changes: changes.collect(), ..Self::default() }
    }

    /// Reports that a part of the work cannot be done. The changes go ahead, and the page counts as failed.
    pub fn with_problem(mut self, problem: impl Into<String>) -> Self {
        self.problems.push(problem.into());
        self
    }

    /// Adds `count` of `what`, such as "links mended", to the run's closing line once the changes are saved.
    pub fn counting(mut self, count: usize, what: &'static str) -> Self {
        self.counts.push((what, count));
        self
    }

    /// The changes, without any that would leave their page as it is.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The problems that were reported.
    pub fn problems(&self) -> &[String] {
        &self.problems
    }
}

impl From<Edit> for Outcome {
    fn from(edit: Edit) -> Self {
        Self::group([edit])
    }
}
