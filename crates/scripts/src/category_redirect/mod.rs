//! `category_redirect`: empties redirected categories, and tidies the redirects themselves.

mod log;
mod redirects;

use std::collections::HashMap;
use std::time::Duration;

use clap::Parser;
use futures::TryStreamExt;
use rwb_core::internal::{Listing, Runner};
use rwb_core::{Entry, Pages, Policy, Result, Site};
use rwb_pagegen::Source;
use rwb_wikitext::SortKeys;
use rwb_wikitext::{Namespace, Title};

use self::log::Log;
use self::redirects::{Redirects, Way};
use crate::job::Job;
use crate::refiler::Refiler;
use crate::script::Script;
use crate::setting;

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

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let site = job.site().await?;
        let template = setting::title(&site, "template", Namespace::TEMPLATE, &self.template)?;
        let names = site
            .aliases(std::slice::from_ref(&template))
            .await?
            .concat();
        let redirects = Redirects {
            template,
            names,
            cool_down: Duration::from_hours(24 * u64::from(self.delay)),
        };
        let pages: Vec<Entry> = self
            .candidates(&site, &redirects.template)?
            .loaded(&site)
            .try_collect()
            .await?;
        let pages: Vec<_> = pages.iter().filter_map(Entry::page).collect();
        let ways =
            futures::future::try_join_all(pages.iter().map(|page| redirects.follow(&site, page)))
                .await?;
        let (mut log, mut targets) = (Log::default(), Vec::new());
        for (page, way) in pages.iter().zip(ways) {
            match way {
                Way::To(target) => targets.push((page.title().clone(), target)),
                Way::NotYet => tracing::debug!(
                    "Leaving {}, which is no redirect or has not cooled down",
                    page.title()
                ),
                Way::Broken(problem) => log.problem(page.title(), &problem),
            }
        }
        let runner = job.runner().await?;
        move_members(runner, &targets, &mut log).await?;
        if !self.tiny {
            let pages = Pages::from_titles(
                targets
                    .iter()
                    .map(|(title, _)| Ok(title.clone()))
                    .collect::<Vec<_>>(),
            );
            let mend = async |page: &rwb_core::Page| redirects.mended(&site, page).await;
            let report = runner
                .run_with(Policy::default().redirects(true), pages, mend)
                .await?;
            for (title, target) in targets
                .iter()
                .filter(|(title, _)| report.has_changed(title))
            {
                log.action(format!(
                    "{} is now a soft redirect straight to {}",
                    title.link(),
                    target.link()
                ));
            }
        }
        log.save(runner, self.loglines, !self.tiny).await
    }
}

impl Options {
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
        let hard = Listing::new("allpages", "ap")
            .with("namespace", &Namespace::CATEGORY)
            .with("filterredir", "redirects");
        let hard = hard.offline(|found| {
            found.page().is_redirect() && found.page().title().namespace() == Namespace::CATEGORY
        });
        Ok(if self.tiny {
            soft
        } else {
            Pages::union([soft, site.list(hard.with_text(true))])
        })
    }
}

/// A page that is in several of the categories gets one edit.
async fn move_members(
    runner: &mut Runner,
    targets: &[(Title, Title)],
    log: &mut Log,
) -> Result<()> {
    let (site, mut members) = (runner.site().clone(), Vec::new());
    for (old, _) in targets {
        members.push(
            Source::new(&site)
                .with_text(false)
                .category_members(old)
                .titles()
                .await?,
        );
    }
    let (sender, protected) = std::sync::mpsc::channel();
    let editable = Pages::from_titles(members.concat().into_iter().map(Ok))
        .unique()
        .loaded(&site)
        .keep(move |entry| {
            let is_closed = entry.page().is_some_and(|page| page.denial().is_some());
            Ok(!is_closed || sender.send(entry.title().clone()).is_err())
        });
    let by_old: HashMap<Title, Vec<Title>> = targets
        .iter()
        .map(|(old, new)| (old.clone(), vec![new.clone()]))
        .collect();
    let report = runner
        .run_reporting(
            &Refiler {
                targets: by_old,
                keys: SortKeys::Keep,
                summary: None,
                asks: true,
            },
            editable,
        )
        .await?;
    let protected: Vec<Title> = protected.try_iter().collect();
    for ((old, new), members) in targets.iter().zip(members) {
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
