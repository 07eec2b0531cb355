//! Pages that were changed or created lately.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use rwb_core::{Error, Listing, Pages, Result};

use super::{Flag, parse_count};
use crate::Source;

/// So many pages are listed if the option gives no count.
const USUAL_COUNT: usize = 60;
/// What the wiki is asked to say about each change.
const FIELDS: &str = "title|ids|timestamp";

pub(super) const RECENTCHANGES: Flag = Flag {
    name: "recentchanges",
    value: "[WHICH]",
    help: "Recently edited pages. WHICH is COUNT, 60 by default, or OFFSET,DURATION for those \
           edited from OFFSET minutes ago back over DURATION minutes. \
           TAG,COUNT and TAG,OFFSET,DURATION take only edits with that tag",
    open: open_recent,
};

pub(super) const NEWPAGES: Flag = Flag {
    name: "newpages",
    value: "[COUNT]",
    help: "The newest pages, 60 by default; articles unless -ns says otherwise",
    open: |source, count| {
        let count = parse_count(count)?.unwrap_or(USUAL_COUNT);
        Ok(source.or_articles().first(Some(count), Source::new_pages))
    },
};

fn open_recent(source: &Source, value: &str) -> Result<Pages> {
    let mut parts: Vec<&str> = value.split(',').map(str::trim).collect();
    let mut listing = recent_edits();
    if parts.first().is_some_and(|first| is_tag(first)) {
        listing = listing.with("tag", parts.remove(0));
    }
    match parts[..] {
        [] => open_latest(source, listing, ""),
        [count] => open_latest(source, listing, count),
        [offset, duration] => {
            let now = source.site.clock().now();
            let Some(listing) = within_period(listing, now, offset, duration) else {
                return Err(Error::usage("OFFSET and DURATION are numbers of minutes"));
            };
            Ok(source.list_by_namespace(listing).unique())
        }
        _ => Err(Error::usage(
            "write COUNT or OFFSET,DURATION, with TAG, in front if need be",
        )),
    }
}

/// Returns whether the first part of the option's value names a tag, as anything but a number does.
fn is_tag(part: &str) -> bool {
    !part.is_empty() && part.parse::<f64>().is_err()
}

/// Lists the first `count` different pages of `listing`.
fn open_latest(source: &Source, listing: Listing, count: &str) -> Result<Pages> {
    let count = parse_count(count)?.unwrap_or(USUAL_COUNT);
    Ok(source.first(Some(count), |source| {
        source.list_by_namespace(listing).unique()
    }))
}

/// Narrows `listing` to the changes from `offset` minutes ago back over `duration` minutes. It
/// returns `None` if those are not numbers that lead to times in the past.
fn within_period(
    listing: Listing,
    now: DateTime<Utc>,
    offset: &str,
    duration: &str,
) -> Option<Listing> {
    let offset: f64 = offset.parse().ok()?;
    let duration: f64 = duration.parse().ok()?;
    let latest = minutes_before(now, offset)?;
    let earliest = minutes_before(now, offset + duration)?;
    Some(
        listing
            .with_time("start", latest)
            .with_time("end", earliest),
    )
}

fn minutes_before(now: DateTime<Utc>, minutes: f64) -> Option<DateTime<Utc>> {
    let age = Duration::try_from_secs_f64(minutes * 60.0).ok()?;
    now.checked_sub_signed(TimeDelta::from_std(age).ok()?)
}

/// Returns the list of recent edits and page creations, the latest first.
pub(super) fn recent_edits() -> Listing {
    Listing::of_changes("edit|new", FIELDS)
}

impl Source {
    /// Lists the pages that were edited lately, the latest first.
    pub fn recently_changed(&self) -> Pages {
        self.list_by_namespace(recent_edits()).unique()
    }

    /// Lists the pages that were created lately, the newest first, without redirects.
    pub fn new_pages(&self) -> Pages {
        let listing = Listing::of_changes("new", FIELDS).with("show", "!redirect");
        self.list_by_namespace(listing)
    }
}
