//! A parsed script.

use std::collections::HashSet;

use super::functions::Function;
use super::source::Source;
use super::value::Value;

pub(super) struct Program {
    pub source: Source,
    /// Each with the byte where its statement begins.
    pub steps: Vec<(usize, Step)>,
    /// The variables that some statement sets.
    pub assigned: HashSet<String>,
}

impl Program {
    /// The names of its statements that only MediaWiki can answer.
    pub fn mediawiki_statements(&self) -> impl Iterator<Item = &str> {
        let is_used = |wanted| {
            self.steps
                .iter()
                .any(|(_, step)| matches!(step, Step::Do { command, .. } if *command == wanted))
        };
        let forms = FORMS.iter().filter(|(command, _)| {
            matches!(
                command,
                Command::GetCategoryMembers | Command::GetEmbeddedIn
            )
        });
        forms
            .filter(move |(command, _)| is_used(*command))
            .filter_map(|(_, form)| form.split(' ').next())
    }
}

/// A number in one of these is the index of a step.
pub(super) enum Step {
    Jump(usize),
    JumpUnless(Expression, usize),
    /// Splits the list for the `NextItem` that follows.
    BeginItems {
        list: Expression,
        delimiter: Expression,
    },
    NextItem {
        variable: String,
        end: usize,
    },
    /// The arguments and the variables are each in the order of the statement's form.
    Do {
        command: Command,
        arguments: Vec<Expression>,
        variables: Vec<String>,
    },
}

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

/// Each statement as it is written: `%` marks a variable, and brackets what may be left out.
pub(super) const FORMS: [(Command, &str); 16] = [
    (Command::Eval, "eval code"),
    (Command::Set, "set %variable value"),
    (Command::Unset, "unset %variable"),
    (Command::VarAppend, "varappend %variable text"),
    (Command::VarPrepend, "varprepend %variable text"),
    (Command::PageReplace, "pagereplace page old new [summary]"),
    (
        Command::PagePregReplace,
        "pagepregreplace page pattern replacement [summary]",
    ),
    (Command::PagePrepend, "pageprepend page text [summary]"),
    (Command::PageAppend, "pageappend page text [summary]"),
    (Command::PageSet, "pageset page text [summary]"),
    (Command::PageGet, "pageget page %text"),
    (
        Command::GetRecentChanges,
        "getrecentchanges %list delimiter [count]",
    ),
    (
        Command::GetCategoryMembers,
        "getcategorymembers %list delimiter category [count] [start]",
    ),
    (
        Command::GetBacklinks,
        "getbacklinks %list delimiter page [count] [%continue]",
    ),
    (
        Command::GetEmbeddedIn,
        "getembeddedin %list delimiter page [count] [%continue]",
    ),
    (Command::GetModifiedTime, "getmodifiedtime %time page"),
];

/// A number in one of these is its byte in the source.
pub(super) enum Expression {
    Literal(Value),
    Variable(usize, String),
    Call(usize, &'static Function, Vec<Expression>),
    Not(Box<Expression>),
    /// Operators of one level, from left to right. It is flat, so that a long sum is not a deep tree.
    Chain(Box<Expression>, Vec<(usize, &'static str, Expression)>),
}
