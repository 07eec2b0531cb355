//! Options in Pywikibot's spelling, from the command line, the environment and `scripts.ini`.
//!
//! Each option is defined once, with clap. This module finds the definition that each word means,
//! lets the higher layer win, and hands clap a command line in its own spelling.

mod absent;
mod errors;
mod given;
mod help;
mod layers;
mod merged;
#[cfg(test)]
mod tests;
mod words;

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use rwb_core::internal::{Environment, Folder, GlobalOptions};
use rwb_core::{Error, Result};
use rwb_pagegen::Selection;

use self::given::Given;
pub use self::help::Row;
pub(crate) use self::help::{Section, launcher_help, shared_rows};
pub(crate) use self::words::{script_position, settings_folder};
use crate::files::NamedFiles;
use crate::job::CommandLine;
use crate::script::Registration;

/// Whose option it is. Of two with one name, the earlier owner's hides the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Owner {
    Script,
    Selection,
    Global,
}

/// All the options that one script takes.
#[derive(Clone)]
pub(crate) struct Definitions<'a> {
    name: &'a str,
    needs_mediawiki: bool,
    /// The hiding ones first.
    commands: Vec<(Owner, Command)>,
}

/// The options of one run, from all layers.
pub(crate) struct Invocation {
    pub own: ArgMatches,
    pub globals: GlobalOptions,
    pub command_line: CommandLine,
}

impl<'a> Definitions<'a> {
    pub fn of(script: &'a Registration) -> Self {
        let mut definitions = Self::shared(script.takes_pages);
        definitions.name = &script.name;
        definitions.needs_mediawiki = script.needs_mediawiki;
        definitions
            .commands
            .insert(0, (Owner::Script, prepared((script.command)())));
        definitions
    }

    /// Just the options that every script takes.
    pub fn global() -> Self {
        Self::shared(false)
    }

    /// Merges the options of all layers, and parses them.
    pub fn read(&self, arguments: &[String], environment: &Environment) -> Result<Invocation> {
        let given = self.read_words(arguments)?;
        let typed = given
            .iter()
            .filter_map(Given::name)
            .map(str::to_owned)
            .collect();
        let given = self.over(given, self.read_variables(environment));
        let folder = Folder::find(&self.parse_as(Owner::Global, &given)?, environment)?;
        let given = self.over(given, self.read_ini(&folder)?);

        let selection = match self.command(Owner::Selection) {
            Some(_) => self.parse_as(Owner::Selection, &given)?,
            None => Selection::default(),
        };
        let command_line = CommandLine {
            only_on_mediawiki: self.needs_mediawiki.then(|| self.name.to_owned()),
            selection,
            typed,
            files: named_files(&given, &folder),
        };
        Ok(Invocation {
            own: self.parse(Owner::Script, &given)?,
            globals: self.parse_as(Owner::Global, &given)?,
            command_line,
        })
    }

    /// Fails if the script's section of `scripts.ini` would stop a run.
    pub fn check_ini(&self, folder: &Folder) -> Result<()> {
        let given = self.read_ini(folder)?;
        // What must be given may still come from the command line.
        let mut lenient = self.clone();
        for (_, command) in &mut lenient.commands {
            *command = command.clone().mut_args(|option| option.required(false));
        }
        lenient.parse(Owner::Script, &given)?;
        lenient.parse(Owner::Global, &given)?;
        Ok(())
    }

    /// The options that are no script's own.
    fn shared(takes_pages: bool) -> Self {
        let mut commands = Vec::new();
        if takes_pages {
            commands.push((
                Owner::Selection,
                prepared(Selection::augment_args(Command::new("rwb"))),
            ));
        }
        commands.push((
            Owner::Global,
            prepared(GlobalOptions::augment_args(Command::new("rwb"))),
        ));
        Self {
            name: "rwb",
            needs_mediawiki: false,
            commands,
        }
    }

    fn command(&self, wanted: Owner) -> Option<&Command> {
        let (_, command) = self.commands.iter().find(|(owner, _)| *owner == wanted)?;
        Some(command)
    }

    /// Every option with a name, the hiding ones first.
    fn options(&self) -> impl Iterator<Item = (Owner, &Arg)> {
        self.commands.iter().flat_map(|(owner, command)| {
            let named = command
                .get_arguments()
                .filter(|option| option.get_long().is_some());
            named.map(|option| (*owner, option))
        })
    }

    /// The option that `name` means.
    fn find(&self, name: &str) -> Option<(Owner, &Arg)> {
        self.options()
            .find(|(_, option)| names(option).any(|known| known.eq_ignore_ascii_case(name)))
    }

    fn parse_as<T: FromArgMatches>(&self, owner: Owner, given: &[Given<'_>]) -> Result<T> {
        T::from_arg_matches(&self.parse(owner, given)?)
            .map_err(|error| Error::usage(error.to_string()))
    }

    /// Has clap parse those of `given` that are `owner`'s.
    fn parse(&self, owner: Owner, given: &[Given<'_>]) -> Result<ArgMatches> {
        let given: Vec<&Given<'_>> = given.iter().filter(|one| one.owner == owner).collect();
        let mut named = Vec::new();
        let mut unnamed = Vec::new();
        for one in &given {
            let Some(word) = one.word_for_clap()? else {
                unnamed.extend(one.value.clone());
                continue;
            };
            if one.is_switched_off()? {
                named.retain(|earlier| *earlier != word);
            } else {
                named.push(word);
            }
        }
        let words = named.into_iter().chain(["--".to_owned()]).chain(unnamed);
        let command = self.command(owner).cloned().unwrap_or_default();
        command
            .try_get_matches_from(words)
            .map_err(|error| errors::explain(&error, &given))
    }
}

/// Of an option that takes one file, only the last value counts.
fn named_files(given: &[Given<'_>], folder: &Folder) -> NamedFiles {
    let mut files = NamedFiles::default();
    for (place, one) in given.iter().enumerate() {
        let is_replaced = given[place + 1..].iter().any(|later| later.replaces(one));
        if let Some(value) = &one.value
            && one.may_name_file()
            && !is_replaced
        {
            files.add(one.name(), value);
        }
    }
    for path in folder.files() {
        files.add(None, path);
    }
    files
}

fn prepared(command: Command) -> Command {
    let mut command = command
        .no_binary_name(true)
        .args_override_self(true)
        .disable_help_flag(true)
        .disable_version_flag(true);
    command.build();
    command
}

fn names(option: &Arg) -> impl Iterator<Item = &str> {
    option
        .get_long()
        .into_iter()
        .chain(option.get_all_aliases().into_iter().flatten())
}

/// What the help calls the value of `option`.
fn value_name(option: &Arg) -> &str {
    option
        .get_value_names()
        .and_then(<[_]>::first)
        .map_or("VALUE", |name| name.as_str())
}

fn takes_value(option: &Arg) -> bool {
    option
        .get_num_args()
        .is_some_and(|count| count.takes_values())
}

fn needs_value(option: &Arg) -> bool {
    option
        .get_num_args()
        .is_some_and(|count| count.min_values() > 0)
}

fn takes_several(option: &Arg) -> bool {
    matches!(option.get_action(), clap::ArgAction::Append)
}
