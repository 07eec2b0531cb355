//! One option as the operator wrote it, in whichever layer.

use clap::Arg;
use rwb_core::{Error, Result};

use super::errors::quoted;
use super::{Owner, needs_value, takes_several, takes_value, value_name};

/// One option with its value, or one argument without a name.
#[derive(Clone)]
pub(super) struct Given<'a> {
    pub owner: Owner,
    /// `None` for an argument without a name.
    pub option: Option<&'a Arg>,
    pub value: Option<String>,
    /// Where it was written, for errors.
    pub place: String,
}

impl<'a> Given<'a> {
    pub fn unnamed(value: &str) -> Self {
        Self {
            owner: Owner::Script,
            option: None,
            value: Some(value.to_owned()),
            place: String::new(),
        }
    }

    pub fn name(&self) -> Option<&'a str> {
        self.option?.get_long()
    }

    /// It in clap's spelling. `None` for an argument without a name.
    pub fn word_for_clap(&self) -> Result<Option<String>> {
        let (Some(option), Some(name)) = (self.option, self.name()) else {
            return Ok(None);
        };
        match &self.value {
            // That is what an unset shell variable leaves, and it would choose another wiki or more
            // pages.
            Some(value)
                if value.is_empty() && needs_value(option) && self.owner != Owner::Script =>
            {
                Err(Error::usage("the value is empty").at(&self.place))
            }
            Some(value) if takes_value(option) => Ok(Some(format!("--{name}={value}"))),
            _ => Ok(Some(format!("--{name}"))),
        }
    }

    /// Whether it is a flag with a value such as `no`.
    pub fn is_switched_off(&self) -> Result<bool> {
        let Some(value) = &self.value else {
            return Ok(false);
        };
        if self.option.is_none_or(takes_value) {
            return Ok(false);
        }
        match value.trim().to_lowercase().as_str() {
            "yes" | "y" | "on" | "true" | "1" => Ok(false),
            "no" | "n" | "off" | "false" | "0" => Ok(true),
            other => Err(
                Error::usage(format!("{} is neither yes nor no", quoted(other))).at(&self.place),
            ),
        }
    }

    /// Whether its value may be the path of a file.
    pub fn may_name_file(&self) -> bool {
        match self.option {
            Some(option) => {
                ["FILE", "EXPORT"].contains(&value_name(option)) && self.name() != Some("config")
            }
            None => true,
        }
    }

    /// Whether it takes the place of an `earlier` mention of the same option.
    pub fn replaces(&self, earlier: &Self) -> bool {
        self.option.is_some_and(|option| !takes_several(option)) && self.option == earlier.option
    }
}
