//! What a bot decides about a page.

use std::fmt;

use crate::{Change, Edit, Page, Pages, Result, Site};

/// What a bot decides about a page: changes, or a skip with its reason.
///
/// ```
/// use rwb_core::{Outcome, Page};
///
/// /// The copy is saved first, so that the text is never on neither page.
/// fn file_away(inbox: &Page, archive: &Page) -> Outcome {
///     let copy = archive.edit(format!("{}\n{}", archive.text(), inbox.text()));
///     Outcome::group([copy, inbox.edit("")]).counting(1, "inboxes emptied")
/// }
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Outcome {
    pub(crate) changes: Vec<Change>,
    pub(crate) skip_reason: Option<String>,
    pub(crate) problems: Vec<String>,
    pub(crate) counts: Vec<(&'static str, usize)>,
    pub(crate) relied_on: Vec<Page>,
    pub(crate) remarks: Vec<String>,
    pub(crate) follow_ups: Vec<FollowUp>,
}

type Treat = dyn Fn(&Page, &Site) -> Result<Outcome> + Send;

pub(crate) struct FollowUp {
    pub pages: Pages,
    pub treat: Box<Treat>,
}

impl fmt::Debug for FollowUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FollowUp").finish_non_exhaustive()
    }
}

impl Outcome {
    /// The page needs nothing. It counts as skipped, and is mentioned only under `-v`.
    pub fn unchanged() -> Self {
        Self::default()
    }

    /// The page is left alone for a reason that the operator is told.
    pub fn skip(reason: impl Into<String>) -> Self {
        Self {
            skip_reason: Some(reason.into()),
            ..Self::default()
        }
    }

    /// Changes that belong together, saved in this order. If one fails, the earlier ones are taken back.
    pub fn group(changes: impl IntoIterator<Item = impl Into<Change>>) -> Self {
        let changes = changes
            .into_iter()
            .map(Into::into)
            .filter(|change: &Change| !change.changes_nothing());
        Self {
            changes: changes.collect(),
            ..Self::default()
        }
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

    /// Makes the changes depend on a page that they do not touch. If that has changed, it is an edit conflict.
    pub fn relying_on(mut self, page: &Page) -> Self {
        let is_known = |known: &Page| known.title() == page.title();
        if !self
            .changes
            .iter()
            .map(Change::page)
            .chain(&self.relied_on)
            .any(is_known)
        {
            self.relied_on.push(page.clone());
        }
        self
    }

    /// Adds a line of results for standard output. It is written once, however often the page is treated.
    pub fn printing(mut self, line: impl Into<String>) -> Self {
        self.remarks.push(line.into());
        self
    }

    /// Once the changes are saved, reads `pages` and saves what `treat` makes of each.
    ///
    /// Unlike the changes of a group, each of these is skipped or fails alone. Their own follow-ups are ignored.
    pub fn then(
        mut self,
        pages: Pages,
        treat: impl Fn(&Page, &Site) -> Result<Self> + Send + 'static,
    ) -> Self {
        self.follow_ups.push(FollowUp {
            pages,
            treat: Box::new(treat),
        });
        self
    }

    /// Whether there is nothing to save, to report or to print.
    pub(crate) fn is_idle(&self) -> bool {
        self.changes.is_empty()
            && self.problems.is_empty()
            && self.remarks.is_empty()
            && self.follow_ups.is_empty()
    }

    /// The changes, without any that would leave their page as it is.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The lines for standard output.
    pub fn printed(&self) -> &[String] {
        &self.remarks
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
