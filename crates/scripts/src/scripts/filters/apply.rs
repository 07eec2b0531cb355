//! Running filters over one page.

use std::collections::HashSet;

use rwb::wikitext::{Document, Edits, Language, Passage};
use rwb::{Bot, Outcome, Page, Result, Site};

use super::{Action, Filters, LinkParts, MESSAGES, Relink, Rewrite};

impl Bot for Filters {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let (mut text, mut fired, mut is_worth_an_edit) =
            (page.text().to_owned(), Vec::new(), false);
        // Most filters change nothing, so the prose is found again only after one that did.
        let mut passages = None;
        for filter in self.0.iter().filter(|filter| {
            filter
                .language
                .as_ref()
                .is_none_or(|code| is_in(code, page, site))
        }) {
            let mut names = Vec::new();
            let new = match &filter.action {
                Action::Raw(rewrite) => rewrite(&text, &mut names)?,
                Action::Safe(rewrite) => {
                    let passages = passages.get_or_insert_with(|| site.scan(&text).passages());
                    applied(rewritten(passages, rewrite, site, &mut names)?, &text)?
                }
                Action::Link(relink) => applied(relinked(&text, relink, site, &mut names)?, &text)?,
            };
            if let Some(new) = new.filter(|new| *new != text) {
                (text, passages) = (new, None);
                is_worth_an_edit |= !filter.is_low_priority;
                fired.extend(names);
            }
        }
        if !is_worth_an_edit {
            return Ok(Outcome::unchanged());
        }
        let mut seen = HashSet::new();
        fired.retain(|name| seen.insert(name.clone()));
        Ok(page
            .edit(text)
            .summary(site.translate(MESSAGES, "filters", &[("rules", fired.join("; ").into())]))
            .into())
    }
}

fn is_in(code: &str, page: &Page, site: &Site) -> bool {
    let ending = page
        .title()
        .text()
        .rsplit_once('/')
        .map(|(_, ending)| ending);
    let is_translation = ending.is_some_and(|ending| {
        Language::codes()
            .chain(["no", "simple"])
            .any(|known| known == ending)
    });
    ending.is_some_and(|ending| ending.eq_ignore_ascii_case(code))
        || (!is_translation && code == site.dialect().language().code())
}

fn rewritten(
    passages: &[Passage],
    rewrite: &Rewrite,
    site: &Site,
    fired: &mut Vec<String>,
) -> Result<Edits> {
    let mut edits = Edits::new();
    for passage in passages {
        if let Some(new) = rewrite(passage.text(), fired)? {
            passage.replace(&new, site.dialect(), &mut edits);
        }
    }
    Ok(edits)
}

fn relinked(text: &str, relink: &Relink, site: &Site, fired: &mut Vec<String>) -> Result<Edits> {
    let mut edits = Edits::new();
    for link in site
        .scan(text)
        .with_rendered_tags()
        .iter()
        .flat_map(Document::links)
    {
        let Some(before) = LinkParts::of(link, text) else {
            continue;
        };
        let mut after = before.clone();
        relink(&mut after, fired)?;
        after.write(&before, link, site, &mut edits)?;
    }
    Ok(edits)
}

fn applied(edits: Edits, text: &str) -> Result<Option<String>> {
    Ok((!edits.is_empty()).then(|| edits.apply(text)).transpose()?)
}
