//! The statements that do something.

use rwb::Error;
use rwb::wikitext::{Namespace, Title};

use super::{Machine, Stop};
use crate::scripts::cbs::host::{Host, Write};
use crate::scripts::cbs::lists::{self, Users};
use crate::scripts::cbs::parser::parse;
use crate::scripts::cbs::program::Command;
use crate::scripts::cbs::source::Source;
use crate::scripts::cbs::value::Value;

const BYTES_PARSED_IN_A_STEP: usize = 8;
const USUAL_CHANGES: usize = 10;
const USUAL_PAGES: usize = 500;

/// A statement's values, taken in the order of its form. The parser has seen to it that none is missing.
struct Arguments(std::vec::IntoIter<Value>);

impl Arguments {
    fn text(&mut self) -> String {
        self.0.next().unwrap_or_default().into_text()
    }

    /// A misspelt variable must not blank a page, or cut a word out of it.
    fn text_for_page(&mut self) -> Result<String, String> {
        let value = self.0.next().filter(|value| *value != Value::Null);
        value
            .map(Value::into_text)
            .ok_or_else(|| "the new text is a variable that is not set".to_owned())
    }

    fn count(&mut self, usual: usize) -> Result<usize, String> {
        let count = self.0.next().map(|count| count.int()).transpose()?;
        count.map_or(Ok(usual), |count| {
            usize::try_from(count)
                .ok()
                .filter(|&count| count > 0)
                .ok_or(format!("the count {count} is not positive"))
        })
    }
}

impl<H: Host> Machine<'_, H> {
    pub(super) async fn command(
        &mut self,
        command: Command,
        values: Vec<Value>,
        variables: &[String],
    ) -> Result<(), Stop> {
        let (mut arguments, variable) = (
            Arguments(values.into_iter()),
            variables.first().map_or("", String::as_str),
        );
        let value = match command {
            Command::Eval => return self.eval(arguments.text()),
            Command::Set => arguments.0.next(),
            Command::Unset => None,
            Command::VarAppend => Some(Value::Text(
                self.take(variable).into_text() + &arguments.text(),
            )),
            Command::VarPrepend => {
                let rest = self.take(variable);
                self.spend(rest.size())?;
                Some(Value::Text(arguments.text() + &rest.text()))
            }
            Command::PageGet => Some(
                self.host
                    .read(&self.host.site().title(&arguments.text())?)
                    .await?
                    .text()
                    .into(),
            ),
            Command::GetModifiedTime => {
                let page = self
                    .host
                    .site()
                    .page(&self.host.site().title(&arguments.text())?)
                    .await?;
                Some(page.revision().map_or(Value::Bool(false), |last| {
                    Value::Int(last.timestamp().timestamp())
                }))
            }
            Command::GetRecentChanges
            | Command::GetCategoryMembers
            | Command::GetBacklinks
            | Command::GetEmbeddedIn => {
                let delimiter = arguments.text();
                let titles = self.list(command, arguments, variables.get(1)).await?;
                Some(Value::Text(
                    titles
                        .iter()
                        .map(Title::to_string)
                        .collect::<Vec<_>>()
                        .join(&delimiter),
                ))
            }
            Command::PageReplace
            | Command::PagePregReplace
            | Command::PagePrepend
            | Command::PageAppend
            | Command::PageSet => {
                return self.write(command, arguments).await;
            }
        };
        Ok(self.set(variable, value)?)
    }

    fn eval(&mut self, code: String) -> Result<(), Stop> {
        if self.frames.len() > self.limits.depth {
            return Err(format!(
                "eval is nested more than {} deep; -maxdepth raises the limit",
                self.limits.depth
            )
            .into());
        }
        self.steps += code.len() / BYTES_PARSED_IN_A_STEP;
        let program = parse(Source::new("eval", code))
            .map_err(|problem| format!("this cannot be parsed: {problem}"))?;
        program
            .mediawiki_statements()
            .try_for_each(|name| self.host.site().require_mediawiki(name))?;
        self.enter(program.into());
        Ok(self.hold(0)?)
    }

    async fn write(&mut self, command: Command, mut arguments: Arguments) -> Result<(), Stop> {
        let name = arguments.text();
        if let Some(variable) = self
            .misspelt
            .as_ref()
            .filter(|_| !matches!(command, Command::PageAppend | Command::PagePrepend))
            && self
                .host
                .site()
                .page(&self.host.site().title(&name)?)
                .await?
                .exists()
        {
            return Err(format!(
                "%{variable} was read but is set nowhere, so the text of {name} is left"
            )
            .into());
        }
        let write = match command {
            Command::PageReplace => Write::Replace(arguments.text(), arguments.text_for_page()?),
            Command::PagePregReplace => Write::Substitute(
                self.context
                    .substitution(&arguments.text(), &arguments.text_for_page()?)?,
            ),
            Command::PagePrepend => Write::Prepend(arguments.text()),
            Command::PageAppend => Write::Append(arguments.text()),
            _ => Write::Set(arguments.text_for_page()?),
        };
        let summary = Some(arguments.text()).filter(|summary| !summary.trim().is_empty());
        Ok(self.host.write(&name, &write, summary).await?)
    }

    async fn list(
        &mut self,
        command: Command,
        mut arguments: Arguments,
        position: Option<&String>,
    ) -> Result<Vec<Title>, Stop> {
        let site = self.host.site().clone();
        let users = match command {
            Command::GetRecentChanges => {
                return Ok(lists::recent_changes(&site, arguments.count(USUAL_CHANGES)?).await?);
            }
            Command::GetCategoryMembers => {
                let category = site.title_in(Namespace::CATEGORY, &arguments.text())?;
                if category.namespace() != Namespace::CATEGORY {
                    return Err(Error::page(format!("{category} is no category")).into());
                }
                return Ok(lists::members(
                    &site,
                    &category,
                    arguments.count(USUAL_PAGES)?,
                    &arguments.text(),
                )
                .await?);
            }
            Command::GetBacklinks => Users::Linking(site.title(&arguments.text())?),
            _ => Users::Including(site.title(&arguments.text())?),
        };
        let from = position
            .map(|position| self.take(position).into_text())
            .unwrap_or_default();
        let (titles, next) = self
            .lists
            .part(&site, users, arguments.count(USUAL_PAGES)?, from)
            .await?;
        position
            .map(|position| self.set(position, Some(Value::Text(next))))
            .transpose()?;
        Ok(titles)
    }
}
