//! The command line of rwb: what makes a program of a [`Script`].
//!
//! A [`Launcher`] finds the script that the arguments name, merges its options from the command line,
//! the environment and `scripts.ini`, and gives it a [`Job`] for each wiki. Bot authors use all this
//! through the `rwb` crate.

// In layers. A module imports only from those before it.
mod files;
mod signals;
mod suggestion;
mod user_scripts;

mod job;

mod script;

mod options;

mod commands;
mod rounds;

mod launcher;

pub use self::job::Job;
pub use self::launcher::{Launcher, run};
pub use self::options::Row;
pub use self::script::Script;
pub use self::suggestion::nearest;
