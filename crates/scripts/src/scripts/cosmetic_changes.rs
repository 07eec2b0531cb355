//! `cosmetic_changes` tidies the source of pages.

use clap::Parser;
use rwb::wikitext::{Fix, Namespace, Tidier, Title};
use rwb::{Bot, Error, Job, Messages, Outcome, Page, Result, Row, Script, Site, nearest};

const MESSAGES: Messages = Messages::new(include_str!("cosmetic_changes.ftl"));

/// Tidy the source of pages without changing what readers see.
///
/// Many wikis forbid edits that only do this; the global -cc adds the same fixes to another
/// script's edits.
#[derive(Parser)]
pub(crate) struct Options {
    /// The fixes: a,b runs exactly those, +a,-b adjusts the default, and list explains each.
    #[arg(long, value_name = "LIST")]
    fixes: Option<String>,

    /// Do not have the wiki render each page before and after to check that it looks the same.
    #[arg(long)]
    noverify: bool,

    /// For the fix deprecated-templates: OLD=NEW renames a template and OLD removes it; separate
    /// several with |.
    #[arg(long, value_name = "LIST")]
    deprecated: Vec<String>,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,

    /// Accepted for Pywikibot's sake. No fix can fail, and an invalid ISBN is left as it is.
    #[arg(
        long = "ignore",
        value_name = "WHAT",
        value_parser = ["all", "match", "method", "page"],
        ignore_case = true
    )]
    _ignore: Option<String>,

    /// Accepted for Pywikibot's sake. Pages are always read ahead, and saved one at a time.
    #[arg(long = "async")]
    _is_async: bool,
}

/// A `TidyingBot` makes the chosen fixes to each page.
struct TidyingBot {
    tidier: Tidier,
    /// This is true if the wiki is to check that each page still looks the same.
    verifies: bool,
    summary: String,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        let list = self.fixes.as_deref().unwrap_or_default();
        if list == "list" {
            return list_fixes(job);
        }
        let mut tidier = Tidier::default().with_fixes(choose_fixes(list)?);
        let needs_deprecated = tidier.fixes().any(|fix| fix.id() == "deprecated-templates");
        if needs_deprecated && self.deprecated.is_empty() {
            return Err(Error::usage(
                "the fix deprecated-templates needs -deprecated:OLD=NEW",
            ));
        }
        let site = job.site().await?;
        for list in &self.deprecated {
            tidier = with_deprecated(tidier, &site, list)?;
        }
        let summary = self
            .summary
            .unwrap_or_else(|| site.translate(MESSAGES, "cosmetic-changes", &[]));
        let bot = TidyingBot {
            tidier,
            verifies: !self.noverify,
            summary,
        };
        job.run_bot(bot).await
    }
}

/// Tells `tidier` of the templates in one value of `-deprecated`.
fn with_deprecated(mut tidier: Tidier, site: &Site, list: &str) -> Result<Tidier> {
    for entry in list.split(['|', '\n']) {
        if let Some((old, new)) = entry.split_once('=') {
            // The new name is only checked, and goes into pages as it was typed.
            let new = new.trim();
            template_title(site, new)?;
            tidier = tidier.deprecating(template_title(site, old)?, Some(new.to_owned()));
        } else if !entry.trim().is_empty() {
            tidier = tidier.deprecating(template_title(site, entry)?, None);
        }
    }
    Ok(tidier)
}

fn template_title(site: &Site, name: &str) -> Result<Title> {
    site.title_in(Namespace::TEMPLATE, name)
        .map_err(|error| error.in_option("deprecated"))
}

fn list_fixes(job: &Job) -> Result<()> {
    job.print("Fixes that run by default:")?;
    for row in fix_rows(true) {
        job.print(&row.to_string())?;
    }
    job.print("\nFixes that readers see, which run only when named:")?;
    for row in fix_rows(false) {
        job.print(&row.to_string())?;
    }
    Ok(())
}

/// Describes the fixes that keep a page's look, or else those that do not.
pub(crate) fn fix_rows(keeps_look: bool) -> Vec<Row> {
    Fix::all()
        .filter(|fix| fix.keeps_look() == keeps_look)
        .map(|fix| Row::new(fix.id(), fix.description()))
        .collect()
}

/// Returns the fixes that a value of `-fixes` means. If every name in it has a `+` or a `-`, they
/// adjust the default.
fn choose_fixes(list: &str) -> Result<Vec<&'static Fix>> {
    let names: Vec<&str> = list
        .split(',')
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .collect();
    let mut chosen: Vec<&Fix> = Vec::new();
    if names.iter().all(|name| name.starts_with(['+', '-'])) {
        chosen.extend(Fix::all().filter(|fix| fix.keeps_look()));
    }
    for name in names {
        let fix = fix_with_id(name.trim_start_matches(['+', '-']))?;
        chosen.retain(|other| other.id() != fix.id());
        if !name.starts_with('-') {
            chosen.push(fix);
        }
    }
    Ok(chosen)
}

fn fix_with_id(id: &str) -> Result<&'static Fix> {
    if let Some(fix) = Fix::all().find(|fix| fix.id() == id) {
        return Ok(fix);
    }
    let hint = match nearest(id, Fix::all().map(Fix::id)) {
        Some(near) => format!("did you mean {near}?"),
        None => "-fixes:list shows them".to_owned(),
    };
    Err(Error::usage(format!(
        "-fixes: there is no fix {id:?}; {hint}"
    )))
}

impl Bot for TidyingBot {
    async fn treat_page(&self, page: &Page, _: &Site) -> Result<Outcome> {
        let text = if self.verifies {
            page.tidy_verified(&self.tidier, page.text()).await?
        } else {
            page.tidy(&self.tidier, page.text())
        };
        Ok(page.edit(text).summary(&self.summary).into())
    }

    fn skip_page(&self, page: &Page) -> Option<String> {
        let namespace = page.title().namespace();
        if namespace == Namespace::TEMPLATE || namespace == Namespace::MEDIAWIKI {
            return Some("a change could show on the pages that include it".to_owned());
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ids(list: &str) -> Result<Vec<&'static str>> {
        Ok(choose_fixes(list)?.into_iter().map(Fix::id).collect())
    }

    #[test]
    fn a_list_names_the_fixes_or_adjusts_the_default() {
        assert_eq!(ids("isbn, links").unwrap(), ["isbn", "links"]);

        let adjusted = ids("+isbn,-links").unwrap();
        assert!(adjusted.contains(&"isbn"));
        assert!(adjusted.contains(&"spaces"));
        assert!(!adjusted.contains(&"links"));
        assert!(!adjusted.contains(&"units"));

        let error = ids("heading").unwrap_err().to_string();
        assert!(error.ends_with("did you mean headings?"));
    }
}
