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
    help: "The pages with an external link that begins like this; \
           *.example.org takes in subdomains",
    open: |source, url| Ok(source.linking_to_url(url)),
};

pub(super) const PROPERTY: Flag = Flag {
    name: "property",
    value: "NAME",
    help: "The pages with a page property, such as defaultsort",
    open: |source, name| Ok(source.with_property(name)),
};

impl Source {
    /// Lists the pages whose text the wiki's search finds for `query`, best first.
    pub fn search(&self, query: &str) -> Pages {
        // By default the wiki searches articles alone. A source's own namespaces replace the `*`.
        let listing = Listing::new("search", "sr")
            .with("search", query)
            .with("what", "text")
            .with("namespace", "*");
        self.list_by_namespace(listing)
    }

    /// Lists the pages with an external link that begins with `url`. Without a scheme, it means
    /// `http` and `https`.
    pub fn linking_to_url(&self, url: &str) -> Pages {
        if let Some((scheme, address)) = url.split_once("://") {
            return self.external_links(scheme, address).unique();
        }
        let secure = self.external_links("https", url);
        let insecure = self.external_links("http", url);
        Pages::union([secure, insecure])
    }

    /// Lists a page for each link that has this `scheme` and begins with `address`.
    fn external_links(&self, scheme: &str, address: &str) -> Pages {
        let listing = Listing::new("exturlusage", "eu")
            .with("protocol", scheme)
            .with("query", address);
        self.list_by_namespace(listing)
    }

    /// Lists the pages that have the page property `name`.
    pub fn with_property(&self, name: &str) -> Pages {
        self.list(Listing::new("pageswithprop", "pwp").with("propname", name))
    }
}
