//! From a signed local time and its zone label to the moment that they mean.

use std::collections::HashMap;
use std::sync::OnceLock;

use chrono::{DateTime, NaiveDate, NaiveDateTime, Offset, TimeDelta, TimeZone, Utc};
use chrono_tz::{OffsetName, TZ_VARIANTS, Tz};

/// A name that the time zone database lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a time zone; write one as Europe/Berlin or UTC")]
pub struct UnknownZone(String);

#[derive(Clone, Debug, Default)]
pub(super) struct Zones {
    home: Tz,
    /// A wiki's labels, with the abbreviations that they stand for.
    labels: HashMap<String, String>,
    /// Seconds east of UTC for every zone's abbreviations, worked out when a page first needs one.
    foreign: OnceLock<HashMap<String, i32>>,
}

impl Zones {
    pub fn set_home(&mut self, name: &str) -> Result<(), UnknownZone> {
        let found = TZ_VARIANTS
            .iter()
            .find(|zone| zone.name().eq_ignore_ascii_case(name));
        self.home = *found.ok_or_else(|| UnknownZone(name.to_owned()))?;
        Ok(())
    }

    pub fn add_label(&mut self, label: &str, abbreviation: &str) {
        self.labels
            .insert(label.trim().to_owned(), abbreviation.to_ascii_uppercase());
    }

    /// Where a label is ambiguous this gives the latest moment, so that nothing seems older than it is.
    pub fn instant(&self, local: NaiveDateTime, label: &str) -> Option<DateTime<Utc>> {
        let label = Some(label.trim()).filter(|label| !label.is_empty())?;
        let label = self.labels.get(label).map_or(label, String::as_str);
        let at_home = self.home.offset_from_local_datetime(&local);
        let named = [at_home.latest(), at_home.earliest()]
            .into_iter()
            .flatten()
            .find(|o| o.abbreviation() == Some(label));
        let east = named
            .map(|offset| offset.fix().local_minus_utc())
            .or_else(|| numeric_offset(label))
            .or_else(|| self.foreign.get_or_init(abbreviations).get(label).copied())
            .unwrap_or_else(|| {
                let offset = at_home
                    .latest()
                    .unwrap_or_else(|| self.home.offset_from_utc_datetime(&local));
                offset.fix().local_minus_utc()
            });
        Some(
            local
                .checked_sub_signed(TimeDelta::seconds(east.into()))?
                .and_utc(),
        )
    }
}

/// Seconds east of UTC for `UTC`, `+07`, `-0330` or `UTC+5:45`.
fn numeric_offset(label: &str) -> Option<i32> {
    let offset = label
        .strip_prefix("UTC")
        .or_else(|| label.strip_prefix("GMT"))
        .unwrap_or(label)
        .trim_start();
    if offset.is_empty() {
        return Some(0);
    }
    let (sign, digits) = match offset.strip_prefix('+') {
        Some(digits) => (1, digits),
        None => (-1, offset.strip_prefix(['-', '−'])?),
    };
    let number = i32::from(digits.replace(':', "").parse::<u16>().ok()?);
    let (hours, minutes) = if digits.len() <= 2 {
        (number, 0)
    } else {
        (number / 100, number % 100)
    };
    (hours <= 14 && minutes < 60).then_some(sign * (hours * 3600 + minutes * 60))
}

/// The westernmost meaning of each abbreviation that a zone has used, in winter or summer, since wikis began.
fn abbreviations() -> HashMap<String, i32> {
    let days = [2005, 2015, 2025]
        .into_iter()
        .flat_map(|year| [1, 7].map(|month| NaiveDate::from_ymd_opt(year, month, 15)));
    let mut found = HashMap::new();
    for day in days.flatten() {
        for offset in TZ_VARIANTS
            .iter()
            .map(|zone| zone.offset_from_utc_date(&day))
        {
            if let Some(abbreviation) = offset.abbreviation() {
                let east = offset.fix().local_minus_utc();
                found
                    .entry(abbreviation.to_owned())
                    .and_modify(|least| *least = east.min(*least))
                    .or_insert(east);
            }
        }
    }
    found
}
