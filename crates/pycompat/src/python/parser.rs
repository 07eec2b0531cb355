//! Reading the tokens of one statement as data.
//!
//! Whatever is more than data gives `None`, from the innermost step out to the whole statement.

use super::lexer::Token;
use super::{Form, Value};

/// The parser calls itself for each level of brackets, so the stack sets a limit.
const DEEPEST_NESTING: usize = 50;
/// A colon after one of these begins a block, and not a type annotation.
const BLOCK_KEYWORDS: [&str; 4] = ["else", "try", "except", "finally"];

/// Returns what a statement says, unless any of its `tokens` is not understood.
pub(super) fn parse(tokens: &[Token]) -> Option<Form> {
    let mut parser = Parser { tokens, depth: 0 };
    let form = parser.statement()?;
    parser.tokens.is_empty().then_some(form)
}

/// The tokens of a statement that have not been read yet.
struct Parser<'a> {
    tokens: &'a [Token],
    /// How deep the value that is being read lies in others.
    depth: usize,
}

/// What stands between two commas in a call.
struct Argument {
    keyword: Option<String>,
    value: Value,
}

/// What stands between two commas in a dictionary or a set.
struct Entry {
    key: Value,
    /// A member of a set has none.
    value: Option<Value>,
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Option<Form> {
        if let [Token::Name(keyword), rest @ ..] = self.tokens
            && keyword == "return"
        {
            self.tokens = rest;
            return Some(Form::Return(self.expression()?));
        }
        self.assignment_or_expression()
    }

    fn assignment_or_expression(&mut self) -> Option<Form> {
        let mut value = self.expression()?;
        if !is_block_keyword(&value) && self.eat(':') {
            self.skip_type_annotation()?;
        }
        let mut targets = Vec::new();
        while self.eat('=') {
            targets.push(value);
            value = self.expression()?;
        }
        if targets.is_empty() {
            return Some(Form::Expression(value));
        }
        Some(Form::Assignment { targets, value })
    }

    /// Passes over all that stands before the next `=`.
    fn skip_type_annotation(&mut self) -> Option<()> {
        while *self.tokens.first()? != Token::Symbol('=') {
            self.next_token();
        }
        Some(())
    }

    /// Reads a value and any keys in square brackets after it.
    fn expression(&mut self) -> Option<Value> {
        let outer_depth = self.depth;
        self.descend()?;
        let mut value = self.simple_value()?;
        while self.eat('[') {
            self.descend()?;
            let key = self.expression()?;
            self.expect(']')?;
            value = Value::Index(Box::new(value), Box::new(key));
        }
        self.depth = outer_depth;
        Some(value)
    }

    /// Goes one level deeper, unless that is too deep.
    fn descend(&mut self) -> Option<()> {
        if self.depth == DEEPEST_NESTING {
            return None;
        }
        self.depth += 1;
        Some(())
    }

    fn simple_value(&mut self) -> Option<Value> {
        match self.next_token()? {
            Token::Number(number) => Some(Value::Number(*number)),
            Token::Symbol('-') => self.negative_number(),
            Token::Text(first) => Some(self.joined_strings(first)),
            Token::Name(first) => self.name_or_call(first),
            Token::Symbol('[') => Some(Value::List(self.items(']', Self::expression)?)),
            Token::Symbol('(') => self.tuple_or_bracketed_value(),
            Token::Symbol('{') => self.dict_or_set(),
            Token::Symbol(_) | Token::Computed => None,
        }
    }

    /// Reads what follows a minus sign.
    fn negative_number(&mut self) -> Option<Value> {
        match self.next_token()? {
            Token::Number(number) => Some(Value::Number(-number)),
            _ => None,
        }
    }

    /// Joins to `first` the strings that follow it, with or without a `+`.
    fn joined_strings(&mut self, first: &str) -> Value {
        let mut text = first.to_owned();
        while let [Token::Text(more), rest @ ..]
        | [Token::Symbol('+'), Token::Text(more), rest @ ..] = self.tokens
        {
            text.push_str(more);
            self.tokens = rest;
        }
        Value::Text(text)
    }

    /// Reads what begins with the name `first`.
    fn name_or_call(&mut self, first: &str) -> Option<Value> {
        let mut name = first.to_owned();
        while let [Token::Symbol('.'), Token::Name(attribute), rest @ ..] = self.tokens {
            name.push('.');
            name.push_str(attribute);
            self.tokens = rest;
        }
        match name.as_str() {
            "None" => Some(Value::None),
            "True" => Some(Value::Bool(true)),
            "False" => Some(Value::Bool(false)),
            _ if self.eat('(') => self.call(name),
            _ => Some(Value::Name(name)),
        }
    }

    /// Reads what follows the `(` of a call.
    fn call(&mut self, function: String) -> Option<Value> {
        let mut arguments = Vec::new();
        let mut keywords = Vec::new();
        for argument in self.items(')', Self::argument)? {
            match argument.keyword {
                Some(keyword) => keywords.push((keyword, argument.value)),
                None => arguments.push(argument.value),
            }
        }
        Some(Value::Call {
            function,
            arguments,
            keywords,
        })
    }

    fn argument(&mut self) -> Option<Argument> {
        let mut keyword = None;
        if let [Token::Name(name), Token::Symbol('='), rest @ ..] = self.tokens {
            keyword = Some(name.clone());
            self.tokens = rest;
        }
        let value = self.expression()?;
        Some(Argument { keyword, value })
    }

    /// Reads what follows a `(` that begins no call. One value without a comma is not a tuple.
    fn tuple_or_bracketed_value(&mut self) -> Option<Value> {
        if self.eat(')') {
            return Some(Value::List(Vec::new()));
        }
        let first = self.expression()?;
        if self.eat(')') {
            return Some(first);
        }
        self.expect(',')?;
        let mut members = vec![first];
        members.extend(self.items(')', Self::expression)?);
        Some(Value::List(members))
    }

    /// Reads what follows `{`. The first entry tells which of the two it is.
    fn dict_or_set(&mut self) -> Option<Value> {
        let entries = self.items('}', Self::entry)?;
        let is_set = entries.first().is_some_and(|entry| entry.value.is_none());
        if is_set {
            let members = entries.into_iter().map(|entry| entry.key).collect();
            return Some(Value::List(members));
        }
        let mut pairs = Vec::new();
        for entry in entries {
            pairs.push((entry.key, entry.value?));
        }
        Some(Value::Dict(pairs))
    }

    fn entry(&mut self) -> Option<Entry> {
        let key = self.expression()?;
        let mut value = None;
        if self.eat(':') {
            value = Some(self.expression()?);
        }
        Some(Entry { key, value })
    }

    /// Reads items with commas between them, and then the `closing` bracket.
    fn items<T>(&mut self, closing: char, read_item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closing) {
            items.push(read_item(self)?);
            if !self.eat(',') {
                self.expect(closing)?;
                break;
            }
        }
        Some(items)
    }

    fn next_token(&mut self) -> Option<&'a Token> {
        self.tokens.split_off_first()
    }

    /// Reads `symbol` if it comes next, and says whether it did.
    fn eat(&mut self, symbol: char) -> bool {
        let is_next = self.tokens.first() == Some(&Token::Symbol(symbol));
        if is_next {
            self.next_token();
        }
        is_next
    }

    /// Reads `symbol`, which must come next.
    fn expect(&mut self, symbol: char) -> Option<()> {
        self.eat(symbol).then_some(())
    }
}

fn is_block_keyword(value: &Value) -> bool {
    matches!(value, Value::Name(name) if BLOCK_KEYWORDS.contains(&name.as_str()))
}
