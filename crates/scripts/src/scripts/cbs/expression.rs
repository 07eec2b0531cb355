//! This module is the part of the parser that reads expressions.

use super::functions::Function;
use super::lexer::Token;
use super::operators::{Level, Operator, PRECEDENCE};
use super::parser::Parser;
use super::program::{Expression, Operation};
use super::source::ScriptError;
use super::value::Value;

impl Parser<'_> {
    /// Returns whether an expression can begin with the next token.
    pub fn is_at_expression(&self) -> bool {
        match self.peek() {
            Some(Token::Literal(_) | Token::Variable(_) | Token::Function(_)) => true,
            Some(Token::Word(word)) => constant(word).is_some(),
            Some(Token::Symbol(symbol)) => ["(", "!", "-"].contains(symbol),
            None => false,
        }
    }

    pub fn expression(&mut self) -> Result<Expression, ScriptError> {
        self.chain(&PRECEDENCE)
    }

    /// Parses operands that are joined by operators of the first of `levels`. The operands may hold
    /// those of the other levels, which bind more tightly.
    fn chain(&mut self, levels: &[Level]) -> Result<Expression, ScriptError> {
        let Some((level, tighter)) = levels.split_first() else {
            return self.nested(Self::operand);
        };
        let first = self.chain(tighter)?;
        let mut operations = Vec::new();
        loop {
            let at = self.here();
            let Some(operator) = self.eat_operator(level) else {
                break;
            };
            operations.push(Operation {
                at,
                operator,
                operand: self.chain(tighter)?,
            });
        }
        if operations.is_empty() {
            return Ok(first);
        }
        let first = Box::new(first);
        Ok(Expression::Chain { first, operations })
    }

    /// Takes the next token if it is an operator of this level.
    fn eat_operator(&mut self, level: Level) -> Option<Operator> {
        for &(symbol, operator) in level {
            if self.eat(symbol) {
                return Some(operator);
            }
        }
        None
    }

    /// Parses an expression that has no operator between two values, except in brackets.
    fn operand(&mut self) -> Result<Expression, ScriptError> {
        let at = self.here();
        let no_value = self.missing("a value is missing here");
        match self.next() {
            Some(Token::Literal(value)) => Ok(Expression::Literal(value.clone())),
            Some(Token::Variable(name)) => {
                let name = name.clone();
                Ok(Expression::Variable { at, name })
            }
            Some(Token::Function(name)) => self.call(at, name),
            Some(Token::Word(word)) => match constant(word) {
                Some(value) => Ok(Expression::Literal(value)),
                None => Err(ScriptError::new(
                    at,
                    "a value must stand here; a text needs quotes",
                )),
            },
            Some(Token::Symbol("!")) => Ok(Expression::Not(Box::new(self.nested(Self::operand)?))),
            Some(Token::Symbol("-")) => self.negation(at),
            Some(Token::Symbol("(")) => self.bracketed(),
            Some(Token::Symbol(_)) | None => Err(no_value),
        }
    }

    /// Parses what follows the minus sign at the byte `at`, as a subtraction from zero.
    fn negation(&mut self, at: usize) -> Result<Expression, ScriptError> {
        let subtraction = Operation {
            at,
            operator: Operator::Subtract,
            operand: self.nested(Self::operand)?,
        };
        Ok(Expression::Chain {
            first: Box::new(Expression::Literal(Value::Int(0))),
            operations: vec![subtraction],
        })
    }

    /// Parses what follows a `(`.
    fn bracketed(&mut self) -> Result<Expression, ScriptError> {
        let inner = self.expression()?;
        if !self.eat(")") {
            return Err(self.missing("a ) is missing here"));
        }
        Ok(inner)
    }

    /// Parses what follows the name of the function at the byte `at`.
    fn call(&mut self, at: usize, name: &str) -> Result<Expression, ScriptError> {
        let function = Function::named(name).map_err(|problem| ScriptError::new(at, problem))?;
        let arguments = self.arguments()?;
        if !function.arguments.contains(&arguments.len()) {
            let wanted = function.describe_arguments();
            let problem = format!("${name} takes {wanted} arguments, not {}", arguments.len());
            return Err(ScriptError::new(at, problem));
        }
        Ok(Expression::Call {
            at,
            function,
            arguments,
        })
    }

    fn arguments(&mut self) -> Result<Vec<Expression>, ScriptError> {
        if !self.eat("(") {
            return Err(self.missing("a ( is missing here"));
        }
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.missing("a , or a ) is missing here"));
            }
            arguments.push(self.expression()?);
        }
        Ok(arguments)
    }
}

fn constant(word: &str) -> Option<Value> {
    match word {
        "true" => Some(Value::Bool(true)),
        "false" => Some(Value::Bool(false)),
        "null" => Some(Value::Null),
        _ => None,
    }
}
