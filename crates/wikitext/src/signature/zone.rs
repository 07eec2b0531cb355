//! A signature gives a local time and the label of a time zone. This module works out the moment
//! that they mean.
//!
//! Every offset here is in seconds east of UTC.

use std::collections::HashMap;
use std::sync::OnceLock;

use chrono::{DateTime, NaiveDate, NaiveDateTime, Offset, TimeDelta, TimeZone, Utc};
use chrono_tz::{OffsetName, TZ_VARIANTS, Tz, TzOffset};

/// This error tells that [`SignatureReader::zone`](crate::SignatureReader::zone) was given a name
/// that the time zone database lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a time zone; write one as Europe/Berlin or UTC")]
#[non_exhaustive]
pub struct UnknownZone(String);

/// This holds what the labels of time zones mean on one wiki.
#[derive(Clone, Debug, Default)]
pub(super) struct Zones {
    /// The wiki signs in this zone.
    wiki_zone: Tz,
    /// This maps the wiki's own labels to the abbreviations that they stand for.
    labels: HashMap<String, String>,
    /// This maps the abbreviations of all zones to their offsets, once a page has needed one.
    world_offsets: OnceLock<HashMap<String, i32>>,
}

impl Zones {
    /// Sets the zone in which the wiki signs, by its name in any case.
    pub fn set_wiki_zone(&mut self, name: &str) -> Result<(), UnknownZone> {
        for zone in TZ_VARIANTS {
            if zone.name().eq_ignore_ascii_case(name) {
                self.wiki_zone = zone;
                return Ok(());
            }
        }
        Err(UnknownZone(name.to_owned()))
    }

    /// Adds the wiki's own label for the zone with this abbreviation.
    pub fn add_label(&mut self, label: &str, abbreviation: &str) {
        self.labels
            .insert(label.trim().to_owned(), abbreviation.to_ascii_uppercase());
    }

    /// Returns the moment that the time `local` means with this label, or `None` if the label is
    /// empty.
    ///
    /// Where a label is ambiguous this gives the latest moment, so that nothing seems older than it
    /// is.
    pub fn instant(&self, local: NaiveDateTime, label: &str) -> Option<DateTime<Utc>> {
        let label = label.trim();
        if label.is_empty() {
            return None;
        }
        let abbreviation = self.labels.get(label).map_or(label, String::as_str);
        let offset = TimeDelta::seconds(self.offset(local, abbreviation).into());
        Some(local.checked_sub_signed(offset)?.and_utc())
    }

    /// Returns the offset that `abbreviation` means at the time `local`. The wiki's own zone has
    /// the first claim to it, and also stands in if no zone has.
    fn offset(&self, local: NaiveDateTime, abbreviation: &str) -> i32 {
        // A local time has two offsets in the hour that is repeated when the clocks go back, and
        // none in the hour that is skipped when they go forward.
        let own = self.wiki_zone.offset_from_local_datetime(&local);
        for offset in [own.latest(), own.earliest()].into_iter().flatten() {
            if offset.abbreviation() == Some(abbreviation) {
                return in_seconds(offset);
            }
        }
        if let Some(offset) = numeric_offset(abbreviation) {
            return offset;
        }
        let world_offsets = self.world_offsets.get_or_init(world_offsets);
        if let Some(&offset) = world_offsets.get(abbreviation) {
            return offset;
        }
        match own.latest() {
            Some(offset) => in_seconds(offset),
            None => in_seconds(self.wiki_zone.offset_from_utc_datetime(&local)),
        }
    }
}

/// Returns `offset` as a number of seconds.
fn in_seconds(offset: TzOffset) -> i32 {
    offset.fix().local_minus_utc()
}

/// Returns the offset that a label such as `UTC`, `+07`, `-0330` or `UTC+5:45` spells out.
fn numeric_offset(label: &str) -> Option<i32> {
    let offset = label
        .strip_prefix("UTC")
        .or_else(|| label.strip_prefix("GMT"))
        .unwrap_or(label)
        .trim_start();
    if offset.is_empty() {
        return Some(0);
    }
    if let Some(digits) = offset.strip_prefix('+') {
        return parse_duration(digits);
    }
    let digits = offset.strip_prefix(['-', '−'])?;
    Some(-parse_duration(digits)?)
}

/// Returns the seconds in `7`, `07`, `0330` or `5:45`, if a time zone could be that far from UTC.
fn parse_duration(digits: &str) -> Option<i32> {
    let number = i32::from(digits.replace(':', "").parse::<u16>().ok()?);
    let has_minutes = digits.len() > 2;
    let hours = if has_minutes { number / 100 } else { number };
    let minutes = if has_minutes { number % 100 } else { 0 };
    if hours > 14 || minutes >= 60 {
        return None;
    }
    Some(hours * 3600 + minutes * 60)
}

/// Returns the offset for each abbreviation that a zone has used since wikis began. Where zones
/// share one, the westernmost counts, since that gives the latest moment.
fn world_offsets() -> HashMap<String, i32> {
    let mut offsets = HashMap::new();
    for day in sample_days() {
        for zone in TZ_VARIANTS {
            let offset = zone.offset_from_utc_date(&day);
            let Some(abbreviation) = offset.abbreviation() else {
                continue;
            };
            let seconds = in_seconds(offset);
            let westernmost = offsets.entry(abbreviation.to_owned()).or_insert(seconds);
            *westernmost = seconds.min(*westernmost);
        }
    }
    offsets
}

/// Returns a day in winter and a day in summer for each decade that wikis have seen.
fn sample_days() -> Vec<NaiveDate> {
    let mut days = Vec::new();
    for year in [2005, 2015, 2025] {
        for month in [1, 7] {
            if let Some(day) = NaiveDate::from_ymd_opt(year, month, 15) {
                days.push(day);
            }
        }
    }
    days
}
