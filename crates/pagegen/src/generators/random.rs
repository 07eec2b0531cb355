//! Pages that the wiki picks at random.

use rwb_core::{Listing, Pages};

use super::{Flag, parse_count};
use crate::Source;

pub(super) const RANDOM: Flag = Flag {
    name: "random",
    value: "[COUNT]",
    help: "Random pages; articles unless -ns says otherwise",
    open: |source, count| {
        let count = parse_count(count)?;
        Ok(source.or_articles().first(count, Source::random_pages))
    },
};

pub(super) const RANDOMREDIRECT: Flag = Flag {
    name: "randomredirect",
    value: "[COUNT]",
    help: "Random redirects; among articles unless -ns says otherwise",
    open: |source, count| {
        let count = parse_count(count)?;
        Ok(source.or_articles().first(count, Source::random_redirects))
    },
};

impl Source {
    /// Lists the pages that are no redirects, in random order.
    pub fn random_pages(&self) -> Pages {
        self.random("nonredirects")
    }

    /// Lists the redirects, in random order.
    pub fn random_redirects(&self) -> Pages {
        self.random("redirects")
    }

    /// Lists random pages. `which` is the value of the API's `rnfilterredir`.
    fn random(&self, which: &str) -> Pages {
        let listing = Listing::new("random", "rn").with("filterredir", which);
        self.list_by_namespace(listing.in_order())
    }
}
