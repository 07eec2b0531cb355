//! The edit that moves a page from some categories to others.

use std::collections::HashMap;

use rwb::wikitext::{Namespace, SortKeys, Title};
use rwb::{Bot, Edit, Messages, Outcome, Page, Policy, Result, Site};

use super::summary::{citing, links};

const MESSAGES: Messages = Messages::new(include_str!("refiler.ftl"));

/// Gives each page one edit, however many of the categories it is in.
pub(crate) struct Refiler {
    /// For each category, where its members go. With nowhere to go, they are taken out.
    pub targets: HashMap<Title, Vec<Title>>,
    /// For some of those categories, a link to the discussion that decided it.
    pub discussions: HashMap<Title, String>,
    pub keys: SortKeys,
    pub summary: Option<String>,
    pub asks: bool,
}

/// The edit to one page.
struct Refiled {
    edit: Edit,
    dropped_keys: usize,
}

/// The usual summary for going from the `old` categories to the `new` ones, or to none.
pub(crate) fn usual_summary(site: &Site, old: &[Title], new: &[Title]) -> String {
    if new.is_empty() {
        site.translate(
            MESSAGES,
            "category-remove",
            &[("category", links(old).into())],
        )
    } else {
        site.translate(
            MESSAGES,
            "category-move",
            &[("old", links(old).into()), ("new", links(new).into())],
        )
    }
}

impl Refiler {
    /// One that keeps sort keys, gives the usual summary, and asks.
    pub fn new(targets: impl IntoIterator<Item = (Title, Vec<Title>)>) -> Self {
        Self {
            targets: targets.into_iter().collect(),
            discussions: HashMap::new(),
            keys: SortKeys::Keep,
            summary: None,
            asks: true,
        }
    }

    /// `None` if the text of `page` puts it in none of the categories.
    fn refile(&self, page: &Page) -> Option<Refiled> {
        if !page.is_wikitext() {
            return None;
        }
        let document = page.site().scan(page.text());
        let mut old = document.categories();
        old.retain(|category| self.targets.contains_key(category));
        old.sort();
        old.dedup();
        if old.is_empty() {
            return None;
        }

        let mut targets = HashMap::new();
        for category in &old {
            let mut new = self.targets[category].clone();
            // A subcategory that becomes the target must not be put inside itself.
            new.retain(|target| target != page.title());
            targets.insert(category, new);
        }
        let result = document.recategorize(
            |category| targets.get(category).map(Vec::as_slice),
            self.keys,
        );
        Some(Refiled {
            edit: page
                .edit(result.text)
                .summary(self.summary_for(page.site(), &old)),
            dropped_keys: result.dropped_keys,
        })
    }

    fn summary_for(&self, site: &Site, old: &[Title]) -> String {
        let mut new: Vec<Title> = old
            .iter()
            .flat_map(|category| &self.targets[category])
            .cloned()
            .collect();
        new.dedup();
        let summary = self
            .summary
            .clone()
            .unwrap_or_else(|| usual_summary(site, old, &new));
        citing(
            &summary,
            old.iter()
                .filter_map(|category| self.discussions.get(category)),
        )
    }
}

impl Bot for Refiler {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let mut refiled = Vec::from_iter(self.refile(page));
        // A template or a module often gets its categories from its documentation.
        let has_documentation =
            page.title().namespace() == Namespace::TEMPLATE || !page.is_wikitext();
        if has_documentation && let Ok(title) = site.title(&format!("{}/doc", page.title())) {
            refiled.extend(self.refile(&site.page(&title).await?));
        }
        let dropped_keys = refiled.iter().map(|one| one.dropped_keys).sum();
        let outcome = Outcome::group(refiled.into_iter().map(|one| one.edit));
        Ok(outcome.counting(
            dropped_keys,
            "sort keys dropped, which -keepsortkey would keep",
        ))
    }

    fn policy(&self) -> Policy {
        Policy::default()
            .redirects(true)
            .other_models(true)
            .asks(self.asks)
    }
}
