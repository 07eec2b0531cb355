//! This module turns the tokens of a script's statements into the steps of a program.

use rwb::nearest;

use super::lexer::{self, PlacedToken, Token};
use super::program::{Command, Instruction, Program, Step};
use super::source::{ScriptError, Source};

/// The parser recurses into blocks and brackets, so their depth is limited.
const DEEPEST_NESTING: usize = 50;

/// These words begin the statements that are not commands.
const KEYWORDS: [&str; 3] = ["if", "while", "foreach"];

/// A jump has this target until the step that it leads to has been parsed.
const NOT_YET_KNOWN: usize = 0;

/// The parser takes tokens from the front, and adds steps to the back.
pub(super) struct Parser<'a> {
    /// These are the tokens that have not been taken.
    tokens: &'a [PlacedToken],
    /// This is where the last token that was taken ends.
    end: usize,
    depth: usize,
    steps: Vec<Step>,
}

/// Parses a whole script. The error shows its place, and is ready to be printed.
pub(super) fn parse(source: Source) -> Result<Program, String> {
    match parse_steps(&source.text) {
        Ok(steps) => Ok(Program::new(source, steps)),
        Err(error) => Err(source.explain(error.at, &error.problem)),
    }
}

fn parse_steps(text: &str) -> Result<Vec<Step>, ScriptError> {
    let tokens = lexer::tokens(text)?;
    let mut parser = Parser {
        tokens: &tokens,
        end: 0,
        depth: 0,
        steps: Vec::new(),
    };
    while parser.peek().is_some() {
        parser.statement()?;
    }
    Ok(parser.steps)
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Result<(), ScriptError> {
        let at = self.here();
        self.nested(|parser| match parser.next() {
            Some(Token::Symbol(";")) => Ok(()),
            Some(Token::Symbol("{")) => parser.block(at),
            Some(Token::Word(word)) => match word.as_str() {
                "if" => parser.conditional(),
                "while" => parser.while_loop(at),
                "foreach" => parser.foreach_loop(at),
                name => parser.command(at, name),
            },
            _ => Err(ScriptError::new(at, "a statement must begin here")),
        })
    }

    /// Parses what follows the `{` at the byte `at`.
    fn block(&mut self, at: usize) -> Result<(), ScriptError> {
        while !self.eat("}") {
            if self.peek().is_none() {
                return Err(ScriptError::new(at, "this { is never closed"));
            }
            self.statement()?;
        }
        Ok(())
    }

    /// Parses what follows an `if`, with each `elseif` and the `else`.
    fn conditional(&mut self) -> Result<(), ScriptError> {
        let mut exits = vec![self.branch()?];
        loop {
            if self.eat_word("elseif") {
                exits.push(self.branch()?);
            } else if !self.eat_word("else") {
                break;
            } else if self.eat_word("if") {
                exits.push(self.branch()?);
            } else {
                self.statement()?;
                break;
            }
        }
        for exit in exits {
            self.aim_at_next_step(exit);
        }
        Ok(())
    }

    /// Parses a condition and its statement. It returns the index of the step that then jumps past
    /// the other branches.
    fn branch(&mut self) -> Result<usize, ScriptError> {
        let at = self.here();
        let condition = self.expression()?;
        let target = NOT_YET_KNOWN;
        let test = self.push(at, Instruction::JumpUnless { condition, target });
        self.statement()?;
        let exit = self.push(at, Instruction::Jump { target });
        self.aim_at_next_step(test);
        Ok(exit)
    }

    fn while_loop(&mut self, at: usize) -> Result<(), ScriptError> {
        let condition = self.expression()?;
        let target = NOT_YET_KNOWN;
        self.loop_body(at, Instruction::JumpUnless { condition, target })
    }

    fn foreach_loop(&mut self, at: usize) -> Result<(), ScriptError> {
        let list = self.expression()?;
        let delimiter = self.expression()?;
        let variable = self.variable("foreach list delimiter %item statement")?;
        self.push(at, Instruction::BeginItems { list, delimiter });
        let target = NOT_YET_KNOWN;
        self.loop_body(at, Instruction::NextItem { variable, target })
    }

    /// Parses a statement that runs again and again, until `test` jumps past it.
    fn loop_body(&mut self, at: usize, test: Instruction) -> Result<(), ScriptError> {
        let test = self.push(at, test);
        self.statement()?;
        self.push(at, Instruction::Jump { target: test });
        self.aim_at_next_step(test);
        Ok(())
    }

    /// Parses what follows a command's name, by the command's form.
    fn command(&mut self, at: usize, name: &str) -> Result<(), ScriptError> {
        let command = command_named(name).map_err(|problem| ScriptError::new(at, problem))?;
        let form = command.form();
        let mut arguments = Vec::new();
        let mut variables = Vec::new();
        for part in form.split(' ').skip(1) {
            let is_given = self.is_at_expression();
            let is_optional = part.starts_with('[');
            if is_optional && !is_given {
                break;
            }
            if part.contains('%') {
                variables.push(self.variable(form)?);
            } else if is_given {
                arguments.push(self.expression()?);
            } else {
                return Err(self.missing(&format!("the {part} is missing from `{form};`")));
            }
        }
        if !self.eat(";") {
            return Err(self.missing(&format!("a ; must end `{form};` here")));
        }
        let instruction = Instruction::Run {
            command,
            arguments,
            variables,
        };
        self.push(at, instruction);
        Ok(())
    }

    /// Takes the name of a variable, which the statement with this `form` needs.
    fn variable(&mut self, form: &str) -> Result<String, ScriptError> {
        let at = self.here();
        if let Some(Token::Variable(name)) = self.next() {
            return Ok(name.clone());
        }
        let problem = format!("a %variable must stand here, as in `{form};`");
        Err(ScriptError::new(at, problem))
    }

    /// Adds a step, and returns its index.
    fn push(&mut self, at: usize, instruction: Instruction) -> usize {
        self.steps.push(Step { at, instruction });
        self.steps.len() - 1
    }

    /// Makes the step at `index` jump to the next one that is added.
    fn aim_at_next_step(&mut self, index: usize) {
        let next = self.steps.len();
        match &mut self.steps[index].instruction {
            Instruction::Jump { target }
            | Instruction::JumpUnless { target, .. }
            | Instruction::NextItem { target, .. } => *target = next,
            Instruction::BeginItems { .. } | Instruction::Run { .. } => {}
        }
    }

    /// Calls `parse` one level deeper, unless that is too deep.
    pub fn nested<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, ScriptError>,
    ) -> Result<T, ScriptError> {
        if self.depth == DEEPEST_NESTING {
            let problem = format!("this is nested more than {DEEPEST_NESTING} deep");
            return Err(ScriptError::new(self.here(), problem));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    /// Returns the error for something that is missing. It points just after the last token, since
    /// the next may be lines away.
    pub fn missing(&self, problem: &str) -> ScriptError {
        ScriptError::new(self.end, problem)
    }

    /// Returns the byte at which the next token begins.
    pub fn here(&self) -> usize {
        self.tokens.first().map_or(self.end, |next| next.span.start)
    }

    pub fn peek(&self) -> Option<&'a Token> {
        Some(&self.tokens.first()?.token)
    }

    pub fn next(&mut self) -> Option<&'a Token> {
        let next = self.tokens.split_off_first()?;
        self.end = next.span.end;
        Some(&next.token)
    }

    /// Takes the next token if it is `symbol`, and returns whether it was.
    pub fn eat(&mut self, symbol: &str) -> bool {
        let is_next = matches!(self.peek(), Some(Token::Symbol(next)) if *next == symbol);
        if is_next {
            self.next();
        }
        is_next
    }

    /// Takes the next token if it is `word`, and returns whether it was.
    fn eat_word(&mut self, word: &str) -> bool {
        let is_next = matches!(self.peek(), Some(Token::Word(next)) if next == word);
        if is_next {
            self.next();
        }
        is_next
    }
}

fn command_named(name: &str) -> Result<Command, String> {
    for command in Command::ALL {
        if command.name() == name {
            return Ok(command);
        }
    }
    let statements = Command::ALL.into_iter().map(Command::name).chain(KEYWORDS);
    Err(match nearest(name, statements) {
        Some(near) => format!("there is no statement {name}; did you mean {near}?"),
        None => format!("there is no statement {name}"),
    })
}
