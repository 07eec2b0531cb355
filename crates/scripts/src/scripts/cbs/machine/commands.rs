//! This module is the part of the machine that runs commands.

use std::sync::Arc;

use rwb::wikitext::{Namespace, Title};
use rwb::{Page, Result};

use super::{Machine, Stop};
use crate::scripts::cbs::host::{Host, Write};
use crate::scripts::cbs::lists::{self, Continuation, Referrers};
use crate::scripts::cbs::parser::parse;
use crate::scripts::cbs::program::Command;
use crate::scripts::cbs::source::Source;
use crate::scripts::cbs::value::Value;

/// Parsing this many bytes of an `eval`'s code counts as one step.
const BYTES_PARSED_IN_A_STEP: usize = 8;
/// `getrecentchanges` lists this many changes, unless it is given a count.
const DEFAULT_CHANGES: usize = 10;
/// The other lists have this many pages, unless they are given a count.
const DEFAULT_PAGES: usize = 500;

/// `Arguments` hands out a command's values in the order of its form. The parser has seen to it
/// that only optional ones are missing.
struct Arguments(std::vec::IntoIter<Value>);

impl Arguments {
    fn value(&mut self) -> Value {
        self.0.next().unwrap_or_default()
    }

    fn text(&mut self) -> String {
        self.value().into_text()
    }

    /// Takes a text that is to replace some or all of a page's. A variable that is not set must not
    /// blank a page, or cut a word out of it.
    fn new_text(&mut self) -> Result<String, String> {
        match self.value() {
            Value::Null => Err("the new text is a variable that is not set".to_owned()),
            value => Ok(value.into_text()),
        }
    }

    fn count(&mut self, default: usize) -> Result<usize, String> {
        let Some(value) = self.0.next() else {
            return Ok(default);
        };
        let given = value.to_int()?;
        match usize::try_from(given) {
            Ok(count) if count > 0 => Ok(count),
            _ => Err(format!("the count {given} is not positive")),
        }
    }
}

impl<H: Host> Machine<'_, H> {
    /// Runs a command. If it has a result, that goes into the first of its `variables`.
    pub(super) async fn run_command(
        &mut self,
        command: Command,
        values: Vec<Value>,
        variables: &[String],
    ) -> Result<(), Stop> {
        let mut arguments = Arguments(values.into_iter());
        let variable = variables.first().map_or("", String::as_str);
        let result = match command {
            Command::Eval => return self.eval(arguments.text()),
            Command::PageReplace
            | Command::PagePregReplace
            | Command::PagePrepend
            | Command::PageAppend
            | Command::PageSet => return self.write(command, arguments).await,
            Command::Unset => {
                self.unset(variable);
                return Ok(());
            }
            Command::Set => arguments.value(),
            Command::VarAppend => {
                let old = self.unset(variable);
                Value::Text(old.into_text() + &arguments.text())
            }
            Command::VarPrepend => {
                let old = self.unset(variable);
                // Unlike appending, this copies the old text.
                self.count_step(old.size())?;
                Value::Text(arguments.text() + &old.text())
            }
            Command::PageGet => {
                let title = self.host.site().title(&arguments.text())?;
                Value::from(self.host.read(&title).await?.text())
            }
            Command::GetModifiedTime => match self.look_up(&arguments.text()).await?.revision() {
                Some(last) => Value::Int(last.timestamp().timestamp()),
                None => Value::Bool(false),
            },
            Command::GetRecentChanges
            | Command::GetCategoryMembers
            | Command::GetBacklinks
            | Command::GetEmbeddedIn => self.list(command, arguments, variables.get(1)).await?,
        };
        Ok(self.set(variable, result)?)
    }

    /// Reads a page whose text the script does not get to see.
    async fn look_up(&self, name: &str) -> Result<Page> {
        let site = self.host.site();
        site.page(&site.title(name)?).await
    }

    fn eval(&mut self, code: String) -> Result<(), Stop> {
        let deepest = self.limits.depth;
        if self.frames.len() > deepest {
            return Err(Stop::InStatement(format!(
                "eval is nested more than {deepest} deep; -maxdepth raises the limit"
            )));
        }
        self.steps_taken += code.len() / BYTES_PARSED_IN_A_STEP;
        let program = parse(Source::new("eval", code))
            .map_err(|problem| format!("this cannot be parsed: {problem}"))?;
        program.check_site(self.host.site())?;
        self.enter(Arc::new(program));
        Ok(self.check_bytes_held()?)
    }

    /// Runs one of the commands that edit a page.
    async fn write(&mut self, command: Command, mut arguments: Arguments) -> Result<(), Stop> {
        let name = arguments.text();
        if !matches!(command, Command::PageAppend | Command::PagePrepend) {
            self.check_may_replace(&name).await?;
        }
        let write = match command {
            Command::PageReplace => Write::Replace {
                old: arguments.text(),
                new: arguments.new_text()?,
            },
            Command::PagePregReplace => {
                let pattern = arguments.text();
                let replacement = arguments.new_text()?;
                Write::Substitute(self.context.substitution(&pattern, &replacement)?)
            }
            Command::PagePrepend => Write::Prepend(arguments.text()),
            Command::PageAppend => Write::Append(arguments.text()),
            _ => Write::Set(arguments.new_text()?),
        };
        let summary = arguments.text();
        let summary = (!summary.trim().is_empty()).then_some(summary);
        Ok(self.host.write(&name, &write, summary).await?)
    }

    /// Fails if the script has read a misspelt variable and the page exists, since the new text may
    /// then lack a part.
    async fn check_may_replace(&self, name: &str) -> Result<(), Stop> {
        if let Some(variable) = &self.misspelt
            && self.look_up(name).await?.exists()
        {
            return Err(Stop::InStatement(format!(
                "%{variable} was read but is set nowhere, so the text of {name} is left"
            )));
        }
        Ok(())
    }

    /// Runs one of the commands that list pages, and returns the titles with the delimiter between
    /// them. `continue_variable` is its `%continue`, if it has one.
    async fn list(
        &mut self,
        command: Command,
        mut arguments: Arguments,
        continue_variable: Option<&String>,
    ) -> Result<Value, Stop> {
        let delimiter = arguments.text();
        let site = self.host.site();
        let titles = match command {
            Command::GetRecentChanges => {
                lists::recent_changes(site, arguments.count(DEFAULT_CHANGES)?).await?
            }
            Command::GetCategoryMembers => self.category_members(arguments).await?,
            Command::GetBacklinks => {
                let list = Referrers::Backlinks(site.title(&arguments.text())?);
                self.referrers(list, arguments, continue_variable).await?
            }
            _ => {
                let list = Referrers::Transclusions(site.title(&arguments.text())?);
                self.referrers(list, arguments, continue_variable).await?
            }
        };
        let names: Vec<String> = titles.iter().map(Title::to_string).collect();
        Ok(Value::Text(names.join(&delimiter)))
    }

    async fn category_members(&self, mut arguments: Arguments) -> Result<Vec<Title>, Stop> {
        let site = self.host.site();
        let category = site.title_in(Namespace::CATEGORY, &arguments.text())?;
        if category.namespace() != Namespace::CATEGORY {
            return Err(Stop::InStatement(format!("{category} is no category")));
        }
        let count = arguments.count(DEFAULT_PAGES)?;
        let start = arguments.text();
        Ok(lists::category_members(site, &category, count, &start).await?)
    }

    /// Reads the part of `list` that `continue_variable` points at, and points it at the next.
    async fn referrers(
        &mut self,
        list: Referrers,
        mut arguments: Arguments,
        continue_variable: Option<&String>,
    ) -> Result<Vec<Title>, Stop> {
        let next = match continue_variable {
            Some(variable) => self.unset(variable).into_text(),
            None => String::new(),
        };
        let count = arguments.count(DEFAULT_PAGES)?;
        let from = Continuation { list, next };
        let part = self.lists.read(self.host.site(), from, count).await?;
        if let Some(variable) = continue_variable {
            self.set(variable, Value::Text(part.next))?;
        }
        Ok(part.titles)
    }
}
