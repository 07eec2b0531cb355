//! What every generator needs to know.

use rwb_core::{Listing, Page, Pages, Sieve, Site};
use rwb_wikitext::Namespace;

/// The most values that every account may give for one parameter of the API.
const MOST_VALUES: usize = 50;

/// Opens a wiki's lists of pages. Each generator is a method.
///
/// ```
/// use rwb_core::{Pages, Result, Site};
/// use rwb_pagegen::Source;
///
/// fn boxed_fruit(site: &Site) -> Result<Pages> {
///     let source = Source::new(site);
///     let fruit = source.category_pages(&site.title("Category:Fruit")?, 2);
///     Ok(fruit.intersect(source.transclusions(&site.title("Template:Box")?)))
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Source {
    pub(crate) site: Site,
    /// The namespaces whose pages are listed, or `None` for all.
    pub(crate) namespaces: Option<Vec<Namespace>>,
    /// Whether texts come with the titles.
    pub(crate) with_text: bool,
    /// How many pages will be read from a list, if that is known.
    pub(crate) expected: Option<usize>,
    /// Whether `-start` gives redirects too.
    pub(crate) with_redirects: bool,
    /// Where `-start` ends.
    pub(crate) until: Option<String>,
    /// What a dump's pages must pass.
    pub(crate) sieve: Sieve,
}

impl Source {
    /// Returns a source that lists pages of every namespace, with their texts.
    pub fn new(site: &Site) -> Self {
        Self {
            site: site.clone(),
            namespaces: None,
            with_text: true,
            expected: None,
            with_redirects: false,
            until: None,
            sieve: Sieve::default(),
        }
    }

    /// Lists only pages of these namespaces.
    pub fn namespaces(self, namespaces: impl IntoIterator<Item = Namespace>) -> Self {
        let allowed: Vec<_> = namespaces
            .into_iter()
            .filter(|&namespace| self.allows(namespace))
            .collect();
        Self {
            namespaces: Some(allowed),
            ..self
        }
    }

    /// Sets whether texts come with the titles. Leave them out when most pages will not be read.
    pub fn with_text(self, with_text: bool) -> Self {
        Self { with_text, ..self }
    }

    /// Takes from a dump only the pages that pass `test` as the dump has them.
    pub fn sieving(self, test: impl Fn(&Page) -> bool + Send + Sync + 'static) -> Self {
        Self {
            sieve: self.sieve.pages(test),
            ..self
        }
    }

    /// Returns the wiki.
    pub fn site(&self) -> &Site {
        &self.site
    }

    /// Returns the pages that `open` gives from this source. With a `count`, it returns only the
    /// first so many, and asks the wiki for no more.
    pub(crate) fn first(&self, count: Option<usize>, open: impl FnOnce(&Self) -> Pages) -> Pages {
        let Some(count) = count else {
            return open(self);
        };
        let mut source = self.clone();
        source.expected = Some(count.min(self.expected.unwrap_or(usize::MAX)));
        open(&source).limit(count)
    }

    /// Returns the same source, for articles unless it has namespaces of its own.
    pub(crate) fn or_articles(&self) -> Self {
        let mut source = self.clone();
        if source.namespaces.is_none() {
            source.namespaces = Some(vec![Namespace::MAIN]);
        }
        source
    }

    /// Returns whether pages of `namespace` are listed.
    pub(crate) fn allows(&self, namespace: Namespace) -> bool {
        match &self.namespaces {
            Some(allowed) => allowed.contains(&namespace),
            None => true,
        }
    }

    /// Opens one of the wiki's lists, and keeps the pages that are in this source's namespaces.
    pub(crate) fn list(&self, listing: Listing) -> Pages {
        let listing = listing.with_text(self.with_text).expecting(self.expected);
        self.restrict(self.site.list(listing))
    }

    /// Does as [`Source::list`] for a module that takes a list of namespaces, so that the wiki does
    /// the filtering. If there are too many namespaces to send, they are filtered here alone.
    pub(crate) fn list_by_namespace(&self, mut listing: Listing) -> Pages {
        if let Some(allowed) = &self.namespaces
            && (1..=MOST_VALUES).contains(&allowed.len())
        {
            let numbers: Vec<String> = allowed.iter().map(Namespace::to_string).collect();
            listing = listing.with("namespace", numbers.join("|"));
        }
        self.list(listing)
    }

    /// Returns those of `pages` that are in this source's namespaces.
    pub(crate) fn restrict(&self, pages: Pages) -> Pages {
        let source = self.clone();
        pages.keep(move |entry| Ok(source.allows(entry.title().namespace())))
    }
}
