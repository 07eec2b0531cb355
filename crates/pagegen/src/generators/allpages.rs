//! Pages by the start of their titles.

use rwb_core::{Error, Listing, Pages, Result};
use rwb_wikitext::Namespace;

use super::Flag;
use crate::Source;
use crate::namespaces::with_pages;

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

impl Source {
    /// The pages that are no redirects, in order, from `start` to `end`; the namespace is chosen as for a prefix.
    pub fn all_pages(&self, start: &str, end: Option<&str>) -> Result<Pages> {
        let (mut streams, with_redirects) = (Vec::new(), self.with_redirects);
        let end_namespace = end
            .and_then(|end| end.split_once(':'))
            .filter(|(name, _)| self.site.dialect().namespace_named(name).is_some());
        let start = end_namespace
            .filter(|_| start.is_empty())
            .map_or(start.to_owned(), |(name, _)| format!("{name}:"));
        for (namespace, start) in self.title_starts(&start)? {
            let (start, end) = (
                start.trim_end().to_owned(),
                end.map(|end| self.site.title_in(namespace, end))
                    .transpose()?,
            );
            let mut listing = Listing::new("allpages", "ap")
                .with("namespace", namespace)
                .with("from", &start);
            listing = end
                .iter()
                .fold(listing, |listing, end| listing.with("to", end.text()));
            listing = listing.with(
                "filterredir",
                if with_redirects {
                    "all"
                } else {
                    "nonredirects"
                },
            );
            streams.push(self.list(listing.offline(move |page| {
                let title = page.title();
                let is_within = title.text().replace(' ', "_") >= start.replace(' ', "_")
                    && end.as_ref().is_none_or(|end| title <= end);
                title.namespace() == namespace
                    && is_within
                    && (with_redirects || !page.is_redirect())
            })));
        }
        Ok(Pages::concat(streams))
    }

    /// The pages whose titles begin with `prefix`. One that names no namespace applies to each of the source's.
    pub fn with_prefix(&self, prefix: &str) -> Result<Pages> {
        let mut streams = Vec::new();
        for (namespace, start) in self.title_starts(prefix)? {
            let listing = Listing::new("allpages", "ap")
                .with("namespace", namespace)
                .with("prefix", &start);
            streams.push(self.list(listing.offline(move |page| {
                page.title().namespace() == namespace && page.title().text().starts_with(&start)
            })));
        }
        Ok(Pages::concat(streams))
    }

    /// The start of a title, which may be empty or end in a space, in each namespace that it applies to.
    fn title_starts(&self, typed: &str) -> Result<Vec<(Namespace, String)>> {
        let mut starts = Vec::new();
        for &default in self.namespaces.as_deref().unwrap_or(&[Namespace::MAIN]) {
            // A digit makes any start a whole title, and no rule for titles changes one.
            let title = self.site.dialect().title_in(default, &format!("{typed}0"));
            let title = title.map_err(|error| Error::page(error.to_string()).at(typed))?;
            starts.push((
                with_pages(title.namespace())?,
                title
                    .text()
                    .strip_suffix('0')
                    .unwrap_or(title.text())
                    .to_owned(),
            ));
        }
        starts.dedup();
        Ok(starts)
    }
}
