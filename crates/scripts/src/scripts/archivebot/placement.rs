//! Which thread goes to which archive.

use std::collections::{BTreeMap, HashMap};

use rwb::wikitext::Span;
use rwb::{Page, Result};

use super::board::Board;
use super::drafts::{Draft, Room};
use super::fate::{Due, Fate, Reason};
use super::survey::Survey;

/// A thread that leaves the page.
#[derive(Clone)]
pub(super) struct Moved {
    pub span: Span,
    pub level: usize,
    pub archive: Page,
    /// Where in the archive an interrupted run has put it already.
    pub copy: Option<usize>,
}

/// What came of one template's settings.
#[derive(Clone, Default)]
pub(super) struct Decision {
    /// One for each topic. Those that are due do go.
    pub fates: Vec<Fate>,
    /// The counter of the last archive used.
    pub counter: Option<usize>,
    /// Why an archive cannot take a thread.
    pub problems: Vec<String>,
    /// Why the settings name no archive that may be written to.
    pub bad_settings: Vec<String>,
}

#[derive(Clone, Default)]
pub(super) struct Placement<'a> {
    /// In the order of their first threads.
    pub drafts: Vec<Draft<'a>>,
    /// By where they begin.
    pub moved: BTreeMap<usize, Moved>,
    /// One for each board.
    pub decisions: Vec<Decision>,
}

impl<'a> Placement<'a> {
    pub async fn of(boards: &[Board<'a>], surveys: &mut [Survey], room: &Room) -> Result<Self> {
        let copied = |(board, survey): (&Board<'_>, &Survey)| {
            let whole = survey.copies.iter().filter(|(_, copy)| copy.is_whole);
            whole
                .map(|(&index, _)| board.topics[index].span.clone())
                .collect::<Vec<_>>()
        };
        let copied: Vec<Vec<Span>> = boards.iter().zip(&*surveys).map(copied).collect();
        let (mut placement, mut held) = (Self::default(), Vec::<(Span, Fate)>::new());
        for (number, (board, survey)) in boards.iter().zip(surveys).enumerate() {
            // A thread that an interrupted run has copied for a later template is that one's to finish.
            let claimed = copied[number + 1..].concat();
            let is_claimed = |index: usize| {
                let span = &board.topics[index].span;
                claimed
                    .iter()
                    .any(|other| other.start < span.end && span.start < other.end)
                    && !copied[number].contains(span)
            };
            let is_taken = |index: usize| {
                placement.holding(board.topics[index].span.start).is_some() || is_claimed(index)
            };
            let mut fates = board.fates(is_taken);
            // A hold covers the whole of a thread, with the parts that another template counts as threads.
            for (fate, topic) in fates.iter_mut().zip(&board.topics) {
                if let Some((_, hold)) = held
                    .iter()
                    .find(|(span, _)| span.contains(&topic.span.start))
                {
                    fate.clone_from(hold);
                } else if matches!(fate, Fate::Stays(Reason::HeldUntil(_)))
                    && number + 1 < boards.len()
                {
                    held.push((topic.span.clone(), fate.clone()));
                }
            }
            placement.add(board, fates, survey, room).await?;
        }
        placement.drafts.retain(|draft| !draft.gains.is_empty());
        Ok(placement)
    }

    /// The thread that takes the page's byte `at` away.
    pub fn holding(&self, at: usize) -> Option<&Moved> {
        self.moved
            .range(..=at)
            .next_back()
            .map(|(_, moved)| moved)
            .filter(|moved| moved.span.contains(&at))
    }

    async fn add(
        &mut self,
        board: &Board<'a>,
        fates: Vec<Fate>,
        survey: &mut Survey,
        room: &Room,
    ) -> Result<()> {
        let (before, due) = (self.clone(), board.due(&fates));
        let present = fates.iter().filter(|fate| **fate != Fate::Taken).count();
        let (mut decision, mut counters, mut gone) = (
            Decision {
                fates,
                ..Decision::default()
            },
            HashMap::new(),
            0,
        );
        for Due {
            index,
            date,
            series: name,
        } in due
        {
            let topic = &board.topics[index];
            if present - gone <= board.config.fewest_left {
                decision.fates[index] = Fate::Stays(Reason::FewestLeft);
                continue;
            }
            let Some((name, series)) = name
                .as_ref()
                .ok()
                .and_then(|name| Some((name, survey.shelf.get_mut(name)?)))
            else {
                let problem = name
                    .err()
                    .unwrap_or_else(|| "its archive was not read".to_owned());
                if !decision.bad_settings.contains(&problem) {
                    decision.bad_settings.push(problem.clone());
                }
                decision.fates[index] = Fate::Stays(Reason::Problem(problem));
                continue;
            };
            let counter = counters
                .entry(name.clone())
                .or_insert_with(|| series.first_counter(board));
            let copy = survey.copies.get(&index).filter(|copy| copy.is_whole);
            *counter = copy
                .filter(|copy| copy.series == *name)
                .map_or(0, |copy| copy.counter)
                .max(*counter);
            let home = match copy {
                Some(copy) => Ok(copy.archive.clone()),
                None => {
                    board
                        .find_home(&mut self.drafts, series, counter, (index, date), room)
                        .await?
                }
            };
            match home {
                Ok(archive) => {
                    let (span, copy) = (topic.span.clone(), copy.map(|copy| copy.span.start));
                    self.moved.insert(
                        span.start,
                        Moved {
                            span,
                            level: board.config.level,
                            archive,
                            copy,
                        },
                    );
                    (decision.counter, gone) = (Some(*counter), gone + 1);
                }
                Err(reason) => {
                    decision.problems.push(format!(
                        "the thread {:?} stays, since {reason}",
                        topic.heading
                    ));
                    decision.fates[index] = Fate::Stays(Reason::Problem(reason));
                }
            }
        }
        if gone < board.config.fewest_moved {
            (*self, decision.counter) = (before, None);
            decision
                .fates
                .iter_mut()
                .filter(|fate| matches!(fate, Fate::Due(_)))
                .for_each(|fate| *fate = Fate::Stays(Reason::FewestMoved));
        }
        self.decisions.push(decision);
        Ok(())
    }
}
