//! Pages by the start of their titles.

use rwb_core::{Error, Listing, Pages, Result};
use rwb_wikitext::{Namespace, Title};

use super::Flag;
use crate::Source;
use crate::namespaces::check_holds_pages;

pub(super) const PREFIXINDEX: Flag = Flag {
    name: "prefixindex",
    value: "PREFIX",
    help: "The pages whose titles begin like this, such as Talk:Pe",
    open: Source::with_prefix,
};

pub(crate) const START: Flag = Flag {
    name: "start",
    value: "[TITLE]",
    help: "All pages but redirects, in order from this title on; Template:! is all templates",
    open: |source, start| source.all_pages(start, source.until.as_deref()),
};

/// The beginning of a title, which need not be a title itself: it may be empty or end in a space.
#[derive(PartialEq)]
struct Prefix {
    namespace: Namespace,
    text: String,
}

impl Source {
    /// Lists the pages that are no redirects, in order, from `start` to `end`. The namespace is
    /// chosen as for a prefix.
    pub fn all_pages(&self, start: &str, end: Option<&str>) -> Result<Pages> {
        let mut start = start;
        // With no start, the list begins where the namespace of its end begins.
        if start.is_empty()
            && let Some(end) = end
        {
            start = self.namespace_part(end);
        }
        let mut lists = Vec::new();
        for prefix in self.parse_prefix(start)? {
            let last = match end {
                Some(end) => Some(self.site.title_in(prefix.namespace, end)?),
                None => None,
            };
            lists.push(self.pages_between(prefix.namespace, prefix.text.trim_end(), last));
        }
        Ok(Pages::concat(lists))
    }

    /// Lists the pages whose titles begin with `prefix`. A prefix that names no namespace applies
    /// to each of the source's.
    pub fn with_prefix(&self, prefix: &str) -> Result<Pages> {
        let mut lists = Vec::new();
        for Prefix { namespace, text } in self.parse_prefix(prefix)? {
            let listing = Listing::new("allpages", "ap")
                .with("namespace", namespace)
                .with("prefix", &text)
                .offline(move |page| {
                    let title = page.title();
                    title.namespace() == namespace && title.text().starts_with(&text)
                });
            lists.push(self.list(listing));
        }
        Ok(Pages::concat(lists))
    }

    /// Lists the pages of one namespace from `first` on, up to and including `last`.
    fn pages_between(&self, namespace: Namespace, first: &str, last: Option<Title>) -> Pages {
        let with_redirects = self.with_redirects;
        let which = if with_redirects {
            "all"
        } else {
            "nonredirects"
        };
        let mut listing = Listing::new("allpages", "ap")
            .with("namespace", namespace)
            .with("from", first)
            .with("filterredir", which);
        if let Some(last) = &last {
            listing = listing.with("to", last.text());
        }
        // The wiki sorts titles with underscores in place of their spaces.
        let first = first.replace(' ', "_");
        self.list(listing.offline(move |page| {
            let title = page.title();
            title.namespace() == namespace
                && title.text().replace(' ', "_") >= first
                && last.as_ref().is_none_or(|last| title <= last)
                && (with_redirects || !page.is_redirect())
        }))
    }

    /// Returns the `Talk:` of `Talk:Pear`, or the empty text if `typed` names no namespace.
    fn namespace_part<'a>(&self, typed: &'a str) -> &'a str {
        if let Some(colon) = typed.find(':')
            && self
                .site
                .dialect()
                .namespace_named(&typed[..colon])
                .is_some()
        {
            return &typed[..=colon];
        }
        ""
    }

    /// Reads the beginning of a title, once for each namespace that it applies to.
    fn parse_prefix(&self, typed: &str) -> Result<Vec<Prefix>> {
        // A digit makes any beginning a whole title, and no rule for titles changes a digit.
        let completed = format!("{typed}0");
        let mut prefixes = Vec::new();
        for &default in self.namespaces.as_deref().unwrap_or(&[Namespace::MAIN]) {
            let parsed = self.site.dialect().title_in(default, &completed);
            let title = parsed.map_err(|error| Error::page(error.to_string()).at(typed))?;
            check_holds_pages(title.namespace())?;
            let text = title.text().strip_suffix('0').unwrap_or(title.text());
            prefixes.push(Prefix {
                namespace: title.namespace(),
                text: text.to_owned(),
            });
        }
        // A prefix that names its namespace has come out the same each time.
        prefixes.dedup();
        Ok(prefixes)
    }
}
