//! Help, made from the options' definitions.

use std::fmt::Write;

use clap::Arg;
use rwb_core::{Error, Result};

use super::words::split_option;
use super::{Definitions, Owner, needs_value, takes_value};
use crate::script::Registration;

const WIDTH: usize = 100;
const LEFT_COLUMN: usize = 28;

/// What `rwb` prints when it is given no script. `own` are the names and paths of the operator's.
pub(crate) fn launcher_help(
    scripts: &[Registration<'_>],
    own: impl Iterator<Item = (String, String)>,
    arguments: &[String],
) -> Result<String> {
    let globals = Definitions::global();
    let is_about_globals = arguments
        .iter()
        .any(|word| word.ends_with(":global") || word.ends_with("version"));
    match globals.requested_help(arguments) {
        Some(text) if is_about_globals => return Ok(text),
        None if !arguments.is_empty() => {
            globals.read_words(arguments)?;
            return Err(Error::usage("name a script; `rwb -help` lists them"));
        }
        _ => {}
    }
    let about = |script: &Registration<'_>| {
        (
            script.name.to_owned(),
            sentence((script.command)().get_about()),
        )
    };
    Ok(format!(
        "rwb maintains wikis.\n\nUsage: rwb [GLOBAL OPTIONS] SCRIPT [OPTIONS]\n{}\n\
         `rwb SCRIPT -help` explains a script, and `rwb -help:global` the options that all of them take.\n",
        section("Scripts", scripts.iter().map(about)) + &section("Your own scripts", own)
    ))
}

impl Definitions<'_> {
    pub(super) fn requested_help(&self, arguments: &[String]) -> Option<String> {
        let options = arguments
            .iter()
            .take_while(|word| *word != "--")
            .filter_map(|word| split_option(word));
        options.into_iter().find_map(|option| match option {
            ("help" | "h", Some("global")) => Some(
                section("Global options", self.rows(Owner::Global, None))
                    .trim_start()
                    .to_owned(),
            ),
            ("help" | "h", _) => Some(self.script_help()),
            ("version", None) => Some(format!("rwb {}\n", env!("CARGO_PKG_VERSION"))),
            _ => None,
        })
    }

    fn script_help(&self) -> String {
        let sections = self
            .sections()
            .map(|(heading, rows)| section(heading, rows.into_iter()))
            .concat();
        format!(
            "{}\n\nUsage: {}\n{sections}\n\
             -help:global lists the options that every script takes, such as -site, -simulate and -always.\n",
            textwrap::fill(&self.about(), WIDTH),
            self.usage()
        )
    }

    /// What the script does, in paragraphs.
    pub fn about(&self) -> String {
        sentence(
            self.command(Owner::Script)
                .and_then(|command| command.get_long_about().or(command.get_about())),
        )
    }

    pub fn usage(&self) -> String {
        let unnamed = self
            .command(Owner::Script)
            .into_iter()
            .flat_map(clap::Command::get_positionals)
            .map(spelling);
        format!(
            "{} [OPTIONS] {}",
            self.name,
            unnamed.collect::<Vec<_>>().join(" ")
        )
    }

    /// The rows of all options but the global ones, under their headings.
    pub fn sections(&self) -> [(&'static str, Vec<(String, String)>); 3] {
        let shared = |heading| {
            (
                heading,
                self.rows(Owner::Selection, Some(heading)).collect(),
            )
        };
        [
            ("Options", self.rows(Owner::Script, None).collect()),
            shared("Generators"),
            shared("Filters"),
        ]
    }

    pub fn global_rows(&self) -> Vec<(String, String)> {
        self.rows(Owner::Global, None).collect()
    }

    /// The spellings and the meaning of each of `owner`'s options that no other hides.
    pub(super) fn rows(
        &self,
        owner: Owner,
        heading: Option<&str>,
    ) -> impl Iterator<Item = (String, String)> {
        let is_reached = move |name: &str| self.find(name).is_some_and(|(found, _)| found == owner);
        let options = self
            .command(owner)
            .into_iter()
            .flat_map(clap::Command::get_arguments);
        let shown = options.filter(move |option| {
            !option.is_hide_set()
                && option.get_long().is_none_or(is_reached)
                && (heading.is_none() || option.get_help_heading() == heading)
        });
        shown.map(move |option| {
            let aliases = option
                .get_visible_aliases()
                .into_iter()
                .flatten()
                .filter(|alias| is_reached(alias));
            let spellings: Vec<String> = [spelling(option)]
                .into_iter()
                .chain(aliases.map(|alias| format!("-{alias}")))
                .collect();
            (spellings.join(", "), meaning(option))
        })
    }
}

/// `-name:VALUE`, `-name[:VALUE]`, `-name`, or `[VALUE…]` for an argument without a name.
pub(super) fn spelling(option: &Arg) -> String {
    let value = option
        .get_value_names()
        .and_then(<[_]>::first)
        .map_or("VALUE", |name| name.as_str());
    let more = if matches!(option.get_action(), clap::ArgAction::Append) {
        "…"
    } else {
        ""
    };
    match option.get_long() {
        None if option.is_required_set() => format!("{value}{more}"),
        None => format!("[{value}{more}]"),
        Some(name) if needs_value(option) => format!("-{name}:{value}"),
        Some(name) if takes_value(option) => format!("-{name}[:{value}]"),
        Some(name) => format!("-{name}"),
    }
}

fn meaning(option: &Arg) -> String {
    let mut meaning = sentence(option.get_help());
    if takes_value(option) {
        for choice in option
            .get_possible_values()
            .iter()
            .filter(|choice| choice.get_help().is_some())
        {
            write!(
                meaning,
                "\n{}: {}",
                choice.get_name(),
                sentence(choice.get_help())
            )
            .ok();
        }
        if let Some(default) = option.get_default_values().first() {
            write!(meaning, " Default: {}", default.to_string_lossy()).ok();
        }
    }
    meaning
}

/// Clap drops the full stop of a one-line doc comment.
fn sentence(text: Option<&clap::builder::StyledStr>) -> String {
    text.map(|text| format!("{}.", text.to_string().trim_end_matches('.')))
        .unwrap_or_default()
}

pub(crate) fn section(heading: &str, rows: impl Iterator<Item = (String, String)>) -> String {
    let indent = " ".repeat(LEFT_COLUMN);
    let row = |(left, right): (String, String)| {
        let right =
            textwrap::fill(&right, WIDTH - LEFT_COLUMN).replace('\n', &format!("\n{indent}"));
        let left = format!("  {left}  ");
        if left.chars().count() > LEFT_COLUMN {
            format!("{}\n{indent}{right}\n", left.trim_end())
        } else {
            format!("{left:LEFT_COLUMN$}{right}\n")
        }
    };
    let rows: String = rows.map(row).collect();
    if rows.is_empty() {
        rows
    } else {
        format!("\n{heading}:\n{rows}")
    }
}
