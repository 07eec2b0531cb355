//! What rwb writes down of its runs, and what it makes of that later: plans to apply, and journals
//! to undo.
//!
//! Nothing here writes to a wiki. Like a bot, it gives outcomes for the runner to save.

mod apply;
mod contributions;
mod journal;
mod lines;
mod past_run;
mod place;
mod plan;
mod provenance;
mod undo;
mod version1;

pub(crate) use self::apply::Applier;
pub(crate) use self::contributions::contributions;
pub(crate) use self::journal::{Entry, Fate, Journal, JournalGroup, JournalPlace, Written};
pub use self::past_run::{Journals, PastRun};
pub use self::plan::Plan;
pub(crate) use self::plan::{PlannedFailure, PlannedGroup, Planner};
pub(crate) use self::provenance::{GroupId, Provenance};
pub(crate) use self::undo::{Reversal, UndoSummary};
