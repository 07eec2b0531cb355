//! All that a kind of write must say about itself.

use std::collections::HashSet;

use async_trait::async_trait;
use chrono::{DateTime, SubsecRound, Utc};
use rwb_wikitext::Title;

use super::{Change, Step};
use crate::backend::api::Api;
use crate::backend::rpc::Rpc;
use crate::backend::{Receipt, SendError, TestedAction, WriteError};
use crate::error::{Refusal, Result};
use crate::facts::{Name, Request, Revision};
use crate::site::{Draft, Page, Site};

/// One kind of write. Its methods stand in the order in which a change meets them.
///
/// The type that implements it is also its stored form, in plans and journals.
#[async_trait(?Send)]
pub(crate) trait Kind {
    /// Whether it would leave `page` as it is.
    fn changes_nothing(&self, page: &Page) -> bool;

    /// Reads what else it must know, and gives the changes that follow from it. Many changes do
    /// this at once, ahead of the writes.
    async fn complete(&mut self, _page: &Page, _summary: &str) -> Result<Vec<Change>> {
        Ok(Vec::new())
    }

    /// The other title that it changes.
    fn target(&self) -> Option<&Name> {
        None
    }

    /// The other page that [`complete`](Self::complete) has read.
    fn target_page(&self) -> Option<&Page> {
        None
    }

    /// What `{{nobots}}` must not stand in. `None` if that does not govern it.
    fn bot_guard<'a>(&'a self, page: &'a Page) -> Option<BotGuard<'a>>;

    /// The rights that the account needs.
    fn rights(&self, page: &Page) -> Vec<&'static str>;

    /// The actions that the wiki is asked about beforehand, which a protection may deny.
    fn tested_actions(&self, page: &Page) -> Vec<TestedAction>;

    /// The text that it has the wiki save on `page`.
    fn saved_text<'a>(&'a self, _page: &'a Page) -> Option<&'a str> {
        None
    }

    /// Why no wiki would take it, if that can be told from `page` alone.
    fn objection(&self, _page: &Page) -> Option<Refusal> {
        None
    }

    /// Does it to a simulated wiki. `None` if it turns out to change nothing.
    async fn simulate(&mut self, write: &Write<'_>, draft: &Draft) -> Simulated;

    /// Adds what its stored form holds of `page` as it was before.
    fn record(&mut self, _page: &Page) {}

    /// Drops what a journal need not hold, since the wiki has it.
    fn shorten(&mut self) {}

    /// Whether it holds all that a plan must.
    fn is_whole(&self) -> bool {
        true
    }

    /// How it reads to a person.
    fn describe(&self, step: &Step) -> Description;

    /// The old and the new text to show as a diff, which are empty where there are none.
    fn texts(&self) -> (&str, &str) {
        ("", "")
    }

    /// Looks at the wiki just before each attempt, since only an edit carries a base revision,
    /// and notes what the inverse will need.
    async fn prepare(&mut self, _write: &Write<'_>) -> Result<(), WriteError> {
        Ok(())
    }

    /// Makes one attempt on MediaWiki.
    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent;

    /// Makes one attempt on a wiki that speaks WikiRPC.
    async fn send_over_rpc(&mut self, write: &Write<'_>, _rpc: &Rpc) -> Sent {
        Err(write.site().facts().lacks("this kind of change").into())
    }

    /// Asks the wiki whether `account` has made it, when the reply was lost.
    async fn landed(&self, step: &Step, site: &Site, account: &str) -> Result<Option<Receipt>>;

    /// Whether nothing on the wiki shows that it was made, although making it twice does harm.
    fn leaves_no_trace(&self) -> bool {
        false
    }

    /// Whether its page is still as its plan found it.
    async fn is_as_planned(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        Ok(planned.has_same_revision)
    }

    /// Whether an earlier attempt at its plan has made it.
    async fn is_applied(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        let site = planned.page.site();
        let receipt = self.landed(planned.step, site, site.account_name()).await?;
        Ok(receipt.is_some())
    }

    /// Whether it is so surely the account's own work that the changes before it in its group must
    /// have been made too.
    async fn vouches_for_group(&self, _planned: &PlannedWrite<'_>) -> Result<bool> {
        Ok(false)
    }

    /// Fits it to what others have made of `page` since it was planned, if that can be done.
    fn merge_into(&mut self, _page: &Page) -> bool {
        false
    }

    /// What takes it back, for a group that fails and for `undo` alike. It is an error if that
    /// would harm what others have done since.
    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse>;
}

/// What a simulated wiki answers. `None` if there was nothing to change.
pub(crate) type Simulated = Result<Option<Receipt>, WriteError>;

/// What a wiki answers to one attempt. `None` if there was nothing to change.
pub(crate) type Sent = Result<Option<Receipt>, SendError>;

/// Where a page can turn a bot away.
pub(crate) struct BotGuard<'a> {
    pub text: &'a str,
    /// The kinds of message that the change leaves, which `{{bots|optout=…}}` can name.
    pub notice: Option<&'a str>,
}

/// A change on its way to the wiki.
pub(crate) struct Write<'a> {
    pub page: &'a Page,
    pub summary: &'a str,
    pub tags: &'a [String],
    /// Whether a later change of its group moves another page to this title.
    pub makes_room: bool,
}

/// A change as a person reads it.
pub(crate) struct Description {
    /// Such as `Move`.
    pub verb: &'static str,
    /// Such as `Move A to B`.
    pub heading: String,
    /// Such as `Moved A to B`.
    pub done: String,
    /// What else a reviewer must know, in whole sentences.
    pub notes: Vec<String>,
}

/// A change of a plan, beside its page as that is now.
pub(crate) struct PlannedWrite<'a> {
    pub step: &'a Step,
    pub page: &'a Page,
    /// Whether the page has the revision that was read, or just what the plan's earlier changes
    /// have added to that.
    pub has_same_revision: bool,
    /// Whether other changes of its group depend on it.
    pub is_relied_on: bool,
}

/// A write that was made, beside its page as that is now.
pub(crate) struct PastWrite<'a> {
    pub step: &'a Step,
    pub receipt: &'a Receipt,
    pub page: &'a Page,
    /// Who made it.
    pub account: &'a str,
    /// When its run began.
    pub started: DateTime<Utc>,
    /// The summary for what takes it back.
    pub summary: &'a str,
    /// Lines that have left other pages and are not back there. An edit that added one of them
    /// may hold its only copy.
    pub lines_elsewhere: &'a HashSet<String>,
}

/// What takes a write back. The default is nothing, for one that is gone or needs no undoing.
#[derive(Default)]
pub(crate) struct Inverse {
    pub changes: Vec<Change>,
    /// What the operator should know.
    pub notes: Vec<String>,
    /// What these changes leave not undone.
    pub leftovers: Vec<String>,
}

impl Write<'_> {
    pub fn site(&self) -> &Site {
        self.page.site()
    }

    pub fn title(&self) -> &Title {
        self.page.title()
    }

    /// A request for `action`, with the change tags and with the watchlist left alone.
    pub fn request(&self, action: &str) -> Request {
        let request = Request::new(action).with("watchlist", "nochange");
        if self.tags.is_empty() {
            request
        } else {
            request.list("tags", self.tags)
        }
    }

    /// The page as it is now, which is a conflict unless it has the revision that was read.
    pub async fn reread(&self) -> Result<Page, WriteError> {
        let current = self.site().page(self.title()).await?;
        if current.revision_id() != self.page.revision_id() {
            return Err(WriteError::Conflict);
        }
        Ok(current)
    }

    /// A refusal of this write.
    pub fn refusal(&self, code: &str, reason: impl Into<String>) -> Refusal {
        Refusal::new(self.title(), code, reason)
    }
}

impl Description {
    /// For a change that reads as `verb` and then `object`, and as `done` once it is made.
    pub fn new(verb: &'static str, done: &str, object: &str) -> Self {
        Self {
            verb,
            heading: format!("{verb} {object}"),
            done: format!("{done} {object}"),
            notes: Vec::new(),
        }
    }
}

impl PastWrite<'_> {
    pub fn site(&self) -> &Site {
        self.page.site()
    }

    pub fn title(&self) -> &Title {
        self.page.title()
    }

    /// Whether `user` made the write, or is taking it back.
    pub fn is_us(&self, user: Option<&str>) -> bool {
        user == Some(self.account) || user == Some(self.site().account_name())
    }

    /// Whether `revision` was made by the run, or in taking it back.
    pub fn is_ours(&self, revision: &Revision) -> bool {
        revision.is_simulated() || self.is_us(revision.user())
    }

    /// Whether `revision` was made in taking some write back.
    pub fn is_undoing(&self, revision: &Revision) -> bool {
        self.is_ours(revision) && self.is_undo_summary(revision.summary())
    }

    /// Whether the last deletion at its title was made since, in taking some write back.
    pub async fn was_deleted_by_undo(&self) -> Result<bool> {
        let deletions = self.site().deletions(self.title()).await?;
        Ok(deletions.first().is_some_and(|last| {
            last.timestamp >= self.started.trunc_subsecs(0)
                && self.is_us(last.user.as_deref())
                && self.is_undo_summary(last.summary.as_deref())
        }))
    }

    /// Whether `summary` is that of this undo, or the usual one. The wiki puts the reason for a move
    /// or a protection among its own words.
    fn is_undo_summary(&self, summary: Option<&str>) -> bool {
        let summary = summary.unwrap_or_default();
        let is_this_one = !self.summary.is_empty() && summary.contains(self.summary);
        is_this_one || self.site().is_undo_summary(summary)
    }

    /// Whether the page at the title is the one that the write was made to.
    pub async fn is_same_page(&self) -> Result<bool> {
        match self.step.basis.base {
            Some(base) if self.page.revision_id() != Some(base) => {
                self.site().has_revision(self.title(), base).await
            }
            Some(_) | None => Ok(true),
        }
    }
}

impl Inverse {
    pub fn of(change: impl Into<Change>) -> Self {
        Self {
            changes: vec![change.into()],
            ..Self::default()
        }
    }

    /// For a write that stays as it is, for this reason.
    pub fn impossible(reason: impl Into<String>) -> Self {
        Self {
            leftovers: vec![reason.into()],
            ..Self::default()
        }
    }

    /// Whether it has nothing to do and nothing to say, since the write is gone.
    pub fn is_empty(&self) -> bool {
        let mut changes = self.changes.iter();
        changes.all(|change| change.kind().changes_nothing(change.page()))
            && self.notes.is_empty()
            && self.leftovers.is_empty()
    }

    /// Adds what `later` does.
    pub fn extend(&mut self, later: Self) {
        self.changes.extend(later.changes);
        self.notes.extend(later.notes);
        self.leftovers.extend(later.leftovers);
    }
}
