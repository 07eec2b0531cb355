//! Pages in the wiki's logs.

use rwb_core::{Error, Listing, Pages, Result};

use super::{Flag, parse_count};
use crate::Source;

const USUAL_UPLOAD_COUNT: usize = 100;
/// The digits of a date, as in `20241231`.
const DATE_LENGTH: usize = 8;
/// The digits of a date with its time, as in `20241231235959`.
const TIMESTAMP_LENGTH: usize = 14;

pub(super) const LOGEVENTS: Flag = Flag {
    name: "logevents",
    value: "TYPE,USER,START,END",
    help: "The pages in a log such as move or delete, the latest first. Any part may be empty. \
           START is the latest time and END the earliest, as 20241231 or 20241231235959",
    open: open_log,
};

pub(super) const NEWIMAGES: Flag = Flag {
    name: "newimages",
    value: "[COUNT]",
    help: "The files that were uploaded last, 100 by default",
    open: |source, count| {
        let count = parse_count(count)?.unwrap_or(USUAL_UPLOAD_COUNT);
        Ok(source.first(Some(count), |source| source.in_log("upload")))
    },
};

fn open_log(source: &Source, value: &str) -> Result<Pages> {
    let mut parts = value.split(',').map(str::trim);
    let kind = parts.next().unwrap_or_default();
    let user = parts.next().unwrap_or_default();
    let start = parts.next().unwrap_or_default();
    let end = parts.next().unwrap_or_default();

    let mut listing = log_events();
    if !kind.is_empty() {
        listing = listing.with("type", kind);
    }
    if !user.is_empty() {
        listing = listing.with("user", user);
    }
    // Pywikibot still takes a count in the place of the start.
    let mut count = None;
    if start.len() < DATE_LENGTH {
        count = parse_count(start)?;
    } else {
        listing = listing.with("start", parse_timestamp(start)?);
    }
    if !end.is_empty() {
        listing = listing.with("end", parse_timestamp(end)?);
    }
    Ok(source.first(count, |source| source.list(listing).unique()))
}

/// Returns a time in the 14 digits that the wiki takes. A date alone means the start of that day.
fn parse_timestamp(typed: &str) -> Result<String> {
    let has_right_length = matches!(typed.len(), DATE_LENGTH | TIMESTAMP_LENGTH);
    if has_right_length && typed.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(format!("{typed:0<TIMESTAMP_LENGTH$}"));
    }
    Err(Error::usage(format!(
        "{typed:?} is not a time like 20241231 or 20241231235959"
    )))
}

/// Returns the list of the pages in all logs, the latest first.
fn log_events() -> Listing {
    Listing::new("logevents", "le")
        .with("prop", "title")
        .in_order()
}

impl Source {
    /// Lists the pages in the log of this kind, the latest first.
    pub fn in_log(&self, kind: &str) -> Pages {
        self.list(log_events().with("type", kind)).unique()
    }
}
