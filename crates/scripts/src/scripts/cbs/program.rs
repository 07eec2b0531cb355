//! This module has the form that a script takes once it is parsed.

use std::collections::HashSet;

use rwb::{Result, Site};

use super::functions::Function;
use super::operators::Operator;
use super::source::Source;
use super::value::Value;

/// A program is a parsed script. Its blocks and loops have become jumps in one list of steps.
pub(super) struct Program {
    pub source: Source,
    pub steps: Vec<Step>,
    /// These are the names of the variables that some statement sets.
    pub assigned: HashSet<String>,
}

/// A step is an instruction with its place in the source.
pub(super) struct Step {
    /// This is the byte at which its statement begins.
    pub at: usize,
    pub instruction: Instruction,
}

/// An instruction is one thing for the machine to do. A `target` is the index of a step.
pub(super) enum Instruction {
    Jump {
        target: usize,
    },
    JumpUnless {
        condition: Expression,
        target: usize,
    },
    /// This splits a `foreach` loop's list for the `NextItem` that follows.
    BeginItems {
        list: Expression,
        delimiter: Expression,
    },
    /// This puts the loop's next item in `variable`, or jumps if there is none.
    NextItem {
        variable: String,
        target: usize,
    },
    /// This runs a command. Its arguments and its variables are each in the order of its form.
    Run {
        command: Command,
        arguments: Vec<Expression>,
        variables: Vec<String>,
    },
}

/// A command is any statement but a block, a condition or a loop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    Eval,
    Set,
    Unset,
    VarAppend,
    VarPrepend,
    PageReplace,
    PagePregReplace,
    PagePrepend,
    PageAppend,
    PageSet,
    PageGet,
    GetRecentChanges,
    GetCategoryMembers,
    GetBacklinks,
    GetEmbeddedIn,
    GetModifiedTime,
}

/// An expression is a part of a statement that has a value. `at` is its byte in the source.
pub(super) enum Expression {
    Literal(Value),
    Variable {
        at: usize,
        name: String,
    },
    Call {
        at: usize,
        function: &'static Function,
        arguments: Vec<Expression>,
    },
    Not(Box<Expression>),
    /// These are operations of one precedence, from left to right. They are kept in a list, so that
    /// a long sum is not a deep tree.
    Chain {
        first: Box<Expression>,
        operations: Vec<Operation>,
    },
}

/// An operation is an operator with the operand on its right.
pub(super) struct Operation {
    /// This is the operator's byte in the source.
    pub at: usize,
    pub operator: Operator,
    pub operand: Expression,
}

impl Program {
    pub fn new(source: Source, steps: Vec<Step>) -> Self {
        let mut assigned = HashSet::new();
        for step in &steps {
            match &step.instruction {
                Instruction::Run { variables, .. } => assigned.extend(variables.iter().cloned()),
                Instruction::NextItem { variable, .. } => {
                    assigned.insert(variable.clone());
                }
                _ => {}
            }
        }
        Self {
            source,
            steps,
            assigned,
        }
    }

    /// Fails if the program has a command that only MediaWiki can answer, and `site` is another
    /// kind of wiki.
    pub fn check_site(&self, site: &Site) -> Result<()> {
        for command in [Command::GetCategoryMembers, Command::GetEmbeddedIn] {
            if self.uses(command) {
                site.require_mediawiki(command.name())?;
            }
        }
        Ok(())
    }

    fn uses(&self, wanted: Command) -> bool {
        self.steps.iter().any(|step| match step.instruction {
            Instruction::Run { command, .. } => command == wanted,
            _ => false,
        })
    }
}

impl Command {
    pub const ALL: [Self; 16] = [
        Self::Eval,
        Self::Set,
        Self::Unset,
        Self::VarAppend,
        Self::VarPrepend,
        Self::PageReplace,
        Self::PagePregReplace,
        Self::PagePrepend,
        Self::PageAppend,
        Self::PageSet,
        Self::PageGet,
        Self::GetRecentChanges,
        Self::GetCategoryMembers,
        Self::GetBacklinks,
        Self::GetEmbeddedIn,
        Self::GetModifiedTime,
    ];

    /// Returns how the command is written. The parser follows this, and errors show it. `%` marks a
    /// variable, and brackets mark what may be left out.
    pub fn form(self) -> &'static str {
        match self {
            Self::Eval => "eval code",
            Self::Set => "set %variable value",
            Self::Unset => "unset %variable",
            Self::VarAppend => "varappend %variable text",
            Self::VarPrepend => "varprepend %variable text",
            Self::PageReplace => "pagereplace page old new [summary]",
            Self::PagePregReplace => "pagepregreplace page pattern replacement [summary]",
            Self::PagePrepend => "pageprepend page text [summary]",
            Self::PageAppend => "pageappend page text [summary]",
            Self::PageSet => "pageset page text [summary]",
            Self::PageGet => "pageget page %text",
            Self::GetRecentChanges => "getrecentchanges %list delimiter [count]",
            Self::GetCategoryMembers => {
                "getcategorymembers %list delimiter category [count] [start]"
            }
            Self::GetBacklinks => "getbacklinks %list delimiter page [count] [%continue]",
            Self::GetEmbeddedIn => "getembeddedin %list delimiter page [count] [%continue]",
            Self::GetModifiedTime => "getmodifiedtime %time page",
        }
    }

    pub fn name(self) -> &'static str {
        self.form().split(' ').next().unwrap_or_default()
    }
}
