//! Moving a category's own page and its talk page.

use rwb::wikitext::Title;
use rwb::{Change, Error, Job, Outcome, Page, Policy, Refusal, Result};

use super::moving::{CategoryPages, Renaming};

/// What is to be done about a category's page.
enum PageMove {
    /// The changes that are still to be made, which may be none.
    Make(Vec<Change>),
    /// Why it cannot be moved.
    Blocked(String),
}

impl Renaming<'_> {
    /// Fails, before any write, if this move cannot be right.
    pub async fn check(&self) -> Result<()> {
        let site = &self.context.site;
        let (targets, page_move) =
            futures::try_join!(site.pages(self.pair.targets.clone()), self.page_move(&[]))?;
        for target in &targets {
            self.check_target(target)?;
        }
        match page_move {
            PageMove::Blocked(reason) if self.context.options.mvtogether => {
                Err(self.pair.refusal(format!("{reason}, and -mvtogether was given")))
            }
            PageMove::Make(changes) if !changes.is_empty() && site.lacks_right("move-categorypages") => {
                Err(self.pair.refusal(
                    "the account lacks the right move-categorypages, and a copy of the page would lose its history",
                ))
            }
            _ => Ok(()),
        }
    }

    /// Moves the page if it can be moved. If that fails, the run ends before any member is touched.
    pub async fn move_page(&self, job: &mut Job) -> Result<()> {
        let old = &self.pair.old;
        match self.page_move(&[]).await? {
            PageMove::Make(changes) if changes.is_empty() => return Ok(()),
            PageMove::Make(_) => {}
            PageMove::Blocked(reason) => {
                tracing::info!("Not moving the page {old}, since {reason}; only its members move");
                return Ok(());
            }
        }
        let policy = Policy::default().redirects(true).asks(false);
        let treat = async |page: &Page| match self.page_move(page.refusals()).await? {
            PageMove::Make(changes) => Ok(Outcome::group(changes)),
            PageMove::Blocked(reason) => Err(Error::page(reason)),
        };
        let report = job.treat(policy, self.old_page(), treat).await?;
        let is_there = match self.heir {
            Some(heir) => self
                .context
                .leads_to(&self.context.site.page(old).await?, heir),
            None => false,
        };
        if !report.has_changed(old) && !is_there {
            return Err(Error::run(format!(
                "{old} was not moved, so its members stay"
            )));
        }
        Ok(())
    }

    /// Members that are put in a redirected category are in the wrong one.
    fn check_target(&self, target: &Page) -> Result<()> {
        let Some(redirect) = self.context.redirects.redirect_on(target) else {
            return Ok(());
        };
        // A move back to the old name replaces the redirect that the first move left.
        if self.heir.is_some() && self.context.leads_to(target, &self.pair.old) {
            return Ok(());
        }
        let title = target.title();
        Err(self.pair.refusal(match redirect.target {
            Some(end) => format!("{title} is a redirected category; name {end}, which it leads to"),
            None => format!("{title} is a redirected category; name the one that it leads to"),
        }))
    }

    /// `refusals` are what an earlier attempt met.
    async fn page_move(&self, refusals: &[Refusal]) -> Result<PageMove> {
        let Some(heir) = self.heir else {
            return Ok(PageMove::Make(Vec::new()));
        };
        let context = self.context;
        let (old, new) = futures::try_join!(context.read(&self.pair.old), context.read(heir))?;
        let talk_move = self.talk_page_move(&old, &new);

        // An earlier run has moved the page, and may have been cut short.
        if context.leads_to(&old.page, heir) {
            let mut changes = match talk_move {
                PageMove::Make(changes) => changes,
                PageMove::Blocked(_) => Vec::new(),
            };
            if is_last_changed_by_account(&new.page) {
                changes.extend(self.banner_removal(&new.page, new.page.text(), refusals));
            }
            return Ok(PageMove::Make(changes));
        }
        if !old.page.exists() || old.page.is_redirect() {
            return Ok(PageMove::Make(Vec::new()));
        }
        if !self.is_free(&new.page, old.page.title()) {
            return Ok(PageMove::Blocked(format!("{heir} exists")));
        }

        let mut changes = Vec::new();
        // The wiki moves a page over a hard redirect, and not over a soft one.
        if new.page.exists() && !new.page.is_redirect() {
            changes.push(new.page.delete(self.summary()).into());
        }
        changes.push(old.page.move_to(heir.clone(), self.summary()).into());
        match talk_move {
            PageMove::Make(talk_move) => changes.extend(talk_move),
            PageMove::Blocked(_) if context.options.allowsplit => {}
            PageMove::Blocked(reason) => {
                return Ok(PageMove::Blocked(format!(
                    "{reason}, and -allowsplit was not given"
                )));
            }
        }
        changes.extend(self.banner_removal(&new.page, old.page.text(), refusals));
        Ok(PageMove::Make(changes))
    }

    fn talk_page_move(&self, old: &CategoryPages, new: &CategoryPages) -> PageMove {
        match (&old.talk, &new.talk) {
            (Some(from), Some(to)) if from.exists() && !from.is_redirect() => {
                if self.is_free(to, from.title()) {
                    PageMove::Make(vec![
                        from.move_to(to.title().clone(), self.summary()).into(),
                    ])
                } else {
                    PageMove::Blocked(format!("the talk page of {} exists", new.page.title()))
                }
            }
            _ => PageMove::Make(Vec::new()),
        }
    }

    /// The edit that takes the banners off `text`, which the page at the `new` name has or will have.
    fn banner_removal(&self, new: &Page, text: &str, refusals: &[Refusal]) -> Option<Change> {
        let cleared = self.context.banners.removed_from(&self.context.site, text);
        if cleared == text
            || refusals
                .iter()
                .any(|refusal| refusal.title() == new.title())
        {
            return None;
        }
        Some(new.edit(cleared).summary(self.summary()).into())
    }

    /// Whether the page at `from` can be moved to where `to` is.
    fn is_free(&self, to: &Page, from: &Title) -> bool {
        !to.exists() || self.context.leads_to(to, from)
    }
}

fn is_last_changed_by_account(page: &Page) -> bool {
    let account = page.site().account().map(rwb::Account::name);
    account.is_some()
        && page
            .revision()
            .is_some_and(|newest| newest.user() == account)
}
