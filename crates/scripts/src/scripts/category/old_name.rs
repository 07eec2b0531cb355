//! What becomes of a category's old name once its members have been moved.

use futures::TryStreamExt;
use rwb::wikitext::Title;
use rwb::{Account, Change, Job, LogFilter, Outcome, Page, Policy, Result};

use super::MESSAGES;
use super::moving::{CategoryPages, Renaming};
use super::referrers::Referrers;

/// What is done with the old page.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Delete,
    /// It is made to send its readers to the new name.
    Redirect,
    Keep,
}

impl Renaming<'_> {
    /// Deletes the page of a category that `is_empty`. One that is not sends its readers on.
    pub async fn settle_old_name(&self, job: &mut Job, is_empty: bool) -> Result<()> {
        let old = self.context.read(&self.pair.old).await?;
        if !old.page.exists() && self.talk_page_to_delete(&old).await?.is_none() {
            return Ok(());
        }
        let fate = self.fate(is_empty).await?;
        let leads_on = self
            .pair
            .only_target()
            .is_some_and(|target| self.context.leads_to(&old.page, target));
        if fate == Fate::Keep && !leads_on {
            return Ok(());
        }
        let referrers = Referrers::of(self, &old).await?;
        if fate == Fate::Delete {
            referrers.tell(&self.pair.old);
        }
        if self.outcome(fate, &referrers, &old.page).await?.is_idle() {
            return Ok(());
        }

        let asks = fate == Fate::Delete && !self.context.options.batch;
        let policy = Policy::default().missing(true).redirects(true).asks(asks);
        let treat = async |page: &Page| self.outcome(fate, &referrers, page).await;
        let report = job.treat(policy, self.old_page(), treat).await?;
        if fate == Fate::Redirect && report.has_changed(&self.pair.old) && !leads_on {
            let is = if job.simulates() {
                "would be"
            } else {
                "is now"
            };
            tracing::info!(
                "{} {is} a redirect, and its text stays in its history",
                self.pair.old
            );
        }
        Ok(())
    }

    async fn fate(&self, is_empty: bool) -> Result<Fate> {
        let context = self.context;
        let old = &self.pair.old;
        if (is_empty && context.options.nodelete && !self.pair.keeps_redirect)
            || (!is_empty && context.is_partial)
        {
            return Ok(Fate::Keep);
        }
        if !context
            .site
            .pages(self.pair.targets.clone())
            .await?
            .iter()
            .all(Page::exists)
        {
            tracing::info!("Keeping {old}, since its text is on no new category's page");
            return Ok(Fate::Keep);
        }
        if !is_empty || self.pair.keeps_redirect {
            return Ok(if self.pair.only_target().is_some() {
                Fate::Redirect
            } else {
                Fate::Keep
            });
        }
        if context.site.lacks_right("delete") {
            tracing::info!("{old} is empty, and an administrator can delete it");
            return Ok(Fate::Keep);
        }
        Ok(Fate::Delete)
    }

    /// The redirects to the old name are mended first, so that none is ever broken.
    async fn outcome(&self, fate: Fate, referrers: &Referrers, page: &Page) -> Result<Outcome> {
        let mut changes = referrers.retargeting(self, page.refusals()).await?;
        match fate {
            Fate::Delete if !page.refusals().is_empty() => {
                let problem = "it is kept, since not all that goes with its deletion can be done";
                return Ok(Outcome::group(changes).with_problem(problem));
            }
            Fate::Delete => changes.extend(self.deletions().await?),
            Fate::Redirect => changes.extend(self.redirection(page).await?),
            Fate::Keep => {}
        }
        Ok(Outcome::group(changes))
    }

    async fn deletions(&self) -> Result<Vec<Change>> {
        let context = self.context;
        let usual = if self.pair.targets.is_empty() {
            context.site.translate(MESSAGES, "category-emptied", &[])
        } else {
            self.usual_summary()
        };
        let reason = if context.options.nodelsum {
            usual
        } else {
            context.options.summary_or(|| usual)
        };
        let reason = self.with_discussion(&reason);

        let old = context.read(&self.pair.old).await?;
        let pages = [Some(&old.page), self.talk_page_to_delete(&old).await?];
        Ok(pages
            .into_iter()
            .flatten()
            .map(|page| page.delete(&reason).into())
            .collect())
    }

    /// A discussion that did not move with the page is kept, unless the category is removed.
    async fn talk_page_to_delete<'p>(&self, old: &'p CategoryPages) -> Result<Option<&'p Page>> {
        let Some(talk) = old.talk.as_ref().filter(|talk| talk.exists()) else {
            return Ok(None);
        };
        let is_left_by_a_move =
            talk.is_redirect() && talk.revision().is_some_and(|only| only.parent().is_none());
        if !self.pair.targets.is_empty() && !is_left_by_a_move {
            return Ok(None);
        }
        Ok((old.page.exists() || self.is_half_deleted(talk).await?).then_some(talk))
    }

    /// Whether an earlier run has deleted the category's page and was cut short before its `talk`
    /// page, to which nobody has written since.
    async fn is_half_deleted(&self, talk: &Page) -> Result<bool> {
        let site = &self.context.site;
        let Some(account) = site.account().map(Account::name) else {
            return Ok(false);
        };
        let deletions = LogFilter::default()
            .kind("delete/delete")
            .title(&self.pair.old);
        let Some(last) = site.log(&deletions).try_next().await? else {
            return Ok(false);
        };
        Ok(last.user() == Some(account)
            && talk
                .revision()
                .is_some_and(|newest| newest.timestamp() <= last.timestamp()))
    }

    /// The edit that makes `page` the wiki's own kind of redirect, unless it is that already.
    async fn redirection(&self, page: &Page) -> Result<Option<Change>> {
        let context = self.context;
        let Some(target) = self.pair.only_target() else {
            return Ok(None);
        };
        let soft = self.soft_redirect(target).await?;
        let is_soft_already = context
            .redirects
            .redirect_on(page)
            .is_some_and(|redirect| !redirect.is_hard)
            || (context.leads_to(page, target) && !page.is_redirect());
        // A redirect that leads elsewhere is someone's choice.
        let leads_elsewhere = page.is_redirect() && !context.leads_to(page, target);
        if !page.exists()
            || is_soft_already
            || leads_elsewhere
            || (page.is_redirect() && soft.is_none())
        {
            return Ok(None);
        }
        let text = soft.unwrap_or_else(|| {
            let word = context.site.dialect().magic_word("redirect").first();
            format!(
                "{} {}",
                word.map_or("#REDIRECT", String::as_str),
                target.link()
            )
        });
        Ok(Some(page.edit(text).summary(self.summary()).into()))
    }

    /// A soft redirect to `target`, if the wiki has those: what it leaves itself when a category is
    /// moved, or else a call of the template.
    async fn soft_redirect(&self, target: &Title) -> Result<Option<String>> {
        let context = self.context;
        if let Some(own) = context
            .site
            .interface_message("category-move-redirect-override")
            .await?
        {
            return Ok(Some(own.replace("$1", &target.to_string())));
        }
        let template = context.site.page(context.redirects.title()).await?;
        Ok(template.exists().then(|| context.redirects.call(target)))
    }
}
