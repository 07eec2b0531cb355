//! Lengths of time, as options and settings files give them.

use std::time::Duration;

use serde::Deserialize;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;
const WEEK: f64 = 7.0 * DAY;
const LEAP_YEAR: f64 = 366.0 * DAY;

const SECONDS_WANTED: &str = "give a number of seconds, from 0 to a day";
const DURATION_WANTED: &str = "write a length of time like 30m, 6h or 1d";

/// A time to wait, which `rwb.toml` gives as a number of seconds.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Seconds(pub Duration);

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(number: f64) -> Result<Self, Self::Error> {
        seconds(number).map(Self).ok_or(SECONDS_WANTED)
    }
}

/// Returns `number` seconds, if that is a sensible time to wait.
pub(super) fn seconds(number: f64) -> Option<Duration> {
    if (0.0..=DAY).contains(&number) {
        Some(Duration::from_secs_f64(number))
    } else {
        None
    }
}

/// Parses a time to wait that is written as a number of seconds, with no unit.
pub(super) fn parse_seconds(typed: &str) -> Result<Duration, &'static str> {
    let number = typed.trim().parse().map_err(|_| SECONDS_WANTED)?;
    seconds(number).ok_or(SECONDS_WANTED)
}

/// Parses a length of time as an option gives it: `90s`, `30m`, `1.5h`, `2d` or `1w`, up to a year.
pub fn parse_duration(typed: &str) -> Result<Duration, &'static str> {
    let typed = typed.trim();
    let unit_start = typed.find(char::is_alphabetic).ok_or(DURATION_WANTED)?;
    let (number, unit) = typed.split_at(unit_start);
    let number: f64 = number.trim().parse().map_err(|_| DURATION_WANTED)?;
    let seconds = match unit.to_ascii_lowercase().as_str() {
        "s" => number,
        "m" | "min" => number * MINUTE,
        "h" => number * HOUR,
        "d" => number * DAY,
        "w" => number * WEEK,
        _ => return Err(DURATION_WANTED),
    };
    if seconds > 0.0 && seconds <= LEAP_YEAR {
        Ok(Duration::from_secs_f64(seconds))
    } else {
        Err(DURATION_WANTED)
    }
}
