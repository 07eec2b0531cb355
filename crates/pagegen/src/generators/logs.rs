//! Pages in the wiki's logs.

use rwb_core::{Error, Listing, Pages, Result};

use super::{Flag, parse_count};
use crate::Source;

pub(super) const LOGEVENTS: Flag = Flag {
    name: "logevents",
    value: "TYPE,USER,START,END",
    help: "The pages in a log such as move or delete, the latest first. Any part may be empty. START is the latest \
           time and END the earliest, as 20241231 or 20241231235959",
    open: open_log,
};

pub(super) const NEWIMAGES: Flag = Flag {
    name: "newimages",
    value: "[COUNT]",
    help: "The files that were uploaded last, 100 by default",
    open: |source, count| {
        Ok(source.first(parse_count(count)?.or(Some(100)), |source| {
            source.in_log("upload")
        }))
    },
};

fn open_log(source: &Source, value: &str) -> Result<Pages> {
    let mut parts = value.split(',').map(str::trim).chain(std::iter::repeat(""));
    let [kind, user, start, end] = [(); 4].map(|()| parts.next().unwrap_or_default());
    // Pywikibot still takes a count in the place of the start.
    let (count, start) = if start.len() < 8 {
        (parse_count(start)?, "")
    } else {
        (None, start)
    };
    let time = |typed: &str| {
        let is_time =
            matches!(typed.len(), 0 | 8 | 14) && typed.bytes().all(|byte| byte.is_ascii_digit());
        let full = if typed.is_empty() {
            String::new()
        } else {
            format!("{typed:0<14}")
        };
        is_time.then_some(full).ok_or_else(|| {
            Error::usage(format!(
                "{typed:?} is not a time like 20241231 or 20241231235959"
            ))
        })
    };
    let given = [
        ("type", kind.to_owned()),
        ("user", user.to_owned()),
        ("start", time(start)?),
        ("end", time(end)?),
    ];
    let listing = given
        .into_iter()
        .filter(|(_, value)| !value.is_empty())
        .fold(log(), |listing, (name, value)| listing.with(name, &value));
    Ok(source.first(count, |source| source.list(listing).unique()))
}

fn log() -> Listing {
    Listing::new("logevents", "le")
        .with("prop", "title")
        .in_order()
}

impl Source {
    /// The pages in the log of this kind, the latest first.
    pub fn in_log(&self, kind: &str) -> Pages {
        self.list(log().with("type", kind)).unique()
    }
}
