//! `category clean`.

use std::collections::HashSet;

use futures::future::try_join_all;
use rwb_core::{Pages, Result};
use rwb_pagegen::Source;
use rwb_wikitext::SortKeys;
use rwb_wikitext::{Namespace, Title};

use super::Options;
use crate::job::Job;
use crate::refiler::Refiler;

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let (category, site) = (options.source_category(job).await?, job.site().await?);
    let titles = Source::new(&site).with_text(false);
    let children = titles.category_members(&category).titles().await?;
    // A page in a stub category still belongs in the category of its subject.
    let is_topical = |child: &&Title| {
        child.namespace() == Namespace::CATEGORY
            && **child != category
            && !child.text().to_lowercase().contains("stub")
    };
    let subcategories: Vec<&Title> = children.iter().filter(is_topical).collect();
    let contents = try_join_all(
        subcategories
            .iter()
            .map(|child| below(&titles, child, &category, options.recurse.unwrap_or(0))),
    )
    .await?;
    let redundant = redundant(&subcategories, &contents);
    let pages = Pages::from_titles(
        children
            .iter()
            .filter(|child| redundant.contains(child))
            .cloned()
            .map(Ok)
            .collect::<Vec<_>>(),
    );

    let summary = options
        .summary_or(|| site.summary("category-clean", &[("category", category.link().into())]));
    let refiler = Refiler {
        targets: [(category.clone(), Vec::new())].into(),
        keys: SortKeys::Keep,
        summary: Some(summary),
        asks: true,
    };
    let hint = "no member is in a subcategory too";
    job.run_bot_on(refiler, hint, |job, source, _| {
        job.selection.pages(source, Some(pages))
    })
    .await
}

/// The members of `child` and of the categories `depth` levels below it. A loop back to `root` is not followed.
async fn below(
    source: &Source,
    child: &Title,
    root: &Title,
    depth: usize,
) -> Result<HashSet<Title>> {
    let (mut found, mut level) = (HashSet::new(), vec![child.clone()]);
    for _ in 0..=depth {
        let members = try_join_all(
            level
                .iter()
                .map(|category| source.category_members(category).titles()),
        )
        .await?
        .concat();
        level = members
            .into_iter()
            .filter(|member| {
                member != root
                    && found.insert(member.clone())
                    && member.namespace() == Namespace::CATEGORY
            })
            .collect();
    }
    Ok(found)
}

/// What stays reachable through a subcategory. Subcategories that only hold each other vouch for nothing.
fn redundant<'a>(subcategories: &[&Title], contents: &'a [HashSet<Title>]) -> HashSet<&'a Title> {
    let mut reachable = HashSet::new();
    let mut vouchers: Vec<usize> = (0..contents.len())
        .filter(|&index| {
            contents
                .iter()
                .all(|other| !other.contains(subcategories[index]))
        })
        .collect();
    while let Some(index) = vouchers.pop() {
        for member in contents[index]
            .iter()
            .filter(|&member| reachable.insert(member))
        {
            vouchers.extend(
                subcategories
                    .iter()
                    .position(|&subcategory| subcategory == member),
            );
        }
    }
    reachable
}
