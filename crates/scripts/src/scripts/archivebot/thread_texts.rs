//! This module recognises a thread in another page or revision, also after replies to it.

use std::collections::{HashMap, HashSet};

use super::task::Task;
use super::threads;

/// `ThreadTexts` holds the threads of one revision, and finds them by their lines.
#[derive(Default)]
pub(super) struct ThreadTexts {
    /// These are in the page's order, without the white space at their ends.
    pub texts: Vec<String>,
    /// This maps each line to the indexes of the threads that have it.
    by_line: HashMap<String, Vec<usize>>,
}

impl ThreadTexts {
    pub fn new<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let texts: Vec<String> = texts.map(|text| text.trim_ascii_end().to_owned()).collect();
        let mut by_line: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, text) in texts.iter().enumerate() {
            let distinct_lines: HashSet<&str> = lines(text).collect();
            for line in distinct_lines {
                by_line.entry(line.to_owned()).or_default().push(index);
            }
        }
        Self { texts, by_line }
    }

    /// Finds the threads of the task's level in the text of a revision.
    pub fn of_revision(task: &Task<'_>, text: &str) -> Self {
        let document = task.talk.site.scan(text);
        let footer_start = document.footer_start();
        let found = document.threads(task.config.level);
        Self::new(
            found
                .iter()
                .map(|thread| &text[threads::moving_span(thread, footer_start)]),
        )
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }

    /// Returns the indexes of the threads that are `earlier`, with or without replies.
    pub fn continuations(&self, earlier: &str) -> Vec<usize> {
        // Only the threads that have its rarest line need to be compared.
        let candidates = lines(earlier)
            .map(|line| self.threads_with(line))
            .min_by_key(|indexes| indexes.len())
            .unwrap_or_default();
        let mut found = candidates.to_vec();
        found.retain(|&index| continues(&self.texts[index], earlier));
        found
    }

    /// Returns how many threads are `earlier`, with or without replies.
    pub fn count(&self, earlier: &str) -> usize {
        self.continuations(earlier).len()
    }

    pub fn shares_a_line_with(&self, text: &str) -> bool {
        lines(text).any(|line| self.by_line.contains_key(line))
    }

    fn threads_with(&self, line: &str) -> &[usize] {
        self.by_line.get(line).map_or(&[], Vec::as_slice)
    }
}

/// Returns whether `thread` has the heading of `earlier`, and all its other lines in order.
fn continues(thread: &str, earlier: &str) -> bool {
    let mut present = lines(thread);
    let mut wanted = lines(earlier);
    if present.next() != wanted.next() {
        return false;
    }
    // Each search goes on from the line at which the last one ended.
    wanted.all(|line| present.any(|found| found == line))
}

/// Returns whether `thread` still has three in four of the words below the heading of `earlier`.
pub(super) fn is_rewording(thread: &str, earlier: &str) -> bool {
    let present: HashSet<&str> = words_below_heading(thread).collect();
    let total = words_below_heading(earlier).count();
    let kept = words_below_heading(earlier)
        .filter(|word| present.contains(word))
        .count();
    total > 0 && 4 * kept >= 3 * total
}

/// Returns the lines that are not blank, without the white space at their ends.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(str::trim_ascii_end)
        .filter(|line| !line.is_empty())
}

fn words_below_heading(thread: &str) -> impl Iterator<Item = &str> {
    let (_heading, body) = thread.split_once('\n').unwrap_or_default();
    body.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}
