//! Help, made from the options' definitions.

use std::fmt::{self, Display};

use clap::builder::StyledStr;
use clap::{Arg, Command};
use rwb_core::{Error, Result};

use super::absent::ABSENT;
use super::words::split_option;
use super::{Definitions, Owner, needs_value, takes_several, takes_value, value_name};
use crate::script::Catalogue;

const WIDTH: usize = 100;
const LEFT_COLUMN: usize = 28;

/// One entry of the help: an option, or anything else with a name, and what it means. It is
/// displayed as the help lays it out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    name: String,
    meaning: String,
}

/// Rows under a heading. One with no rows is displayed as nothing.
pub(crate) struct Section {
    pub heading: &'static str,
    pub rows: Vec<Row>,
}

/// What `rwb` prints when it is given no script. `own` are the operator's scripts.
pub(crate) fn launcher_help(
    catalogue: &Catalogue,
    own: &[Row],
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
    let scripts = catalogue
        .scripts
        .iter()
        .map(|script| Row::new(&script.name, sentence((script.command)().get_about())));
    Ok(format!(
        "rwb maintains wikis.\n\nUsage: rwb [GLOBAL OPTIONS] SCRIPT [OPTIONS]\n{}{}\n\
         `rwb SCRIPT -help` explains a script, and `rwb -help:global` the options that all of them take.\n",
        Section::new("Scripts", scripts.collect()),
        Section::new("Your own scripts", own.to_vec()),
    ))
}

/// The rows of a `part` of the help that is no script's own.
pub(crate) fn shared_rows(part: &str) -> Vec<Row> {
    let shared = Definitions::shared(true);
    match part {
        "global" => shared.rows(Owner::Global, None),
        "absent" => {
            let rows = ABSENT.map(|(names, advice)| {
                Row::new(
                    format!("-{}", names.replace(' ', ", -")),
                    format!("Instead: {advice}."),
                )
            });
            rows.into()
        }
        heading => shared.rows(Owner::Selection, Some(heading)),
    }
}

impl Definitions<'_> {
    /// The text that `-help` or `-version` among `arguments` asks for.
    pub fn requested_help(&self, arguments: &[String]) -> Option<String> {
        let words = arguments.iter().take_while(|word| *word != "--");
        words
            .filter_map(|word| split_option(word))
            .find_map(|option| match option {
                ("help" | "h", Some("global")) => {
                    Some(self.global_section().to_string().trim_start().to_owned())
                }
                ("help" | "h", _) => Some(self.script_help()),
                ("version", None) => Some(format!("rwb {}\n", env!("CARGO_PKG_VERSION"))),
                _ => None,
            })
    }

    /// What the script does, in paragraphs.
    pub fn about(&self) -> String {
        let command = self.command(Owner::Script);
        sentence(command.and_then(|command| command.get_long_about().or(command.get_about())))
    }

    pub fn usage(&self) -> String {
        let unnamed = self
            .command(Owner::Script)
            .into_iter()
            .flat_map(Command::get_positionals);
        let unnamed: Vec<String> = unnamed.map(spelling).collect();
        format!("{} [OPTIONS] {}", self.name, unnamed.join(" "))
    }

    pub fn own_rows(&self) -> Vec<Row> {
        self.rows(Owner::Script, None)
    }

    /// All options but the global ones.
    pub fn sections(&self) -> Vec<Section> {
        let mut sections = vec![Section::new("Options", self.own_rows())];
        for heading in ["Generators", "Filters"] {
            sections.push(Section::new(
                heading,
                self.rows(Owner::Selection, Some(heading)),
            ));
        }
        sections
    }

    pub fn global_section(&self) -> Section {
        Section::new("Global options", self.rows(Owner::Global, None))
    }

    fn script_help(&self) -> String {
        let sections: String = self.sections().iter().map(Section::to_string).collect();
        format!(
            "{}\n\nUsage: {}\n{sections}\n\
             -help:global lists the options that every script takes, such as -site, -simulate and -always.\n",
            textwrap::fill(&self.about(), WIDTH),
            self.usage()
        )
    }

    /// The rows of `owner`'s options, or of those under one `heading`.
    fn rows(&self, owner: Owner, heading: Option<&str>) -> Vec<Row> {
        let mut rows = Vec::new();
        for option in self.shown_options(owner) {
            if heading.is_none() || option.get_help_heading() == heading {
                let mut spellings = vec![spelling(option)];
                spellings.extend(
                    self.shown_aliases(owner, option)
                        .iter()
                        .map(|alias| format!("-{alias}")),
                );
                rows.push(Row::new(spellings.join(", "), meaning(option)));
            }
        }
        rows
    }
}

/// `-name:VALUE`, `-name[:VALUE]`, `-name`, or `[VALUE…]` for an argument without a name.
pub(super) fn spelling(option: &Arg) -> String {
    let value = value_name(option);
    let more = if takes_several(option) { "…" } else { "" };
    match option.get_long() {
        None if option.is_required_set() => format!("{value}{more}"),
        None => format!("[{value}{more}]"),
        Some(name) if needs_value(option) => format!("-{name}:{value}"),
        Some(name) if takes_value(option) => format!("-{name}[:{value}]"),
        Some(name) => format!("-{name}"),
    }
}

fn meaning(option: &Arg) -> String {
    let mut lines = vec![sentence(option.get_help())];
    if !takes_value(option) {
        return lines.concat();
    }
    for choice in option.get_possible_values() {
        if choice.get_help().is_some() {
            lines.push(format!(
                "{}: {}",
                choice.get_name(),
                sentence(choice.get_help())
            ));
        }
    }
    match option.get_default_values().first() {
        Some(default) => format!(
            "{} Default: {}",
            lines.join("\n"),
            default.to_string_lossy()
        ),
        None => lines.join("\n"),
    }
}

/// Clap drops the full stop of a one-line doc comment.
fn sentence(text: Option<&StyledStr>) -> String {
    match text {
        Some(text) => format!("{}.", text.to_string().trim_end_matches('.')),
        None => String::new(),
    }
}

impl Row {
    /// A row for something that is called `name`.
    pub fn new(name: impl Display, meaning: impl Display) -> Self {
        Self {
            name: name.to_string(),
            meaning: meaning.to_string(),
        }
    }

    /// What stands on the left, such as an option's spellings.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What stands on the right, in one or more lines.
    pub fn meaning(&self) -> &str {
        &self.meaning
    }
}

impl Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let indent = " ".repeat(LEFT_COLUMN);
        let right = textwrap::fill(&self.meaning, WIDTH - LEFT_COLUMN)
            .replace('\n', &format!("\n{indent}"));
        let left = format!("  {}  ", self.name);
        if left.chars().count() > LEFT_COLUMN {
            write!(f, "{}\n{indent}{right}", left.trim_end())
        } else {
            write!(f, "{left:LEFT_COLUMN$}{right}")
        }
    }
}

impl Section {
    pub fn new(heading: &'static str, rows: Vec<Row>) -> Self {
        Self { heading, rows }
    }
}

impl Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.rows.is_empty() {
            writeln!(f, "\n{}:", self.heading)?;
        }
        for row in &self.rows {
            writeln!(f, "{row}")?;
        }
        Ok(())
    }
}
