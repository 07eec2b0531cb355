//! From a page's threads to the edits that archive them.

use std::collections::{BTreeMap, HashSet};

use rwb::wikitext::{Edits, Span, Title};
use rwb::{Edit, Error, Page, Result};

use super::board::Board;
use super::bot::Order;
use super::drafts::{Draft, Room};
use super::placement::Placement;
use super::survey::{Survey, surveys};
use super::{MESSAGES, topics};

/// What is to happen to one talk page.
pub(super) struct Plan<'a> {
    pub placement: Placement<'a>,
    /// These are saved first and the page last, so that an interruption can double a thread but never lose one.
    pub archives: Vec<(Title, Edit)>,
    pub page: Option<Edit>,
    /// The archives that lose a stale copy.
    pub withdrawn_from: Vec<Title>,
}

/// Stale copies to take out of each archive, by where they begin.
type Withdrawals = BTreeMap<Title, (Page, BTreeMap<usize, Span>)>;

impl<'a> Plan<'a> {
    /// `boards` are of one page. Where several want a thread, the earliest gets it.
    pub async fn new(first: &Board<'a>, boards: &[Board<'a>]) -> Result<Self> {
        let (mut surveys, mut room) = (surveys(boards).await?, Room::new());
        loop {
            let placement = Placement::of(boards, &mut surveys, &room).await?;
            let stale = withdrawals(&surveys, &placement);
            let withdrawn_from = stale.keys().cloned().collect();
            if let Some(archives) = first.archive_edits(&placement, stale, &mut room)? {
                return Ok(Self {
                    archives,
                    page: page_edit(first, boards, &placement)?,
                    placement,
                    withdrawn_from,
                });
            }
        }
    }

    /// The text that `archive` is to have.
    pub fn text_of<'p>(&'p self, archive: &'p Page) -> &'p str {
        self.archives
            .iter()
            .find(|(title, _)| title == archive.title())
            .map_or(archive.text(), |(_, edit)| edit.text())
    }
}

/// Every copy but those that their threads now leave the page for.
fn withdrawals(surveys: &[Survey], placement: &Placement<'_>) -> Withdrawals {
    let kept: HashSet<_> = placement
        .moved
        .values()
        .filter_map(|moved| Some((moved.archive.title(), moved.copy?)))
        .collect();
    let mut stale = Withdrawals::new();
    for copy in surveys.iter().flat_map(|survey| survey.copies.values()) {
        if !kept.contains(&(copy.archive.title(), copy.span.start)) {
            let (_, spans) = stale
                .entry(copy.archive.title().clone())
                .or_insert((copy.archive.clone(), BTreeMap::new()));
            spans.insert(copy.span.start, copy.span.clone());
        }
    }
    stale
}

impl Board<'_> {
    /// `None` if a thread would not be a heading of its own in its archive; `room` then says where to stop.
    fn archive_edits(
        &self,
        placement: &Placement<'_>,
        mut stale: Withdrawals,
        room: &mut Room,
    ) -> Result<Option<Vec<(Title, Edit)>>> {
        let source = || ("page", self.page.title().link().into());
        let mut edits = Vec::new();
        for draft in &placement.drafts {
            let title = draft.page.title();
            let start = without(
                &draft.start,
                stale
                    .remove(title)
                    .map(|(_, spans)| spans)
                    .unwrap_or_default(),
            )?;
            let text = match self.with_gains(start, draft) {
                Ok(text) if self.bot.order == Order::Sorted => self.sorted(text, draft.level),
                Ok(text) => text,
                Err(fitting) => {
                    room.insert(title.clone(), fitting);
                    return Ok(None);
                }
            };
            let summary = self.site.translate(
                MESSAGES,
                "archivebot-archive",
                &[("count", draft.gains.len().into()), source()],
            );
            edits.push((title.clone(), draft.page.edit(text).summary(summary)));
        }
        for (title, (archive, spans)) in stale {
            if self
                .page
                .refusals()
                .iter()
                .all(|refusal| *refusal.title() != title)
            {
                let summary = self
                    .site
                    .translate(MESSAGES, "archivebot-withdraw", &[source()]);
                edits.push((
                    title,
                    archive
                        .edit(without(archive.text(), spans)?)
                        .summary(summary),
                ));
            }
        }
        Ok(Some(edits))
    }

    /// An error is how many of the threads would be headings of their own.
    fn with_gains(&self, mut text: String, draft: &Draft<'_>) -> Result<String, usize> {
        let starts: Vec<usize> = draft
            .gains
            .iter()
            .map(|thread| append(&mut text, thread))
            .collect();
        let headings: HashSet<usize> = self
            .site
            .scan(&text)
            .headings()
            .map(|heading| heading.span().start)
            .collect();
        starts
            .iter()
            .position(|start| !headings.contains(start))
            .map_or(Ok(text), Err)
    }

    /// Sorts the threads below the last higher heading, unless that would hide one.
    fn sorted(&self, text: String, level: usize) -> String {
        let document = self.site.scan(&text);
        let floor = document
            .headings()
            .filter(|heading| heading.level() < level)
            .last();
        let mut topics = topics::signed(&document, level, &self.bot.signatures);
        topics::date_from_below(&mut topics);
        topics.retain(|topic| floor.is_none_or(|floor| topic.span.start >= floor.span().start));
        let (Some(start), Some(end)) = (
            topics.first().map(|first| first.span.start),
            topics.last().map(|last| last.span.end),
        ) else {
            return text;
        };
        topics.sort_by_key(|topic| (topic.date.is_none(), topic.date));
        let mut sorted = text[..start].to_owned();
        for topic in topics {
            append(&mut sorted, topic.text);
        }
        sorted.push_str(&text[end..]);
        let is_sound = self.site.scan(&sorted).headings().count() == document.headings().count()
            && sorted.len() <= self.site.largest_page();
        if is_sound { sorted } else { text }
    }
}

fn page_edit(
    Board { site, page, .. }: &Board<'_>,
    boards: &[Board<'_>],
    placement: &Placement<'_>,
) -> Result<Option<Edit>> {
    if placement.moved.is_empty() {
        return Ok(None);
    }
    let mut edits = Edits::new();
    for moved in placement.moved.values() {
        edits.delete(moved.span.clone());
    }
    for (Board { config, .. }, decision) in boards.iter().zip(&placement.decisions) {
        if let Some((span, digits)) = config.counter_place.clone()
            && let Some(counter) = decision
                .counter
                .filter(|&counter| counter != config.counter)
        {
            edits.replace(span, digits.localize(&counter.to_string()));
        }
    }
    let text = edits.apply(page.text())?;
    let staying = site
        .scan(page.text())
        .headings()
        .filter(|heading| placement.holding(heading.span().start).is_none())
        .count();
    if site.scan(&text).headings().count() != staying {
        return Err(Error::page(
            "removing the old threads would hide another's heading; close the open brackets or tags on the page",
        ));
    }
    let mut seen = HashSet::new();
    let archives = placement
        .moved
        .values()
        .map(|moved| moved.archive.title())
        .filter(|title| seen.insert(*title));
    let archives: Vec<String> = archives.map(Title::link).collect();
    let arguments = [
        ("count", placement.moved.len().into()),
        ("archives", archives.join(", ").into()),
    ];
    Ok(Some(page.edit(text).summary(site.translate(
        MESSAGES,
        "archivebot-page",
        &arguments,
    ))))
}

/// Adds a thread on a line of its own, and says where it begins.
fn append(text: &mut String, thread: &str) -> usize {
    if !text.is_empty() && !text.ends_with('\n') {
        text.push_str("\n\n");
    }
    text.push_str(thread);
    text.len() - thread.len()
}

fn without(text: &str, spans: BTreeMap<usize, Span>) -> Result<String> {
    let mut edits = Edits::new();
    for span in spans.into_values() {
        edits.delete(span);
    }
    Ok(edits.apply(text)?)
}
