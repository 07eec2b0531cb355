//! The runner's side of applying and undoing, whose changes come from a record.

use rwb_wikitext::Title;

use super::{Closure, Runner};
use crate::page::PageData;
use crate::{Outcome, Page, Policy, Result};

impl Runner {
    /// Obeys `{{bots}}` as `script` would, and adds nothing to the changes.
    pub(crate) fn replay_for(&mut self, script: &str) -> Result<()> {
        self.gate.replay_for(script);
        self.require_account()
    }

    /// Passes one group through the gate, and says whether it went through. `decide` gives the
    /// `outcome` anew after a conflict.
    pub(crate) async fn settle_record(
        &mut self,
        title: Title,
        outcome: Result<Outcome>,
        decide: impl AsyncFn() -> Result<Outcome>,
    ) -> Result<bool> {
        self.screen.show_progress(|| self.tally.to_string());
        let bot = Closure(
            Policy::default()
                .missing(true)
                .redirects(true)
                .other_models(true),
            async |_: &Page| decide().await,
        );
        self.settle(
            &bot,
            PageData::missing(title, self.site.clock().now()).into(),
            outcome,
        )
        .await
    }
}
