//! `category clean`.

use std::collections::HashSet;

use futures::future::try_join_all;
use rwb::wikitext::{Namespace, Title};
use rwb::{Job, Pages, Result, Source};

use super::{MESSAGES, Options};
use crate::shared::refiler::Refiler;

/// A subcategory, with all that is in it and below it.
struct Subcategory<'a> {
    title: &'a Title,
    contents: HashSet<Title>,
}

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let category = options.source_category(job).await?;
    let site = job.site().await?;
    let titles = Source::new(&site).with_text(false);
    let members = titles.category_members(&category).titles().await?;

    let depth = options.recurse.unwrap_or(0);
    let topical = members
        .iter()
        .filter(|member| is_topical(member) && **member != category);
    let subcategories =
        try_join_all(topical.map(|title| read(&titles, title, &category, depth))).await?;
    let reachable = reachable(&subcategories);
    let pages = Pages::of(
        members
            .iter()
            .filter(|member| reachable.contains(member))
            .cloned(),
    );

    let usual = site.translate(
        MESSAGES,
        "category-clean",
        &[("category", category.link().into())],
    );
    let refiler = Refiler {
        summary: Some(options.summary_or(|| usual)),
        ..Refiler::new([(category, Vec::new())])
    };
    job.hint_if_none("no member is in a subcategory too");
    job.run_bot_on(refiler, |job, source, _| {
        job.selection().pages(source, Some(pages))
    })
    .await
}

/// A page in a stub category still belongs in the category of its subject.
fn is_topical(title: &Title) -> bool {
    title.namespace() == Namespace::CATEGORY && !title.text().to_lowercase().contains("stub")
}

/// Reads `title` down to `depth` levels below it. A loop back to `root` is not followed.
async fn read<'a>(
    source: &Source,
    title: &'a Title,
    root: &Title,
    depth: usize,
) -> Result<Subcategory<'a>> {
    let mut contents = HashSet::new();
    let mut level = vec![title.clone()];
    for _ in 0..=depth {
        let lists = level
            .iter()
            .map(|category| source.category_members(category).titles());
        let members = try_join_all(lists).await?.concat();
        level.clear();
        for member in members {
            let is_new = member != *root && contents.insert(member.clone());
            if is_new && member.namespace() == Namespace::CATEGORY {
                level.push(member);
            }
        }
    }
    Ok(Subcategory { title, contents })
}

/// What stays reachable through a subcategory. Subcategories that only hold each other vouch for
/// nothing.
fn reachable<'a>(subcategories: &'a [Subcategory<'_>]) -> HashSet<&'a Title> {
    let mut vouchers: Vec<&Subcategory<'_>> = subcategories.iter().collect();
    vouchers.retain(|one| {
        subcategories
            .iter()
            .all(|other| !other.contents.contains(one.title))
    });
    let mut reachable = HashSet::new();
    while let Some(voucher) = vouchers.pop() {
        for member in &voucher.contents {
            if reachable.insert(member) {
                vouchers.extend(subcategories.iter().find(|other| other.title == member));
            }
        }
    }
    reachable
}
