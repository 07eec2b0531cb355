//! Where redirected categories lead.

use std::time::Duration;

use rwb_core::{Account, Outcome, Page, Result, Site};
use rwb_wikitext::{Edits, LinkTarget, Namespace, Span, Title};

const LONGEST_CHAIN: usize = 20;
const SOFTENED: &str = "category-redirect-soften";
const SHORTENED: &str = "category-redirect-double";

pub(super) struct Redirects {
    pub template: Title,
    /// The template and its redirects.
    pub names: Vec<Title>,
    pub cool_down: Duration,
}

pub(super) enum Way {
    /// The end of the chain.
    To(Title),
    /// It is no redirect, or one of the chain was edited lately, and may yet be put back.
    NotYet,
    Broken(String),
}

/// One page's redirect.
struct Step {
    /// `None` if it names no category.
    target: Option<Title>,
    /// The template's parameter, or all of a hard redirect.
    span: Span,
    is_hard: bool,
}

impl Redirects {
    pub async fn follow(&self, site: &Site, start: &Page) -> Result<Way> {
        let (mut page, mut seen) = (start.clone(), Vec::new());
        while let Some(step) = self.step(site, &page) {
            let age = page
                .revision()
                .and_then(|last| (page.read_at() - last.timestamp()).to_std().ok());
            seen.push(page.title().clone());
            match step.target {
                _ if age.unwrap_or_default() < self.cool_down
                    && !is_own_mend(site, &page, step.target.as_ref()) =>
                {
                    return Ok(Way::NotYet);
                }
                None => return Ok(Way::Broken("it leads to no category".to_owned())),
                Some(next) if seen.contains(&next) || seen.len() == LONGEST_CHAIN => {
                    return Ok(Way::Broken("it leads into a loop".to_owned()));
                }
                Some(next) => page = site.page(&next).await?,
            }
        }
        Ok(match (seen.is_empty(), page.exists()) {
            (true, _) => Way::NotYet,
            (_, true) => Way::To(page.title().clone()),
            _ => Way::Broken(format!(
                "it leads to {}, which does not exist",
                page.title().link()
            )),
        })
    }

    /// The edit that makes `page` a soft redirect straight to the end of its chain.
    pub async fn mended(&self, site: &Site, page: &Page) -> Result<Outcome> {
        let (Some(step), Way::To(end)) = (self.step(site, page), self.follow(site, page).await?)
        else {
            return Ok(Outcome::unchanged());
        };
        let name = if self.template.namespace() == Namespace::TEMPLATE {
            self.template.text().to_owned()
        } else {
            self.template.to_string()
        };
        let is_named = page.text()[..step.span.start].trim_end().ends_with('=');
        let value = format!(
            "{}{}",
            if end.text().contains('=') && !is_named {
                "1="
            } else {
                ""
            },
            end.text()
        );
        let (text, summary) = match step {
            Step { is_hard: true, .. } => (format!("{{{{{name}|{value}}}}}"), SOFTENED),
            Step { target, .. } if target.as_ref() == Some(&end) => return Ok(Outcome::unchanged()),
            _ => (value, SHORTENED),
        };
        let mut edits = Edits::new();
        edits.replace(step.span, text);
        Ok(page
            .edit(edits.apply(page.text())?)
            .summary(site.summary(summary, &[("category", end.link().into())]))
            .into())
    }

    fn step(&self, site: &Site, page: &Page) -> Option<Step> {
        let (document, is_category) = (site.scan(page.text()), |title: &Title| {
            title.namespace() == Namespace::CATEGORY
        });
        if let Some(template) = document.templates().find(|used| {
            !used.is_nested() && used.title().is_some_and(|name| self.names.contains(&name))
        }) {
            let parameter = template.parameter("1");
            let target = parameter
                .as_ref()
                .and_then(|given| category_named(site, &given.value()));
            return Some(Step {
                target,
                span: parameter.map_or(template.span(), |given| given.value_span()),
                is_hard: false,
            });
        }
        let (target, link) = document.redirect_target().zip(document.links().next())?;
        Some(Step {
            target: Some(target).filter(is_category),
            span: 0..link.span().end,
            is_hard: true,
        })
    }
}

/// The bot mends only what has cooled down, so its own edit starts no new wait.
fn is_own_mend(site: &Site, page: &Page, target: Option<&Title>) -> bool {
    page.revision().zip(target).is_some_and(|(last, target)| {
        let is_summary = |id: &&str| {
            last.summary() == Some(&site.summary(id, &[("category", target.link().into())]))
        };
        last.user() == site.account().map(Account::name)
            && [SOFTENED, SHORTENED].iter().any(is_summary)
    })
}

/// With or without its namespace, a colon or brackets.
fn category_named(site: &Site, value: &str) -> Option<Title> {
    let title = match site
        .scan(value)
        .links()
        .next()
        .and_then(rwb_wikitext::Link::target)
    {
        Some(LinkTarget::Page(title) | LinkTarget::Category(title)) => title,
        _ => site
            .title_in(Namespace::CATEGORY, value.trim_start_matches(':'))
            .ok()?,
    };
    // A category may be named like a page of another namespace.
    if title.namespace() == Namespace::CATEGORY {
        Some(title)
    } else {
        site.title(&format!("Category:{title}")).ok()
    }
}
