//! Redirects as categories have them: hard ones, and soft ones that are made with a template.

use std::slice;

use rwb::wikitext::{Edits, Link, LinkTarget, Namespace, Parameter, Span, Title, split_anchor};
use rwb::{Page, Result, Site};

/// The template of a soft redirect, whose first parameter is the target.
pub(crate) struct RedirectTemplate {
    title: Title,
    /// The template and its own redirects.
    names: Vec<Title>,
}

/// The redirect on one page.
pub(crate) struct Redirect {
    /// `None` if it names no page.
    pub target: Option<Title>,
    pub is_hard: bool,
    /// All of a hard redirect, or the template's parameter.
    span: Span,
    /// What names the target.
    target_span: Span,
}

impl RedirectTemplate {
    pub async fn load(site: &Site, title: Title) -> Result<Self> {
        let names = site.aliases(slice::from_ref(&title)).await?.concat();
        Ok(Self { title, names })
    }

    pub fn title(&self) -> &Title {
        &self.title
    }

    /// The soft or the hard redirect that `page` has.
    pub fn redirect_on(&self, page: &Page) -> Option<Redirect> {
        let site = page.site();
        let document = site.scan(page.text());
        let mut calls = document.templates().filter(|call| !call.is_nested());
        if let Some(call) =
            calls.find(|call| call.title().is_some_and(|name| self.names.contains(&name)))
        {
            let parameter = call.parameter("1");
            let span = parameter
                .as_ref()
                .map_or(call.span(), Parameter::value_span);
            return Some(Redirect {
                target: parameter.and_then(|given| category_named(site, &given.value())),
                is_hard: false,
                target_span: span.clone(),
                span,
            });
        }
        let target = document.redirect_target()?;
        let link = document.links().next()?;
        let (name, _) = split_anchor(&page.text()[link.target_span()]);
        let start = link.target_span().start;
        Some(Redirect {
            target: Some(target),
            is_hard: true,
            span: 0..link.span().end,
            target_span: start..start + name.len(),
        })
    }

    /// A soft redirect to `category`.
    pub fn call(&self, category: &Title) -> String {
        let name = match self.title.namespace() {
            Namespace::TEMPLATE => self.title.text().to_owned(),
            _ => self.title.to_string(),
        };
        format!("{{{{{name}|{}}}}}", parameter_for(category, false))
    }

    /// `text` with a soft redirect to `category` in place of its hard `redirect`.
    pub fn softened(&self, text: &str, redirect: &Redirect, category: &Title) -> Result<String> {
        replaced(text, &redirect.span, self.call(category))
    }
}

impl Redirect {
    /// `text`, which has this redirect, leading to `target` instead.
    pub fn retargeted(&self, text: &str, target: &Title) -> Result<String> {
        let name = if self.is_hard {
            target
                .link()
                .trim_start_matches('[')
                .trim_end_matches(']')
                .to_owned()
        } else {
            parameter_for(target, text[..self.span.start].trim_end().ends_with('='))
        };
        replaced(text, &self.target_span, name)
    }
}

/// An equals sign would make the start of the name a parameter's, unless that `is_named` already.
fn parameter_for(category: &Title, is_named: bool) -> String {
    let name = category.text();
    if name.contains('=') && !is_named {
        format!("1={name}")
    } else {
        name.to_owned()
    }
}

fn replaced(text: &str, span: &Span, new: String) -> Result<String> {
    let mut edits = Edits::new();
    edits.replace(span.clone(), new);
    Ok(edits.apply(text)?)
}

/// The category that `value` names, with or without its namespace, a colon or brackets.
pub(crate) fn category_named(site: &Site, value: &str) -> Option<Title> {
    let title = match site.scan(value).links().next().and_then(Link::target) {
        Some(LinkTarget::Page(title) | LinkTarget::Category(title)) => title,
        _ => site
            .title_in(Namespace::CATEGORY, value.trim_start_matches(':'))
            .ok()?,
    };
    if title.namespace() == Namespace::CATEGORY {
        return Some(title);
    }
    // A category may be named like a page of another namespace.
    site.title(&format!("Category:{title}")).ok()
}
