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

// The built-in scripts are written as a user's would be, against this crate's public items.
extern crate self as rwb;

#[cfg(test)]
mod manual;
mod scripts;
mod shared;

use std::process::ExitCode;

pub use rwb_cli::{Job, Launcher, Row, Script, nearest, run};
pub use rwb_core::*;
pub use rwb_pagegen::{Selection, Source, parse_namespace};
pub use rwb_pycompat::python;
pub use rwb_wikitext as wikitext;

pub use self::scripts::{filters, reports};

/// The whole `main` of rwb's own programs: runs `script`, or else the one that the arguments name.
#[doc(hidden)]
pub fn launch(script: Option<&str>) -> ExitCode {
    let launcher = scripts::launcher();
    match script {
        Some(name) => launcher.run_script(name),
        None => launcher.run(),
    }
}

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
    pub use crate::scripts::cbs::try_on;
}

/// The manual's examples are compiled and run with the doc tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../../docs/writing-a-bot.md"), include_str!("../../../docs/generators.md"))]
struct Manual;
