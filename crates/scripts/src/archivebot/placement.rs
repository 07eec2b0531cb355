//! Which thread goes to which archive.

use std::collections::{BTreeMap, HashMap};

use chrono::NaiveDate;
use rwb_core::{Page, Refusal, Result};
use rwb_wikitext::Title;

use super::amounts::Capacity;
use super::copies::Copy;
use super::plan::{Board, Due};
use super::shelf::{Series, Shelf};

/// An archive with the threads that it is to gain.
pub(super) struct Draft {
    pub page: Page,
    /// The text that the new threads follow: the archive's own, or its header.
    pub start: String,
    /// Indexes of topics.
    pub gains: Vec<usize>,
    bytes: usize,
    threads: usize,
}

#[derive(Default)]
pub(super) struct Placement {
    /// In the order of their first threads.
    pub drafts: Vec<Draft>,
    /// Each topic that leaves the page, with its archive.
    pub moved: BTreeMap<usize, Title>,
    /// The counter of the last archive used.
    pub counter: Option<usize>,
    pub problems: Vec<String>,
}

/// How many threads an archive can gain before broken markup would hide the next one's heading.
pub(super) type Room = HashMap<Title, usize>;

enum Fit {
    Takes,
    IsFull,
    Refuses(String),
}

impl Board<'_> {
    pub(super) async fn place(
        &self,
        due: &[Due],
        shelf: &mut Shelf,
        copies: &HashMap<usize, Copy>,
        room: &Room,
    ) -> Result<Placement> {
        let (mut placement, mut counters) = (Placement::default(), HashMap::new());
        for Due { index, date, series } in due {
            if self.topics.len() - placement.moved.len() <= self.config.fewest_left {
                break;
            }
            let Some(found) = series.as_ref().ok().and_then(|name| Some((name, shelf.get_mut(name)?))) else {
                placement.problems.extend(series.clone().err().filter(|problem| !placement.problems.contains(problem)));
                continue;
            };
            let (name, series) = found;
            let counter = counters.entry(name).or_insert_with(|| series.first_counter(self));
            let home = match copies.get(index).filter(|copy| copy.is_whole) {
                Some(copy) => {
                    *counter = copy.counter.max(*counter);
                    Ok(copy.archive.title().clone())
                }
                None => self.find_home(&mut placement.drafts, series, counter, (*index, *date), room).await?,
            };
            match home {
                Ok(archive) => {
                    placement.moved.insert(*index, archive);
                    placement.counter = Some(*counter);
                }
                Err(reason) => placement
                    .problems
                    .push(format!("the thread {:?} stays, since {reason}", self.topics[*index].heading)),
            }
        }
        if placement.moved.len() < self.config.fewest_moved {
            placement = Placement { problems: placement.problems, ..Placement::default() };
        }
        placement.drafts.retain(|draft| !draft.gains.is_empty());
        Ok(placement)
    }

    /// Adds a topic to the first archive from `counter` on that is not full. The inner error says why it stays.
    async fn find_home(
        &self,
        drafts: &mut Vec<Draft>,
        series: &mut Series,
        counter: &mut usize,
        (index, date): (usize, NaiveDate),
        room: &Room,
    ) -> Result<Result<Title, String>> {
        let text = self.topics[index].text;
        for candidate in *counter.. {
            let Some(page) = series.archive(self, candidate).await? else { break };
            let place = drafts.iter().rposition(|draft| draft.page.title() == page.title()).unwrap_or_else(|| {
                drafts.push(self.draft(page, date, candidate));
                drafts.len() - 1
            });
            let draft = &mut drafts[place];
            match self.fit(draft, text, room) {
                Fit::IsFull => {}
                Fit::Refuses(reason) => return Ok(Err(format!("{} {reason}", page.title()))),
                Fit::Takes => {
                    draft.gains.push(index);
                    (draft.bytes, draft.threads, *counter) = (draft.bytes + text.len(), draft.threads + 1, candidate);
                    return Ok(Ok(page.title().clone()));
                }
            }
        }
        Ok(Err("every archive is full".to_owned()))
    }

    fn draft(&self, page: &Page, date: NaiveDate, counter: usize) -> Draft {
        let start =
            if page.text().is_empty() { self.fill(&self.config.header, date, counter) } else { page.text().to_owned() };
        let threads = self.site.scan(page.text()).threads(self.config.level).len();
        Draft { page: page.clone(), bytes: start.len(), start, gains: Vec::new(), threads }
    }

    fn fit(&self, draft: &Draft, thread: &str, room: &Room) -> Fit {
        let is_new = draft.page.text().is_empty() && draft.gains.is_empty();
        let has_next = self.config.archive.has_counter() && !is_new;
        let full_or = |reason: &str| if has_next { Fit::IsFull } else { Fit::Refuses(reason.to_owned()) };
        let is_full = match self.config.capacity {
            Capacity::Bytes(most) => draft.bytes >= most,
            Capacity::Threads(most) => draft.threads >= most,
        };
        let mut refusals = self.page.refusals().iter().filter(|refusal| refusal.title() == draft.page.title());
        // Up to two line breaks are put before each thread.
        let bytes = draft.bytes + thread.len() + 2 * (draft.gains.len() + 1);
        if draft.page.is_redirect() {
            Fit::Refuses("is a redirect; point |archive or |counter at the page itself".to_owned())
        } else if is_full && has_next {
            Fit::IsFull
        } else if bytes > self.site.largest_page() || refusals.clone().any(|refusal| refusal.code() == "contenttoobig")
        {
            full_or("would pass the wiki's size limit")
        } else if room.get(draft.page.title()).is_some_and(|&room| draft.gains.len() >= room) {
            full_or("has an unclosed comment, tag or template that would hide its heading")
        } else if let Some(refusal) = refusals.find(|refusal| self.concerns(refusal, thread)) {
            Fit::Refuses(format!(
                "refuses it ({})",
                [refusal.code().to_owned()].iter().chain(refusal.matches()).cloned().collect::<Vec<_>>().join(": ")
            ))
        } else {
            Fit::Takes
        }
    }

    /// A refusal that names links concerns the threads that hold them. Any other concerns all.
    fn concerns(&self, refusal: &Refusal, thread: &str) -> bool {
        let holds_link =
            |text: &str| refusal.matches().iter().any(|link| text.to_lowercase().contains(&link.to_lowercase()));
        holds_link(thread) || !holds_link(self.page.text())
    }
}
