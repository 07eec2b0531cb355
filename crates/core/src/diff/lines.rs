//! Which lines one text has and another lacks, to tell when text has moved between pages.

use std::collections::{HashMap, HashSet};

/// The lines that stand more often in `text` than in `other`. Empty lines do not count.
pub(crate) fn lines_only_in<'a>(text: &'a str, other: &str) -> HashSet<&'a str> {
    let mut counts: HashMap<&str, isize> = HashMap::new();
    for line in text.lines().map(str::trim_ascii_end) {
        if !line.is_empty() {
            *counts.entry(line).or_default() += 1;
        }
    }
    for line in other.lines().map(str::trim_ascii_end) {
        if let Some(count) = counts.get_mut(line) {
            *count -= 1;
        }
    }
    counts.retain(|_, count| *count > 0);
    counts.into_keys().collect()
}
