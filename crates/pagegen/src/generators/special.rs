//! The wiki's maintenance reports. Large wikis refresh them only every few days.

use rwb_core::{Listing, Pages};

use super::{Flag, parse_count};
use crate::Source;

pub(super) const QUERYPAGE: Flag = Flag {
    name: "querypage",
    value: "NAME",
    help: "The pages of one of the wiki's reports, such as Deadendpages",
    open: |source, name| Ok(source.special_page(name)),
};

macro_rules! reports {
    ($($flag:ident $name:literal $report:literal $help:literal)+) => {
        $(pub(super) const $flag: Flag = Flag {
            name: $name,
            value: "[COUNT]",
            help: $help,
            open: |source, count| Ok(source.first(parse_count(count)?, |source| source.special_page($report))),
        };)+
    };
}

reports! {
    UNCAT "uncat" "Uncategorizedpages" "The articles in no category"
    UNCATCAT "uncatcat" "Uncategorizedcategories" "The categories in no category"
    UNCATFILES "uncatfiles" "Uncategorizedimages" "The files in no category"
    UNUSEDFILES "unusedfiles" "Unusedimages" "The files that no page shows"
    LONELYPAGES "lonelypages" "Lonelypages" "The articles that no page links to"
    UNWATCHED "unwatched" "Unwatchedpages" "The articles that nobody watches"
    WITHOUTINTERWIKI "withoutinterwiki" "Withoutinterwiki" "The articles with no language link"
    WANTEDPAGES "wantedpages" "Wantedpages" "The pages that are linked to and do not exist"
    WANTEDCATEGORIES "wantedcategories" "Wantedcategories" "The categories that have members and no page"
    WANTEDFILES "wantedfiles" "Wantedfiles" "The files that are shown and do not exist"
    WANTEDTEMPLATES "wantedtemplates" "Wantedtemplates" "The templates that are used and do not exist"
}

impl Source {
    /// The pages of the report that the API calls `name`, such as `Deadendpages`.
    pub fn special_page(&self, name: &str) -> Pages {
        self.list(
            Listing::new("querypage", "qp")
                .with("page", name)
                .in_order(),
        )
    }
}
