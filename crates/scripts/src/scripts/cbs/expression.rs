//! Parsing expressions.

use rwb::nearest;

use super::functions::FUNCTIONS;
use super::lexer::Token;
use super::operators::LEVELS;
use super::parser::Parser;
use super::program::Expression;
use super::source::Slip;
use super::value::Value;

impl Parser<'_> {
    pub fn begins_expression(&self) -> bool {
        match self.peek() {
            Some(Token::Word(word)) => constant(word).is_some(),
            Some(Token::Symbol(symbol)) => ["(", "!", "-"].contains(symbol),
            token => token.is_some(),
        }
    }

    pub fn expression(&mut self) -> Result<Expression, Slip> {
        self.chain(&LEVELS)
    }

    fn chain(&mut self, levels: &[&[&'static str]]) -> Result<Expression, Slip> {
        let Some((operators, tighter)) = levels.split_first() else {
            return self.nested(Self::operand);
        };
        let (first, mut rest) = (self.chain(tighter)?, Vec::new());
        while let (at, Some(operator)) = (
            self.here(),
            operators.iter().find(|operator| self.eat(operator)),
        ) {
            rest.push((at, *operator, self.chain(tighter)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Expression::Chain(first.into(), rest)
        })
    }

    fn operand(&mut self) -> Result<Expression, Slip> {
        let (at, missing) = (self.here(), self.lacking("a value is missing here"));
        Ok(match self.next() {
            Some(Token::Literal(value)) => Expression::Literal(value.clone()),
            Some(Token::Variable(name)) => Expression::Variable(at, name.clone()),
            Some(Token::Function(name)) => self.call(at, name)?,
            Some(Token::Word(word)) => Expression::Literal(
                constant(word)
                    .ok_or_else(|| Slip::new(at, "a value must stand here; a text needs quotes"))?,
            ),
            Some(Token::Symbol("!")) => Expression::Not(self.nested(Self::operand)?.into()),
            Some(Token::Symbol("-")) => Expression::Chain(
                Expression::Literal(Value::Int(0)).into(),
                vec![(at, "-", self.nested(Self::operand)?)],
            ),
            Some(Token::Symbol("(")) => {
                let inner = self.expression()?;
                self.eat(")")
                    .then_some(inner)
                    .ok_or_else(|| self.lacking("a ) is missing here"))?
            }
            _ => return Err(missing),
        })
    }

    fn call(&mut self, at: usize, name: &str) -> Result<Expression, Slip> {
        let function = FUNCTIONS
            .iter()
            .find(|function| function.names.contains(&name))
            .ok_or_else(|| {
                let hint = nearest(
                    name,
                    FUNCTIONS
                        .iter()
                        .flat_map(|function| function.names)
                        .copied(),
                );
                let hint = hint.map_or("a variable begins with %".to_owned(), |name| {
                    format!("did you mean ${name}?")
                });
                Slip::new(at, format!("there is no function ${name}; {hint}"))
            })?;
        if !self.eat("(") {
            return Err(self.lacking("a ( is missing here"));
        }
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.lacking("a , or a ) is missing here"));
            }
            arguments.push(self.expression()?);
        }
        let wanted = match (*function.arguments.start(), *function.arguments.end()) {
            _ if function.arguments.contains(&arguments.len()) => {
                return Ok(Expression::Call(at, function, arguments));
            }
            (fewest, usize::MAX) => format!("at least {fewest}"),
            (fewest, most) if fewest == most => fewest.to_string(),
            (fewest, most) => format!("{fewest} or {most}"),
        };
        Err(Slip::new(
            at,
            format!("${name} takes {wanted} arguments, not {}", arguments.len()),
        ))
    }
}

fn constant(word: &str) -> Option<Value> {
    match word {
        "true" | "false" => Some(Value::Bool(word == "true")),
        "null" => Some(Value::Null),
        _ => None,
    }
}
