//! From tokens to steps.

use rwb::nearest;
use rwb::wikitext::Span;

use super::lexer::{Token, tokens};
use super::program::{Command, FORMS, Program, Step};
use super::source::{Slip, Source};

const DEEPEST_NESTING: usize = 50;
const KEYWORDS: [&str; 3] = ["if", "while", "foreach"];

pub(super) struct Parser<'a> {
    tokens: &'a [(Token, Span)],
    /// Where the last token that was taken ends.
    end: usize,
    depth: usize,
    steps: Vec<(usize, Step)>,
}

/// An error is ready to be shown.
pub(super) fn parse(source: Source) -> Result<Program, String> {
    let steps = || {
        let tokens = tokens(&source.text)?;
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
    };
    let steps = steps().map_err(|Slip { at, problem }| source.explain(at, problem))?;
    let assigned = steps.iter().flat_map(|(_, step)| match step {
        Step::Do { variables, .. } => variables.as_slice(),
        Step::NextItem { variable, .. } => std::slice::from_ref(variable),
        _ => &[],
    });
    Ok(Program {
        source,
        assigned: assigned.cloned().collect(),
        steps,
    })
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Result<(), Slip> {
        let at = self.here();
        self.nested(|parser| match parser.next() {
            Some(Token::Symbol(";")) => Ok(()),
            Some(Token::Symbol("{")) => {
                while !parser.eat("}") {
                    parser
                        .peek()
                        .ok_or_else(|| Slip::new(at, "this { is never closed"))?;
                    parser.statement()?;
                }
                Ok(())
            }
            Some(Token::Word(word)) => match word.as_str() {
                "if" => parser.conditional(),
                "while" => {
                    let test = Step::JumpUnless(parser.expression()?, 0);
                    parser.repeated(at, test)
                }
                "foreach" => {
                    let (list, delimiter) = (parser.expression()?, parser.expression()?);
                    let variable = parser.variable("foreach list delimiter %item statement")?;
                    parser.push(at, Step::BeginItems { list, delimiter });
                    parser.repeated(at, Step::NextItem { variable, end: 0 })
                }
                name => parser.command(at, name),
            },
            _ => Err(Slip::new(at, "a statement must begin here")),
        })
    }

    /// With its `elseif` and `else`.
    fn conditional(&mut self) -> Result<(), Slip> {
        let mut exits = Vec::new();
        loop {
            let (at, condition) = (self.here(), self.expression()?);
            let test = self.push(at, Step::JumpUnless(condition, 0));
            self.statement()?;
            exits.push(self.push(at, Step::Jump(0)));
            self.aim_here(test);
            let has_else = self.eat_word("else");
            if !self.eat_word(if has_else { "if" } else { "elseif" }) {
                has_else.then(|| self.statement()).transpose()?;
                break;
            }
        }
        for exit in exits {
            self.aim_here(exit);
        }
        Ok(())
    }

    /// A statement that runs again until `test` jumps past it.
    fn repeated(&mut self, at: usize, test: Step) -> Result<(), Slip> {
        let test = self.push(at, test);
        self.statement()?;
        self.push(at, Step::Jump(test));
        self.aim_here(test);
        Ok(())
    }

    fn command(&mut self, at: usize, name: &str) -> Result<(), Slip> {
        let name_of =
            |(_, form): &(Command, &'static str)| form.split(' ').next().unwrap_or_default();
        let &(command, form) =
            FORMS
                .iter()
                .find(|form| name_of(form) == name)
                .ok_or_else(|| {
                    let hint = nearest(name, FORMS.iter().map(name_of).chain(KEYWORDS))
                        .map(|name| format!("; did you mean {name}?"));
                    Slip::new(
                        at,
                        format!("there is no statement {name}{}", hint.unwrap_or_default()),
                    )
                })?;
        let (mut arguments, mut variables) = (Vec::new(), Vec::new());
        for part in form.split(' ').skip(1) {
            match (
                self.begins_expression(),
                part.starts_with('['),
                part.contains('%'),
            ) {
                (false, true, _) => break,
                (_, _, true) => variables.push(self.variable(form)?),
                (true, _, false) => arguments.push(self.expression()?),
                (false, false, false) => {
                    return Err(self.lacking(&format!("the {part} is missing from `{form};`")));
                }
            }
        }
        if !self.eat(";") {
            return Err(self.lacking(&format!("a ; must end `{form};` here")));
        }
        self.push(
            at,
            Step::Do {
                command,
                arguments,
                variables,
            },
        );
        Ok(())
    }

    fn variable(&mut self, form: &str) -> Result<String, Slip> {
        let at = self.here();
        match self.next() {
            Some(Token::Variable(name)) => Ok(name.clone()),
            _ => Err(Slip::new(
                at,
                format!("a %variable must stand here, as in `{form};`"),
            )),
        }
    }

    fn push(&mut self, at: usize, step: Step) -> usize {
        self.steps.push((at, step));
        self.steps.len() - 1
    }

    /// Makes the step at `index` jump to the next one that is added.
    fn aim_here(&mut self, index: usize) {
        let here = self.steps.len();
        if let (_, Step::Jump(end) | Step::JumpUnless(_, end) | Step::NextItem { end, .. }) =
            &mut self.steps[index]
        {
            *end = here;
        }
    }

    pub fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Slip>,
    ) -> Result<T, Slip> {
        if self.depth == DEEPEST_NESTING {
            return Err(Slip::new(
                self.here(),
                format!("this is nested more than {DEEPEST_NESTING} deep"),
            ));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Points just after the last token, since the next may be lines away.
    pub fn lacking(&self, problem: &str) -> Slip {
        Slip::new(self.end, problem)
    }

    pub fn here(&self) -> usize {
        self.tokens.first().map_or(self.end, |(_, span)| span.start)
    }

    pub fn peek(&self) -> Option<&'a Token> {
        self.tokens.first().map(|(token, _)| token)
    }

    pub fn next(&mut self) -> Option<&'a Token> {
        let (token, span) = self.tokens.split_off_first()?;
        self.end = span.end;
        Some(token)
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        matches!(self.peek(), Some(Token::Symbol(found)) if *found == symbol)
            && self.next().is_some()
    }

    fn eat_word(&mut self, word: &str) -> bool {
        matches!(self.peek(), Some(Token::Word(found)) if found == word) && self.next().is_some()
    }
}
