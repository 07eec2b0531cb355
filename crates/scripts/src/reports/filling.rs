//! Bringing one page's reports up to date.

use rwb_core::{Bot, Error, ErrorKind, Outcome, Page, Result, Site};
use rwb_wikitext::{Directive, Edits, Report, escape};

use super::call::is_on;
use super::{Call, Plugins};

const MOST_REPORTS: usize = 100;

impl Bot for Plugins {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let reports = site.scan(page.text()).reports();
        if reports.is_empty() {
            return Ok(Outcome::unchanged());
        } else if reports.len() > MOST_REPORTS {
            return Err(Error::page(format!(
                "it has {} directives, and a page may have {MOST_REPORTS}",
                reports.len()
            )));
        }
        // A trial on a dump's page ends at the first wait, so no plugin is initialised with a site that answers nothing.
        tokio::task::yield_now().await;
        let directives: Vec<&Directive> = reports.iter().map(Report::directive).collect();
        let (mut edits, mut problems) = (Edits::new(), Vec::new());
        for (number, report) in reports.iter().enumerate() {
            let directive = report.directive();
            match self.content(directive, &directives[..number], page, site).await {
                Ok(content) => content.iter().for_each(|content| report.fill(content, &mut edits)),
                Err(error) if error.kind() == ErrorKind::Run => return Err(error),
                Err(error) => {
                    let error = error.at(directive.name());
                    if is_on(directive, "debug") == Some(true) {
                        report
                            .fill(&format!("<span class=\"error\">{}</span>", escape(&error.to_string())), &mut edits);
                    }
                    problems
                        .push(format!("line {}: {error}", page.text()[..directive.span().start].split('\n').count()));
                }
            }
        }
        let edit = page.edit(edits.apply(page.text())?).summary(site.summary("reports", &[]));
        Ok(problems.into_iter().fold(edit.into(), Outcome::with_problem))
    }
}

impl Plugins {
    /// `None` if the plugin is switched off.
    async fn content(
        &self,
        directive: &Directive,
        before: &[&Directive],
        page: &Page,
        site: &Site,
    ) -> Result<Option<String>> {
        let plugin = self.find(directive.name());
        match (directive.problem(), &plugin) {
            (_, Ok(plugin)) if !plugin.is_on => return Ok(None),
            (Some(problem), _) => return Err(Error::page(problem)),
            _ => {}
        }
        let plugin = plugin?;
        let is_same = |other: &&Directive| self.find(other.name()).is_ok_and(|found| found.name == plugin.name);
        let earlier: Vec<&Directive> = before.iter().copied().filter(is_same).collect();
        let content = plugin.execute(&Call { directive, earlier: &earlier, page, site, graph: &self.graph }).await?;
        if stays_between_marks(&content, site) {
            Ok(Some(content))
        } else {
            Err(Error::page("what it made holds a directive, or markup that is not closed"))
        }
    }
}

/// Otherwise the next run could not tell where the content ends, and might take people's text for it.
fn stays_between_marks(content: &str, site: &Site) -> bool {
    let closers = "--></nowiki></pre></ref></includeonly>]]}}";
    let text = format!("<!-- [{{Report}}] -->\n{content}\n<!-- [{{End}}] -->{closers}");
    matches!(&*site.scan(&text).reports(), [only] if text[only.content_span()].trim() == content.trim())
}
