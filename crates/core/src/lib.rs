//! The core of rwb: a [`Site`] to read, a [`Bot`] that decides, and a runner that saves.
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
mod python;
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
pub use error::{Error, ErrorKind, Refusal, Result};
pub use graph::{GraphBuilder, LinkGraph};
use internal::{
    Argument, Environment, ExportedPage, Interrupt, Listing, PastRun, Plan, Record, Recorder,
    Runner, Secret, Settings,
};
pub use outcome::Outcome;
pub use page::Page;
pub use pages::{Entry, Pages};
pub use pattern::{Pattern, Substitution};
pub use revision::Revision;
pub use site::{Account, Site};
pub use text_file::read_text_file;

/// What the other crates of rwb need. Like everything that is hidden from the documentation, it can change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::dump::{Sieve, Trial};
    pub use crate::interrupt::Interrupt;
    pub use crate::messages::Argument;
    pub use crate::report::Recorder;
    pub use crate::run::{Console, Report, Runner};
    pub use crate::settings::{
        Environment, Folder, GlobalOptions, IniEntry, Secret, Settings, ini_entries, parse_duration,
    };
    pub use crate::site::{ExportedPage, Listing, Record};
    pub use crate::stored::{PastRun, Plan};
    pub use crate::text_file::read_source_file;

    pub mod python {
        pub use crate::python::{Form, Statement, SyntaxError, Value, statements_or_errors};
    }
}
