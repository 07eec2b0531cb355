//! The core of rwb: a [`Site`] to read, a [`Bot`] that decides, and a runner that saves.
//!
//! A bot never writes. It returns changes as values, and the runner passes them through one gate,
//! which checks them and then shows or saves them. Bot authors use all this through the `rwb` crate.

// In layers. A module imports only from those before it.
mod clock;
mod diff;
mod error;
mod progress;

mod files;
mod interrupt;
mod pattern;

mod facts;
mod messages;
mod settings;

mod backend;

mod site;

mod change;
mod graph;

mod history;

mod output;

mod run;

mod testing;

pub use self::backend::http::{WebRequest, WebResponse};
pub use self::backend::memory::Fault;
pub use self::change::*;
pub use self::clock::Clock;
pub use self::diff::merge;
pub use self::error::{Error, ErrorKind, Refusal, Result, Warning};
pub use self::facts::{
    Account, ContentModel, FileVersion, Listing, LogEntry, LogFilter, OfflinePage, Protection,
    Record, Request, Restriction, Revision, User,
};
pub use self::files::{LocalFile, read_source_file, read_text_file};
pub use self::graph::{GraphBuilder, LinkGraph};
pub use self::messages::{Argument, Messages};
pub use self::pattern::{Pattern, Substitution};
pub use self::run::{Bot, Policy, Report, concerns};
pub use self::settings::parse_duration;
pub use self::site::{Entry, Page, Pages, Sieve, Site};
pub use self::testing::{MemoryWiki, MemoryWikiBuilder, Preview};

/// What the command line is built from. It is for the crate `rwb-cli` alone, and can change in any
/// release.
#[doc(hidden)]
pub mod internal {
    pub use crate::files::write_file;
    pub use crate::history::{Journals, Plan};
    pub use crate::interrupt::Interrupt;
    pub use crate::output::{Console, Output};
    pub use crate::run::Runner;
    pub use crate::settings::{Environment, Folder, GlobalOptions, Secret, Settings};
    pub use crate::site::Wikis;
}
