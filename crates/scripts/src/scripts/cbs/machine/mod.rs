//! This module runs a program's steps, within the limits that the operator set.

mod commands;
mod evaluate;

use std::collections::HashMap;
use std::sync::Arc;

use rwb::wikitext::Title;
use rwb::{Clock, Error, ErrorKind, Result};

use super::functions::{Context, check_size, split_list};
use super::host::Host;
use super::lists::OpenLists;
use super::program::{Expression, Instruction, Program};
use super::source::ScriptError;
use super::value::Value;

/// Handling this many bytes of text counts as one step.
const BYTES_IN_A_STEP: usize = 1024;
/// All that a script holds at once may be this many times `-maxstring`.
const TEXTS_HELD: usize = 16;
/// A script may hold this many bytes however small `-maxstring` is.
const BYTES_ALWAYS_ALLOWED: usize = 1024 * 1024;

// The limits keep a faulty script from running for ever or filling the memory. This is no doc
// comment, since clap would take that for the script's help.
#[derive(Clone, Copy, clap::Args)]
pub(super) struct Limits {
    /// Stop a script after so many steps: statements, values, and kilobytes of text that it
    /// handles.
    #[arg(long = "maxsteps", value_name = "COUNT", default_value = "10000000")]
    pub steps: usize,

    /// Stop a script that makes a longer text, or holds 16 times as much in all.
    #[arg(long = "maxstring", value_name = "BYTES", default_value = "16777216")]
    pub text: usize,

    /// Stop a script that nests eval deeper.
    #[arg(long = "maxdepth", value_name = "COUNT", default_value = "50")]
    pub depth: usize,
}

/// A task is a parsed script with its limits, ready to be run any number of times.
pub(super) struct Task {
    program: Arc<Program>,
    limits: Limits,
    context: Context,
}

/// The machine is the state of one run of a script.
struct Machine<'h, H> {
    host: &'h mut H,
    context: &'h Context,
    limits: Limits,
    variables: HashMap<String, Value>,
    /// The script's own frame comes first, and then one for each `eval` that is under way.
    frames: Vec<Frame>,
    lists: OpenLists,
    /// This names a variable that was read although no statement sets it.
    misspelt: Option<String>,
    steps_taken: usize,
    /// This counts what is in variables, in the items of loops and in the code that is running.
    bytes_held: usize,
}

/// A frame is a program that is under way.
struct Frame {
    program: Arc<Program>,
    /// This is the index of the step to take next.
    next: usize,
    /// Each `foreach` that is under way has its remaining items here, with the next one last.
    loops: Vec<Vec<String>>,
}

/// This is the reason for which a script stops before its end.
enum Stop {
    /// The statement as a whole failed.
    InStatement(String),
    /// A part of one of its expressions failed.
    InExpression(ScriptError),
    /// The run is over, for a reason that is not the script's.
    Run(Error),
}

impl Task {
    pub fn new(program: Program, limits: Limits, clock: Clock) -> Self {
        Self {
            program: Arc::new(program),
            limits,
            context: Context::new(clock, limits.text),
        }
    }

    /// Runs the script once, with `page` in the variable `%page`.
    pub async fn run(&self, host: &mut impl Host, page: Option<&Title>) -> Result<()> {
        let mut machine = Machine {
            host,
            context: &self.context,
            limits: self.limits,
            variables: HashMap::new(),
            frames: Vec::new(),
            lists: OpenLists::default(),
            misspelt: None,
            steps_taken: 0,
            bytes_held: 0,
        };
        if let Some(title) = page {
            // A title that is over a limit is set all the same, and fails where it is used.
            machine.set("page", Value::Text(title.to_string())).ok();
        }
        machine.enter(self.program.clone());
        machine.run().await
    }
}

impl<H: Host> Machine<'_, H> {
    /// Takes steps until every frame has come to its end.
    async fn run(&mut self) -> Result<()> {
        while let Some(frame) = self.frames.last_mut() {
            let program = frame.program.clone();
            let Some(step) = program.steps.get(frame.next) else {
                self.bytes_held -= program.source.text.len();
                self.frames.pop();
                continue;
            };
            frame.next += 1;
            let error = match self.execute(&step.instruction).await {
                Ok(()) => continue,
                Err(Stop::Run(error)) => return Err(error),
                Err(Stop::InStatement(problem)) => ScriptError::new(step.at, problem),
                Err(Stop::InExpression(error)) => error,
            };
            return Err(Error::page(self.explain(&error)));
        }
        Ok(())
    }

    async fn execute(&mut self, instruction: &Instruction) -> Result<(), Stop> {
        self.count_step(0)?;
        match instruction {
            Instruction::Jump { target } => self.jump(*target),
            Instruction::JumpUnless { condition, target } => {
                if !self.evaluate(condition)?.is_true() {
                    self.jump(*target);
                }
            }
            Instruction::BeginItems { list, delimiter } => self.begin_items(list, delimiter)?,
            Instruction::NextItem { variable, target } => match self.next_item() {
                Some(item) => self.set(variable, Value::Text(item))?,
                None => self.jump(*target),
            },
            Instruction::Run {
                command,
                arguments,
                variables,
            } => {
                let values = self.evaluate_all(arguments)?;
                self.run_command(*command, values, variables).await?;
            }
        }
        Ok(())
    }

    fn jump(&mut self, target: usize) {
        if let Some(frame) = self.frames.last_mut() {
            frame.next = target;
        }
    }

    /// Begins a `foreach` loop.
    fn begin_items(&mut self, list: &Expression, delimiter: &Expression) -> Result<(), Stop> {
        let list = self.evaluate(list)?.into_text();
        let delimiter = self.evaluate(delimiter)?.into_text();
        let items = split_list(&list, &delimiter)?;
        self.hold(items.iter().map(|item| size_held(item.len())).sum())?;
        if let Some(frame) = self.frames.last_mut() {
            let next_last = items.into_iter().rev().map(str::to_owned).collect();
            frame.loops.push(next_last);
        }
        Ok(())
    }

    /// Takes the next item of the innermost loop, and ends that loop if it has no more.
    fn next_item(&mut self) -> Option<String> {
        let loops = &mut self.frames.last_mut()?.loops;
        let Some(item) = loops.last_mut()?.pop() else {
            loops.pop();
            return None;
        };
        self.bytes_held -= size_held(item.len());
        Some(item)
    }

    /// Begins to run `program`. The one that is under way goes on when it has ended.
    fn enter(&mut self, program: Arc<Program>) {
        self.bytes_held += program.source.text.len();
        self.frames.push(Frame {
            program,
            next: 0,
            loops: Vec::new(),
        });
    }

    fn set(&mut self, name: &str, value: Value) -> Result<(), String> {
        self.unset(name);
        let size = value.size();
        self.variables.insert(name.to_owned(), value);
        self.hold(size_held(name.len() + size))?;
        check_size(size, self.limits.text)
    }

    /// Unsets a variable, and returns the value that it had.
    fn unset(&mut self, name: &str) -> Value {
        let Some(value) = self.variables.remove(name) else {
            return Value::Null;
        };
        self.bytes_held -= size_held(name.len() + value.size());
        value
    }

    /// Counts `bytes` more as held, and fails if that is too much.
    fn hold(&mut self, bytes: usize) -> Result<(), String> {
        self.bytes_held += bytes;
        self.check_bytes_held()
    }

    fn check_bytes_held(&self) -> Result<(), String> {
        let by_option = self.limits.text.saturating_mul(TEXTS_HELD);
        let most = by_option.max(BYTES_ALWAYS_ALLOWED);
        if self.bytes_held > most {
            return Err(format!(
                "the script holds more than {most} bytes; -maxstring raises the limit"
            ));
        }
        Ok(())
    }

    /// Counts one step that handles this many bytes, and fails if the script has taken too many.
    fn count_step(&mut self, bytes: usize) -> Result<(), String> {
        self.steps_taken += 1 + bytes / BYTES_IN_A_STEP;
        let most = self.limits.steps;
        if self.steps_taken > most {
            return Err(format!(
                "the script has taken {most} steps; -maxsteps raises the limit"
            ));
        }
        Ok(())
    }

    /// Returns the message for an error in the innermost frame. Inside an `eval`, it first shows
    /// the script's own statement that led there.
    fn explain(&self, error: &ScriptError) -> String {
        let Some(innermost) = self.frames.last() else {
            return error.problem.clone();
        };
        let explained = innermost.program.source.explain(error.at, &error.problem);
        if let [script, _, ..] = self.frames.as_slice()
            && let Some(eval) = script.program.steps.get(script.next - 1)
        {
            let outer = script.program.source.explain(eval.at, "this eval failed");
            return format!("{outer}\n{explained}");
        }
        explained
    }
}

/// Returns what a text of this many bytes counts for. Even an empty one takes memory.
fn size_held(bytes: usize) -> usize {
    bytes + size_of::<String>()
}

impl From<String> for Stop {
    fn from(problem: String) -> Self {
        Self::InStatement(problem)
    }
}

impl From<ScriptError> for Stop {
    fn from(error: ScriptError) -> Self {
        Self::InExpression(error)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        if error.kind() == ErrorKind::Page {
            Self::InStatement(error.to_string())
        } else {
            Self::Run(error)
        }
    }
}
