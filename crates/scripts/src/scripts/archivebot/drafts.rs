//! Filling archives.

use std::collections::HashMap;

use chrono::NaiveDate;
use rwb::wikitext::Title;
use rwb::{Page, Refusal, Result};

use super::board::Board;
use super::config::Capacity;
use super::shelf::Series;

/// An archive with the threads that it is to gain.
#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub page: Page,
    /// The text that the new threads follow: the archive's own, or its header.
    pub start: String,
    pub gains: Vec<&'a str>,
    pub level: usize,
    bytes: usize,
    threads: usize,
}

/// How many threads an archive can gain before broken markup would hide the next one's heading.
pub(super) type Room = HashMap<Title, usize>;

enum Fit {
    Takes,
    IsFull,
    Refuses(String),
}

impl<'a> Board<'a> {
    /// Adds a topic to the first archive from `counter` on that is not full. The inner error says why it stays.
    pub(super) async fn find_home(
        &self,
        drafts: &mut Vec<Draft<'a>>,
        series: &mut Series,
        counter: &mut usize,
        (index, date): (usize, NaiveDate),
        room: &Room,
    ) -> Result<Result<Page, String>> {
        let text = self.topics[index].text;
        for candidate in *counter.. {
            let Some(page) = series.archive(self, candidate).await? else {
                break;
            };
            let place = drafts
                .iter()
                .rposition(|draft| draft.page.title() == page.title())
                .unwrap_or_else(|| {
                    drafts.push(self.draft(page, date, candidate));
                    drafts.len() - 1
                });
            let draft = &mut drafts[place];
            match self.fit(draft, text, room) {
                Fit::IsFull => {}
                Fit::Refuses(reason) => return Ok(Err(format!("{} {reason}", page.title()))),
                Fit::Takes => {
                    draft.gains.push(text);
                    (draft.bytes, draft.threads, *counter) =
                        (draft.bytes + text.len(), draft.threads + 1, candidate);
                    return Ok(Ok(page.clone()));
                }
            }
        }
        Ok(Err("every archive is full".to_owned()))
    }

    fn draft(&self, page: &Page, date: NaiveDate, counter: usize) -> Draft<'a> {
        let start = if page.text().is_empty() {
            self.fill(&self.config.header, date, counter)
        } else {
            page.text().to_owned()
        };
        let threads = self.site.scan(page.text()).threads(self.config.level).len();
        Draft {
            page: page.clone(),
            bytes: start.len(),
            start,
            gains: Vec::new(),
            level: self.config.level,
            threads,
        }
    }

    fn fit(&self, draft: &Draft<'_>, thread: &str, room: &Room) -> Fit {
        let is_new = draft.page.text().is_empty() && draft.gains.is_empty();
        let has_next = self.config.archive.has_counter() && !is_new;
        let full_or = |reason: &str| {
            if has_next {
                Fit::IsFull
            } else {
                Fit::Refuses(reason.to_owned())
            }
        };
        let is_full = match self.config.capacity {
            Capacity::Bytes(most) => draft.bytes >= most,
            Capacity::Threads(most) => draft.threads >= most,
        };
        let mut refusals = self
            .page
            .refusals()
            .iter()
            .filter(|refusal| refusal.title() == draft.page.title());
        // Up to two line breaks are put before each thread.
        let bytes = draft.bytes + thread.len() + 2 * (draft.gains.len() + 1);
        if draft.page.is_redirect() {
            Fit::Refuses("is a redirect; point the settings at the page itself".to_owned())
        } else if is_full && has_next {
            Fit::IsFull
        } else if bytes > self.site.largest_page()
            || refusals
                .clone()
                .any(|refusal| refusal.code() == "contenttoobig")
        {
            full_or("would pass the wiki's size limit")
        } else if room
            .get(draft.page.title())
            .is_some_and(|&room| draft.gains.len() >= room)
        {
            full_or("has an unclosed comment, tag or template that would hide its heading")
        } else if let Some(refusal) = refusals.find(|refusal| self.concerns(refusal, thread)) {
            Fit::Refuses(format!(
                "refuses it ({})",
                [refusal.code().to_owned()]
                    .iter()
                    .chain(refusal.matches())
                    .cloned()
                    .collect::<Vec<_>>()
                    .join(": ")
            ))
        } else {
            Fit::Takes
        }
    }

    /// A refusal that names links concerns the threads that hold them. Any other concerns all.
    fn concerns(&self, refusal: &Refusal, thread: &str) -> bool {
        let holds_link = |text: &str| {
            refusal
                .matches()
                .iter()
                .any(|link| text.to_lowercase().contains(&link.to_lowercase()))
        };
        holds_link(thread) || !holds_link(self.page.text())
    }
}
