//! This module brings the reports on one page up to date.

use rwb::wikitext::{Directive, Edits, Kind, Report, escape};
use rwb::{Bot, Error, ErrorKind, Outcome, Page, Result, Site};

use super::call::flag;
use super::{Call, MESSAGES, Plugins};

/// A page may have no more directives than this.
const MOST_REPORTS: usize = 100;

/// This closes any markup that a report's content may have left open.
const CLOSING_MARKUP: &str = "--></nowiki></pre></ref></includeonly>]]}}";

impl Bot for Plugins {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let reports = site.scan(page.text()).reports();
        if reports.is_empty() {
            return Ok(Outcome::unchanged());
        }
        if reports.len() > MOST_REPORTS {
            return Err(Error::page(format!(
                "it has {} directives, and a page may have {MOST_REPORTS}",
                reports.len()
            )));
        }
        // A trial on a dump's page ends at the first wait. This one keeps the plugins from being
        // initialised with the trial's site, which answers nothing.
        tokio::task::yield_now().await;

        let mut edits = Edits::new();
        let mut problems = Vec::new();
        for (index, report) in reports.iter().enumerate() {
            let content = self.content(report, &reports[..index], page, site).await;
            match fill(report, content, page, site, &mut edits) {
                Ok(()) => {}
                Err(error) if error.kind() == ErrorKind::Run => return Err(error),
                Err(error) => problems.push(describe(&error, report.directive(), page)),
            }
        }
        let text = edits.apply(page.text())?;
        let summary = site.translate(MESSAGES, "reports", &[]);
        let mut outcome = Outcome::from(page.edit(text).summary(summary));
        for problem in problems {
            outcome = outcome.with_problem(problem);
        }
        Ok(outcome)
    }
}

impl Plugins {
    /// Has a plugin make the content of `report`, which follows those `before` it on the page.
    /// There is none if the plugin is switched off.
    async fn content(
        &self,
        report: &Report,
        before: &[Report],
        page: &Page,
        site: &Site,
    ) -> Result<Option<String>> {
        let directive = report.directive();
        let plugin = self.find(directive.name());
        if plugin.as_ref().is_ok_and(|plugin| !plugin.is_on) {
            return Ok(None);
        }
        if let Some(problem) = directive.problem() {
            return Err(Error::page(problem));
        }
        let plugin = plugin?;
        let mut earlier = Vec::new();
        for other in before.iter().map(Report::directive) {
            if let Ok(others_plugin) = self.find(other.name())
                && others_plugin.name == plugin.name
            {
                earlier.push(other);
            }
        }
        let call = Call {
            directive,
            earlier: &earlier,
            page,
            site,
            graph: &self.graph,
        };
        Ok(Some(plugin.execute(&call).await?))
    }
}

/// Adds the edit that puts a plugin's `content` in `report`, and fails if it is an error or would
/// do harm. If the directive has `debug`, the plugin's error goes into the report instead.
fn fill(
    report: &Report,
    content: Result<Option<String>>,
    page: &Page,
    site: &Site,
    edits: &mut Edits,
) -> Result<()> {
    match content {
        Ok(None) => Ok(()),
        Ok(Some(content)) => {
            check_content(report, &content, page, site)?;
            report.fill(&content, edits);
            Ok(())
        }
        Err(error) => {
            if let Some(shown) = shown_error(&error, report.directive())
                && check_content(report, &shown, page, site).is_ok()
            {
                report.fill(&shown, edits);
            }
            Err(error)
        }
    }
}

/// Returns `error` as wikitext, if the directive has `debug`.
fn shown_error(error: &Error, directive: &Directive) -> Option<String> {
    if flag(directive, "debug") != Some(true) {
        return None;
    }
    let text = escape(&format!("{}: {error}", directive.name()));
    // The tag has no attribute, since inside a template its `=` would name a parameter.
    Some(format!("<strong>{text}</strong>"))
}

/// Returns `error` for the operator, with the directive's line and name.
fn describe(error: &Error, directive: &Directive, page: &Page) -> String {
    let before = &page.text()[..directive.span().start];
    let line = before.matches('\n').count() + 1;
    format!("line {line}: {}: {error}", directive.name())
}

/// Fails if putting `content` in `report` could lose people's text, or break the page.
fn check_content(report: &Report, content: &str, page: &Page, site: &Site) -> Result<()> {
    let replaced = &page.text()[report.content_span()];
    if has_structure(replaced, site) && !has_structure(content, site) {
        return Err(Error::page(
            "a heading, a comment, an include tag or part of a table stands before the end mark, \
             which may be another report's",
        ));
    }
    if !report.has_room_for(content) {
        return Err(Error::page("a list cannot stand in a heading or a link"));
    }
    if !stays_between_marks(content, site) {
        return Err(Error::page(
            "what it made holds a directive, or markup that is not closed",
        ));
    }
    Ok(())
}

/// Returns whether `text` has markup that divides a page, and so was likely written by people.
fn has_structure(text: &str, site: &Site) -> bool {
    const DIVIDING: [Kind; 4] = [
        Kind::Heading,
        Kind::Comment,
        Kind::IncludeMark,
        Kind::IncludeOnly,
    ];
    let document = site.scan(text);
    document.spans().any(|(kind, _)| DIVIDING.contains(&kind)) || document.has_part_of_table()
}

/// Returns whether the next run would find just `content` between the marks. Otherwise it could not
/// tell where the content ends, and might take people's text for it.
fn stays_between_marks(content: &str, site: &Site) -> bool {
    let text = format!("<!-- [{{Report}}] -->\n{content}\n<!-- [{{End}}] -->{CLOSING_MARKUP}");
    match site.scan(&text).reports().as_slice() {
        [only] => text[only.content_span()].trim() == content.trim(),
        _ => false,
    }
}
