//! The wiki's maintenance reports. Large wikis refresh them only every few days.

use rwb_core::{Listing, Pages, Result};

use super::{Flag, parse_count};
use crate::Source;

pub(super) const QUERYPAGE: Flag = Flag {
    name: "querypage",
    value: "NAME",
    help: "The pages of one of the wiki's reports, such as Deadendpages",
    open: |source, name| Ok(source.special_page(name)),
};

pub(super) const UNCAT: Flag = Flag {
    name: "uncat",
    value: "[COUNT]",
    help: "The articles in no category",
    open: |source, count| open_report(source, "Uncategorizedpages", count),
};

pub(super) const UNCATCAT: Flag = Flag {
    name: "uncatcat",
    value: "[COUNT]",
    help: "The categories in no category",
    open: |source, count| open_report(source, "Uncategorizedcategories", count),
};

pub(super) const UNCATFILES: Flag = Flag {
    name: "uncatfiles",
    value: "[COUNT]",
    help: "The files in no category",
    open: |source, count| open_report(source, "Uncategorizedimages", count),
};

pub(super) const UNUSEDFILES: Flag = Flag {
    name: "unusedfiles",
    value: "[COUNT]",
    help: "The files that no page shows",
    open: |source, count| open_report(source, "Unusedimages", count),
};

pub(super) const LONELYPAGES: Flag = Flag {
    name: "lonelypages",
    value: "[COUNT]",
    help: "The articles that no page links to",
    open: |source, count| open_report(source, "Lonelypages", count),
};

pub(super) const UNWATCHED: Flag = Flag {
    name: "unwatched",
    value: "[COUNT]",
    help: "The articles that nobody watches",
    open: |source, count| open_report(source, "Unwatchedpages", count),
};

pub(super) const WITHOUTINTERWIKI: Flag = Flag {
    name: "withoutinterwiki",
    value: "[COUNT]",
    help: "The articles with no language link",
    open: |source, count| open_report(source, "Withoutinterwiki", count),
};

pub(super) const WANTEDPAGES: Flag = Flag {
    name: "wantedpages",
    value: "[COUNT]",
    help: "The pages that are linked to and do not exist",
    open: |source, count| open_report(source, "Wantedpages", count),
};

pub(super) const WANTEDCATEGORIES: Flag = Flag {
    name: "wantedcategories",
    value: "[COUNT]",
    help: "The categories that have members and no page",
    open: |source, count| open_report(source, "Wantedcategories", count),
};

pub(super) const WANTEDFILES: Flag = Flag {
    name: "wantedfiles",
    value: "[COUNT]",
    help: "The files that are shown and do not exist",
    open: |source, count| open_report(source, "Wantedfiles", count),
};

pub(super) const WANTEDTEMPLATES: Flag = Flag {
    name: "wantedtemplates",
    value: "[COUNT]",
    help: "The templates that are used and do not exist",
    open: |source, count| open_report(source, "Wantedtemplates", count),
};

/// Lists the pages of the report `name`, or only the first `count` of them.
fn open_report(source: &Source, name: &str, count: &str) -> Result<Pages> {
    let count = parse_count(count)?;
    Ok(source.first(count, |source| source.special_page(name)))
}

impl Source {
    /// Lists the pages of the report that the API calls `name`, such as `Deadendpages`.
    pub fn special_page(&self, name: &str) -> Pages {
        let listing = Listing::new("querypage", "qp").with("page", name);
        self.list(listing.in_order())
    }
}
