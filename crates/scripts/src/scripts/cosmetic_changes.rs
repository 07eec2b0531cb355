//! `cosmetic_changes`: tidies the source of pages.

use clap::Parser;
use rwb::wikitext::{Fix, Namespace, Tidier};
use rwb::{Bot, Error, Job, Messages, Outcome, Page, Result, Row, Script, Site, nearest};

const MESSAGES: Messages = Messages::new(include_str!("cosmetic_changes.ftl"));

/// Tidy the source of pages without changing what readers see.
///
/// Many wikis forbid edits that only do this; the global -cc adds the same fixes to another script's edits.
#[derive(Parser)]
pub(crate) struct Options {
    /// The fixes: a,b runs exactly those, +a,-b adjusts the default, and list explains each.
    #[arg(long, value_name = "LIST")]
    fixes: Option<String>,

    /// Do not have the wiki render each page before and after to check that it looks the same.
    #[arg(long)]
    noverify: bool,

    /// For the fix deprecated-templates: OLD=NEW renames a template and OLD removes it; separate several with |.
    #[arg(long, value_name = "LIST")]
    deprecated: Vec<String>,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,

    /// Accepted for Pywikibot's sake. No fix can fail, and an invalid ISBN is left as it is.
    #[arg(long = "ignore", value_name = "WHAT", value_parser = ["all", "match", "method", "page"], ignore_case = true)]
    _ignore: Option<String>,

    /// Accepted for Pywikibot's sake. Pages are always read ahead, and saved one at a time.
    #[arg(long = "async")]
    _is_async: bool,
}

struct TidyingBot {
    tidier: Tidier,
    verifies: bool,
    summary: String,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        if self.fixes.as_deref() == Some("list") {
            return list_fixes(job);
        }
        let mut tidier =
            Tidier::default().with_fixes(choose_fixes(self.fixes.as_deref().unwrap_or_default())?);
        if self.deprecated.is_empty()
            && tidier.fixes().any(|fix| fix.id() == "deprecated-templates")
        {
            return Err(Error::usage(
                "the fix deprecated-templates needs -deprecated:OLD=NEW",
            ));
        }
        let site = job.site().await?;
        for entry in self
            .deprecated
            .iter()
            .flat_map(|list| list.split(['|', '\n']))
            .filter(|entry| !entry.trim().is_empty())
        {
            let (old, new) = entry
                .split_once('=')
                .map_or((entry, None), |(old, new)| (old, Some(new.trim())));
            let template = |name| {
                site.title_in(Namespace::TEMPLATE, name)
                    .map_err(|error| Error::usage(format!("-deprecated: {error}")))
            };
            new.map(template).transpose()?;
            tidier = tidier.deprecating(template(old)?, new.map(str::to_owned));
        }
        let summary = self
            .summary
            .unwrap_or_else(|| site.translate(MESSAGES, "cosmetic-changes", &[]));
        job.run_bot(TidyingBot {
            tidier,
            verifies: !self.noverify,
            summary,
        })
        .await
    }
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

/// The fixes that keep a page's look, or else those that do not.
pub(crate) fn fix_rows(keeps_look: bool) -> Vec<Row> {
    Fix::all()
        .filter(|fix| fix.keeps_look() == keeps_look)
        .map(|fix| Row::new(fix.id(), fix.description()))
        .collect()
}

fn choose_fixes(list: &str) -> Result<Vec<&'static Fix>> {
    let names: Vec<&str> = list
        .split(',')
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .collect();
    let adjusts = names.iter().all(|name| name.starts_with(['+', '-']));
    let mut chosen: Vec<&Fix> = Fix::all()
        .filter(|fix| adjusts && fix.keeps_look())
        .collect();
    for name in names {
        let id = name.trim_start_matches(['+', '-']);
        let fix = Fix::all().find(|fix| fix.id() == id).ok_or_else(|| {
            let hint = nearest(id, Fix::all().map(Fix::id))
                .map_or("-fixes:list shows them".to_owned(), |id| {
                    format!("did you mean {id}?")
                });
            Error::usage(format!("-fixes: there is no fix {id:?}; {hint}"))
        })?;
        chosen.retain(|other| other.id() != id);
        chosen.extend((!name.starts_with('-')).then_some(fix));
    }
    Ok(chosen)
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
        let is_included =
            [Namespace::TEMPLATE, Namespace::MEDIAWIKI].contains(&page.title().namespace());
        is_included.then(|| "a change could show on the pages that include it".to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_names_the_fixes_or_adjusts_the_default() {
        let ids = |list| {
            choose_fixes(list).map(|fixes| fixes.into_iter().map(Fix::id).collect::<Vec<_>>())
        };
        assert_eq!(ids("isbn, links").unwrap(), ["isbn", "links"]);
        let adjusted = ids("+isbn,-links").unwrap();
        assert!(
            adjusted.contains(&"isbn")
                && adjusted.contains(&"spaces")
                && !adjusted.contains(&"links")
                && !adjusted.contains(&"units")
        );
        assert!(
            ids("heading")
                .unwrap_err()
                .to_string()
                .ends_with("did you mean headings?")
        );
    }
}
