//! `category tree`.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use futures::future::try_join_all;
use rwb::wikitext::{Namespace, Title};
use rwb::{Job, Result, Site, Source};

use super::Options;
use crate::shared::summary::links;

/// One category of the tree.
struct Branch {
    pages: usize,
    below: Vec<Title>,
    above: Vec<Title>,
}

/// A category that is still to be drawn.
struct Pending<'a> {
    category: &'a Title,
    parent: Option<&'a Title>,
    level: usize,
}

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let root = options.source_category(job).await?;
    let branches = read(&job.site().await?, &root, options.depth).await?;
    if branches
        .get(&root)
        .is_none_or(|branch| branch.pages == 0 && branch.below.is_empty())
    {
        tracing::warn!("{root} has no members; is it spelt right?");
    }
    let text = draw(&root, &branches, options.depth);
    match &options.to {
        Some(file) => job.write_file(Path::new(file), text + "\n"),
        None => job.print(&text),
    }
}

async fn read(site: &Site, root: &Title, depth: usize) -> Result<HashMap<Title, Branch>> {
    let source = Source::new(site).with_text(false);
    let mut branches = HashMap::new();
    let mut seen = HashSet::from([root.clone()]);
    let mut level = vec![root.clone()];
    for _ in 0..=depth {
        let members = try_join_all(
            level
                .iter()
                .map(|category| source.category_members(category).titles()),
        )
        .await?;
        let parents = site.categories(&level).await?;
        let mut next = Vec::new();
        for ((category, mut below), above) in level.into_iter().zip(members).zip(parents) {
            let count = below.len();
            below.retain(|member| member.namespace() == Namespace::CATEGORY);
            for child in &below {
                if seen.insert(child.clone()) {
                    next.push(child.clone());
                }
            }
            let pages = count - below.len();
            branches.insert(
                category,
                Branch {
                    pages,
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
    let mut lines = Vec::new();
    let mut opened = HashSet::new();
    let mut stack = vec![Pending {
        category: root,
        parent: None,
        level: 0,
    }];
    while let Some(Pending {
        category,
        parent,
        level,
    }) = stack.pop()
    {
        let Some(branch) = branches.get(category) else {
            continue;
        };
        let mut line = format!(
            "{} [[:{category}|{}]] ({})",
            "#".repeat(level + 1),
            category.text(),
            branch.pages
        );
        let others = links(branch.above.iter().filter(|&other| Some(other) != parent));
        if parent.is_some() && !others.is_empty() {
            line = format!("{line} (also in {others})");
        }
        if level < depth && opened.insert(category) {
            for child in branch.below.iter().rev() {
                stack.push(Pending {
                    category: child,
                    parent: Some(category),
                    level: level + 1,
                });
            }
        } else if !branch.below.is_empty() {
            line.push_str(" […]");
        }
        lines.push(line);
    }
    lines.join("\n")
}
