//! Pages by chance.

use rwb_core::{Listing, Pages};

use super::{Flag, parse_count};
use crate::Source;

pub(super) const RANDOM: Flag = Flag {
    name: "random",
    value: "[COUNT]",
    help: "Random pages; articles unless -ns says otherwise",
    open: |source, count| {
        Ok(source
            .or_articles()
            .first(parse_count(count)?, Source::random_pages))
    },
};

pub(super) const RANDOMREDIRECT: Flag = Flag {
    name: "randomredirect",
    value: "[COUNT]",
    help: "Random redirects; among articles unless -ns says otherwise",
    open: |source, count| {
        Ok(source
            .or_articles()
            .first(parse_count(count)?, Source::random_redirects))
    },
};

impl Source {
    /// The pages that are no redirects, in random order.
    pub fn random_pages(&self) -> Pages {
        self.random("nonredirects")
    }

    /// The redirects, in random order.
    pub fn random_redirects(&self) -> Pages {
        self.random("redirects")
    }

    fn random(&self, which: &str) -> Pages {
        self.list_by_namespace(
            Listing::new("random", "rn")
                .with("filterredir", which)
                .in_order(),
        )
    }
}
