//! Running a program's steps.

mod commands;
mod evaluate;

use std::collections::HashMap;
use std::sync::Arc;

use rwb::wikitext::Title;
use rwb::{Clock, Error, ErrorKind, Result};

use super::functions::{Context, check_size, items};
use super::host::Host;
use super::lists::OpenLists;
use super::program::{Program, Step};
use super::source::Slip;
use super::value::Value;

/// So many bytes of text that are handled count as one step.
const BYTES_IN_A_STEP: usize = 1 << 10;
/// All that a script holds at once may be this many times `-maxstring`.
const TEXTS_HELD: usize = 16;

#[derive(Clone, Copy, clap::Args)]
pub(super) struct Limits {
    /// Stop a script after so many steps: statements, values, and kilobytes of text that it handles.
    #[arg(long = "maxsteps", value_name = "COUNT", default_value = "10000000")]
    pub steps: usize,

    /// Stop a script that makes a longer text, or holds 16 times as much in all.
    #[arg(long = "maxstring", value_name = "BYTES", default_value = "16777216")]
    pub text: usize,

    /// Stop a script that nests eval deeper.
    #[arg(long = "maxdepth", value_name = "COUNT", default_value = "50")]
    pub depth: usize,
}

struct Machine<'h, H> {
    host: &'h mut H,
    context: &'h Context,
    limits: Limits,
    variables: HashMap<String, Value>,
    /// The script's own, then one for each `eval` that is under way.
    frames: Vec<Frame>,
    lists: OpenLists,
    /// A variable that was read although no statement sets it.
    misspelt: Option<String>,
    steps: usize,
    /// In variables, in the items of loops and in the code of `eval`.
    bytes_held: usize,
}

struct Frame {
    program: Arc<Program>,
    next: usize,
    /// For each `foreach` that is under way, the items that are left, the next one last.
    loops: Vec<Vec<String>>,
}

/// Why a script stops.
enum Stop {
    /// At a place of its own, or else at the statement.
    Slip(Option<usize>, String),
    /// For a reason that is not the script's.
    Run(Error),
}

/// A parsed script with its limits, ready to be run any number of times.
pub(super) struct Task {
    program: Arc<Program>,
    limits: Limits,
    context: Context,
}

impl Task {
    pub fn new(program: Program, limits: Limits, clock: Clock) -> Self {
        Self {
            program: program.into(),
            limits,
            context: Context::new(clock, limits.text),
        }
    }

    /// `page` is what `%page` begins as.
    pub async fn run(&self, host: &mut impl Host, page: Option<&Title>) -> Result<()> {
        let (
            (variables, frames, lists),
            Self {
                program,
                limits,
                context,
            },
        ) = (Default::default(), self);
        let machine = Machine {
            host,
            context,
            limits: *limits,
            variables,
            frames,
            lists,
            misspelt: None,
            steps: 0,
            bytes_held: 0,
        };
        machine.run(program.clone(), page).await
    }
}

impl<H: Host> Machine<'_, H> {
    async fn run(mut self, program: Arc<Program>, page: Option<&Title>) -> Result<()> {
        if let Some(title) = page {
            self.set("page", Some(title.to_string().as_str().into()))
                .ok();
        }
        self.enter(program);
        while let Some(frame) = self.frames.last_mut() {
            let (program, index) = (frame.program.clone(), frame.next);
            frame.next += 1;
            let Some((start, step)) = program.steps.get(index) else {
                self.bytes_held -= program.source.text.len();
                self.frames.pop();
                continue;
            };
            match self.step(step).await {
                Ok(()) => {}
                Err(Stop::Run(error)) => return Err(error),
                Err(Stop::Slip(at, problem)) => {
                    return Err(Error::page(self.explain(at.unwrap_or(*start), &problem)));
                }
            }
        }
        Ok(())
    }

    async fn step(&mut self, step: &Step) -> Result<(), Stop> {
        self.spend(0)?;
        let target = match step {
            Step::Jump(target) => Some(target),
            Step::JumpUnless(condition, target) => {
                (!self.evaluate(condition)?.is_true()).then_some(target)
            }
            Step::BeginItems { list, delimiter } => {
                let (list, delimiter) = (self.evaluate(list)?, self.evaluate(delimiter)?);
                let items: Vec<String> = items(&list.text(), &delimiter.text())?
                    .into_iter()
                    .rev()
                    .map(String::from)
                    .collect();
                self.hold(items.iter().map(|item| size_held(item.len())).sum())?;
                if let Some(frame) = self.frames.last_mut() {
                    frame.loops.push(items);
                }
                None
            }
            Step::NextItem { variable, end } => (!self.next_item(variable)?).then_some(end),
            Step::Do {
                command,
                arguments,
                variables,
            } => {
                let arguments = self.evaluate_all(arguments)?;
                self.command(*command, arguments, variables).await?;
                None
            }
        };
        if let Some((frame, target)) = self.frames.last_mut().zip(target) {
            frame.next = *target;
        }
        Ok(())
    }

    /// Whether the innermost loop had one more.
    fn next_item(&mut self, variable: &str) -> Result<bool, String> {
        let Some(Frame { loops, .. }) = self.frames.last_mut() else {
            return Ok(false);
        };
        let Some(item) = loops.last_mut().and_then(Vec::pop) else {
            loops.pop();
            return Ok(false);
        };
        self.bytes_held -= size_held(item.len());
        self.set(variable, Some(Value::Text(item))).map(|()| true)
    }

    fn enter(&mut self, program: Arc<Program>) {
        self.bytes_held += program.source.text.len();
        self.frames.push(Frame {
            program,
            next: 0,
            loops: Vec::new(),
        });
    }

    /// Takes the variable's value away, and gives it `value` instead.
    fn set(&mut self, name: &str, value: Option<Value>) -> Result<(), String> {
        self.take(name);
        let Some(value) = value else { return Ok(()) };
        let size = value.size();
        self.variables.insert(name.to_owned(), value);
        self.hold(size_held(name.len() + size))
            .and(check_size(size, self.limits.text))
    }

    fn take(&mut self, name: &str) -> Value {
        let value = self.variables.remove(name);
        self.bytes_held -= value
            .as_ref()
            .map_or(0, |value| size_held(name.len() + value.size()));
        value.unwrap_or_default()
    }

    fn hold(&mut self, bytes: usize) -> Result<(), String> {
        self.bytes_held += bytes;
        let most = self.limits.text.saturating_mul(TEXTS_HELD).max(1 << 20);
        if self.bytes_held > most {
            Err(format!(
                "the script holds more than {most} bytes; -maxstring raises the limit"
            ))
        } else {
            Ok(())
        }
    }

    /// Counts one step, and more for `bytes`.
    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.steps += 1 + bytes / BYTES_IN_A_STEP;
        let most = self.limits.steps;
        if self.steps > most {
            Err(format!(
                "the script has taken {most} steps; -maxsteps raises the limit"
            ))
        } else {
            Ok(())
        }
    }

    /// A place inside `eval` comes after that of the script's own statement.
    fn explain(&self, at: usize, problem: &str) -> String {
        let (Some(outer), Some(inner)) = (self.frames.first(), self.frames.last()) else {
            return problem.to_owned();
        };
        let explained = inner.program.source.explain(at, problem);
        match outer
            .program
            .steps
            .get(outer.next - 1)
            .filter(|_| self.frames.len() > 1)
        {
            Some((start, _)) => format!(
                "{}\n{explained}",
                outer.program.source.explain(*start, "this eval failed")
            ),
            None => explained,
        }
    }
}

/// With what a text costs however short it is.
fn size_held(bytes: usize) -> usize {
    bytes + size_of::<String>()
}

impl From<String> for Stop {
    fn from(problem: String) -> Self {
        Self::Slip(None, problem)
    }
}

impl From<Slip> for Stop {
    fn from(Slip { at, problem }: Slip) -> Self {
        Self::Slip(Some(at), problem)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        if error.kind() == ErrorKind::Page {
            error.to_string().into()
        } else {
            Self::Run(error)
        }
    }
}
