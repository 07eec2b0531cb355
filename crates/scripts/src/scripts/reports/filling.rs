//! Bringing one page's reports up to date.

use rwb::wikitext::{Directive, Edits, Kind, Report, escape};
use rwb::{Bot, Error, ErrorKind, Outcome, Page, Result, Site};

use super::call::is_on;
use super::{Call, MESSAGES, Plugins};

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
            let (content, problem) = match self
                .content(directive, &directives[..number], page, site)
                .await
            {
                Ok(content) => (content, None),
                Err(error) if error.kind() == ErrorKind::Run => return Err(error),
                Err(error) => (shown(&error, directive), Some(error)),
            };
            let harm = content
                .as_ref()
                .and_then(|content| harm(report, content, page, site));
            content
                .iter()
                .filter(|_| harm.is_none())
                .for_each(|content| report.fill(content, &mut edits));
            let line = || page.text()[..directive.span().start].split('\n').count();
            let problem = problem.or(harm.map(Error::page));
            problems.extend(
                problem.map(|problem| format!("line {}: {}: {problem}", line(), directive.name())),
            );
        }
        let edit =
            page.edit(edits.apply(page.text())?)
                .summary(site.translate(MESSAGES, "reports", &[]));
        Ok(problems
            .into_iter()
            .fold(edit.into(), Outcome::with_problem))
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
        let is_same = |other: &&Directive| {
            self.find(other.name())
                .is_ok_and(|found| found.name == plugin.name)
        };
        let earlier: Vec<&Directive> = before.iter().copied().filter(is_same).collect();
        plugin
            .execute(&Call {
                directive,
                earlier: &earlier,
                page,
                site,
                graph: &self.graph,
            })
            .await
            .map(Some)
    }
}

/// It has no attribute, whose `=` would name a template's parameter.
fn shown(error: &Error, directive: &Directive) -> Option<String> {
    let text = escape(&format!("{}: {error}", directive.name()));
    is_on(directive, "debug")
        .filter(|&is_on| is_on)
        .map(|_| format!("<strong>{text}</strong>"))
}

/// Why `content` must not go into `report`.
fn harm(report: &Report, content: &str, page: &Page, site: &Site) -> Option<&'static str> {
    let has_structure = |text: &str| {
        let document = site.scan(text);
        let divides = |kind| {
            matches!(
                kind,
                Kind::Heading | Kind::Comment | Kind::IncludeMark | Kind::IncludeOnly
            )
        };
        document.spans().any(|(kind, _)| divides(kind)) || document.has_part_of_table()
    };
    if has_structure(&page.text()[report.content_span()]) && !has_structure(content) {
        Some(
            "a heading, a comment, an include tag or part of a table stands before the end mark, which may be another report's",
        )
    } else if !report.has_room_for(content) {
        Some("a list cannot stand in a heading or a link")
    } else {
        (!stays_between_marks(content, site))
            .then_some("what it made holds a directive, or markup that is not closed")
    }
}

/// Otherwise the next run could not tell where the content ends, and might take people's text for it.
fn stays_between_marks(content: &str, site: &Site) -> bool {
    let closers = "--></nowiki></pre></ref></includeonly>]]}}";
    let text = format!("<!-- [{{Report}}] -->\n{content}\n<!-- [{{End}}] -->{closers}");
    matches!(&*site.scan(&text).reports(), [only] if text[only.content_span()].trim() == content.trim())
}
