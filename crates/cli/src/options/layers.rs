//! The layers below the command line: the environment, then `scripts.ini`.

use rwb_core::internal::{Environment, Folder};
use rwb_core::{Error, Result};
use rwb_pycompat::ini::IniEntry;

use super::{Definitions, Given, Owner, needs_value, takes_value};

impl Definitions<'_> {
    /// `RWB_OPTION` for a global option, and `RWB_SCRIPT_OPTION` for a script's own.
    pub(super) fn read_variables(&self, environment: &Environment) -> Vec<Given<'_>> {
        let mut given = Vec::new();
        for (owner, option) in self.options() {
            let name = option.get_long().unwrap_or_default();
            let variable = match owner {
                Owner::Script => format!("RWB_{}_{name}", self.name),
                // The account's name has a variable that goes with the password's.
                Owner::Global if name == "user" => "RWB_USERNAME".to_owned(),
                Owner::Global => format!("RWB_{name}"),
                Owner::Selection => continue,
            };
            let place = variable.to_uppercase().replace('-', "_");
            if let Some(value) = environment.variable(&place) {
                given.push(Given {
                    owner,
                    option: Some(option),
                    value: Some(value.to_owned()),
                    place,
                });
            }
        }
        given
    }

    /// What the script's section of `scripts.ini` sets. `[DEFAULT]` may hold other scripts' keys.
    pub(super) fn read_ini(&self, folder: &Folder) -> Result<Vec<Given<'_>>> {
        let mut given = Vec::new();
        for IniEntry {
            key,
            value,
            line,
            is_inherited,
            ..
        } in folder.script_settings(self.name)?
        {
            let place = format!("{}:{line}", folder.scripts_ini().display());
            let (owner, option) = match self.find(&key) {
                None | Some((Owner::Selection, _)) if is_inherited => continue,
                None => return Err(self.unknown_option(&key).at(place)),
                Some(found) => found,
            };
            if owner == Owner::Selection || key == "dir" || key == "config" {
                return Err(
                    Error::usage(format!("-{key} can be given on the command line only")).at(place),
                );
            }
            let is_bare = value.is_empty() && takes_value(option) && !needs_value(option);
            given.push(Given {
                owner,
                option: Some(option),
                value: if is_bare { None } else { Some(value) },
                place: format!("{place}: {key}"),
            });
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
        high.owner == low.owner
            && (a == b
                || command.get_arg_conflicts_with(a).contains(&b)
                || command.get_arg_conflicts_with(b).contains(&a))
    }
}
