//! Pages by name or id.

use rwb_core::{Error, Listing, Pages, Result};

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
    open: |source, ids| Ok(source.with_ids(&parse_ids(ids)?)),
};

fn parse_ids(typed: &str) -> Result<Vec<u64>> {
    let mut ids = Vec::new();
    for part in typed.split([',', '|']) {
        if part.trim().is_empty() {
            continue;
        }
        let Ok(id) = part.trim().parse() else {
            return Err(Error::usage(format!("{part:?} is not a page's id")));
        };
        ids.push(id);
    }
    Ok(ids)
}

impl Source {
    /// Lists the pages with these ids.
    pub fn with_ids(&self, ids: &[u64]) -> Pages {
        self.list(Listing::of_ids(ids))
    }
}
