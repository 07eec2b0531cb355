//! Pages by who edited them.

use rwb_core::{Listing, Pages};

use super::{Flag, parse_count};
use crate::Source;

pub(super) const USERCONTRIBS: Flag = Flag {
    name: "usercontribs",
    value: "USER",
    help: "The pages that a user has edited, the latest first; USER;COUNT gives so many",
    open: |source, value| {
        let (user, count) = value.split_once(';').unwrap_or((value, ""));
        Ok(source.first(parse_count(count)?, |source| source.edited_by(user)))
    },
};

impl Source {
    /// Lists the pages that `user` has edited, the latest first.
    pub fn edited_by(&self, user: &str) -> Pages {
        let listing = Listing::new("usercontribs", "uc")
            .with("user", user)
            .with("prop", "title")
            .in_order();
        self.list_by_namespace(listing).unique()
    }
}
