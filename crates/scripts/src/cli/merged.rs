//! The options in the form that tools for clap take.

use clap::builder::Resettable;
use clap::{Arg, Command, ValueHint};

use super::{Definitions, Owner, takes_value};

impl Definitions<'_> {
    /// All the options as one command of clap's, each under the names that reach it. It is for showing, not parsing.
    pub fn merged(&self) -> Command {
        let reaches = |option: &Arg, name: &str| {
            self.find(name)
                .is_some_and(|(_, found)| std::ptr::eq(found, option))
        };
        let options = self
            .commands
            .iter()
            .flat_map(|(_, command)| command.get_arguments());
        let shown = options.filter(|option| {
            !option.is_hide_set() && option.get_long().is_none_or(|name| reaches(option, name))
        });
        let copy = |option: &Arg| {
            let aliases = option
                .get_visible_aliases()
                .into_iter()
                .flatten()
                .filter(|alias| reaches(option, alias));
            let hint = match option
                .get_value_names()
                .and_then(<[_]>::first)
                .map(clap::builder::Str::as_str)
            {
                Some("FOLDER") => ValueHint::DirPath,
                Some("FILE" | "EXPORT") => ValueHint::FilePath,
                _ => ValueHint::Other,
            };
            let copy = Arg::new(
                option
                    .get_long()
                    .map_or_else(|| option.get_id().as_str().to_uppercase(), str::to_owned),
            )
            .long(Resettable::from(
                option.get_long().map(|name| name.to_owned().into()),
            ))
            .visible_aliases(aliases.map(str::to_owned))
            .help(option.get_help().cloned().unwrap_or_default())
            .action(option.get_action().clone());
            if takes_value(option) {
                copy.value_parser(option.get_value_parser().clone())
                    .value_hint(hint)
            } else {
                copy
            }
        };
        let about = self
            .command(Owner::Script)
            .and_then(Command::get_about)
            .cloned()
            .unwrap_or_default();
        Command::new(self.name.to_owned())
            .about(about)
            .args(shown.map(copy))
    }
}
