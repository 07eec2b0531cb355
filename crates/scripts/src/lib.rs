//! A framework and toolbox for wiki maintenance.
//!
//! A bot is a set of options and one method. Generators, help, `scripts.ini`, logging in, diffs, `{{nobots}}` and
//! the throttle come with [`run`].
//!
//! ```no_run
//! use rwb::prelude::*;
//!
//! /// Tag pages.
//! #[derive(Parser)]
//! struct Tag {
//!     /// What to add.
//!     #[arg(long, default_value = "{{Stub}}")]
//!     text: String,
//! }
//!
//! impl Bot for Tag {
//!     async fn treat_page(&self, page: &Page, _site: &Site) -> Result<Outcome> {
//!         Ok(page.edit(format!("{}\n{}", page.text(), self.text)).summary("Bot: tagging").into())
//!     }
//! }
//!
//! fn main() -> ExitCode {
//!     rwb::run::<Tag>()
//! }
//! ```

mod add_text;
mod apply;
mod archivebot;
mod basic;
mod block;
mod blockpageschecker;
mod category;
mod category_graph;
mod category_redirect;
mod cbs;
mod change_pagelang;
mod checkimages;
mod clean_sandbox;
mod cli;
mod commons_information;
mod completions;
mod cosmetic_changes;
mod doctor;
pub mod filters;
mod job;
mod launcher;
mod listpages;
mod login;
mod manpages;
mod metadata;
mod private;
mod references;
mod refiler;
mod replace;
pub mod reports;
mod rights;
mod rounds;
mod runs;
mod script;
mod setting;
mod show;
mod steering;
mod summary;
mod text_option;
mod undo;

pub use launcher::{launch, run};
pub use rwb_core::{
    Account, Bot, Change, Clock, Deletion, Edit, Email, Entry, Error, ErrorKind, GraphBuilder,
    LanguageChange, LinkGraph, Move, Outcome, Page, Pages, Pattern, Policy, Refusal, Restoration,
    Result, Revision, Site, Substitution, read_text_file,
};
pub use rwb_pagegen::Source;
pub use rwb_wikitext as wikitext;

use script::Registration;

/// Every script, in the order of the help.
static SCRIPTS: &[Registration] = &[
    Registration::of::<add_text::Options>("add_text"),
    Registration::of::<archivebot::Options>("archivebot"),
    Registration::of::<basic::Basic>("basic"),
    Registration::of::<blockpageschecker::Options>("blockpageschecker"),
    Registration::of::<category::Options>("category"),
    Registration::of::<category_graph::Options>("category_graph"),
    Registration::of::<category_redirect::Options>("category_redirect"),
    Registration::of::<cbs::Options>("cbs"),
    Registration::of::<change_pagelang::Options>("change_pagelang"),
    Registration::of::<checkimages::Options>("checkimages"),
    Registration::of::<clean_sandbox::Options>("clean_sandbox"),
    Registration::of::<commons_information::Options>("commons_information"),
    Registration::of::<cosmetic_changes::Options>("cosmetic_changes"),
    Registration::of::<filters::script::Options>("filters"),
    Registration::of::<listpages::Options>("listpages"),
    Registration::of::<metadata::Options>("metadata"),
    Registration::of::<references::Options>("references"),
    Registration::of::<replace::Options>("replace"),
    Registration::of::<reports::script::Options>("reports"),
    Registration::of::<login::Options>("login"),
    Registration::of::<doctor::Options>("doctor"),
    Registration::of::<show::Options>("show"),
    Registration::of::<apply::Options>("apply"),
    Registration::of::<runs::Options>("runs"),
    Registration::of::<undo::Options>("undo"),
    Registration::of::<completions::Options>("completions"),
    Registration::of::<manpages::Options>("manpages"),
];

/// The scripts that are also programs of their own.
const STANDALONE: [&str; 5] = [
    "add_text",
    "archivebot",
    "category",
    "clean_sandbox",
    "cosmetic_changes",
];

/// What most bots need.
pub mod prelude {
    pub use std::process::ExitCode;

    pub use clap::Parser;
    pub use rwb_core::{Bot, Error, Outcome, Page, Pages, Policy, Result, Site};
    pub use rwb_pagegen::Source;
    pub use rwb_wikitext::{Edits, Namespace, Title};
}

/// What the fuzz targets need. It can change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::cbs::try_on;
}

/// The manual's examples are compiled and run with the doc tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../../docs/writing-a-bot.md"), include_str!("../../../docs/generators.md"))]
struct Manual;
