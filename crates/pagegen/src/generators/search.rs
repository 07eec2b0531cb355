//! Pages by what they hold.

use rwb_core::{Listing, Pages};

use super::Flag;
use crate::Source;

pub(super) const SEARCH: Flag = Flag {
    name: "search",
    value: "QUERY",
    help: "The pages that the wiki's search finds, in every namespace",
    open: |source, query| Ok(source.search(query)),
};

pub(super) const WEBLINK: Flag = Flag {
    name: "weblink",
    value: "URL",
    help: "The pages with an external link that begins like this; *.example.org takes in subdomains",
    open: |source, url| Ok(source.linking_to_url(url)),
};

pub(super) const PROPERTY: Flag = Flag {
    name: "property",
    value: "NAME",
    help: "The pages with a page property, such as defaultsort",
    open: |source, name| Ok(source.with_property(name)),
};

impl Source {
    /// The pages whose text the wiki's search finds for `query`, best first.
    pub fn search(&self, query: &str) -> Pages {
        // The search's own default is articles alone; a later value replaces this one.
        self.list_by_namespace(
            Listing::new("search", "sr")
                .with("search", query)
                .with("what", "text")
                .with("namespace", "*"),
        )
    }

    /// The pages with an external link that begins with `url`. Without a scheme, it means `http` and `https`.
    pub fn linking_to_url(&self, url: &str) -> Pages {
        let (schemes, rest) = url
            .split_once("://")
            .map_or((vec!["https", "http"], url), |(scheme, rest)| {
                (vec![scheme], rest)
            });
        let list = |scheme: &str| {
            self.list_by_namespace(
                Listing::new("exturlusage", "eu")
                    .with("protocol", scheme)
                    .with("query", rest),
            )
        };
        Pages::union(schemes.into_iter().map(list).collect::<Vec<_>>())
    }

    /// The pages that have the page property `name`.
    pub fn with_property(&self, name: &str) -> Pages {
        self.list(Listing::new("pageswithprop", "pwp").with("propname", name))
    }
}
