//! The words of a command line.

use std::iter::Peekable;
use std::slice::Iter;

use rwb_core::internal::{Environment, Folder};
use rwb_core::{Error, Result};

use super::help::spelling;
use super::{Definitions, Given, Owner, absent, names, needs_value, takes_value};
use crate::suggestion::nearest;

/// What a word processor makes of a hyphen.
const TYPOGRAPHIC_DASHES: [char; 3] = ['–', '—', '−'];

/// An option's name and the value joined to it, in either spelling. `None` for any other word.
pub(super) fn split_option(word: &str) -> Option<(&str, Option<&str>)> {
    let rest = word.strip_prefix("--").or(word.strip_prefix('-'))?;
    if !rest.starts_with(char::is_alphabetic) {
        return None;
    }
    Some(match rest.split_once([':', '=']) {
        Some((name, value)) => (name, Some(value)),
        None => (rest, None),
    })
}

/// Where the script's name stands, after any global options.
pub(crate) fn script_position(arguments: &[String]) -> Option<usize> {
    let globals = Definitions::global();
    let mut position = 0;
    while let Some((name, value)) = split_option(arguments.get(position)?) {
        let takes_next = value.is_none()
            && globals
                .find(name)
                .is_some_and(|(_, option)| needs_value(option));
        position += if takes_next { 2 } else { 1 };
    }
    Some(position)
}

/// The settings folder by `-dir` alone, since what the other words mean depends on the script.
pub(crate) fn settings_folder(arguments: &[String], environment: &Environment) -> Result<Folder> {
    let mut dir: &[String] = &[];
    for (position, word) in arguments.iter().enumerate() {
        if let Some(("dir", value)) = split_option(word) {
            let length = if value.is_some() { 1 } else { 2 };
            dir = arguments.get(position..position + length).unwrap_or(dir);
        }
    }
    let globals = Definitions::global();
    let given = globals.over(
        globals.read_words(dir)?,
        globals.read_variables(environment),
    );
    Folder::find(&globals.parse_as(Owner::Global, &given)?, environment)
}

impl Definitions<'_> {
    pub(super) fn read_words(&self, arguments: &[String]) -> Result<Vec<Given<'_>>> {
        let mut given = Vec::new();
        let mut words = arguments.iter().peekable();
        while let Some(word) = words.next() {
            if word == "--" {
                given.extend(words.by_ref().map(|word| Given::unnamed(word)));
            } else if let Some((name, value)) = split_option(word) {
                given.push(self.read_option(name, value, &mut words)?);
            } else if self.has_typographic_dash(word) {
                return Err(Error::usage(
                    "an option begins with a typographic dash; type a plain - there",
                ));
            } else {
                given.push(Given::unnamed(word));
            }
        }
        Ok(given)
    }

    /// The value is never shown, since it may be a secret.
    pub(super) fn unknown_option(&self, name: &str) -> Error {
        if let Some(advice) = absent::advice(name) {
            return Error::usage(format!("rwb lacks Pywikibot's -{name}: {advice}"));
        }
        let hint = match nearest(name, self.options().flat_map(|(_, option)| names(option))) {
            Some(meant) => format!("did you mean -{meant}?"),
            None => "-help lists the options".to_owned(),
        };
        Error::usage(format!("{} has no option -{name}; {hint}", self.name))
    }

    /// The option `name`. If no value was `joined` to it, that may be the next of `words`.
    fn read_option(
        &self,
        name: &str,
        joined: Option<&str>,
        words: &mut Peekable<Iter<'_, String>>,
    ) -> Result<Given<'_>> {
        let (owner, option) = self.find(name).ok_or_else(|| self.unknown_option(name))?;
        let mut value = joined.map(str::to_owned);
        // An option that is next is not taken for the value: it may be -simulate.
        if value.is_none() && needs_value(option) {
            value = words.next_if(|next| split_option(next).is_none()).cloned();
            if value.is_none() {
                return Err(Error::usage(format!(
                    "-{name} needs a value: write {}",
                    spelling(option)
                )));
            }
        } else if value.is_none()
            && takes_value(option)
            && owner == Owner::Script
            && !self.takes_unnamed()
        {
            value = words
                .next_if(|next| split_option(next).is_none() && *next != "--")
                .cloned();
        }
        Ok(Given {
            owner,
            option: Some(option),
            value,
            place: format!("-{name}"),
        })
    }

    fn has_typographic_dash(&self, word: &str) -> bool {
        let rest = word.trim_start_matches(TYPOGRAPHIC_DASHES);
        let name = rest.split(':').next().unwrap_or_default();
        rest.len() < word.len() && self.find(name).is_some()
    }

    fn takes_unnamed(&self) -> bool {
        self.command(Owner::Script)
            .is_some_and(|command| command.get_positionals().next().is_some())
    }
}
