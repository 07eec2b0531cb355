//! One small file for each generator: its methods of [`Source`], and the options that call them.

mod category;
mod file;
mod page;
mod prefixindex;
mod transcludes;

use clap::{Arg, ArgAction};
use rwb_core::{Pages, Result};

use crate::Source;

/// Every generator option, in the order of the help.
pub(crate) static FLAGS: &[Flag] =
    &[page::PAGE, file::FILE, category::CAT, transcludes::TRANSCLUDES, prefixindex::PREFIXINDEX];

#[derive(Debug)]
pub(crate) struct Flag {
    pub name: &'static str,
    /// As the help shows it: `TITLE`, `[COUNT]` if it may be left out, or nothing.
    value: &'static str,
    help: &'static str,
    /// Gets the empty text if no value was given.
    pub open: fn(&Source, &str) -> Result<Pages>,
}

impl Flag {
    pub fn definition(&self) -> Arg {
        let argument = Arg::new(self.name).long(self.name).help(self.help).action(ArgAction::Append);
        match self.value {
            "" => argument.num_args(0).default_missing_value(""),
            name if name.starts_with('[') => {
                argument.value_name(name.trim_matches(['[', ']'])).num_args(0..=1).default_missing_value("")
            }
            name => argument.value_name(name),
        }
    }
}
