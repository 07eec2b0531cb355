//! This module fills archives with threads, and tells when one is full.

use std::collections::HashMap;

use chrono::NaiveDate;
use rwb::wikitext::Title;
use rwb::{Page, Refusal, Result};

use super::archives::Series;
use super::config::Capacity;
use super::task::Task;
use super::verdict::DueThread;

/// This maps an archive to the number of threads that it can gain before broken markup would hide
/// the next one's heading. It only has the archives in which that was found to happen.
pub(super) type ThreadLimits = HashMap<Title, usize>;

/// `Drafts` holds a draft of each archive that has been offered a thread.
#[derive(Clone)]
pub(super) struct Drafts<'a> {
    /// These are in the order in which they were first offered one.
    drafts: Vec<Draft<'a>>,
    limits: ThreadLimits,
}

/// A draft is an archive with the threads that it is to gain.
#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub archive: Page,
    /// The new threads follow this text, which is the archive's own or a new archive's header.
    pub opening: String,
    pub new_threads: Vec<&'a str>,
    /// This is the level of the threads' headings.
    pub level: usize,
    /// This is the archive's size with its new threads.
    bytes: usize,
    /// This counts the archive's threads, old and new.
    threads: usize,
}

/// This is what came of looking for a thread's archive.
pub(super) enum Destination {
    /// The thread was added to the draft of this archive.
    Archive { archive: Page, counter: usize },
    /// No archive takes the thread, for this reason.
    Refused(String),
}

/// This is an archive's answer when it is offered a thread.
enum Fit {
    Takes,
    /// The next archive of the series should be tried.
    IsFull,
    /// The thread must stay. The reason is worded to follow the archive's title.
    Refuses(String),
}

impl<'a> Drafts<'a> {
    pub fn new(limits: ThreadLimits) -> Self {
        Self {
            drafts: Vec::new(),
            limits,
        }
    }

    /// Returns the drafts that have gained a thread.
    pub fn changed(&self) -> impl Iterator<Item = &Draft<'a>> {
        self.drafts
            .iter()
            .filter(|draft| !draft.new_threads.is_empty())
    }

    /// Adds a thread to the first archive of `series` that is not full, from `first_counter` on.
    pub async fn add(
        &mut self,
        task: &Task<'a>,
        due: &DueThread,
        series: &mut Series,
        first_counter: usize,
    ) -> Result<Destination> {
        let thread = task.threads[due.index].text;
        for counter in first_counter.. {
            let Some(archive) = series.archive(task, counter).await? else {
                break;
            };
            let limit = self.limits.get(archive.title()).copied();
            let draft = self.draft_of(task, archive, due.day, counter);
            match draft.fit(task, thread, limit) {
                Fit::IsFull => {}
                Fit::Refuses(reason) => {
                    let title = archive.title();
                    return Ok(Destination::Refused(format!("{title} {reason}")));
                }
                Fit::Takes => {
                    draft.push(thread);
                    let archive = archive.clone();
                    return Ok(Destination::Archive { archive, counter });
                }
            }
        }
        Ok(Destination::Refused("every archive is full".to_owned()))
    }

    /// Returns the draft of `archive`, and begins it if need be.
    fn draft_of(
        &mut self,
        task: &Task<'_>,
        archive: &Page,
        day: NaiveDate,
        counter: usize,
    ) -> &mut Draft<'a> {
        let known = self
            .drafts
            .iter()
            .rposition(|draft| draft.archive.title() == archive.title());
        match known {
            Some(index) => &mut self.drafts[index],
            None => self
                .drafts
                .push_mut(Draft::new(task, archive, day, counter)),
        }
    }
}

impl<'a> Draft<'a> {
    /// Begins a draft. `day` and `counter` go into the header, if the archive is new.
    fn new(task: &Task<'_>, archive: &Page, day: NaiveDate, counter: usize) -> Self {
        let opening = if archive.text().is_empty() {
            task.fill(&task.config.header, day, counter)
        } else {
            archive.text().to_owned()
        };
        let level = task.config.level;
        Self {
            archive: archive.clone(),
            bytes: opening.len(),
            opening,
            new_threads: Vec::new(),
            level,
            threads: task.talk.site.scan(archive.text()).threads(level).len(),
        }
    }

    fn push(&mut self, thread: &'a str) {
        self.new_threads.push(thread);
        self.bytes += thread.len();
        self.threads += 1;
    }

    /// Returns whether the archive takes `thread`, if it may gain no more threads than `limit`.
    fn fit(&self, task: &Task<'_>, thread: &str, limit: Option<usize>) -> Fit {
        if self.archive.is_redirect() {
            return Fit::Refuses("is a redirect; point the settings at the page itself".to_owned());
        }
        // What an empty archive cannot take, the next one cannot take either.
        let is_empty = self.archive.text().is_empty() && self.new_threads.is_empty();
        let can_pass_on = task.config.archive.has_counter() && !is_empty;
        if can_pass_on && self.has_reached(task.config.capacity) {
            return Fit::IsFull;
        }
        if let Some(reason) = self.lack_of_room(task, thread, limit) {
            return if can_pass_on {
                Fit::IsFull
            } else {
                Fit::Refuses(reason.to_owned())
            };
        }
        for refusal in self.refusals(task) {
            if is_about(refusal, thread, task.talk.text()) {
                return Fit::Refuses(format!("refuses it ({})", describe(refusal)));
            }
        }
        Fit::Takes
    }

    fn has_reached(&self, capacity: Capacity) -> bool {
        match capacity {
            Capacity::Bytes(most) => self.bytes >= most,
            Capacity::Threads(most) => self.threads >= most,
        }
    }

    /// Returns why the archive has no room for `thread`, whatever the settings allow.
    fn lack_of_room(
        &self,
        task: &Task<'_>,
        thread: &str,
        limit: Option<usize>,
    ) -> Option<&'static str> {
        // Up to two line breaks are put before each thread.
        let line_breaks = 2 * (self.new_threads.len() + 1);
        let is_too_big = self.bytes + thread.len() + line_breaks > task.talk.site.largest_page();
        let was_too_big = self
            .refusals(task)
            .any(|refusal| refusal.code() == "contenttoobig");
        if is_too_big || was_too_big {
            return Some("would pass the wiki's size limit");
        }
        if limit.is_some_and(|limit| self.new_threads.len() >= limit) {
            return Some("has an unclosed comment, tag or template that would hide its heading");
        }
        None
    }

    /// Returns the wiki's refusals to save this archive in earlier tries at the talk page.
    fn refusals<'t>(&self, task: &Task<'t>) -> impl Iterator<Item = &'t Refusal> {
        let all = task.talk.page.refusals().iter();
        all.filter(|refusal| refusal.title() == self.archive.title())
    }
}

/// Returns whether `refusal` is about `thread`. One that names links on the talk page is about the
/// threads that have them, and any other is about all.
fn is_about(refusal: &Refusal, thread: &str, talk_page: &str) -> bool {
    has_refused_link(thread, refusal) || !has_refused_link(talk_page, refusal)
}

fn has_refused_link(text: &str, refusal: &Refusal) -> bool {
    refusal
        .matches()
        .iter()
        .any(|link| text.to_lowercase().contains(&link.to_lowercase()))
}

/// Returns the wiki's error code, followed by the links that it refused.
fn describe(refusal: &Refusal) -> String {
    let mut parts = vec![refusal.code()];
    parts.extend(refusal.matches().iter().map(String::as_str));
    parts.join(": ")
}
