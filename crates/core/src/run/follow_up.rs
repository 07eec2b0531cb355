//! Work on other pages that waits for a page's own changes.

use futures::StreamExt;

use super::{Closure, Runner};
use crate::outcome::FollowUp;
use crate::{Outcome, Page, Policy, Result};

impl Runner {
    /// `leader` is the page whose changes these depend on, if it had any.
    pub(super) async fn follow_up(
        &mut self,
        work: Vec<FollowUp>,
        leader: Option<&Page>,
        asks: bool,
    ) -> Result<()> {
        self.gate.leader = leader.map(|page| page.title().into());
        let result = self
            .follow_each(
                work,
                Policy::default().missing(true).redirects(true).asks(asks),
            )
            .await;
        self.gate.leader = None;
        result
    }

    async fn follow_each(&mut self, work: Vec<FollowUp>, policy: Policy) -> Result<()> {
        let site = self.site.clone();
        for FollowUp { pages, treat } in work {
            let bot = Closure(policy, async |page: &Page| treat(page, &site));
            let mut pages = pages.read(&site);
            while let Some(page) = pages.next().await {
                let Some(page) = self.survive(page)?.filter(Page::is_wikitext) else {
                    continue;
                };
                // The operator did not name these pages, so those that need nothing are not counted.
                let outcome = treat(&page, &site);
                if !outcome.as_ref().is_ok_and(Outcome::is_idle) {
                    Box::pin(self.settle_alone(&bot, &page, outcome)).await?;
                }
            }
        }
        Ok(())
    }
}
