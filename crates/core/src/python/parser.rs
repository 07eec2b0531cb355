//! Reads one logical line. Anything that is more than data gives `None`.

use super::lexer::Token;
use super::{Form, Value};

const DEEPEST_NESTING: usize = 50;

pub(super) struct Parser<'a> {
    tokens: &'a [Token],
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        Self { tokens, depth: 0 }
    }

    pub fn statement(mut self) -> Option<Form> {
        let form = match self.tokens {
            [Token::Name(word), rest @ ..] if word == "return" => {
                self.tokens = rest;
                Form::Return(self.expression()?)
            }
            _ => self.assignment()?,
        };
        self.tokens.is_empty().then_some(form)
    }

    fn assignment(&mut self) -> Option<Form> {
        let (mut targets, mut value) = (Vec::new(), self.expression()?);
        let is_keyword = matches!(&value, Value::Name(name) if ["else", "try", "except", "finally"].contains(&&**name));
        if !is_keyword && self.eat(':') {
            // A type annotation.
            self.tokens = &self.tokens[self
                .tokens
                .iter()
                .position(|token| *token == Token::Symbol('='))?..];
        }
        while self.eat('=') {
            targets.push(std::mem::replace(&mut value, self.expression()?));
        }
        Some(if targets.is_empty() {
            Form::Expression(value)
        } else {
            Form::Assignment { targets, value }
        })
    }

    fn expression(&mut self) -> Option<Value> {
        let outer_depth = self.depth;
        self.descend()?;
        let mut value = self.atom()?;
        while self.eat('[') {
            self.descend()?;
            value = Value::Index(value.into(), self.expression()?.into());
            self.expect(']')?;
        }
        self.depth = outer_depth;
        Some(value)
    }

    fn descend(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth <= DEEPEST_NESTING).then_some(())
    }

    fn atom(&mut self) -> Option<Value> {
        Some(match self.next()? {
            Token::Number(number) => Value::Number(*number),
            Token::Symbol('-') => match self.next()? {
                Token::Number(number) => Value::Number(-number),
                _ => return None,
            },
            Token::Text(first) => self.joined_text(first),
            Token::Name(name) => self.named(name)?,
            Token::Symbol('[') => Value::List(self.items(']', Self::expression)?),
            Token::Symbol('(') if self.eat(')') => Value::List(Vec::new()),
            Token::Symbol('(') => {
                let first = self.expression()?;
                if self.eat(')') {
                    return Some(first);
                }
                self.expect(',')?;
                Value::List(
                    [first]
                        .into_iter()
                        .chain(self.items(')', Self::expression)?)
                        .collect(),
                )
            }
            Token::Symbol('{') => self.dict_or_set()?,
            _ => return None,
        })
    }

    fn joined_text(&mut self, first: &str) -> Value {
        let mut text = first.to_owned();
        while let [Token::Text(more), rest @ ..]
        | [Token::Symbol('+'), Token::Text(more), rest @ ..] = self.tokens
        {
            text.push_str(more);
            self.tokens = rest;
        }
        Value::Text(text)
    }

    fn named(&mut self, first: &str) -> Option<Value> {
        let mut name = first.to_owned();
        while let [Token::Symbol('.'), Token::Name(attribute), rest @ ..] = self.tokens {
            name.extend([".", attribute]);
            self.tokens = rest;
        }
        Some(match name.as_str() {
            "None" => Value::None,
            "True" => Value::Bool(true),
            "False" => Value::Bool(false),
            _ if self.eat('(') => self.call(name)?,
            _ => Value::Name(name),
        })
    }

    fn call(&mut self, function: String) -> Option<Value> {
        let (mut arguments, mut keywords) = (Vec::new(), Vec::new());
        self.items(')', |parser| {
            if let [Token::Name(keyword), Token::Symbol('='), rest @ ..] = parser.tokens {
                parser.tokens = rest;
                keywords.push((keyword.clone(), parser.expression()?));
            } else {
                arguments.push(parser.expression()?);
            }
            Some(())
        })?;
        Some(Value::Call {
            function,
            arguments,
            keywords,
        })
    }

    fn dict_or_set(&mut self) -> Option<Value> {
        let entries = self.items('}', |parser| {
            Some((
                parser.expression()?,
                if parser.eat(':') {
                    Some(parser.expression()?)
                } else {
                    None
                },
            ))
        })?;
        if entries.first().is_some_and(|(_, value)| value.is_none()) {
            return Some(Value::List(
                entries.into_iter().map(|(member, _)| member).collect(),
            ));
        }
        entries
            .into_iter()
            .map(|(key, value)| Some((key, value?)))
            .collect::<Option<_>>()
            .map(Value::Dict)
    }

    /// Items with commas between them, up to and including `closer`.
    fn items<T>(
        &mut self,
        closer: char,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            items.push(item(self)?);
            if !self.eat(',') {
                self.expect(closer)?;
                break;
            }
        }
        Some(items)
    }

    fn next(&mut self) -> Option<&'a Token> {
        self.tokens.split_off_first()
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.tokens.first() == Some(&Token::Symbol(symbol)) && self.next().is_some()
    }

    fn expect(&mut self, symbol: char) -> Option<()> {
        self.eat(symbol).then_some(())
    }
}
