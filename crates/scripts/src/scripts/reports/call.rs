//! What a plugin is given.

use std::str::FromStr;

use rwb::wikitext::{Directive, Title};
use rwb::{Error, LinkGraph, Page, Result, Site};
use tokio::sync::OnceCell;

/// One directive, on its page.
pub struct Call<'a> {
    pub(super) directive: &'a Directive,
    pub(super) earlier: &'a [&'a Directive],
    pub(super) page: &'a Page,
    pub(super) site: &'a Site,
    pub(super) graph: &'a OnceCell<Result<LinkGraph>>,
}

impl Call<'_> {
    /// The directive, with its parameters and its body.
    pub fn directive(&self) -> &Directive {
        self.directive
    }

    /// The directives for the same plugin that stand before it on the page.
    pub fn earlier(&self) -> impl Iterator<Item = &Directive> {
        self.earlier.iter().copied()
    }

    /// The page that holds it.
    pub fn page(&self) -> &Page {
        self.page
    }

    /// The wiki.
    pub fn site(&self) -> &Site {
        self.site
    }

    /// The page that the parameter `page` names, or else the one that holds the directive.
    pub fn subject(&self) -> Result<Title> {
        self.directive.get("page").map_or_else(
            || Ok(self.page.title().clone()),
            |name| self.site.title(name),
        )
    }

    /// The wiki's link graph, which is brought up to date once in a run.
    pub async fn graph(&self) -> Result<LinkGraph> {
        self.graph
            .get_or_init(|| LinkGraph::open(self.site))
            .await
            .clone()
    }

    /// Fails if there is a parameter other than `known` and `debug`, which is probably a slip.
    pub fn accept(&self, known: &[&str]) -> Result<()> {
        let is_known = |name: &str| {
            known
                .iter()
                .chain(&["debug"])
                .any(|known| known.eq_ignore_ascii_case(name))
        };
        match self
            .directive
            .parameters()
            .find(|(name, _)| !is_known(name))
        {
            Some((name, _)) => Err(Error::page(format!(
                "it has no parameter {name:?}, only {}",
                known.join(", ")
            ))),
            None => Ok(()),
        }
    }
}

pub(super) fn number<T: FromStr>(directive: &Directive, name: &str) -> Result<Option<T>> {
    let parse = |typed: &str| {
        typed
            .trim()
            .parse()
            .map_err(|_| Error::page(format!("{name}={typed:?} is no fit number")))
    };
    directive.get(name).map(parse).transpose()
}

pub(super) fn is_on(directive: &Directive, name: &str) -> Option<bool> {
    directive.get(name).map(|typed| {
        ["true", "yes", "on", "1"]
            .iter()
            .any(|on| on.eq_ignore_ascii_case(typed.trim()))
    })
}
