//! The one way to the wiki, as a straight line of steps:
//!
//! ```text
//! check ─▶ tidy ─▶ rehearse ─┬─▶ ask ─▶ throttle ─▶ journal ─▶ send ─▶ count    (live)
//!                            └─▶ plan ─▶ show ─▶ keep on the copy ─▶ count      (preview)
//! ```

mod brakes;
mod checks;
mod confirmation;
mod delivery;
mod exclusion;
mod live;
mod preview;
mod take_back;
mod throttle;

use rwb_wikitext::Tidier;

use self::brakes::Brakes;
use self::checks::Checks;
use self::live::Live;
use self::preview::Preview;
use super::RunOptions;
use super::task::{Decider, Task};
use crate::backend::{Receipt, WriteError};
use crate::change::{Change, Outcome, Rehearsal, Rehearsed, Step};
use crate::error::{Error, Refusal, Result};
use crate::facts::{PageData, Protocol};
use crate::history::PlannedFailure;
use crate::messages::MESSAGES;
use crate::output::{Event, Output, Prompt};
use crate::site::{Page, Purpose, Site};

/// What became of a group of changes.
pub(super) enum Verdict {
    /// These writes stand, or would if this were no preview.
    Made(Vec<Step>),
    Declined,
    /// Someone has changed one of the pages since it was read.
    Conflict,
    /// This run has.
    Overtaken,
    Excluded(Refusal),
    Refused(Refusal),
}

/// Checks every group, and then saves it or shows it.
pub(super) struct Gate {
    checks: Checks,
    tidier: Option<Tidier>,
    brakes: Brakes,
    simulates: bool,
    preview: Preview,
    live: Live,
}

/// A group that has passed the checks.
struct Group<'a> {
    task: &'a Task<'a>,
    outcome: &'a Outcome,
    changes: Vec<Rehearsed>,
    tags: Vec<String>,
}

impl Gate {
    pub async fn new(
        site: &Site,
        options: RunOptions,
        output: &Output,
        prompt: &Prompt,
    ) -> Result<Self> {
        if options.adds_cosmetic_fixes {
            site.require_mediawiki("-cosmeticchanges")?;
        }
        let mut checks = Checks::new(&options);
        checks
            .check_tags(site, &options.tags)
            .await
            .map_err(|error| error.in_option("tags"))?;
        Ok(Self {
            checks,
            tidier: options.adds_cosmetic_fixes.then(Tidier::default),
            brakes: Brakes::new(site, &options)?,
            simulates: options.simulates,
            preview: Preview::new(site, &options, output)?,
            live: Live::new(site, options, output, prompt),
        })
    }

    /// Takes the changes of `outcome` through every step. `refusals` are those that its bot knew of.
    pub async fn pass(
        &mut self,
        task: &Task<'_>,
        outcome: &mut Outcome,
        refusals: &[Refusal],
    ) -> Result<Verdict> {
        if outcome.is_overtaken() {
            return Ok(Verdict::Overtaken);
        }
        for change in &outcome.changes {
            self.check_writable(change.page().site())?;
        }
        if let Some(verdict) = self.checks.obstacle(task, outcome).await? {
            return Ok(verdict);
        }
        let tags = self.checks.tags_for(outcome).await?;
        let mut changes = std::mem::take(&mut outcome.changes);
        self.add_cosmetic_fixes(task, &mut changes).await?;

        let mut rehearsal = Rehearsal::new(if self.simulates {
            Purpose::StandIn
        } else {
            Purpose::Rehearsal
        });
        let changes = match rehearsal.try_out(changes).await {
            Ok(changes) if changes.is_empty() => return Ok(Verdict::Made(Vec::new())),
            Ok(changes) => changes,
            Err(error) => return verdict_of(error),
        };
        // Such a change has only now met the text that it replaces.
        for chained in changes.iter().filter(|one| one.is_chained) {
            if let Some(verdict) = self.checks.obstacle_to_one(task, &chained.change).await? {
                return Ok(verdict);
            }
        }
        self.brakes.check_room(changes.len())?;

        let group = Group {
            task,
            outcome,
            changes,
            tags,
        };
        if self.simulates {
            self.brakes.count(group.changes.len());
            self.preview.show(&group, rehearsal)
        } else {
            self.save(group, refusals).await
        }
    }

    /// Fails if the run is to save, and cannot on `site`.
    pub fn check_writable(&self, site: &Site) -> Result<()> {
        let wiki = &site.facts().address;
        let obstacle = match site.facts().protocol {
            _ if self.simulates => return Ok(()),
            Protocol::WikiRpc { can_save: false } => {
                format!("{wiki} can only be read, since it cannot lock a page:")
            }
            _ if site.account().is_some() => return Ok(()),
            _ => format!("no account with a password is set up for {wiki}: run `rwb login`, or"),
        };
        Err(Error::usage(format!("{obstacle} try -simulate")))
    }

    pub fn simulates(&self) -> bool {
        self.simulates
    }

    /// From now on saves nothing and shows no diff.
    pub fn preview_quietly(&mut self) {
        self.simulates = true;
        self.preview.hide_diffs();
    }

    /// How many writes stand.
    pub fn saved(&self) -> usize {
        self.live.standing
    }

    /// How many writes have only been shown.
    pub fn proposed(&self) -> usize {
        self.preview.shown
    }

    /// Puts a failure in the plan, if one is being written.
    pub fn add_failure(&mut self, event: &Event) -> Result<()> {
        self.preview.add_failure(event)
    }

    /// Puts in the journal that the group which `task` undoes needs no more undoing.
    pub fn note_needless(&mut self, task: &Task<'_>) {
        self.live.note_needless(task);
    }

    /// Closes the plan and the journal, and gives the run's name if it wrote anything.
    pub fn finish(self, early_end: Option<PlannedFailure>) -> Result<Option<String>> {
        let run = self.live.finish();
        self.preview.finish(early_end)?;
        Ok(run)
    }

    async fn save(&mut self, mut group: Group<'_>, refusals: &[Refusal]) -> Result<Verdict> {
        if let Some(verdict) = self.live.clear(&mut group, &mut self.brakes).await? {
            return Ok(verdict);
        }
        let _writing = self.brakes.begin_writing();
        let mut progress = self.live.write(&mut group, &mut self.brakes).await?;
        if progress.error.is_none()
            && let Some((last, receipt)) = progress.merged(&group)
            && !self
                .merge_holds(group.task, last, receipt, refusals)
                .await?
        {
            progress.error = Some(WriteError::Conflict);
        }
        self.live.close(&group, progress).await
    }

    /// The wiki merges edits line by line and cannot be told not to. A merge stands only if it gave
    /// the text that the bot would have written had it seen the other edit.
    async fn merge_holds(
        &mut self,
        task: &Task<'_>,
        change: &Change,
        receipt: &Receipt,
        refusals: &[Refusal],
    ) -> Result<bool> {
        let page = change.page();
        let (Decider::Bot(bot, treated), Some(parent), Some(revision)) =
            (&task.decider, receipt.parent, receipt.revision)
        else {
            return Ok(false);
        };
        if !page.is_same_page(treated) {
            return Ok(false);
        }
        let mut texts = page
            .site()
            .revision_texts(page.title(), &[parent, revision])
            .await?;
        let (Some(theirs), Some(merged)) = (texts.remove(&parent), texts.remove(&revision)) else {
            return Ok(false);
        };
        let data = PageData {
            is_redirect: page.site().scan(&theirs).redirect_target().is_some(),
            text: theirs,
            ..PageData::clone(&page.data)
        };
        let seen = Page::made_up(page.site(), data).with_refusals(refusals);
        let mut again = bot.treat(&seen).await.unwrap_or_default().changes;
        self.add_cosmetic_fixes(task, &mut again).await?;
        match again.as_slice() {
            [change @ Change::Edit(edit)]
                if change.page().is_same_page(page) && edit.text() == merged =>
            {
                Ok(self.checks.obstacle_to_one(task, change).await?.is_none())
            }
            _ => Ok(false),
        }
    }

    /// People's signed words, text that moves between pages, and what was reviewed stay as they are.
    async fn add_cosmetic_fixes(&self, task: &Task<'_>, changes: &mut [Change]) -> Result<()> {
        let (Some(tidier), None, [change]) = (&self.tidier, &task.provenance, changes) else {
            return Ok(());
        };
        let page = change.page().clone();
        let summary = change.summary().into();
        let Change::Edit(edit) = change else {
            return Ok(());
        };
        if page.title().namespace().is_talk() || page.is_redirect() {
            return Ok(());
        }
        let tidied = page.tidy_verified(tidier, edit.text()).await?;
        if tidied != edit.text() {
            edit.set_text(&tidied);
            edit.set_summary(page.site().translate(
                MESSAGES,
                "with-cosmetic-changes",
                &[("summary", summary)],
            ));
        }
        Ok(())
    }
}

/// The verdict on a group of which nothing stands.
fn verdict_of(error: WriteError) -> Result<Verdict> {
    match error {
        WriteError::Conflict => Ok(Verdict::Conflict),
        WriteError::Refused(refusal) => Ok(Verdict::Refused(*refusal)),
        WriteError::Failed(error) | WriteError::Unknown(error) => Err(error),
    }
}
