//! Applying the pairs to one page.

use std::borrow::Cow;

use rwb_core::{Bot, Error, Outcome, Page, Pattern, Policy, Result, Site};
use rwb_wikitext::Title;

use super::pairs::Pair;
use super::regions::{Region, spans_of};

/// Under `-recursive`, a pair that still changes the text after so many rounds never stops.
const MOST_ROUNDS: usize = 1000;

pub(super) struct Replacer {
    pub pairs: Vec<Pair>,
    pub is_recursive: bool,
    pub barred_titles: Vec<Pattern>,
    pub needed_titles: Vec<Pattern>,
    pub barred_texts: Vec<Pattern>,
    pub spared: Vec<Region>,
    pub category: Option<Title>,
    pub summary: Option<String>,
}

impl Bot for Replacer {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        if let Some(reason) = self.exception(page)? {
            return Ok(Outcome::skip(reason));
        }
        let (mut text, applied) = self.replaced(page.text(), site)?;
        if text == page.text() {
            return Ok(Outcome::unchanged());
        }
        if let Some(category) = self
            .category
            .as_ref()
            .filter(|category| *category != page.title())
        {
            let document = site.scan(&text);
            if !document.categories().contains(category) {
                text = document.with_category(page.title(), category, None).into();
            }
        }
        let pairs = applied.join("; ");
        let summary = match &self.summary {
            Some(summary) => summary.replace("%(description)s", &pairs),
            None => site.summary("replace", &[("pairs", pairs.into())]),
        };
        Ok(page.edit(text).summary(summary).into())
    }

    fn policy(&self) -> Policy {
        Policy::default().redirects(true)
    }
}

impl Replacer {
    fn exception(&self, page: &Page) -> Result<Option<&'static str>> {
        let title = page.title().to_string();
        let exceptions = [
            (
                &self.barred_titles,
                title.as_str(),
                true,
                "its title matches -excepttitle",
            ),
            (
                &self.needed_titles,
                title.as_str(),
                false,
                "its title does not match -requiretitle",
            ),
            (
                &self.barred_texts,
                page.text(),
                true,
                "its text matches -excepttext",
            ),
        ];
        for (patterns, text, skips_if, reason) in exceptions {
            for pattern in patterns {
                if pattern.is_match(text)? == skips_if {
                    return Ok(Some(reason));
                }
            }
        }
        Ok(None)
    }

    /// With the descriptions of the pairs that changed something.
    fn replaced<'t>(&self, text: &'t str, site: &Site) -> Result<(Cow<'t, str>, Vec<&str>)> {
        let (mut text, mut applied) = (Cow::from(text), Vec::new());
        for _ in 0..MOST_ROUNDS {
            let mut before = None;
            for Pair {
                substitution,
                description,
            } in &self.pairs
            {
                if !substitution.pattern().is_match(&text)? {
                    continue;
                }
                let changed = substitution
                    .apply(&text, &spans_of(&self.spared, site.scan(&text))?)?
                    .into_owned();
                if changed != text {
                    before.get_or_insert(std::mem::replace(&mut text, changed.into()));
                    applied.extend(
                        Some(description.as_str())
                            .filter(|description| !applied.contains(description)),
                    );
                }
            }
            if !self.is_recursive || before.is_none_or(|before| before == text) {
                return Ok((text, applied));
            } else if text.len() > site.largest_page() {
                break;
            }
        }
        Err(Error::page(
            "under -recursive the replacements never come to an end",
        ))
    }
}
