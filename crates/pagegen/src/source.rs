//! What every generator needs to know.

use rwb_core::{Listing, Page, Pages, Sieve, Site};
use rwb_wikitext::Namespace;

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
    pub(crate) namespaces: Option<Vec<Namespace>>,
    pub(crate) with_text: bool,
    pub(crate) expected: Option<usize>,
    /// Whether `-start` gives redirects too.
    pub(crate) with_redirects: bool,
    /// Where `-start` ends.
    pub(crate) until: Option<String>,
    /// What a dump's pages must pass.
    pub(crate) sieve: Sieve,
}

impl Source {
    /// Lists pages of every namespace, with their texts.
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

    /// The wiki.
    pub fn site(&self) -> &Site {
        &self.site
    }

    /// The first `count` pages that `open` gives, if there is a count.
    pub(crate) fn first(&self, count: Option<usize>, open: impl FnOnce(&Self) -> Pages) -> Pages {
        count.into_iter().fold(
            open(&Self {
                expected: count.into_iter().chain(self.expected).min(),
                ..self.clone()
            }),
            Pages::limit,
        )
    }

    /// The same source, for articles unless it has namespaces of its own.
    pub(crate) fn or_articles(&self) -> Self {
        Self {
            namespaces: self.namespaces.clone().or(Some(vec![Namespace::MAIN])),
            ..self.clone()
        }
    }

    pub(crate) fn allows(&self, namespace: Namespace) -> bool {
        self.namespaces
            .as_ref()
            .is_none_or(|allowed| allowed.contains(&namespace))
    }

    pub(crate) fn list(&self, listing: Listing) -> Pages {
        self.restrict(
            self.site
                .list(listing.with_text(self.with_text).expecting(self.expected)),
        )
    }

    /// For a module that takes a list of namespaces, so that the wiki does the filtering.
    pub(crate) fn list_by_namespace(&self, listing: Listing) -> Pages {
        // No account may give more than 50 values; a longer list is filtered here alone.
        self.list(match self.namespaces.as_deref() {
            Some(allowed) if (1..=50).contains(&allowed.len()) => listing.with(
                "namespace",
                allowed
                    .iter()
                    .map(Namespace::to_string)
                    .collect::<Vec<_>>()
                    .join("|"),
            ),
            _ => listing,
        })
    }

    pub(crate) fn restrict(&self, pages: Pages) -> Pages {
        let source = self.clone();
        pages.keep(move |entry| Ok(source.allows(entry.title().namespace())))
    }
}
