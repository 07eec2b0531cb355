//! This module reads ages, sizes and counts as people type them. Each error is advice on what to
//! write instead.

use chrono::TimeDelta;

const HOUR: u64 = 3600;
const DAY: u64 = 24 * HOUR;

/// People put these between groups of thousands. The last two are spaces that do not break.
const THOUSANDS_SEPARATORS: [char; 4] = [',', ' ', '\u{A0}', '\u{202F}'];

/// A capacity is the size at which an archive is full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Capacity {
    Bytes(usize),
    Threads(usize),
}

/// A quantity is a number with its unit, both as they were typed. Either may be empty.
struct Quantity<'a> {
    number: &'a str,
    unit: &'a str,
}

/// Reads an age such as `old(30d)` or `2 weeks`.
pub(super) fn parse_age(text: &str) -> Result<TimeDelta, &'static str> {
    const ADVICE: &str = "write it like old(30d), with s, h, d, w or y as the unit";
    let text = text.to_lowercase();
    let age = Quantity::split(without_old(&text).ok_or(ADVICE)?);
    let seconds_in_unit = match age.unit {
        "s" | "sec" | "second" | "seconds" => 1,
        "min" | "minute" | "minutes" => 60,
        "h" | "hr" | "hrs" | "hour" | "hours" => HOUR,
        "d" | "day" | "days" => DAY,
        "w" | "week" | "weeks" => 7 * DAY,
        "month" | "months" => 30 * DAY,
        "y" | "yr" | "year" | "years" => 365 * DAY + DAY / 4,
        "m" => return Err("m could mean minutes or months; write days, like old(90d)"),
        _ => return Err(ADVICE),
    };
    let seconds = age.times(seconds_in_unit).ok_or(ADVICE)?;
    TimeDelta::try_seconds(seconds).ok_or(ADVICE)
}

/// Returns what `old(…)` holds, or the whole text if it does not begin with `old`. It is `None`
/// if a bracket is missing.
fn without_old(text: &str) -> Option<&str> {
    match text.strip_prefix("old") {
        Some(rest) => rest.trim().strip_prefix('(')?.strip_suffix(')'),
        None => Some(text),
    }
}

/// Reads an age in which a bare number means hours.
pub(super) fn parse_hours(text: &str) -> Result<TimeDelta, &'static str> {
    let age = if Quantity::split(text).unit.is_empty() {
        parse_age(&format!("{text}h"))
    } else {
        parse_age(text)
    };
    age.map_err(|_| "write a number of hours, like 2160 for 90 days")
}

/// Reads a size such as `100K`, which may be 0.
pub(super) fn parse_bytes(text: &str) -> Result<usize, &'static str> {
    if text == "0" {
        return Ok(0);
    }
    match parse_capacity(text) {
        Ok(Capacity::Bytes(bytes)) => Ok(bytes),
        _ => Err("write a number of bytes, like 100000"),
    }
}

/// Reads the level of a heading.
pub(super) fn parse_level(text: &str) -> Result<usize, &'static str> {
    match parse_count(text) {
        Ok(level @ 1..=6) => Ok(level),
        _ => Err("write the number of = signs, from 1 to 6"),
    }
}

/// Reads a size such as `200K`, or a number of threads such as `50T`. Neither may be 0.
pub(super) fn parse_capacity(text: &str) -> Result<Capacity, &'static str> {
    let text = text.to_lowercase();
    let size = Quantity::split(&text);
    let capacity = match size.unit {
        "" | "b" | "byte" | "bytes" => size.times(1).map(Capacity::Bytes),
        "k" | "kb" | "kib" => size.times(1024).map(Capacity::Bytes),
        "m" | "mb" | "mib" => size.times(1024 * 1024).map(Capacity::Bytes),
        "t" | "thread" | "threads" => size.times(1).map(Capacity::Threads),
        _ => None,
    };
    match capacity {
        None | Some(Capacity::Bytes(0) | Capacity::Threads(0)) => {
            Err("write a size like 200K or 1M, or a number of threads like 50T")
        }
        Some(capacity) => Ok(capacity),
    }
}

/// Reads a whole number. It must fit in 32 bits, so that counting on from it cannot overflow.
pub(super) fn parse_count(text: &str) -> Result<usize, &'static str> {
    const ADVICE: &str = "write a whole number, like 2";
    let count: u32 = text.parse().map_err(|_| ADVICE)?;
    usize::try_from(count).map_err(|_| ADVICE)
}

impl<'a> Quantity<'a> {
    /// Splits `text` at its first letter.
    fn split(text: &'a str) -> Self {
        let unit_start = text.find(char::is_alphabetic).unwrap_or(text.len());
        Self {
            number: text[..unit_start].trim(),
            unit: text[unit_start..].trim(),
        }
    }

    /// Returns the number times `factor`, rounded down, unless it is unreadable or too large.
    ///
    /// The number may have groups of thousands, and up to two decimals. `1.500` is refused, since
    /// it could mean either.
    fn times<T: TryFrom<u64>>(&self, factor: u64) -> Option<T> {
        let (whole, decimals) = self.number.split_once('.').unwrap_or((self.number, ""));
        let groups: Vec<&str> = whole.split(THOUSANDS_SEPARATORS).collect();
        let has_odd_group = groups.iter().skip(1).any(|group| group.len() != 3);
        if whole.is_empty() || decimals.len() > 2 || has_odd_group {
            return None;
        }
        let hundredths: u64 = format!("{}{decimals:0<2}", groups.concat()).parse().ok()?;
        T::try_from(hundredths.checked_mul(factor)? / 100).ok()
    }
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
