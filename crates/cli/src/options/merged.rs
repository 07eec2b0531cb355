//! The options in the form that tools for clap take.

use clap::{Arg, Command, ValueHint};

use super::{Definitions, Owner, takes_value, value_name};

impl Definitions<'_> {
    /// All the options as one command of clap's, each under the names that reach it. It is for
    /// showing, and not for parsing.
    pub fn merged(&self) -> Command {
        let about = self.command(Owner::Script).and_then(Command::get_about);
        let mut merged =
            Command::new(self.name.to_owned()).about(about.cloned().unwrap_or_default());
        for (owner, _) in &self.commands {
            merged = merged.args(
                self.shown_options(*owner)
                    .map(|option| self.copy_of(*owner, option)),
            );
        }
        merged
    }

    /// Those of `owner`'s options that are meant to be seen, and that no other hides.
    pub(super) fn shown_options(&self, owner: Owner) -> impl Iterator<Item = &Arg> {
        let options = self
            .command(owner)
            .into_iter()
            .flat_map(Command::get_arguments);
        options.filter(move |option| {
            !option.is_hide_set()
                && option
                    .get_long()
                    .is_none_or(|name| self.reaches(name, owner))
        })
    }

    /// The other names of `option` that are meant to be seen, and that no other option hides.
    pub(super) fn shown_aliases<'o>(&self, owner: Owner, option: &'o Arg) -> Vec<&'o str> {
        let mut aliases = option.get_visible_aliases().unwrap_or_default();
        aliases.retain(|alias| self.reaches(alias, owner));
        aliases
    }

    fn reaches(&self, name: &str, owner: Owner) -> bool {
        self.find(name).is_some_and(|(found, _)| found == owner)
    }

    fn copy_of(&self, owner: Owner, option: &Arg) -> Arg {
        let copy = match option.get_long() {
            Some(name) => Arg::new(name.to_owned()).long(name.to_owned()),
            None => Arg::new(option.get_id().as_str().to_uppercase()),
        };
        let copy = copy
            .visible_aliases(
                self.shown_aliases(owner, option)
                    .into_iter()
                    .map(str::to_owned),
            )
            .help(option.get_help().cloned().unwrap_or_default())
            .action(option.get_action().clone());
        if !takes_value(option) {
            return copy;
        }
        let hint = match value_name(option) {
            "FOLDER" => ValueHint::DirPath,
            "FILE" | "EXPORT" => ValueHint::FilePath,
            _ => ValueHint::Other,
        };
        copy.value_parser(option.get_value_parser().clone())
            .value_hint(hint)
    }
}
