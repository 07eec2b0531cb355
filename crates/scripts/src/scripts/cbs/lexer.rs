//! This module cuts a script's text into tokens.

use rwb::wikitext::Span;

use super::source::ScriptError;
use super::value::{Value, number_length};

/// These are tried in order, so each comes before the shorter ones that it begins with.
const SYMBOLS: [&str; 24] = [
    "===", "!==", "==", "!=", "<>", "<=", ">=", "&&", "||", "<", ">", "!", "+", "-", "*", "/", "%",
    ".", "(", ")", "{", "}", ",", ";",
];

/// A `\u{…}` escape has at most this many digits.
const LONGEST_CODE_POINT: usize = 6;

/// A token is one word, name, value or symbol of a script.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// This is a keyword, a statement's name or a constant, in lower case.
    Word(String),
    /// This is a variable's name, without its `%`.
    Variable(String),
    /// This is a function's name, in lower case and without its `$`.
    Function(String),
    Literal(Value),
    Symbol(&'static str),
}

/// A `PlacedToken` is a token with its place in the source.
pub(super) struct PlacedToken {
    pub token: Token,
    pub span: Span,
}

/// The lexer walks through a script's text.
struct Lexer<'a> {
    text: &'a str,
    /// This is the first byte that has not been read.
    at: usize,
}

/// An escape is what follows a backslash in a string.
struct Escape {
    meaning: char,
    /// This counts its bytes, without the backslash.
    length: usize,
}

/// Returns the tokens of `text`, without its comments.
pub(super) fn tokens(text: &str) -> Result<Vec<PlacedToken>, ScriptError> {
    let mut lexer = Lexer { text, at: 0 };
    let mut tokens = Vec::new();
    loop {
        lexer.skip_space_and_comments()?;
        let Some(first) = lexer.rest().chars().next() else {
            return Ok(tokens);
        };
        let start = lexer.at;
        let token = lexer.token(first)?;
        let span = start..lexer.at;
        tokens.push(PlacedToken { token, span });
    }
}

impl<'a> Lexer<'a> {
    fn skip_space_and_comments(&mut self) -> Result<(), ScriptError> {
        loop {
            self.take_while(char::is_whitespace);
            if self.rest().starts_with('#') || self.rest().starts_with("//") {
                self.take_while(|c| c != '\n');
            } else if let Some(inside) = self.rest().strip_prefix("/*") {
                let Some(length) = inside.find("*/") else {
                    return Err(ScriptError::new(self.at, "this comment is never closed"));
                };
                self.at += "/*".len() + length + "*/".len();
            } else {
                return Ok(());
            }
        }
    }

    /// Reads the token that begins with the character `first`.
    fn token(&mut self, first: char) -> Result<Token, ScriptError> {
        let second = self.rest().chars().nth(1).unwrap_or(' ');
        let token = match first {
            '"' | '\'' => Token::Literal(Value::Text(self.string(first)?)),
            '0'..='9' => Token::Literal(self.number()?),
            '%' if second.is_alphabetic() || second == '_' => {
                self.at += 1;
                Token::Variable(self.take_while(is_in_name).to_owned())
            }
            '$' if second == '+' => {
                self.at += 2;
                Token::Function("+".to_owned())
            }
            '$' => {
                self.at += 1;
                Token::Function(self.take_while(is_in_name).to_lowercase())
            }
            _ if is_in_name(first) => Token::Word(self.take_while(is_in_name).to_lowercase()),
            _ => Token::Symbol(self.symbol(first)?),
        };
        Ok(token)
    }

    fn number(&mut self) -> Result<Value, ScriptError> {
        let start = self.at;
        self.at += number_length(self.rest());
        let digits = Value::from(&self.text[start..self.at]);
        digits
            .to_number()
            .map_err(|problem| ScriptError::new(start, problem))
    }

    fn symbol(&mut self, first: char) -> Result<&'static str, ScriptError> {
        for symbol in SYMBOLS {
            if self.rest().starts_with(symbol) {
                self.at += symbol.len();
                return Ok(symbol);
            }
        }
        let mut problem = format!("{first} has no meaning here");
        if first == '=' {
            problem.push_str("; compare with ==, and assign with `set %name value;`");
        }
        Err(ScriptError::new(self.at, problem))
    }

    /// Reads a string that stands between two of `quote`.
    fn string(&mut self, quote: char) -> Result<String, ScriptError> {
        let start = self.at;
        self.at += 1;
        let mut text = String::new();
        loop {
            text.push_str(self.take_while(|c| c != quote && c != '\\'));
            let Some(quote_or_backslash) = self.rest().chars().next() else {
                return Err(ScriptError::new(start, "this string is never closed"));
            };
            self.at += 1;
            if quote_or_backslash == quote {
                return Ok(text);
            }
            match Escape::read(self.rest(), quote) {
                Some(escape) => {
                    text.push(escape.meaning);
                    self.at += escape.length;
                }
                None => text.push('\\'),
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !is_wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }
}

impl Escape {
    /// Reads the escape that `text` begins with, in a string between two of `quote`. There are no
    /// octal escapes, so that `"\1"` can name a group.
    fn read(text: &str, quote: char) -> Option<Self> {
        let meaning = match text.chars().next()? {
            c if c == quote || c == '\\' => c,
            _ if quote == '\'' => return None,
            'x' => return Self::byte(text),
            'u' => return Self::code_point(text),
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0B',
            'e' => '\x1B',
            'f' => '\x0C',
            '$' => '$',
            _ => return None,
        };
        Some(Self { meaning, length: 1 })
    }

    /// Reads an escape such as `x41`.
    fn byte(text: &str) -> Option<Self> {
        let meaning = char_from_hex(text.get(1..3)?)?;
        Some(Self { meaning, length: 3 })
    }

    /// Reads an escape such as `u{e9}`.
    fn code_point(text: &str) -> Option<Self> {
        let inside = text.strip_prefix("u{")?;
        let mut bytes = inside.bytes().take(LONGEST_CODE_POINT + 1);
        let digits = &inside[..bytes.position(|byte| byte == b'}')?];
        Some(Self {
            meaning: char_from_hex(digits)?,
            length: "u{}".len() + digits.len(),
        })
    }
}

fn char_from_hex(digits: &str) -> Option<char> {
    // `from_str_radix` would take a sign.
    if digits.starts_with('+') {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
