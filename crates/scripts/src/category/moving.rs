//! `category move` and `category remove`.
//!
//! The category's page moves first and leaves a redirect, then the members, and the redirect goes last. Each step
//! looks at what is there, so a run that was cut short finishes when it is run again.

use rwb_core::internal::{Report, Runner};
use rwb_core::{Error, Pages, Result, read_text_file};
use rwb_pagegen::Source;
use rwb_wikitext::SortKeys;
use rwb_wikitext::{Namespace, Title};

use super::batch::{self, Pair};
use super::members::likely_cause;
use super::old_page::OldPage;
use super::{Action, Options};
use crate::job::Job;
use crate::refiler::Refiler;

/// Finding a member's template takes requests, and the first few tell the story.
const MOST_EXPLAINED: usize = 20;

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let pairs = pairs(options, job).await?;
    batch::check(&pairs)?;
    let is_partial =
        !job.selection.is_empty() || options.title_pattern.is_some() || options.pagesonly;
    let site = job.site().await?;
    let old_pages = OldPage::read_all(&site, options, &pairs, is_partial).await?;
    let members = members(options, job, &pairs).await?;
    let runner = job.runner().await?;
    let mut promised = Vec::new();
    for old in &old_pages {
        promised.extend(old.move_page(runner).await?.filter(|_| runner.simulates()));
    }
    let targets = pairs
        .iter()
        .map(|pair| (pair.old.clone(), pair.targets.clone()))
        .collect();
    let keys = if options.keepsortkey {
        SortKeys::Keep
    } else {
        SortKeys::Drop
    };
    let report = runner
        .run_reporting(
            &Refiler {
                targets,
                keys,
                summary: options.summary.clone(),
                asks: false,
            },
            members,
        )
        .await?;
    for old in &old_pages {
        let left = members_left(runner, old, &old_pages, &report).await?;
        if !is_partial {
            report_stuck(runner, &old.pair.old, &left, &report).await?;
        }
        old.finish(runner, left.is_empty(), &promised).await?;
    }
    if runner.pages_read() == 0 {
        tracing::warn!("found no member and no page to move; are the names spelt right?");
    }
    Ok(())
}

async fn pairs(options: &Options, job: &mut Job) -> Result<Vec<Pair>> {
    let is_move = options.action == Action::Move;
    if is_move && let Some(path) = &options.pairsfile {
        let text = read_text_file(path)?;
        return batch::parse(&job.site().await?, &text, &path.display().to_string());
    } else if is_move && let Some(name) = &options.pairspage {
        let site = job.site().await?;
        let page = site.page(&site.title(name)?).await?;
        if !site.is_export() && site.protection(page.title(), "edit").await?.is_none() {
            return Err(Error::usage(
                "it is not edit-protected, so anyone could have added a move",
            )
            .at(page.title()));
        }
        return batch::parse(&site, page.text(), &page.title().to_string());
    }
    let old = options.source_category(job).await?;
    let targets = if is_move {
        vec![options.target_category(job).await?]
    } else {
        Vec::new()
    };
    Ok(vec![Pair {
        old,
        targets,
        place: "-from".to_owned(),
    }])
}

async fn members(options: &Options, job: &mut Job, pairs: &[Pair]) -> Result<Pages> {
    let source = job.source().await?;
    let all = |source: &Source| {
        Pages::union(
            pairs
                .iter()
                .map(|pair| source.category_members(&pair.old))
                .collect::<Vec<_>>(),
        )
    };
    let members = if job.selection.has_generators() {
        job.selection
            .pages(&source, None)?
            .intersect(all(&Source::new(source.site()).with_text(false)))
    } else {
        job.selection.pages(&source, Some(all(&source)))?
    };
    let (pattern, pages_only) = (options.title_pattern.clone(), options.pagesonly);
    Ok(members.keep(move |entry| {
        let is_left = pages_only && entry.title().namespace() == Namespace::CATEGORY;
        Ok(!is_left
            && pattern.as_ref().map_or(Ok(true), |pattern| {
                pattern.is_match(&entry.title().to_string())
            })?)
    }))
}

async fn members_left(
    runner: &Runner,
    old: &OldPage<'_>,
    all: &[OldPage<'_>],
    report: &Report,
) -> Result<Vec<Title>> {
    let list = async || {
        Source::new(runner.site())
            .with_text(false)
            .category_members(&old.pair.old)
            .titles()
            .await
    };
    let (handled, others): (Vec<Title>, Vec<Title>) = list()
        .await?
        .into_iter()
        .partition(|member| report.has_changed(member));
    if runner.simulates() {
        return Ok(others);
    }
    // A page that got the category from a page that was just edited stays listed until the wiki gets round to it.
    let may_lag = |member: &&Title| {
        !report.has_failed(member) && all.iter().all(|old| old.pair.old != **member)
    };
    let lagging: Vec<Title> = handled
        .iter()
        .chain(others.iter().filter(may_lag).take(MOST_EXPLAINED))
        .cloned()
        .collect();
    if lagging.is_empty() {
        return Ok(others);
    }
    runner.refresh(&lagging).await?;
    list().await
}

async fn report_stuck(
    runner: &mut Runner,
    category: &Title,
    left: &[Title],
    report: &Report,
) -> Result<()> {
    for (index, member) in left.iter().enumerate() {
        if report.has_failed(member) {
            tracing::error!("{member} is still in {category}, since it could not be edited");
            continue;
        }
        let cause = if index < MOST_EXPLAINED {
            format!(": {}", likely_cause(runner.site(), member, category).await?)
        } else {
            String::new()
        };
        runner.fail(&Error::page(format!(
            "{member} is still in {category}{cause}"
        )));
    }
    Ok(())
}
