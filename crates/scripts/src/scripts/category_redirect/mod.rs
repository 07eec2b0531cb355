//! `category_redirect`: empties redirected categories, and tidies the redirects themselves.

mod chains;
mod log;

use std::cell::RefCell;
use std::time::Duration;

use clap::Parser;
use futures::TryStreamExt;
use futures::future::try_join_all;
use rwb::wikitext::{Namespace, Title};
use rwb::{
    Bot, Job, Listing, Messages, Outcome, Page, Pages, Policy, Result, Script, Site, Source,
};

use self::chains::{Chains, End};
use self::log::Log;
use crate::shared::redirects::RedirectTemplate;
use crate::shared::refiler::Refiler;
use crate::shared::setting;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

const NOT_EMPTY: &str = "Non-empty category redirects";

/// Move pages out of redirected categories, soften hard redirects and shorten double ones.
#[derive(Parser)]
pub(crate) struct Options {
    /// The category that holds the redirected categories. Without it, those that use the template are taken.
    #[arg(long, value_name = "CATEGORY")]
    category: Option<String>,

    /// The template of a soft redirect, whose first parameter is the target.
    #[arg(long, value_name = "TEMPLATE", default_value = "Category redirect")]
    template: String,

    /// Leave a redirect that was edited in the last so many days.
    #[arg(long, value_name = "DAYS", default_value = "7")]
    delay: u16,

    /// Only move members, of the categories in -category or else in "Non-empty category redirects".
    #[arg(long)]
    tiny: bool,

    /// How many lines the log keeps.
    #[arg(long, value_name = "COUNT", default_value = "500")]
    loglines: usize,
}

/// A redirected category, and the category at the end of its chain.
struct Redirected {
    old: Title,
    new: Title,
}

/// Moves the members that the account may edit, and remembers the others.
struct Mover {
    refiler: Refiler,
    protected: RefCell<Vec<Title>>,
}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let site = job.site().await?;
        let template = setting::title(&site, "template", Namespace::TEMPLATE, &self.template)?;
        let chains = Chains {
            template: RedirectTemplate::load(&site, template).await?,
            cool_down: Duration::from_hours(24 * u64::from(self.delay)),
        };
        let mut log = Log::default();
        let candidates = self.candidates(&site, chains.template.title())?;
        let redirected = follow_all(
            candidates.read(&site).try_collect().await?,
            &chains,
            &mut log,
        )
        .await?;

        move_members(job, &redirected, &mut log).await?;
        if !self.tiny {
            mend_redirects(job, &redirected, &chains, &mut log).await?;
        }
        log.save(job, self.loglines, !self.tiny).await
    }
}

impl Options {
    /// The categories that may be redirected.
    fn candidates(&self, site: &Site, template: &Title) -> Result<Pages> {
        let source = Source::new(site).namespaces([Namespace::CATEGORY]);
        let soft = match self.category.as_deref().or(self.tiny.then_some(NOT_EMPTY)) {
            Some(name) => source.category_members(&setting::title(
                site,
                "category",
                Namespace::CATEGORY,
                name,
            )?),
            None => source.transclusions(template),
        };
        if self.tiny {
            return Ok(soft);
        }
        let hard = Listing::new("allpages", "ap")
            .with("namespace", Namespace::CATEGORY)
            .with("filterredir", "redirects")
            .with_text(true)
            .offline(|page| page.is_redirect() && page.title().namespace() == Namespace::CATEGORY);
        Ok(Pages::union([soft, site.list(hard)]))
    }
}

/// Those of `pages` that lead to a category, and have cooled down.
async fn follow_all(pages: Vec<Page>, chains: &Chains, log: &mut Log) -> Result<Vec<Redirected>> {
    let ends = try_join_all(pages.iter().map(|page| chains.follow(page))).await?;
    let mut redirected = Vec::new();
    for (page, end) in pages.iter().zip(ends) {
        let old = page.title().clone();
        match end {
            End::At(new) => redirected.push(Redirected { old, new }),
            End::NotYet => {
                tracing::debug!("Leaving {old}, which is no redirect or has not cooled down")
            }
            End::Broken(problem) => log.problem(&old, &problem),
        }
    }
    Ok(redirected)
}

/// A page that is in several of the categories gets one edit.
async fn move_members(job: &mut Job, redirected: &[Redirected], log: &mut Log) -> Result<()> {
    let source = Source::new(&job.site().await?).with_text(false);
    let mut members = Vec::new();
    for Redirected { old, .. } in redirected {
        members.push(source.category_members(old).titles().await?);
    }
    let mover = Mover {
        refiler: Refiler::new(
            redirected
                .iter()
                .map(|one| (one.old.clone(), vec![one.new.clone()])),
        ),
        protected: RefCell::default(),
    };
    let report = job
        .run(&mover, Pages::of(members.concat()).unique())
        .await?;

    let protected = mover.protected.into_inner();
    for (Redirected { old, new }, members) in redirected.iter().zip(members) {
        let moved = members
            .iter()
            .filter(|member| report.has_changed(member))
            .count();
        if moved > 0 {
            log.action(format!(
                "{} → {}: {moved} of {}",
                old.link(),
                new.link(),
                members.len()
            ));
        }
        for member in members.iter().filter(|member| protected.contains(member)) {
            log.request(member, old, new);
        }
    }
    Ok(())
}

async fn mend_redirects(
    job: &mut Job,
    redirected: &[Redirected],
    chains: &Chains,
    log: &mut Log,
) -> Result<()> {
    let pages = Pages::of(redirected.iter().map(|one| one.old.clone()));
    let report = job
        .treat(Policy::default().redirects(true), pages, async |page| {
            chains.mend(page).await
        })
        .await?;
    for Redirected { old, new } in redirected {
        if report.has_changed(old) {
            log.action(format!(
                "{} is now a soft redirect straight to {}",
                old.link(),
                new.link()
            ));
        }
    }
    Ok(())
}

impl Bot for Mover {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        if page.denial().is_some() {
            self.protected.borrow_mut().push(page.title().clone());
            return Ok(Outcome::unchanged());
        }
        self.refiler.treat_page(page, site).await
    }

    fn policy(&self) -> Policy {
        self.refiler.policy()
    }
}
