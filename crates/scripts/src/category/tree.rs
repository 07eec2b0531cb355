//! `category tree`.

use std::collections::{HashMap, HashSet};

use futures::future::try_join_all;
use rwb_core::{Error, Result, Site};
use rwb_pagegen::Source;
use rwb_wikitext::{Namespace, Title};

use super::Options;
use crate::job::Job;
use crate::summary::links;

struct Branch {
    pages: usize,
    below: Vec<Title>,
    above: Vec<Title>,
}

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let (root, site) = (options.source_category(job).await?, job.site().await?);
    let branches = read(&site, &root, options.depth).await?;
    if branches
        .get(&root)
        .is_none_or(|branch| branch.pages == 0 && branch.below.is_empty())
    {
        tracing::warn!("{root} has no members; is it spelt right?");
    }
    let text = draw(&root, &branches, options.depth);
    match &options.to {
        Some(file) => std::fs::write(file, text + "\n")
            .map_err(|error| Error::run(format!("cannot write {file}: {error}"))),
        None => job.runner().await?.print(&text),
    }
}

async fn read(site: &Site, root: &Title, depth: usize) -> Result<HashMap<Title, Branch>> {
    let (source, mut branches) = (Source::new(site).with_text(false), HashMap::new());
    let (mut level, mut seen) = (vec![root.clone()], HashSet::from([root.clone()]));
    for _ in 0..=depth {
        let members = try_join_all(
            level
                .iter()
                .map(|category| source.category_members(category).titles()),
        )
        .await?;
        let (parents, mut next) = (site.categories(&level).await?, Vec::new());
        for ((category, members), above) in level.into_iter().zip(members).zip(parents) {
            let (below, pages): (Vec<Title>, Vec<Title>) = members
                .into_iter()
                .partition(|member| member.namespace() == Namespace::CATEGORY);
            next.extend(
                below
                    .iter()
                    .filter(|&child| seen.insert(child.clone()))
                    .cloned(),
            );
            branches.insert(
                category,
                Branch {
                    pages: pages.len(),
                    below,
                    above,
                },
            );
        }
        if next.is_empty() {
            break;
        }
        level = next;
    }
    Ok(branches)
}

/// A nested list in wikitext. A category that comes up again is not opened again, so loops end.
fn draw(root: &Title, branches: &HashMap<Title, Branch>, depth: usize) -> String {
    let (mut lines, mut opened, mut stack) = (Vec::new(), HashSet::new(), vec![(root, None, 0)]);
    while let Some((category, parent, level)) = stack.pop() {
        let Some(branch) = branches.get(category) else {
            continue;
        };
        let others = links(
            branch
                .above
                .iter()
                .filter(|&other| parent.is_some_and(|parent| parent != other)),
        );
        let also = if others.is_empty() {
            others
        } else {
            format!(" (also in {others})")
        };
        let is_open = level < depth && opened.insert(category);
        let more = if is_open || branch.below.is_empty() {
            ""
        } else {
            " […]"
        };
        lines.push(format!(
            "{} [[:{category}|{}]] ({}){also}{more}",
            "#".repeat(level + 1),
            category.text(),
            branch.pages
        ));
        stack.extend(
            branch
                .below
                .iter()
                .rev()
                .filter(|_| is_open)
                .map(|child| (child, Some(category), level + 1)),
        );
    }
    lines.join("\n")
}
