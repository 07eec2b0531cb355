//! This module reads a page that lists the pages which the bot must leave.
//!
//! People write such a list in many ways, and leaving one page too many does no harm. So whatever
//! may be a title is taken for one.

use std::collections::HashSet;

use rwb::Site;
use rwb::wikitext::{LinkTarget, Title};

/// After a title, one of these may begin the reason for listing it.
const REASON_MARKS: [&str; 6] = [" (", " - ", " – ", " — ", ": ", ", "];

/// A reason is looked for after no more than this many words of a line.
const MOST_WORDS: usize = 50;

/// Returns the title in every link, in every template's first parameter, and at the start of every
/// line.
pub(super) fn titles(site: &Site, text: &str) -> HashSet<Title> {
    let document = site.scan(text);
    let mut titles = HashSet::new();
    for link in document.links() {
        if let Some(
            LinkTarget::Page(title) | LinkTarget::Category(title) | LinkTarget::File(title),
        ) = link.target()
        {
            titles.insert(title);
        }
    }
    for template in document.templates() {
        if let Some(first) = template.parameter("1") {
            titles.extend(site.title(&first.value()).ok());
        }
    }
    for line in document.without_comments(0..text.len()).lines() {
        for name in possible_names(line) {
            titles.extend(site.title(name).ok());
        }
    }
    titles
}

/// Returns the whole line without its list marks, and each beginning of it that a reason may
/// follow.
fn possible_names(line: &str) -> Vec<&str> {
    let line = line.trim_start_matches(['*', '#', ':', ';', ' ']);
    let mut names = vec![line];
    for (word_end, _) in line.match_indices([' ', ':', ',']).take(MOST_WORDS) {
        let (name, rest) = line.split_at(word_end);
        if REASON_MARKS.iter().any(|mark| rest.starts_with(mark)) {
            names.push(name);
        }
    }
    names
}
