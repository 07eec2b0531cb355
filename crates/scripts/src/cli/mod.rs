//! Options in Pywikibot's spelling, from the command line, the environment and `scripts.ini`.
//!
//! Each option is defined once, with clap. This module finds the definition that each word means, lets the higher
//! layer win, and hands clap a command line in its own spelling.

mod absent;
mod errors;
mod help;
mod layers;
mod merged;
#[cfg(test)]
mod tests;
mod words;

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use rwb_core::internal::{Environment, Folder, GlobalOptions};
use rwb_core::{Error, Result};
use rwb_pagegen::internal::Selection;

pub(crate) use self::help::{launcher_help, section};
pub(crate) use self::words::{script_position, settings_folder};
use crate::script::Registration;

/// Whose option it is. Of two with one name, the earlier owner's hides the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Owner {
    Script,
    Selection,
    Global,
}

/// All the options that one script takes.
pub(crate) struct Definitions<'a> {
    name: &'a str,
    commands: Vec<(Owner, Command)>,
}

/// One option with its value, or one argument without a name.
#[derive(Clone)]
struct Given<'a> {
    owner: Owner,
    /// `None` for an argument without a name.
    option: Option<&'a Arg>,
    value: Option<String>,
    /// Where it was written, for errors.
    place: String,
}

pub(crate) enum Request {
    Run(Box<Invocation>),
    Print(String),
}

pub(crate) struct Invocation {
    pub own: ArgMatches,
    /// The names of the options that are on the command line itself.
    pub typed: Vec<String>,
    pub selection: Selection,
    pub globals: GlobalOptions,
}

impl<'a> Definitions<'a> {
    pub fn of(script: Registration<'a>) -> Self {
        let selection = script.takes_pages.then(|| {
            (
                Owner::Selection,
                Selection::augment_args(Command::new("rwb")),
            )
        });
        let mut definitions = Self::global();
        definitions.commands.splice(
            ..0,
            [(Owner::Script, (script.command)())]
                .into_iter()
                .chain(selection)
                .map(prepared),
        );
        Self {
            name: script.name,
            ..definitions
        }
    }

    pub fn global() -> Self {
        Self {
            name: "rwb",
            commands: vec![prepared((
                Owner::Global,
                GlobalOptions::augment_args(Command::new("rwb")),
            ))],
        }
    }

    pub fn read(&self, arguments: &[String], environment: &Environment) -> Result<Request> {
        if let Some(text) = self.requested_help(arguments) {
            return Ok(Request::Print(text));
        }
        let given = self.read_words(arguments)?;
        let typed = given
            .iter()
            .filter_map(|given| Some(given.option?.get_long()?.to_owned()))
            .collect();
        let given = self.over(given, self.read_variables(environment));
        let folder = Folder::find(&self.parse_as(Owner::Global, &given)?, environment)?;
        let given = self.over(given, self.read_ini(folder.script_settings(self.name)?)?);
        let selection = if self.command(Owner::Selection).is_some() {
            self.parse_as(Owner::Selection, &given)?
        } else {
            Selection::default()
        };
        let (own, globals) = (
            self.parse(Owner::Script, &given)?,
            self.parse_as(Owner::Global, &given)?,
        );
        Ok(Request::Run(Box::new(Invocation {
            own,
            typed,
            selection,
            globals,
        })))
    }

    /// Fails if the script's section of `scripts.ini` would stop a run.
    pub fn check_ini(&self, folder: &Folder) -> Result<()> {
        let given = self.read_ini(folder.script_settings(self.name)?)?;
        // What must be given may still come from the command line.
        let optional = |(owner, command): &(Owner, Command)| {
            (
                *owner,
                command.clone().mut_args(|option| option.required(false)),
            )
        };
        let lenient = Definitions {
            name: self.name,
            commands: self.commands.iter().map(optional).collect(),
        };
        [Owner::Script, Owner::Global]
            .into_iter()
            .try_for_each(|owner| lenient.parse(owner, &given).map(drop))
    }

    fn command(&self, wanted: Owner) -> Option<&Command> {
        self.commands
            .iter()
            .find(|(owner, _)| *owner == wanted)
            .map(|(_, command)| command)
    }

    /// Every option with a name, the hiding ones first.
    fn options(&self) -> impl Iterator<Item = (Owner, &Arg)> {
        let all = self
            .commands
            .iter()
            .flat_map(|(owner, command)| command.get_arguments().map(|option| (*owner, option)));
        all.filter(|(_, option)| option.get_long().is_some())
    }

    fn find(&self, name: &str) -> Option<(Owner, &Arg)> {
        self.options()
            .find(|(_, option)| names(option).any(|known| known.eq_ignore_ascii_case(name)))
    }

    fn parse_as<T: FromArgMatches>(&self, owner: Owner, given: &[Given<'_>]) -> Result<T> {
        T::from_arg_matches(&self.parse(owner, given)?)
            .map_err(|error| Error::usage(error.to_string()))
    }

    fn parse(&self, owner: Owner, given: &[Given<'_>]) -> Result<ArgMatches> {
        let given: Vec<&Given<'_>> = given.iter().filter(|given| given.owner == owner).collect();
        let mut words: Vec<String> = Vec::new();
        for one in &given {
            let Some((option, name)) = one
                .option
                .and_then(|option| Some((option, option.get_long()?)))
            else {
                continue;
            };
            let word = match &one.value {
                // That is what an unset shell variable leaves, and it would choose another wiki or more pages.
                Some(value)
                    if value.is_empty() && needs_value(option) && owner != Owner::Script =>
                {
                    return Err(Error::usage("the value is empty").at(&one.place));
                }
                Some(value) if takes_value(option) => format!("--{name}={value}"),
                _ => format!("--{name}"),
            };
            if !takes_value(option) && !one.is_on()? {
                words.retain(|earlier| *earlier != word);
            } else {
                words.push(word);
            }
        }
        words.push("--".to_owned());
        words.extend(
            given
                .iter()
                .filter(|given| given.option.is_none())
                .filter_map(|given| given.value.clone()),
        );
        let command = self.command(owner).cloned().unwrap_or_default();
        command
            .try_get_matches_from(words)
            .map_err(|error| errors::explain(&error, &given))
    }
}

fn prepared((owner, command): (Owner, Command)) -> (Owner, Command) {
    let mut command = command
        .no_binary_name(true)
        .args_override_self(true)
        .disable_help_flag(true)
        .disable_version_flag(true);
    command.build();
    (owner, command)
}

fn names(option: &Arg) -> impl Iterator<Item = &str> {
    option
        .get_long()
        .into_iter()
        .chain(option.get_all_aliases().into_iter().flatten())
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

impl Given<'_> {
    /// The value of a flag.
    fn is_on(&self) -> Result<bool> {
        match self
            .value
            .as_deref()
            .map(|value| value.trim().to_lowercase())
            .as_deref()
        {
            None | Some("yes" | "y" | "on" | "true" | "1") => Ok(true),
            Some("no" | "n" | "off" | "false" | "0") => Ok(false),
            Some(other) => Err(Error::usage(format!(
                "{} is neither yes nor no",
                errors::quoted(other)
            ))
            .at(&self.place)),
        }
    }
}

/// The candidate that `typed` is probably a slip for.
pub(crate) fn nearest<'c>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let typed = typed.to_lowercase();
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let is_start = typed.len() >= 4 && candidate.starts_with(&typed);
        if is_start {
            1
        } else {
            strsim::osa_distance(&typed, &candidate)
        }
    };
    let nearest = candidates
        .into_iter()
        .min_by_key(|candidate| distance(candidate))?;
    (distance(nearest) <= (typed.chars().count() / 3).clamp(1, 3)).then_some(nearest)
}
