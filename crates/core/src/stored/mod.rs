//! What rwb writes down to be read later: plans and journals, both versioned JSON Lines.

mod journal;
mod lines;
mod plan;
mod step;

pub use self::journal::PastRun;
pub(crate) use self::journal::{Entry as JournalEntry, Fate, Journal, Written};
pub use self::plan::Plan;
pub(crate) use self::plan::{PlannedGroup, Planner};
pub(crate) use self::step::{Action, Name, Step, Wiki};
