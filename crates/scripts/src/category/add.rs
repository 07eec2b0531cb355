//! `category add`.

use rwb_core::{Outcome, Page, Policy, Result, Site};

use super::{Options, given_or_asked};
use crate::job::Job;

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let (category, site, source) = (options.target_category(job).await?, job.site().await?, job.source().await?);
    let mut linked = None;
    if !job.selection.has_generators() {
        let name = given_or_asked(job, None, "-page", "Add it to the pages that which page links to?").await?;
        linked = Some(source.linked_from(&site.title(&name)?));
    }
    let pages = job.pages(&source, || linked)?;
    let summary = options.summary_or(|| site.summary("category-add", &[("category", category.link().into())]));
    let add = async |page: &Page| {
        let page = followed(page, &site).await?;
        let document = site.scan(page.text());
        Ok(if page.is_redirect() || !(page.exists() || options.create) {
            Outcome::skip("it redirects to a redirect or to nothing")
        } else if document.categories().contains(&category) || *page.title() == category {
            Outcome::skip(format!("it is already in {category}"))
        } else {
            let key = options.person.then(|| by_last_name(page.title().text())).flatten();
            page.edit(document.with_category(page.title(), &category, key.as_deref())).summary(&summary).into()
        })
    };
    job.runner()
        .await?
        .run_with(Policy::default().missing(options.create).redirects(options.redirect), pages, add)
        .await
        .map(drop)
}

async fn followed(page: &Page, site: &Site) -> Result<Page> {
    match page.is_redirect().then(|| site.scan(page.text()).redirect_target()).flatten() {
        Some(target) => site.page(&target).await,
        None => Ok(page.clone()),
    }
}

/// `Dumas, Alexandre` for `Alexandre Dumas (senior)`. A single name needs no key.
fn by_last_name(title: &str) -> Option<String> {
    let name = title.strip_suffix(')').and_then(|rest| rest.rsplit_once(" (")).map_or(title, |(name, _)| name);
    name.rsplit_once(' ').map(|(first, last)| format!("{last}, {first}"))
}
