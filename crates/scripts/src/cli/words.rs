//! The words of a command line.

use rwb_core::internal::{Environment, Folder};
use rwb_core::{Error, Result};

use super::{Definitions, Given, Owner, absent, names, nearest, needs_value, takes_value};

/// An option's name and the value joined to it, in either spelling. `None` for any other word.
pub(super) fn split_option(word: &str) -> Option<(&str, Option<&str>)> {
    let rest = word
        .strip_prefix("--")
        .or(word.strip_prefix('-'))
        .filter(|rest| rest.starts_with(char::is_alphabetic))?;
    Some(
        rest.split_once([':', '='])
            .map_or((rest, None), |(name, value)| (name, Some(value))),
    )
}

/// Where the script's name stands, after any global options.
pub(crate) fn script_position(arguments: &[String]) -> Option<usize> {
    let globals = Definitions::global();
    let mut at = 0;
    while let Some((name, value)) = split_option(arguments.get(at)?) {
        let takes_next = value.is_none()
            && globals
                .find(name)
                .is_some_and(|(_, option)| needs_value(option));
        at += 1 + usize::from(takes_next);
    }
    Some(at)
}

/// By `-dir` alone, since what the other words mean depends on the script.
pub(crate) fn settings_folder(arguments: &[String], environment: &Environment) -> Result<Folder> {
    let globals = Definitions::global();
    let option =
        arguments
            .iter()
            .enumerate()
            .rev()
            .find_map(|(at, word)| match split_option(word)? {
                ("dir", value) => arguments.get(at..=at + usize::from(value.is_none())),
                _ => None,
            });
    let given = globals.over(
        globals.read_words(option.unwrap_or_default())?,
        globals.read_variables(environment),
    );
    Folder::find(&globals.parse_as(Owner::Global, &given)?, environment)
}

impl Definitions<'_> {
    pub(super) fn read_words(&self, arguments: &[String]) -> Result<Vec<Given<'_>>> {
        let unnamed = |word: &String| Given {
            owner: Owner::Script,
            option: None,
            value: Some(word.clone()),
            place: String::new(),
        };
        let (mut given, mut words) = (Vec::new(), arguments.iter().peekable());
        while let Some(word) = words.next() {
            if word == "--" {
                given.extend(words.by_ref().map(unnamed));
            } else if let Some((name, value)) = split_option(word) {
                let (owner, option) = self.find(name).ok_or_else(|| self.unknown_option(name))?;
                let mut value = value.map(str::to_owned);
                if value.is_none() && needs_value(option) {
                    // An option that is next is not taken for the value: it may be -simulate.
                    let next = words.next_if(|next| split_option(next).is_none());
                    let spelling = super::help::spelling(option);
                    value = Some(
                        next.ok_or_else(|| {
                            Error::usage(format!("-{name} needs a value: write {spelling}"))
                        })?
                        .clone(),
                    );
                } else if value.is_none()
                    && takes_value(option)
                    && owner == Owner::Script
                    && !self.takes_unnamed()
                {
                    value = words
                        .next_if(|next| split_option(next).is_none() && *next != "--")
                        .cloned();
                }
                given.push(Given {
                    owner,
                    option: Some(option),
                    value,
                    place: format!("-{name}"),
                });
            } else if word.starts_with(['–', '—', '−'])
                && self
                    .find(
                        word.trim_start_matches(['–', '—', '−'])
                            .split(':')
                            .next()
                            .unwrap_or_default(),
                    )
                    .is_some()
            {
                return Err(Error::usage(
                    "an option begins with a typographic dash; type a plain - there",
                ));
            } else {
                given.push(unnamed(word));
            }
        }
        Ok(given)
    }

    fn takes_unnamed(&self) -> bool {
        self.command(Owner::Script)
            .is_some_and(|command| command.get_positionals().next().is_some())
    }

    /// The value is never shown, since it may be a secret.
    pub(super) fn unknown_option(&self, name: &str) -> Error {
        if let Some(advice) = absent::advice(name) {
            return Error::usage(format!("rwb lacks Pywikibot's -{name}: {advice}"));
        }
        let hint = nearest(name, self.options().flat_map(|(_, option)| names(option)));
        let hint = hint.map_or("-help lists the options".to_owned(), |name| {
            format!("did you mean -{name}?")
        });
        Error::usage(format!("{} has no option -{name}; {hint}", self.name))
    }
}
