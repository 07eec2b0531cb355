//! The trait that every bot implements.

use futures::FutureExt;
use futures::future::LocalBoxFuture;

use super::Policy;
use crate::change::Outcome;
use crate::error::Result;
use crate::site::{Page, Pages, Site};

/// Decides what to do with each page. It never writes: the runner saves what it returns.
///
/// Pages are treated several at a time and ahead of the writes, and one page is treated again after a conflict.
/// So `treat_page` should depend on what it reads and on nothing that an earlier call left behind.
#[expect(
    async_fn_in_trait,
    reason = "the runner awaits each call on the thread that made it"
)]
pub trait Bot {
    /// Looks at one page and says what should change.
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome>;

    /// Runs once, before the first page.
    async fn setup(&mut self, _site: &Site) -> Result<()> {
        Ok(())
    }

    /// The pages to work on when the command line names none.
    fn default_pages(&self, _site: &Site) -> Option<Pages> {
        None
    }

    /// A reason to leave `page` alone without treating it.
    fn skip_page(&self, _page: &Page) -> Option<String> {
        None
    }

    /// Runs once after the last page, also when the run was cut short.
    async fn teardown(&mut self, _site: &Site) -> Result<()> {
        Ok(())
    }

    /// Which pages the bot is shown, and whether the operator is asked.
    fn policy(&self) -> Policy {
        Policy::default()
    }
}

/// A [`Bot`] without its type, so that the runner is compiled once for all bots.
pub(super) trait AnyBot {
    fn policy(&self) -> Policy;

    /// Shows it `page`, if its policy lets that be shown.
    fn treat<'a>(&'a self, page: &'a Page) -> LocalBoxFuture<'a, Result<Outcome>>;
}

impl<B: Bot> AnyBot for B {
    fn policy(&self) -> Policy {
        Bot::policy(self)
    }

    fn treat<'a>(&'a self, page: &'a Page) -> LocalBoxFuture<'a, Result<Outcome>> {
        let reason = Bot::policy(self)
            .reason_to_skip(page)
            .or_else(|| self.skip_page(page));
        match reason {
            Some(reason) => std::future::ready(Ok(Outcome::skip(reason))).boxed_local(),
            None => self.treat_page(page, page.site()).boxed_local(),
        }
    }
}

/// Whether a page of a dump is worth reading from the wiki for `bot`. It is `false` only if the bot
/// leaves the page alone with no more to go on than `rules`, which is a [`Site::rules_only`].
pub fn concerns(bot: &impl Bot, page: &Page, rules: &Site) -> bool {
    let outcome = bot.treat(&page.clone().on(rules)).now_or_never();
    !matches!(outcome, Some(Ok(outcome)) if outcome.is_idle())
}
