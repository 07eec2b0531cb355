//! Pages by name or id.

use rwb_core::{Error, Listing, Pages};

use super::Flag;
use crate::Source;

pub(super) const PAGE: Flag = Flag {
    name: "page",
    value: "TITLE",
    help: "This page",
    open: |source, name| Ok(Pages::from_titles([source.site.title(name)])),
};

pub(super) const PAGEID: Flag = Flag {
    name: "pageid",
    value: "IDS",
    help: "The pages with these ids, with commas or | between them",
    open: |source, ids| {
        let parse = |id: &str| {
            id.trim()
                .parse()
                .map_err(|_| Error::usage(format!("{id:?} is not a page's id")))
        };
        Ok(source.with_ids(
            &ids.split([',', '|'])
                .filter(|id| !id.trim().is_empty())
                .map(parse)
                .collect::<Result<Vec<_>, _>>()?,
        ))
    },
};

impl Source {
    /// The pages with these ids.
    pub fn with_ids(&self, ids: &[u64]) -> Pages {
        self.list(Listing::of_ids(ids))
    }
}
