//! One page's work, and who decides on it.

use futures::future::LocalBoxFuture;

use super::Policy;
use super::bot::AnyBot;
use crate::change::Outcome;
use crate::error::{Refusal, Result};
use crate::facts::{ContentModel, Name, WikiId};
use crate::history::Provenance;
use crate::site::Page;

/// The work on one page, which ends in one line of the count.
pub(super) struct Task<'a> {
    pub wiki: WikiId,
    pub name: Name,
    pub policy: Policy,
    /// The page whose changes this work follows from.
    pub after: Option<Name>,
    /// Set if it comes from a plan or a journal. Nothing is added to such changes.
    pub provenance: Option<Provenance>,
    pub decider: Decider<'a>,
}

/// What gives the outcome anew when the first cannot be saved.
pub(super) enum Decider<'a> {
    /// A bot, with the page as it was first shown it.
    Bot(&'a dyn AnyBot, Page),
    /// A plan or a journal, held against the wiki as it is.
    Record(&'a dyn Record),
    /// A script, which has decided once and for all.
    Script,
}

/// One group of a plan or of a journal.
pub(super) trait Record {
    /// What is to be done about it, as the wiki is now.
    fn decide(&self) -> LocalBoxFuture<'_, Result<Outcome>>;
}

impl<F: AsyncFn() -> Result<Outcome>> Record for F {
    fn decide(&self) -> LocalBoxFuture<'_, Result<Outcome>> {
        Box::pin(self())
    }
}

impl<'a> Task<'a> {
    pub fn of_bot(bot: &'a dyn AnyBot, page: &Page) -> Self {
        Self {
            policy: bot.policy(),
            decider: Decider::Bot(bot, page.clone()),
            ..Self::of_script(page)
        }
    }

    pub fn of_script(page: &Page) -> Self {
        Self {
            wiki: page.site().id(),
            name: Name::from(page.title()),
            policy: Policy::default(),
            after: None,
            provenance: None,
            decider: Decider::Script,
        }
    }

    pub fn of_record(
        wiki: &WikiId,
        name: &Name,
        provenance: Provenance,
        record: &'a dyn Record,
    ) -> Self {
        Self {
            wiki: wiki.clone(),
            name: name.clone(),
            // The bot that made the record had its own policy.
            policy: Policy::default().editing(ContentModel::EDITABLE),
            after: None,
            provenance: Some(provenance),
            decider: Decider::Record(record),
        }
    }

    pub fn title(&self) -> &str {
        &self.name.title
    }

    /// Whether `refusal` is about the page itself, and not another of its group.
    pub fn is_subject_of(&self, refusal: &Refusal) -> bool {
        Name::from(refusal.title()) == self.name
    }

    /// Whether it takes a run back, so that leaving it undone is a failure.
    pub fn is_undo(&self) -> bool {
        self.provenance.as_ref().is_some_and(Provenance::is_undo)
    }

    /// Whether this run has changed the page since the bot was shown it.
    pub fn is_overtaken(&self) -> bool {
        matches!(&self.decider, Decider::Bot(_, page) if page.is_overtaken())
    }

    /// Reads the wiki again and decides again, knowing of `refusals`. `None` if nobody can.
    pub async fn decide_again(&self, refusals: &[Refusal]) -> Result<Option<Outcome>> {
        let outcome = match &self.decider {
            Decider::Bot(bot, first) => {
                let page = first
                    .site()
                    .page(first.title())
                    .await?
                    .with_refusals(refusals);
                if is_other_spelling(first, &page) {
                    Outcome::skip(format!(
                        "it is {}, which this account has just created",
                        page.title()
                    ))
                } else {
                    bot.treat(&page).await?
                }
            }
            Decider::Record(record) => record.decide().await?,
            Decider::Script => return Ok(None),
        };
        outcome.look_ahead().await.map(Some)
    }
}

/// Shows `page` to `bot`, and reads what the gate will need to know of its changes.
pub(super) async fn decide(bot: &dyn AnyBot, page: &Page) -> Result<Outcome> {
    bot.treat(page).await?.look_ahead().await
}

/// Over WikiRPC, two spellings of a new page show as one only once the page is there.
fn is_other_spelling(first: &Page, now: &Page) -> bool {
    let site = now.site();
    let is_own = now
        .revision()
        .is_some_and(|last| last.is_by(site.account_name()));
    !site.dialect().is_mediawiki() && !first.exists() && is_own
}
