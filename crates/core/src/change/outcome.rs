//! What a bot decides about a page.

use std::collections::VecDeque;
use std::fmt;

use futures::future::try_join_all;

use super::{Change, PartsMut};
use crate::error::{Refusal, Result};
use crate::facts::Name;
use crate::site::{Page, Pages, Site};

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
    /// The pages of the changes that were dropped, since they would change nothing.
    untouched: Vec<Page>,
    pub(crate) tags: Vec<String>,
    pub(crate) relied_on: Vec<Page>,
    pub(crate) is_unmergeable: bool,
    /// Why the wiki will not let the account make one of the changes, once it has been asked.
    pub(crate) denial: Option<Refusal>,
    pub(crate) skip_reason: Option<String>,
    pub(crate) problems: Vec<String>,
    /// What the operator is told, which is no problem.
    pub(crate) notes: Vec<String>,
    pub(crate) counts: Vec<(&'static str, usize)>,
    pub(crate) printed: Vec<String>,
    pub(crate) follow_ups: Vec<FollowUp>,
}

/// What decides on each page of a [`FollowUp`].
pub(crate) type Treat = dyn Fn(&Page, &Site) -> Result<Outcome> + Send;

/// Work on other pages that waits for an outcome's own changes.
pub(crate) struct FollowUp {
    pub pages: Pages,
    pub treat: Box<Treat>,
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

    /// Changes that belong together, saved in this order. If one fails, the earlier ones are taken
    /// back. They may be on several wikis.
    ///
    /// Each is made to what the earlier ones leave, so a group can create a page and then move it.
    pub fn group(changes: impl IntoIterator<Item = impl Into<Change>>) -> Self {
        let mut outcome = Self::default();
        for change in changes {
            let change: Change = change.into();
            if !change.kind().changes_nothing(change.page()) || outcome.touches(change.page()) {
                outcome.changes.push(change);
            } else {
                outcome.untouched.push(change.page().clone());
            }
        }
        outcome
    }

    /// Reports that a part of the work cannot be done. The changes go ahead, and the page counts as
    /// failed.
    pub fn with_problem(mut self, problem: impl Into<String>) -> Self {
        self.problems.push(problem.into());
        self
    }

    /// Adds `count` of `what`, such as "links mended", to the run's closing line once the changes
    /// are saved.
    pub fn counting(mut self, count: usize, what: &'static str) -> Self {
        self.counts.push((what, count));
        self
    }

    /// Makes the changes depend on a page that they do not touch. If that has changed, it is an
    /// edit conflict.
    pub fn relying_on(mut self, page: &Page) -> Self {
        let is_known = self.relied_on.iter().any(|known| known.is_same_page(page));
        if !is_known && !self.touches(page) {
            self.relied_on.push(page.clone());
        }
        self
    }

    /// Puts a change tag on each of the changes that takes tags, beside those of `-tags`. The wiki
    /// must have defined it for use by hand.
    pub fn tagged(mut self, tag: impl Into<String>) -> Self {
        self.tags.push(tag.into());
        self
    }

    /// Keeps `rwb apply -merge` from fitting these changes to later edits. It is for a decision that
    /// rests on a whole page, such as which threads are old.
    pub fn unmergeable(mut self) -> Self {
        self.is_unmergeable = true;
        self
    }

    /// Adds a line of results for standard output. It is written once, however often the page is
    /// treated.
    pub fn printing(mut self, line: impl Into<String>) -> Self {
        self.printed.push(line.into());
        self
    }

    /// Once the changes are saved, reads `pages` and saves what `treat` makes of each.
    ///
    /// Unlike the changes of a group, each of these is skipped or fails alone. Their own follow-ups
    /// are ignored.
    pub fn then(
        mut self,
        pages: Pages,
        treat: impl Fn(&Page, &Site) -> Result<Self> + Send + 'static,
    ) -> Self {
        let treat = Box::new(treat);
        self.follow_ups.push(FollowUp { pages, treat });
        self
    }

    /// The changes, without any that would leave their page as it is.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Why the page is left alone, if it is a [`skip`](Self::skip).
    pub fn skip_reason(&self) -> Option<&str> {
        self.skip_reason.as_deref()
    }

    /// The lines for standard output.
    pub fn printed(&self) -> &[String] {
        &self.printed
    }

    /// The problems that were reported.
    pub fn problems(&self) -> &[String] {
        &self.problems
    }

    /// Whether there is nothing to save, to report or to print.
    pub fn is_idle(&self) -> bool {
        self.changes.is_empty()
            && self.problems.is_empty()
            && self.printed.is_empty()
            && self.follow_ups.is_empty()
    }

    /// Reads all that the gate will need to know of the changes. Many outcomes do this at once,
    /// and so share their requests.
    pub(crate) async fn look_ahead(mut self) -> Result<Self> {
        self.changes = complete(std::mem::take(&mut self.changes)).await?;
        let denials = try_join_all(self.changes.iter().map(denial)).await?;
        self.denial = denials.into_iter().flatten().next();
        Ok(self)
    }

    /// Whether this run has changed one of the pages that it rests on since they were read.
    pub(crate) fn is_overtaken(&self) -> bool {
        let pages = self.changes.iter().map(Change::page);
        let targets = self
            .changes
            .iter()
            .filter_map(|change| change.kind().target_page());
        pages
            .chain(targets)
            .chain(&self.relied_on)
            .chain(&self.untouched)
            .any(Page::is_overtaken)
    }

    /// Whether one of the changes is to `page`, or puts another page at its title.
    fn touches(&self, page: &Page) -> bool {
        let name = Name::from(page.title());
        self.changes.iter().any(|change| {
            let is_at_title =
                change.page().title() == page.title() || change.kind().target() == Some(&name);
            is_at_title && change.page().site().is_same_wiki(page.site())
        })
    }
}

/// `changes`, each followed by those that follow from it.
pub(super) async fn complete(changes: Vec<Change>) -> Result<Vec<Change>> {
    let mut waiting = VecDeque::from(changes);
    let mut completed = Vec::new();
    while let Some(mut change) = waiting.pop_front() {
        let PartsMut {
            page,
            summary,
            kind,
        } = change.parts_mut();
        for following in kind.complete(page, summary).await?.into_iter().rev() {
            waiting.push_front(following);
        }
        completed.push(change);
    }
    Ok(completed)
}

/// Why the account may not make `change`. The answer about editing came with the page.
async fn denial(change: &Change) -> Result<Option<Refusal>> {
    let page = change.page();
    let mut questions = Vec::new();
    for (title, action) in change.kind().tested_actions(page) {
        if action != "edit" || title != *page.title() {
            questions.push((title, action));
        } else if let Some(denial) = page.denial() {
            return Ok(Some(denial.clone()));
        }
    }
    let answers = page.site().denials(questions).await?;
    Ok(answers.into_iter().flatten().next())
}

impl From<Change> for Outcome {
    fn from(change: Change) -> Self {
        Self::group([change])
    }
}

impl fmt::Debug for FollowUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FollowUp").finish_non_exhaustive()
    }
}
