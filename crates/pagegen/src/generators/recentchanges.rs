//! Pages that were changed or created lately.

use chrono::TimeDelta;
use rwb_core::{Error, Listing, Pages, Result};

use super::{Flag, parse_count};
use crate::Source;

const USUAL_COUNT: usize = 60;

pub(super) const RECENTCHANGES: Flag = Flag {
    name: "recentchanges",
    value: "[WHICH]",
    help: "Recently edited pages. WHICH is COUNT, 60 by default, or OFFSET,DURATION for those edited from OFFSET minutes \
           ago back over DURATION minutes. TAG,COUNT and TAG,OFFSET,DURATION take only edits with that tag",
    open: open_recent,
};

pub(super) const NEWPAGES: Flag = Flag {
    name: "newpages",
    value: "[COUNT]",
    help: "The newest pages, 60 by default; articles unless -ns says otherwise",
    open: |source, count| {
        Ok(source
            .or_articles()
            .first(parse_count(count)?.or(Some(USUAL_COUNT)), Source::new_pages))
    },
};

fn open_recent(source: &Source, value: &str) -> Result<Pages> {
    let mut parts: Vec<&str> = value.split(',').map(str::trim).collect();
    let is_tag = parts
        .first()
        .is_some_and(|first| !first.is_empty() && first.parse::<f64>().is_err());
    let listing = is_tag
        .then(|| parts.remove(0))
        .into_iter()
        .fold(changes("edit|new"), |listing, tag| listing.with("tag", tag));
    let ago = |minutes: f64| {
        let age = std::time::Duration::try_from_secs_f64(minutes * 60.0)
            .ok()
            .and_then(|age| TimeDelta::from_std(age).ok());
        source.site.clock().now().checked_sub_signed(age?)
    };
    match parts[..] {
        [] | [_] => {
            let count = parse_count(parts.first().unwrap_or(&""))?.or(Some(USUAL_COUNT));
            Ok(source.first(count, |source| source.list_by_namespace(listing).unique()))
        }
        [offset, duration] => {
            let span = offset
                .parse()
                .ok()
                .zip(duration.parse::<f64>().ok())
                .and_then(|(offset, duration)| ago(offset).zip(ago(offset + duration)));
            let (start, end) =
                span.ok_or_else(|| Error::usage("OFFSET and DURATION are numbers of minutes"))?;
            Ok(source
                .list_by_namespace(listing.with_time("start", start).with_time("end", end))
                .unique())
        }
        _ => Err(Error::usage(
            "write COUNT or OFFSET,DURATION, with TAG, in front if need be",
        )),
    }
}

pub(super) fn changes(kinds: &str) -> Listing {
    Listing::of_changes(kinds, "title|ids|timestamp")
}

impl Source {
    /// The pages that were edited lately, the latest first.
    pub fn recently_changed(&self) -> Pages {
        self.list_by_namespace(changes("edit|new")).unique()
    }

    /// The pages that were created lately, the newest first, without redirects.
    pub fn new_pages(&self) -> Pages {
        self.list_by_namespace(changes("new").with("show", "!redirect"))
    }
}
