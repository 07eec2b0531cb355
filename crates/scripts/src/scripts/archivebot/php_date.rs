//! This module knows the letters of PHP's `date()`, in which ClueBot III's `|format` is written.

use chrono::{Datelike, NaiveDate};

/// These letters stand for a time of day. A name with one would change from one run to the next.
const TIMES_OF_DAY: &str = "aABgGhHisuveIOPpTZcrU";

/// These letters stand for the month or the year.
const SAME_ALL_MONTH: &str = "FmMntLYy";

/// Returns what `letter` stands for on `day`, always in English. It is `None` for a letter that
/// stands for no part of a date.
pub(super) fn value(letter: char, day: NaiveDate) -> Option<String> {
    let pattern = match letter {
        'd' => "%d",
        'D' => "%a",
        'j' => "%-d",
        'l' => "%A",
        'N' => "%u",
        'w' => "%w",
        'W' => "%V",
        'F' => "%B",
        'm' => "%m",
        'M' => "%b",
        'n' => "%-m",
        'o' => "%G",
        'Y' => "%Y",
        'y' => "%y",
        'z' => return Some(day.ordinal0().to_string()),
        't' => return Some(day.num_days_in_month().to_string()),
        'L' => return Some(u8::from(day.leap_year()).to_string()),
        'S' => return Some(ordinal_suffix(day.day()).to_owned()),
        _ => return None,
    };
    Some(day.format(pattern).to_string())
}

pub(super) fn is_part_of_date(letter: char) -> bool {
    value(letter, NaiveDate::default()).is_some()
}

pub(super) fn is_time_of_day(letter: char) -> bool {
    TIMES_OF_DAY.contains(letter)
}

pub(super) fn changes_within_a_month(letter: char) -> bool {
    !SAME_ALL_MONTH.contains(letter)
}

fn ordinal_suffix(day_of_month: u32) -> &'static str {
    match day_of_month {
        1 | 21 | 31 => "st",
        2 | 22 => "nd",
        3 | 23 => "rd",
        _ => "th",
    }
}
