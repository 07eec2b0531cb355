//! The core of rwb: a [`Site`] to read, a [`Bot`] that decides, and a [`Runner`] that saves.
//!
//! A bot never writes. It returns changes as values, and the runner passes each through one gate, which obeys
//! `{{nobots}}`, simulates or asks, throttles, saves and counts. Bot authors use all this through the `rwb` crate.

mod api;
mod bot;
mod change;
mod clock;
mod dump;
mod error;
mod export;
mod graph;
mod http;
mod interrupt;
mod messages;
mod outcome;
mod page;
mod pages;
mod pattern;
#[doc(hidden)]
pub mod python;
mod replay;
mod report;
mod revision;
mod rpc;
mod run;
mod scratch;
mod settings;
mod site;
mod state;
mod stored;
mod surplus;
mod text_file;
mod tidying;
mod title_set;
mod xml;

pub use bot::{Bot, Policy};
pub use change::{Change, Deletion, Edit, Email, LanguageChange, Move, Restoration};
pub use clock::Clock;
pub use dump::{Sieve, Trial};
pub use error::{Error, ErrorKind, Refusal, Result};
pub use graph::{GraphBuilder, LinkGraph};
pub use interrupt::Interrupt;
pub use messages::Argument;
pub use outcome::Outcome;
pub use page::Page;
pub use pages::{Entry, Pages};
pub use pattern::{Pattern, Substitution};
pub use report::Recorder;
pub use revision::Revision;
pub use run::{Console, Report, Runner};
pub use settings::{Environment, Folder, GlobalOptions, IniEntry, Secret, Settings, parse_duration};
pub use site::{Account, ExportedPage, Listing, Record, Site};
pub use stored::{PastRun, Plan};
pub use text_file::read_text_file;
