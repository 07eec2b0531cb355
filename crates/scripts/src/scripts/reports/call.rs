//! This module has what a plugin is given, and reads a directive's parameters.

use std::str::FromStr;

use rwb::wikitext::{Directive, Title};
use rwb::{Error, LinkGraph, Page, Result, Site};
use tokio::sync::OnceCell;

/// A call is one directive that a plugin is to answer, with its page and its wiki.
pub struct Call<'a> {
    pub(super) directive: &'a Directive,
    pub(super) earlier: &'a [&'a Directive],
    pub(super) page: &'a Page,
    pub(super) site: &'a Site,
    pub(super) graph: &'a OnceCell<Result<LinkGraph>>,
}

impl Call<'_> {
    /// Returns the directive, with its parameters and its body.
    pub fn directive(&self) -> &Directive {
        self.directive
    }

    /// Returns the directives for the same plugin that stand before it on the page.
    pub fn earlier(&self) -> impl Iterator<Item = &Directive> {
        self.earlier.iter().copied()
    }

    /// Returns the page that holds the directive.
    pub fn page(&self) -> &Page {
        self.page
    }

    /// Returns the wiki.
    pub fn site(&self) -> &Site {
        self.site
    }

    /// Returns the title that the parameter `page` gives, or else that of the directive's own page.
    pub fn subject(&self) -> Result<Title> {
        match self.directive.get("page") {
            Some(name) => self.site.title(name),
            None => Ok(self.page.title().clone()),
        }
    }

    /// Returns the wiki's link graph, which is brought up to date once in a run.
    pub async fn graph(&self) -> Result<LinkGraph> {
        let opened = self.graph.get_or_init(|| LinkGraph::open(self.site)).await;
        opened.clone()
    }

    /// Fails if there is a parameter other than `known` and `debug`, which is probably a mistake.
    pub fn accept(&self, known: &[&str]) -> Result<()> {
        for (name, _) in self.directive.parameters() {
            let is_known = known.iter().any(|known| known.eq_ignore_ascii_case(name));
            if !is_known && !name.eq_ignore_ascii_case("debug") {
                let known = known.join(", ");
                return Err(Error::page(format!(
                    "it has no parameter {name:?}, only {known}"
                )));
            }
        }
        Ok(())
    }
}

/// Returns the number that the parameter `name` must be, if it is given.
pub(super) fn number<T: FromStr>(directive: &Directive, name: &str) -> Result<Option<T>> {
    let Some(typed) = directive.get(name) else {
        return Ok(None);
    };
    match typed.trim().parse() {
        Ok(number) => Ok(Some(number)),
        Err(_) => Err(Error::page(format!("{name}={typed:?} is no fit number"))),
    }
}

/// Returns whether the parameter `name` is switched on, if it is given.
pub(super) fn flag(directive: &Directive, name: &str) -> Option<bool> {
    let typed = directive.get(name)?.trim().to_ascii_lowercase();
    Some(matches!(typed.as_str(), "true" | "yes" | "on" | "1"))
}
