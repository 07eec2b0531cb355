//! The layers below the command line: the environment, then `scripts.ini`.

use rwb_core::internal::{Environment, IniEntry};
use rwb_core::{Error, Result};

use super::{Definitions, Given, Owner, takes_value};

impl Definitions<'_> {
    /// `RWB_OPTION` for a global option, and `RWB_SCRIPT_OPTION` for a script's own.
    pub(super) fn read_variables(&self, environment: &Environment) -> Vec<Given<'_>> {
        let read = |(owner, option): (Owner, _)| {
            let name = clap::Arg::get_long(option)?;
            let variable = match owner {
                Owner::Script => format!("RWB_{}_{name}", self.name),
                Owner::Global => format!("RWB_{name}"),
                Owner::Selection => return None,
            };
            let place = variable.to_uppercase().replace('-', "_");
            // The account's name has a variable that goes with the password's.
            let value = environment.variable(if place == "RWB_USER" {
                "RWB_USERNAME"
            } else {
                &place
            })?;
            Some(Given {
                owner,
                option: Some(option),
                value: Some(value.to_owned()),
                place,
            })
        };
        self.options().filter_map(read).collect()
    }

    pub(super) fn read_ini(&self, entries: Vec<IniEntry>) -> Result<Vec<Given<'_>>> {
        let mut given = Vec::new();
        for IniEntry {
            key,
            value,
            place,
            is_inherited,
            ..
        } in entries
        {
            match self.find(&key) {
                None | Some((Owner::Selection, _)) if is_inherited => {}
                None => return Err(self.unknown_option(&key).at(place)),
                Some((owner, _))
                    if owner == Owner::Selection || key == "dir" || key == "config" =>
                {
                    return Err(Error::usage(format!(
                        "-{key} can be given on the command line only"
                    ))
                    .at(place));
                }
                Some((owner, option)) => {
                    let is_bare =
                        value.is_empty() && takes_value(option) && !super::needs_value(option);
                    given.push(Given {
                        owner,
                        option: Some(option),
                        value: (!is_bare).then_some(value),
                        place: format!("{place}: {key}"),
                    });
                }
            }
        }
        Ok(given)
    }

    /// `higher`, with those of `lower` that it neither sets nor contradicts.
    pub(super) fn over<'g>(
        &self,
        higher: Vec<Given<'g>>,
        mut lower: Vec<Given<'g>>,
    ) -> Vec<Given<'g>> {
        lower.retain(|low| !higher.iter().any(|high| self.displaces(high, low)));
        lower.extend(higher);
        lower
    }

    fn displaces(&self, high: &Given<'_>, low: &Given<'_>) -> bool {
        let (Some(a), Some(b), Some(command)) = (high.option, low.option, self.command(high.owner))
        else {
            return false;
        };
        let conflicts = |a, b| command.get_arg_conflicts_with(a).contains(&b);
        high.owner == low.owner && (a == b || conflicts(a, b) || conflicts(b, a))
    }
}
