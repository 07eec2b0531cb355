//! Why a member may not move.

use std::slice;

use futures::TryStreamExt;
use rwb_core::internal::Listing;
use rwb_core::{Page, Result, Site};
use rwb_wikitext::Title;

/// Why `member` is still in `category` when no edit of it failed.
pub(super) async fn likely_cause(site: &Site, member: &Title, category: &Title) -> Result<String> {
    let page = site.page(member).await?;
    if page.is_wikitext() && site.scan(page.text()).categories().contains(category) {
        return Ok("it was left alone, or has joined since".to_owned());
    }
    let listing = Listing::new("templates", "tl")
        .about(slice::from_ref(member))
        .with_text(true);
    let templates: Vec<_> = site.list(listing).try_collect().await.unwrap_or_default();
    let names_it = |template: &&Page| {
        site.scan(template.text()).categories().contains(category)
            || template.text().contains(category.text())
    };
    let builds_one = |template: &&Page| site.scan(template.text()).may_categorize();
    let used = templates.iter().filter_map(rwb_core::Entry::page);
    Ok(
        match used
            .clone()
            .find(names_it)
            .or_else(|| used.clone().find(builds_one))
        {
            Some(template) => format!("{} probably puts it there", template.title()),
            None => "its text has no plain link to the category".to_owned(),
        },
    )
}
