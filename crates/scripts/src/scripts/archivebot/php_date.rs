//! The letters of PHP's `date()`.

use chrono::{Datelike, NaiveDate};

/// A name with one of these would change from one run to the next.
const TIMES_OF_DAY: &str = "aABgGhHisuveIOPpTZcrU";

/// What `letter` stands for on `date`, always in English. `None` if it stands for itself.
pub(super) fn letter(letter: char, date: NaiveDate) -> Option<String> {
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
        'z' => return Some(date.ordinal0().to_string()),
        't' => return Some(date.num_days_in_month().to_string()),
        'L' => return Some(u8::from(date.leap_year()).to_string()),
        'S' => match date.day() {
            1 | 21 | 31 => "st",
            2 | 22 => "nd",
            3 | 23 => "rd",
            _ => "th",
        },
        _ => return None,
    };
    Some(date.format(pattern).to_string())
}

pub(super) fn is_time_of_day(letter: char) -> bool {
    TIMES_OF_DAY.contains(letter)
}
