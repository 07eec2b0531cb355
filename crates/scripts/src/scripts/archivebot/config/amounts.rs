//! Ages, sizes and counts as people type them. An error is the likely mend.

use chrono::TimeDelta;

const HOUR: u64 = 3600;
const DAY: u64 = 24 * HOUR;

/// When an archive is full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Capacity {
    Bytes(usize),
    Threads(usize),
}

pub(super) fn parse_age(text: &str) -> Result<TimeDelta, &'static str> {
    const MEND: &str = "write it like old(30d), with s, h, d, w or y as the unit";
    let text = text.to_lowercase();
    let inner = text.strip_prefix("old").map(|rest| {
        rest.trim()
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
    });
    let (number, unit) = split_unit(inner.unwrap_or(Some(&text)).ok_or(MEND)?);
    let seconds = match unit {
        "s" | "sec" | "second" | "seconds" => 1,
        "min" | "minute" | "minutes" => 60,
        "h" | "hr" | "hrs" | "hour" | "hours" => HOUR,
        "d" | "day" | "days" => DAY,
        "w" | "week" | "weeks" => 7 * DAY,
        "month" | "months" => 30 * DAY,
        "y" | "yr" | "year" | "years" => 365 * DAY + DAY / 4,
        "m" => return Err("m could mean minutes or months; write days, like old(90d)"),
        _ => return Err(MEND),
    };
    scaled(number, seconds)
        .and_then(|seconds| TimeDelta::try_seconds(seconds.try_into().ok()?))
        .ok_or(MEND)
}

/// A bare number is hours.
pub(super) fn parse_hours(text: &str) -> Result<TimeDelta, &'static str> {
    let unit = if split_unit(text).1.is_empty() {
        "h"
    } else {
        ""
    };
    parse_age(&format!("{text}{unit}"))
        .map_err(|_| "write a number of hours, like 2160 for 90 days")
}

pub(super) fn parse_bytes(text: &str) -> Result<usize, &'static str> {
    match parse_capacity(text) {
        Ok(Capacity::Bytes(bytes)) => Ok(bytes),
        _ if text == "0" => Ok(0),
        _ => Err("write a number of bytes, like 100000"),
    }
}

pub(super) fn parse_level(text: &str) -> Result<usize, &'static str> {
    parse_count(text)
        .ok()
        .filter(|level| (1..=6).contains(level))
        .ok_or("write the number of = signs, from 1 to 6")
}

pub(super) fn parse_capacity(text: &str) -> Result<Capacity, &'static str> {
    let text = text.to_lowercase();
    let (number, unit) = split_unit(&text);
    let amount = |factor| {
        usize::try_from(scaled(number, factor)?)
            .ok()
            .filter(|&amount| amount > 0)
    };
    let capacity = match unit {
        "" | "b" | "byte" | "bytes" => amount(1).map(Capacity::Bytes),
        "k" | "kb" | "kib" => amount(1 << 10).map(Capacity::Bytes),
        "m" | "mb" | "mib" => amount(1 << 20).map(Capacity::Bytes),
        "t" | "thread" | "threads" => amount(1).map(Capacity::Threads),
        _ => None,
    };
    capacity.ok_or("write a size like 200K or 1M, or a number of threads like 50T")
}

pub(super) fn parse_count(text: &str) -> Result<usize, &'static str> {
    text.parse::<u32>()
        .ok()
        .and_then(|count| count.try_into().ok())
        .ok_or("write a whole number, like 2")
}

fn split_unit(text: &str) -> (&str, &str) {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    (number.trim(), unit.trim())
}

/// `number × factor`. The number may have groups of thousands, or up to two decimals; `1.500` could mean either.
fn scaled(number: &str, factor: u64) -> Option<u64> {
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    let groups: Vec<&str> = whole.split([',', ' ', '\u{A0}', '\u{202F}']).collect();
    if whole.is_empty() || decimals.len() > 2 || groups.iter().skip(1).any(|group| group.len() != 3)
    {
        return None;
    }
    let hundredths: u64 = format!("{}{decimals:0<2}", groups.concat()).parse().ok()?;
    Some(hundredths.checked_mul(factor)? / 100)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ages() {
        for (text, hours) in [
            ("old(48h)", 48),
            ("Old ( 30 D )", 720),
            ("old(1.5 days)", 36),
            ("2w", 336),
            ("old(1y)", 8766),
            ("old(0s)", 0),
        ] {
            assert_eq!(parse_age(text), Ok(TimeDelta::hours(hours)), "{text}");
        }
        for text in [
            "old(soon)",
            "old(30)",
            "old(3m)",
            "old(-1d)",
            "old(30d",
            "old(d)",
            "old(99999999999999999y)",
        ] {
            assert!(parse_age(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes() {
        for (text, bytes) in [
            ("200", 200),
            ("100 KB", 102_400),
            ("1.5M", 1_572_864),
            ("75,000", 75_000),
            ("75 000 bytes", 75_000),
        ] {
            assert_eq!(parse_capacity(text), Ok(Capacity::Bytes(bytes)), "{text}");
        }
        assert_eq!(parse_capacity("2T"), Ok(Capacity::Threads(2)));
        for text in ["0", "big", "1,5M", "75.000", "5G"] {
            assert!(parse_capacity(text).is_err(), "{text}");
        }
    }
}
