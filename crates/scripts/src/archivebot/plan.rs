//! From a page's threads to the edits that archive them.

use std::collections::{BTreeMap, HashMap, HashSet};

use chrono::NaiveDate;
use rwb_core::{Edit, Error, Outcome, Page, Result, Site};
use rwb_wikitext::{Edits, Signature, Span, Title};

use super::bot::{Archiver, Order};
use super::config::Config;
use super::copies::Copy;
use super::placement::{Draft, Placement, Room};
use super::topics::{self, Topic};

/// One talk page, with all that is known about it.
pub(super) struct Board<'a> {
    pub bot: &'a Archiver,
    pub site: &'a Site,
    pub page: &'a Page,
    pub config: &'a Config,
    pub topics: &'a [Topic<'a>],
}

/// A topic that is old enough to go.
pub(super) struct Due {
    pub index: usize,
    pub date: NaiveDate,
    /// The title of the first archive of its series, or why it can have none.
    pub series: Result<Title, String>,
}

/// Stale copies to take out of each archive.
type Withdrawals = BTreeMap<Title, (Page, Vec<Span>)>;

impl Board<'_> {
    /// The archives are saved first and the page last, so that an interruption can double a thread but never lose one.
    pub async fn plan(&self) -> Result<Outcome> {
        let due = self.due();
        let revivals = topics::dates_before_revivals(self.topics, self.config.age);
        if due.is_empty() && revivals.is_empty() {
            return Ok(Outcome::unchanged());
        }
        let old = revivals.into_iter().filter(|date| self.is_old(date));
        let dates = due.iter().map(|due| due.date).chain(old.map(|date| date.local().date()));
        let mut shelf = self.read_shelf(dates).await?;
        let copies = self.find_copies(&shelf).await?;
        let mut room = Room::new();
        loop {
            let placement = self.place(&due, &mut shelf, &copies, &room).await?;
            let Some(mut edits) = self.archive_edits(&placement, &copies, &mut room)? else { continue };
            edits.extend(self.page_edit(&placement)?);
            return Ok(placement.problems.into_iter().fold(Outcome::group(edits), Outcome::with_problem));
        }
    }

    fn is_old(&self, date: &Signature) -> bool {
        self.page.read_at() - date.instant() > self.config.age
    }

    /// In the order in which they get to go: the series with the oldest thread first, and each from the top.
    fn due(&self) -> Vec<Due> {
        let holds_settings = |topic: &Topic<'_>| topic.span.contains(&self.config.span.start);
        let (mut due, mut oldest) = (Vec::new(), HashMap::new());
        for (index, topic) in self.topics.iter().enumerate().filter(|(_, topic)| !holds_settings(topic)) {
            let Some(date) = topic.date.as_ref().filter(|date| self.is_old(date)) else {
                continue;
            };
            let series = self.archive_title(date.local().date(), 1);
            oldest
                .entry(series.clone())
                .and_modify(|oldest| *oldest = date.instant().min(*oldest))
                .or_insert(date.instant());
            due.push(Due { index, date: date.local().date(), series });
        }
        due.sort_by_key(|due| oldest.get(&due.series).copied());
        due
    }

    /// `None` if a thread would not be a heading of its own in its archive; `room` then says where to stop.
    fn archive_edits(
        &self,
        placement: &Placement,
        copies: &HashMap<usize, Copy>,
        room: &mut Room,
    ) -> Result<Option<Vec<Edit>>> {
        let mut stale = Withdrawals::new();
        for (_, copy) in copies.iter().filter(|(index, copy)| !(copy.is_whole && placement.moved.contains_key(index))) {
            stale
                .entry(copy.archive.title().clone())
                .or_insert((copy.archive.clone(), Vec::new()))
                .1
                .push(copy.span.clone());
        }
        let source = || ("page", self.page.title().link().into());
        let mut edits = Vec::new();
        for draft in &placement.drafts {
            let start =
                without(&draft.start, stale.remove(draft.page.title()).map(|(_, spans)| spans).unwrap_or_default())?;
            let text = match self.with_gains(start, draft) {
                Ok(text) if self.bot.order == Order::Sorted => self.sorted(text),
                Ok(text) => text,
                Err(fitting) => {
                    room.insert(draft.page.title().clone(), fitting);
                    return Ok(None);
                }
            };
            let summary = self.site.summary("archivebot-archive", &[("count", draft.gains.len().into()), source()]);
            edits.push(draft.page.edit(text).summary(summary));
        }
        for (title, (archive, spans)) in stale {
            if self.page.refusals().iter().all(|refusal| *refusal.title() != title) {
                edits.push(
                    archive
                        .edit(without(archive.text(), spans)?)
                        .summary(self.site.summary("archivebot-withdraw", &[source()])),
                );
            }
        }
        Ok(Some(edits))
    }

    /// An error is how many of the threads would be headings of their own.
    fn with_gains(&self, mut text: String, draft: &Draft) -> Result<String, usize> {
        let starts: Vec<usize> = draft.gains.iter().map(|&index| append(&mut text, self.topics[index].text)).collect();
        let headings: HashSet<usize> = self.site.scan(&text).headings().map(|heading| heading.span().start).collect();
        starts.iter().position(|start| !headings.contains(start)).map_or(Ok(text), Err)
    }

    /// Sorts the threads below the last higher heading, unless that would hide one.
    fn sorted(&self, text: String) -> String {
        let document = self.site.scan(&text);
        let floor = document
            .headings()
            .filter(|heading| heading.level() < self.config.level)
            .last()
            .map_or(0, |heading| heading.span().start);
        let mut topics = topics::dated(&document, self.config.level, &self.bot.signatures, Order::AsDue);
        topics.retain(|topic| topic.span.start >= floor);
        let (Some(start), Some(end)) =
            (topics.first().map(|first| first.span.start), topics.last().map(|last| last.span.end))
        else {
            return text;
        };
        topics.sort_by_key(|topic| (topic.date.is_none(), topic.date.as_ref().map(Signature::instant)));
        let mut sorted = text[..start].to_owned();
        for topic in topics {
            append(&mut sorted, topic.text);
        }
        sorted.push_str(&text[end..]);
        let is_sound = self.site.scan(&sorted).headings().count() == document.headings().count()
            && sorted.len() <= self.site.largest_page();
        if is_sound { sorted } else { text }
    }

    fn page_edit(&self, placement: &Placement) -> Result<Option<Edit>> {
        if placement.moved.is_empty() {
            return Ok(None);
        }
        let mut edits = Edits::new();
        for &index in placement.moved.keys() {
            edits.delete(self.topics[index].span.clone());
        }
        if let Some((span, digits)) = self.config.counter_place.clone()
            && let Some(counter) = placement.counter.filter(|&counter| counter != self.config.counter)
        {
            edits.replace(span, digits.localize(&counter.to_string()));
        }
        let text = edits.apply(self.page.text())?;
        if self.site.scan(&text).threads(self.config.level).len() != self.topics.len() - placement.moved.len() {
            return Err(Error::page(
                "removing the old threads would hide another's heading; close the open brackets or tags on the page",
            ));
        }
        let mut seen = HashSet::new();
        let archives: Vec<String> =
            placement.moved.values().filter(|title| seen.insert(*title)).map(Title::link).collect();
        let arguments = [("count", placement.moved.len().into()), ("archives", archives.join(", ").into())];
        Ok(Some(self.page.edit(text).summary(self.site.summary("archivebot-page", &arguments))))
    }
}

/// Adds a thread on a line of its own, and says where it begins.
fn append(text: &mut String, thread: &str) -> usize {
    if !text.is_empty() && !text.ends_with('\n') {
        text.push_str("\n\n");
    }
    text.push_str(thread);
    text.len() - thread.len()
}

fn without(text: &str, spans: Vec<Span>) -> Result<String> {
    let mut edits = Edits::new();
    for span in spans {
        edits.delete(span);
    }
    Ok(edits.apply(text)?)
}
