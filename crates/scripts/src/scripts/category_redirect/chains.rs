//! Where redirected categories lead.

use std::time::Duration;

use rwb::wikitext::{Namespace, Title};
use rwb::{Account, Outcome, Page, Result, Site};

use super::MESSAGES;
use crate::shared::redirects::RedirectTemplate;

const LONGEST_CHAIN: usize = 20;
const SOFTENED: &str = "category-redirect-soften";
const SHORTENED: &str = "category-redirect-double";

/// Follows chains of redirects.
pub(super) struct Chains {
    pub template: RedirectTemplate,
    /// How long a redirect is left alone after an edit, since that may yet be put back.
    pub cool_down: Duration,
}

/// Where a chain of redirects ends.
pub(super) enum End {
    At(Title),
    /// It is no redirect, or one of the chain has not cooled down.
    NotYet,
    /// Why it leads to no category.
    Broken(String),
}

impl Chains {
    pub async fn follow(&self, start: &Page) -> Result<End> {
        let mut page = start.clone();
        let mut seen = Vec::new();
        while let Some(redirect) = self.template.redirect_on(&page) {
            let next = redirect
                .target
                .filter(|target| target.namespace() == Namespace::CATEGORY);
            if self.is_fresh(&page) && !next.as_ref().is_some_and(|next| is_own_mend(&page, next)) {
                return Ok(End::NotYet);
            }
            let Some(next) = next else {
                return Ok(End::Broken("it leads to no category".to_owned()));
            };
            seen.push(page.title().clone());
            if seen.contains(&next) || seen.len() == LONGEST_CHAIN {
                return Ok(End::Broken("it leads into a loop".to_owned()));
            }
            page = start.site().page(&next).await?;
        }
        Ok(if seen.is_empty() {
            End::NotYet
        } else if page.exists() {
            End::At(page.title().clone())
        } else {
            End::Broken(format!(
                "it leads to {}, which does not exist",
                page.title().link()
            ))
        })
    }

    /// The edit that makes `page` a soft redirect straight to the end of its chain.
    pub async fn mend(&self, page: &Page) -> Result<Outcome> {
        let (Some(redirect), End::At(end)) =
            (self.template.redirect_on(page), self.follow(page).await?)
        else {
            return Ok(Outcome::unchanged());
        };
        let (text, message) = if redirect.is_hard {
            (
                self.template.softened(page.text(), &redirect, &end)?,
                SOFTENED,
            )
        } else if redirect.target.as_ref() == Some(&end) {
            return Ok(Outcome::unchanged());
        } else {
            (redirect.retargeted(page.text(), &end)?, SHORTENED)
        };
        Ok(page
            .edit(text)
            .summary(summary(page.site(), message, &end))
            .into())
    }

    fn is_fresh(&self, page: &Page) -> bool {
        let age = page
            .revision()
            .and_then(|last| (page.read_at() - last.timestamp()).to_std().ok());
        age.unwrap_or_default() < self.cool_down
    }
}

/// The bot mends only what has cooled down, so its own edit starts no new wait.
fn is_own_mend(page: &Page, target: &Title) -> bool {
    let site = page.site();
    let Some(last) = page.revision() else {
        return false;
    };
    let own_summaries = [SOFTENED, SHORTENED].map(|message| summary(site, message, target));
    last.user() == site.account().map(Account::name)
        && own_summaries.iter().any(|own| last.summary() == Some(own))
}

fn summary(site: &Site, message: &str, target: &Title) -> String {
    site.translate(MESSAGES, message, &[("category", target.link().into())])
}
