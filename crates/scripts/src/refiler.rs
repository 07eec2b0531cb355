//! The edit that moves a page from some categories to others.

use std::collections::HashMap;

use rwb_core::{Bot, Edit, Outcome, Page, Policy, Result, Site};
use rwb_wikitext::SortKeys;
use rwb_wikitext::{Namespace, Title};

use crate::summary::links;

/// Gives each page one edit, however many of the categories it is in.
pub(crate) struct Refiler {
    pub targets: HashMap<Title, Vec<Title>>,
    pub keys: SortKeys,
    pub summary: Option<String>,
    pub asks: bool,
}

impl Bot for Refiler {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let mut edits = Vec::from_iter(self.edit(page, site));
        // A template often gets its categories from its documentation.
        let has_documentation =
            page.title().namespace() == Namespace::TEMPLATE || !page.is_wikitext();
        if let Some(title) = site
            .title(&format!("{}/doc", page.title()))
            .ok()
            .filter(|_| has_documentation)
        {
            edits.extend(self.edit(&site.page(&title).await?, site));
        }
        let dropped = edits.iter().map(|(_, dropped)| dropped).sum();
        Ok(Outcome::group(edits.into_iter().map(|(edit, _)| edit))
            .counting(dropped, "sort keys dropped, which -keepsortkey would keep"))
    }

    fn policy(&self) -> Policy {
        Policy::default()
            .redirects(true)
            .other_models(true)
            .asks(self.asks)
    }
}

impl Refiler {
    /// With how many sort keys it drops.
    fn edit(&self, page: &Page, site: &Site) -> Option<(Edit, usize)> {
        let document = site.scan(page.is_wikitext().then(|| page.text())?);
        let mut old: Vec<Title> = document
            .categories()
            .into_iter()
            .filter(|category| self.targets.contains_key(category))
            .collect();
        old.sort();
        old.dedup();
        let mut new: Vec<&Title> = old
            .iter()
            .flat_map(|category| &self.targets[category])
            .collect();
        new.dedup();
        let usual = || match new.as_slice() {
            [] => site.summary("category-remove", &[("category", links(&old).into())]),
            new => site.summary(
                "category-move",
                &[
                    ("old", links(&old).into()),
                    ("new", links(new.iter().copied()).into()),
                ],
            ),
        };
        // A subcategory that becomes the target must not be put inside itself.
        let others = |targets: &Vec<Title>| {
            targets
                .iter()
                .filter(|target| *target != page.title())
                .cloned()
                .collect::<Vec<_>>()
        };
        let targets: HashMap<&Title, Vec<Title>> = old
            .iter()
            .map(|category| (category, others(&self.targets[category])))
            .collect();
        let result = document.recategorize(
            |category| targets.get(category).map(Vec::as_slice),
            self.keys,
        );
        (!old.is_empty()).then(|| {
            (
                page.edit(result.text)
                    .summary(self.summary.clone().unwrap_or_else(usual)),
                result.dropped_keys,
            )
        })
    }
}
