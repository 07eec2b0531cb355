//! The members that are left in an old category, and why.

use std::slice;

use futures::TryStreamExt;
use rwb::wikitext::Title;
use rwb::{Entry, Error, Job, Listing, OfflinePage, Page, Report, Result, Site, Source};

use super::pair::Pair;

/// Finding a member's template takes requests, and the first few tell the story.
const MOST_EXPLAINED: usize = 20;

/// The members that `category` has after the edits in `report`.
pub(super) async fn members_left(
    job: &mut Job,
    category: &Title,
    pairs: &[Pair],
    report: &Report,
) -> Result<Vec<Title>> {
    let site = job.site().await?;
    let titles = Source::new(&site).with_text(false);
    let left = titles.category_members(category).titles().await?;
    if job.simulates() {
        return Ok(left);
    }

    // A page that got the category from a page that was just edited stays listed until the wiki
    // gets round to it.
    let (mut lagging, mut others): (Vec<Title>, Vec<Title>) = left
        .iter()
        .cloned()
        .partition(|member| report.has_changed(member));
    others.retain(|member| {
        !report.has_failed(member) && pairs.iter().all(|pair| pair.old != *member)
    });
    lagging.extend(others.into_iter().take(MOST_EXPLAINED));
    if lagging.is_empty() {
        return Ok(left);
    }
    job.refresh_links(&site, &lagging).await?;
    titles.category_members(category).titles().await
}

/// Names each member that is `left`, and counts it as failed unless `report` has done so.
pub(super) async fn report_stuck(
    job: &mut Job,
    category: &Title,
    left: &[Title],
    report: &Report,
) -> Result<()> {
    let site = job.site().await?;
    for (index, member) in left.iter().enumerate() {
        let stuck = format!("{member} is still in {category}");
        if report.has_failed(member) {
            tracing::error!("{stuck}, since it could not be edited");
        } else if index < MOST_EXPLAINED {
            job.fail(&Error::page(format!(
                "{stuck}: {}",
                likely_cause(&site, member, category).await?
            )))?;
        } else {
            job.fail(&Error::page(stuck))?;
        }
    }
    Ok(())
}

/// Why `member` is still in `category` when no edit of it failed.
async fn likely_cause(site: &Site, member: &Title, category: &Title) -> Result<String> {
    let page = site.page(member).await?;
    if page.is_wikitext() && site.scan(page.text()).categories().contains(category) {
        return Ok("it was left alone, or has joined since".to_owned());
    }
    let listing = Listing::new("templates", "tl")
        .about(slice::from_ref(member))
        .found_in_text(|page: &OfflinePage<'_>| page.templates())
        .with_text(true);
    // A guess that cannot be made is no reason to end the run.
    let entries: Vec<Entry> = site
        .list(listing)
        .loaded(site)
        .try_collect()
        .await
        .unwrap_or_default();
    let templates: Vec<&Page> = entries.iter().filter_map(Entry::page).collect();
    let naming = templates.iter().find(|template| names(template, category));
    let building = templates
        .iter()
        .find(|template| site.scan(template.text()).may_categorize());
    Ok(match naming.or(building) {
        Some(template) => format!("{} probably puts it there", template.title()),
        None => "its text has no plain link to the category".to_owned(),
    })
}

fn names(template: &Page, category: &Title) -> bool {
    let text = template.text();
    template.site().scan(text).categories().contains(category) || text.contains(category.text())
}
