//! This module runs filters over one page.

use std::collections::HashSet;

use rwb::wikitext::{Edits, Language, Passage};
use rwb::{Bot, Outcome, Page, Result, Site};

use super::{Action, Filter, Filters, LinkParts, MESSAGES, Relink, Rewrite};

/// Translations end in these too, although they are not among MediaWiki's languages.
const OTHER_LANGUAGE_CODES: [&str; 2] = ["no", "simple"];

/// A draft is a page's text as the filters so far have left it.
struct Draft<'a> {
    site: &'a Site,
    text: String,
    /// This is the prose in `text`, once a filter has needed it. Most filters change nothing, so
    /// it is found again only after one that did.
    passages: Option<Vec<Passage>>,
    /// These are the names of the rules that have changed the text, with repeats.
    applied_rules: Vec<String>,
}

impl Bot for Filters {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let mut draft = Draft {
            site,
            text: page.text().to_owned(),
            passages: None,
            applied_rules: Vec::new(),
        };
        let mut is_worth_an_edit = false;
        for filter in &self.0 {
            if !filter.is_for(page, site) {
                continue;
            }
            let has_changed = draft.apply(&filter.action)?;
            if has_changed && !filter.is_low_priority {
                is_worth_an_edit = true;
            }
        }
        if !is_worth_an_edit {
            return Ok(Outcome::unchanged());
        }
        let summary = summary(site, &draft.applied_rules);
        Ok(page.edit(draft.text).summary(summary).into())
    }
}

impl Filter {
    /// Returns whether `page` is in the filter's language, if that has one.
    fn is_for(&self, page: &Page, site: &Site) -> bool {
        let Some(code) = &self.language else {
            return true;
        };
        if let Some((_, subpage)) = page.title().text().rsplit_once('/') {
            if subpage.eq_ignore_ascii_case(code) {
                return true;
            }
            if is_language_code(subpage) {
                return false;
            }
        }
        code == site.dialect().language().code()
    }
}

fn is_language_code(name: &str) -> bool {
    OTHER_LANGUAGE_CODES.contains(&name) || Language::codes().any(|code| code == name)
}

/// Returns the edit summary, which names each of the rules once.
fn summary(site: &Site, applied_rules: &[String]) -> String {
    let mut seen = HashSet::new();
    let mut names = Vec::new();
    for name in applied_rules {
        if seen.insert(name) {
            names.push(name.as_str());
        }
    }
    site.translate(MESSAGES, "filters", &[("rules", names.join("; ").into())])
}

impl Draft<'_> {
    /// Applies one filter's action, and returns whether that changed the text.
    fn apply(&mut self, action: &Action) -> Result<bool> {
        let mut rules = Vec::new();
        let new_text = match action {
            Action::Raw(rewrite) => rewrite(&self.text, &mut rules)?,
            Action::Safe(rewrite) => {
                let edits = self.prose_edits(rewrite, &mut rules)?;
                self.text_after(edits)?
            }
            Action::Link(relink) => {
                let edits = self.link_edits(relink, &mut rules)?;
                self.text_after(edits)?
            }
        };
        match new_text {
            Some(text) if text != self.text => {
                self.text = text;
                self.passages = None;
                self.applied_rules.extend(rules);
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn prose_edits(&mut self, rewrite: &Rewrite, rules: &mut Vec<String>) -> Result<Edits> {
        let passages = self
            .passages
            .get_or_insert_with(|| self.site.scan(&self.text).passages());
        let mut edits = Edits::new();
        for passage in passages {
            if let Some(new) = rewrite(passage.text(), rules)? {
                passage.replace(&new, self.site.dialect(), &mut edits);
            }
        }
        Ok(edits)
    }

    fn link_edits(&self, relink: &Relink, rules: &mut Vec<String>) -> Result<Edits> {
        let mut edits = Edits::new();
        for part in self.site.scan(&self.text).with_rendered_tags() {
            for link in part.links() {
                let Some(before) = LinkParts::read(link, &self.text) else {
                    continue;
                };
                let mut after = before.clone();
                relink(&mut after, rules)?;
                after.write(&before, link, self.site, &mut edits)?;
            }
        }
        Ok(edits)
    }

    /// Returns the text with `edits` made, if there are any.
    fn text_after(&self, edits: Edits) -> Result<Option<String>> {
        if edits.is_empty() {
            return Ok(None);
        }
        Ok(Some(edits.apply(&self.text)?))
    }
}
