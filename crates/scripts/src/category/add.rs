//! `category add`.

use rwb_core::{Bot, Outcome, Page, Pages, Policy, Result, Site};
use rwb_pagegen::Source;
use rwb_wikitext::Title;

use super::{Options, given_or_asked};
use crate::job::Job;

struct Filer {
    category: Title,
    /// The page whose links name the pages, if no generator does.
    list: Option<Title>,
    sorts_by_last_name: bool,
    creates: bool,
    follows_redirects: bool,
    summary: String,
}

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let (category, site) = (options.target_category(job).await?, job.site().await?);
    let mut list = None;
    if !job.selection.has_generators() {
        let name = given_or_asked(
            job,
            None,
            "-page",
            "Add it to the pages that which page links to?",
        )
        .await?;
        list = Some(site.title(&name)?);
    }
    let summary = options
        .summary_or(|| site.summary("category-add", &[("category", category.link().into())]));
    let (sorts_by_last_name, creates, follows_redirects) = (
        options.person,
        options.create,
        options.redirect == Some(true),
    );
    job.run_bot(Filer {
        category,
        list,
        sorts_by_last_name,
        creates,
        follows_redirects,
        summary,
    })
    .await
}

impl Bot for Filer {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let (page, category) = (followed(page, site).await?, &self.category);
        let document = site.scan(page.text());
        Ok(if page.is_redirect() || !(page.exists() || self.creates) {
            Outcome::skip("it redirects to a redirect or to nothing")
        } else if document.categories().contains(category) || page.title() == category {
            Outcome::skip(format!("it is already in {category}"))
        } else {
            let key = self
                .sorts_by_last_name
                .then(|| by_last_name(page.title().text()))
                .flatten();
            page.edit(document.with_category(page.title(), category, key.as_deref()))
                .summary(&self.summary)
                .into()
        })
    }

    fn default_pages(&self, site: &Site) -> Option<Pages> {
        self.list
            .as_ref()
            .map(|list| Source::new(site).linked_from(list))
    }

    fn policy(&self) -> Policy {
        Policy::default()
            .missing(self.creates)
            .redirects(self.follows_redirects)
    }
}

async fn followed(page: &Page, site: &Site) -> Result<Page> {
    match page
        .is_redirect()
        .then(|| site.scan(page.text()).redirect_target())
        .flatten()
    {
        Some(target) => site.page(&target).await,
        None => Ok(page.clone()),
    }
}

/// `Dumas, Alexandre` for `Alexandre Dumas (senior)`. A single name needs no key.
fn by_last_name(title: &str) -> Option<String> {
    let name = title
        .strip_suffix(')')
        .and_then(|rest| rest.rsplit_once(" ("))
        .map_or(title, |(name, _)| name);
    name.rsplit_once(' ')
        .map(|(first, last)| format!("{last}, {first}"))
}
