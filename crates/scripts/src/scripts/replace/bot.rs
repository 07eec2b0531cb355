//! Applying the pairs to one page.

use std::borrow::Cow;

use rwb::wikitext::Title;
use rwb::{Bot, Error, Outcome, Page, Pattern, Policy, Result, Site};

use super::MESSAGES;
use super::pairs::Pair;
use super::regions::{Region, spans_of};

/// Under `-recursive`, a pair that still changes the text after so many rounds never stops.
const MOST_ROUNDS: usize = 1000;

/// Applies the pairs to each page.
pub(super) struct Replacer {
    pub pairs: Vec<Pair>,
    pub is_recursive: bool,
    pub barred_titles: Vec<Pattern>,
    pub needed_titles: Vec<Pattern>,
    pub barred_texts: Vec<Pattern>,
    pub spared: Vec<Region>,
    /// What each changed page is added to.
    pub category: Option<Title>,
    pub summary: Option<String>,
}

/// A text after some replacements.
struct Replaced<'a> {
    text: Cow<'a, str>,
    /// The descriptions of the pairs that changed something.
    applied: Vec<&'a str>,
}

impl Bot for Replacer {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        if let Some(reason) = self.exception(page)? {
            return Ok(Outcome::skip(reason));
        }
        let Replaced { mut text, applied } = self.replace(page.text(), site)?;
        if text == page.text() {
            return Ok(Outcome::unchanged());
        }
        if let Some(category) = &self.category
            && category != page.title()
        {
            let document = site.scan(&text);
            if !document.categories().contains(category) {
                text = document.with_category(page.title(), category, None).into();
            }
        }
        let pairs = applied.join("; ");
        let summary = match &self.summary {
            Some(summary) => summary.replace("%(description)s", &pairs),
            None => site.translate(MESSAGES, "replace", &[("pairs", pairs.into())]),
        };
        Ok(page.edit(text).summary(summary).into())
    }

    fn policy(&self) -> Policy {
        Policy::default().redirects(true)
    }
}

impl Replacer {
    /// Why the options rule `page` out.
    fn exception(&self, page: &Page) -> Result<Option<&'static str>> {
        let title = page.title().to_string();
        for pattern in &self.barred_titles {
            if pattern.is_match(&title)? {
                return Ok(Some("its title matches -excepttitle"));
            }
        }
        for pattern in &self.needed_titles {
            if !pattern.is_match(&title)? {
                return Ok(Some("its title does not match -requiretitle"));
            }
        }
        for pattern in &self.barred_texts {
            if pattern.is_match(page.text())? {
                return Ok(Some("its text matches -excepttext"));
            }
        }
        Ok(None)
    }

    fn replace<'a>(&'a self, text: &'a str, site: &Site) -> Result<Replaced<'a>> {
        let mut replaced = Replaced {
            text: text.into(),
            applied: Vec::new(),
        };
        for _ in 0..MOST_ROUNDS {
            let before = replaced.text.clone();
            self.apply_each_pair(&mut replaced, site)?;
            if !self.is_recursive || replaced.text == before {
                return Ok(replaced);
            }
            if replaced.text.len() > site.largest_page() {
                break;
            }
        }
        Err(Error::page(
            "under -recursive the replacements never come to an end",
        ))
    }

    fn apply_each_pair<'a>(&'a self, replaced: &mut Replaced<'a>, site: &Site) -> Result<()> {
        for Pair {
            substitution,
            description,
        } in &self.pairs
        {
            let text = &replaced.text;
            // Most pages have no match, and need no scan.
            if !substitution.pattern().is_match(text)? {
                continue;
            }
            let spared = spans_of(&self.spared, site.scan(text))?;
            let changed = substitution.apply(text, &spared)?.into_owned();
            if changed == *text {
                continue;
            }
            replaced.text = changed.into();
            if !replaced.applied.contains(&description.as_str()) {
                replaced.applied.push(description);
            }
        }
        Ok(())
    }
}
