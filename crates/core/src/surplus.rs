//! Which lines one text has and another lacks, to tell when text has moved between pages.

use std::collections::{HashMap, HashSet};

/// The lines that stand more often in `text` than in `other`.
pub(crate) fn surplus<'a>(text: &'a str, other: &str) -> HashSet<&'a str> {
    let mut counts: HashMap<&str, isize> = HashMap::new();
    for line in text
        .lines()
        .map(str::trim_ascii_end)
        .filter(|line| !line.is_empty())
    {
        *counts.entry(line).or_default() += 1;
    }
    for line in other.lines() {
        if let Some(count) = counts.get_mut(line.trim_ascii_end()) {
            *count -= 1;
        }
    }
    counts
        .into_iter()
        .filter(|(_, count)| *count > 0)
        .map(|(line, _)| line)
        .collect()
}
