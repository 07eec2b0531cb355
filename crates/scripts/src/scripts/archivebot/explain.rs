//! `-explain`: each thread's fate in words.

use chrono::{DateTime, Utc};

use super::board::Board;
use super::config::Kind;
use super::fate::{Cause, Fate, Reason};
use super::placement::Placement;
use super::topics::Topic;

impl Board<'_> {
    pub(super) fn explain(&self, fates: &[Fate], placement: &Placement<'_>) -> Vec<String> {
        let line = self.page.text()[..self.config.span.start]
            .matches('\n')
            .count()
            + 1;
        let mut lines = vec![format!(
            "{}, by the settings in line {line}:",
            self.page.title()
        )];
        if !self.config.ignored.is_empty() {
            lines.push(format!(
                "  rwb ignores these parameters: {}",
                self.config.ignored.join(", ")
            ));
        }
        if self.topics.is_empty() {
            lines.push(format!(
                "  It has no heading of level {}, and so no thread.",
                self.config.level
            ));
        }
        for (topic, fate) in self.topics.iter().zip(fates) {
            let archive = placement
                .holding(topic.span.start)
                .map(|moved| moved.archive.title());
            let verdict = match (fate, archive) {
                (Fate::Stays(reason), _) => format!("stays{}", self.why_not(topic, reason)),
                (Fate::Due(cause), Some(archive)) => {
                    format!("goes to {archive}, since {}", self.why(cause))
                }
                _ => "is left to another of the page's templates".to_owned(),
            };
            lines.push(format!(
                "  \"{}\" ({}) {verdict}",
                topic.heading,
                self.dating(topic)
            ));
        }
        lines
    }

    fn dating(&self, topic: &Topic<'_>) -> String {
        let Some(date) = topic.date.map(|date| written(date.instant)) else {
            return "no date".to_owned();
        };
        match self.config.kind {
            _ if !topic.signatures.is_empty() => date,
            Kind::Misza => format!("unsigned; {date} by the next thread"),
            Kind::ClueBot => format!("unsigned; unchanged since {date}"),
        }
    }

    fn why(&self, cause: &Cause) -> String {
        match cause {
            Cause::Age => format!("it is older than {} allows", self.config.names().age),
            Cause::Mark(mark) => format!("it holds {mark} of archivenow"),
            Cause::Cap(name) => format!("it is past {name}"),
        }
    }

    fn why_not(&self, topic: &Topic<'_>, reason: &Reason) -> String {
        let (config, names) = (self.config, self.config.names());
        let due_at = topic
            .date
            .zip(config.age)
            .and_then(|(date, age)| date.instant.checked_add_signed(age));
        match reason {
            Reason::HoldsSettings => ", since the archiving settings are in it".to_owned(),
            Reason::HeldUntil(time) if *time == DateTime::<Utc>::MAX_UTC => {
                ", since it has a hold whose time cannot be read".to_owned()
            }
            Reason::HeldUntil(time) => {
                let later = due_at
                    .filter(|due| due > time)
                    .map(|due| format!(", and by {} until {}", names.age, written(due)));
                format!(
                    ", since it is held until {}{}",
                    written(*time),
                    later.unwrap_or_default()
                )
            }
            Reason::Undated => " until it or a thread below it is signed".to_owned(),
            Reason::Young => match due_at {
                Some(time) => format!(" until {}, by {}", written(time), names.age),
                None => format!(", since the settings give no {}", names.age),
            },
            Reason::BelowOneThatStays => " until the threads above it go, by -keep".to_owned(),
            Reason::FewestLeft => {
                format!(
                    " until more threads are begun, by {} = {}",
                    names.fewest_left, config.fewest_left
                )
            }
            Reason::FewestMoved => {
                format!(
                    " until more threads can go, by {} = {}",
                    names.fewest_moved, config.fewest_moved
                )
            }
            Reason::Problem(problem) => format!(", since {problem}"),
        }
    }
}

fn written(time: DateTime<Utc>) -> String {
    time.format("%F %R UTC").to_string()
}
