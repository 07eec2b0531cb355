//! This module writes the new text of an archive.

use std::collections::HashSet;

use rwb::Site;

use super::talk_page::TalkPage;
use super::threads;

/// This error says that broken markup before a new thread would hide its heading.
pub(super) struct HiddenHeading {
    /// This many of the new threads come before that one.
    pub threads_before: usize,
}

/// Returns `text` with `threads` added to its end, if each would have a heading of its own there.
pub(super) fn with_threads(
    site: &Site,
    mut text: String,
    threads: &[&str],
) -> Result<String, HiddenHeading> {
    let mut starts = Vec::new();
    for thread in threads {
        append(&mut text, thread);
        starts.push(text.len() - thread.len());
    }
    let headings: HashSet<usize> = site
        .scan(&text)
        .headings()
        .map(|heading| heading.span().start)
        .collect();
    match starts.iter().position(|start| !headings.contains(start)) {
        Some(threads_before) => Err(HiddenHeading { threads_before }),
        None => Ok(text),
    }
}

/// Returns `text` with the threads below its last higher heading in order of time.
///
/// It is `None` if there are no such threads, or if sorting would hide a heading or make the
/// archive too large.
pub(super) fn sorted(talk: TalkPage<'_>, text: &str, level: usize) -> Option<String> {
    let document = talk.site.scan(text);
    let mut threads = threads::find(&document, level, &talk.bot.signatures);
    threads::date_from_below(&mut threads);
    let higher_headings = document
        .headings()
        .filter(|heading| heading.level() < level);
    if let Some(last) = higher_headings.last() {
        threads.retain(|thread| thread.span.start >= last.span().start);
    }
    let start = threads.first()?.span.start;
    let end = threads.last()?.span.end;

    // Threads without a date go last.
    threads.sort_by_key(|thread| (thread.date.is_none(), thread.date));
    let mut sorted = text[..start].to_owned();
    for thread in threads {
        append(&mut sorted, thread.text);
    }
    sorted.push_str(&text[end..]);

    let hides_heading = talk.site.scan(&sorted).headings().count() != document.headings().count();
    if hides_heading || sorted.len() > talk.site.largest_page() {
        return None;
    }
    Some(sorted)
}

/// Adds `thread` to `text`, so that it begins a line.
fn append(text: &mut String, thread: &str) {
    if !text.is_empty() && !text.ends_with('\n') {
        text.push_str("\n\n");
    }
    text.push_str(thread);
}
