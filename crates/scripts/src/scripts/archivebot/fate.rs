//! Whether each thread is due, and why.

use std::collections::HashMap;

use chrono::{DateTime, NaiveDate, Utc};
use rwb::wikitext::Title;

use super::board::Board;
use super::bot::Order;
use super::config::Kind;
use super::topics::Topic;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Due(Cause),
    Stays(Reason),
    /// An earlier template of the page takes it, or a part of it.
    Taken,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Age,
    Mark(String),
    /// With the parameter's name.
    Cap(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    HoldsSettings,
    HeldUntil(DateTime<Utc>),
    Undated,
    Young,
    /// Under `-keep`.
    BelowOneThatStays,
    FewestLeft,
    FewestMoved,
    Problem(String),
}

/// A topic that may go.
pub(super) struct Due {
    pub index: usize,
    /// What its archive is named for.
    pub date: NaiveDate,
    /// The title of the first archive of its series, or why it can have none.
    pub series: Result<Title, String>,
}

impl Board<'_> {
    /// Each topic's, before the minimums and the archives have their say.
    pub(super) fn fates(&self, is_taken: impl Fn(usize) -> bool) -> Vec<Fate> {
        let own = |(index, topic)| {
            if is_taken(index) {
                Fate::Taken
            } else {
                self.fate_alone(topic)
            }
        };
        let mut fates: Vec<Fate> = self.topics.iter().enumerate().map(own).collect();
        self.apply_caps(&mut fates);
        if self.bot.order == Order::Kept {
            let blocks =
                |fate: &Fate| matches!(fate, Fate::Stays(Reason::Young | Reason::HeldUntil(_)));
            for fate in fates
                .iter_mut()
                .skip_while(|fate| !blocks(fate))
                .filter(|fate| **fate == Fate::Due(Cause::Age))
            {
                *fate = Fate::Stays(Reason::BelowOneThatStays);
            }
        }
        fates
    }

    fn fate_alone(&self, topic: &Topic<'_>) -> Fate {
        let dialect = self.site.dialect();
        if self
            .settings
            .iter()
            .any(|span| topic.span.contains(&span.start))
        {
            Fate::Stays(Reason::HoldsSettings)
        } else if let Some(time) = topic.held_until(dialect).filter(|time| *time > self.now()) {
            Fate::Stays(Reason::HeldUntil(time))
        } else if let Some(mark) = topic.mark(&self.config.marks, dialect) {
            Fate::Due(Cause::Mark(mark.to_owned()))
        } else {
            match topic.date {
                Some(date) if self.is_old(date) => Fate::Due(Cause::Age),
                Some(_) => Fate::Stays(Reason::Young),
                None => Fate::Stays(Reason::Undated),
            }
        }
    }

    /// Counts from the bottom what would stay.
    fn apply_caps(&self, fates: &mut [Fate]) {
        let (mut count, mut bytes) = (0, 0);
        for (fate, topic) in fates
            .iter_mut()
            .zip(&self.topics)
            .rev()
            .filter(|(fate, _)| matches!(fate, Fate::Stays(_)))
        {
            (count, bytes) = (count + 1, bytes + topic.text.len());
            let caps = [
                ("maxkeepthreads", self.config.most_left, count),
                ("maxkeepbytes", self.config.most_bytes_left, bytes),
            ];
            let passed = caps
                .into_iter()
                .find(|(_, most, reached)| most.is_some_and(|most| *reached > most));
            if let (Some((name, ..)), Fate::Stays(Reason::Young | Reason::Undated)) =
                (passed, &fate)
            {
                *fate = Fate::Due(Cause::Cap(name));
            }
        }
    }

    /// In the order in which they get to go: the series with the oldest thread first, and each from the top.
    pub(super) fn due(&self, fates: &[Fate]) -> Vec<Due> {
        let (mut due, mut oldest, mut newest_above) = (Vec::new(), HashMap::new(), None);
        for index in (0..fates.len()).filter(|&index| matches!(fates[index], Fate::Due(_))) {
            let own = self.topics[index]
                .date
                .filter(|date| date.instant <= self.now())
                .unwrap_or(self.now().into());
            newest_above = newest_above.max(Some(own));
            let date = match (self.config.kind, self.bot.order) {
                (Kind::ClueBot, _) => self.cutoff().into(),
                (Kind::Misza, Order::Kept) => newest_above.unwrap_or(own),
                (Kind::Misza, _) => own,
            };
            let series = self.archive_title(date.day, 1);
            oldest
                .entry(series.clone())
                .and_modify(|oldest| *oldest = date.min(*oldest))
                .or_insert(date);
            due.push(Due {
                index,
                date: date.day,
                series,
            });
        }
        due.sort_by_key(|due| oldest.get(&due.series).copied());
        due
    }
}
