//! From a script's text to its tokens.

use rwb::wikitext::Span;

use super::source::Slip;
use super::value::Value;

/// The longer before the shorter.
const SYMBOLS: [&str; 24] = [
    "===", "!==", "==", "!=", "<>", "<=", ">=", "&&", "||", "<", ">", "!", "+", "-", "*", "/", "%",
    ".", "(", ")", "{", "}", ",", ";",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// In lower case.
    Word(String),
    Variable(String),
    /// In lower case.
    Function(String),
    Literal(Value),
    Symbol(&'static str),
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

pub(super) fn tokens(text: &str) -> Result<Vec<(Token, Span)>, Slip> {
    let (mut lexer, mut tokens) = (Lexer { text, at: 0 }, Vec::new());
    loop {
        lexer.skip_blanks()?;
        let start = lexer.at;
        let Some(first) = lexer.rest().chars().next() else {
            return Ok(tokens);
        };
        tokens.push((lexer.token(first)?, start..lexer.at));
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Lexer<'a> {
    fn skip_blanks(&mut self) -> Result<(), Slip> {
        loop {
            self.take_while(char::is_whitespace);
            if self.rest().starts_with('#') || self.rest().starts_with("//") {
                self.take_while(|c| c != '\n');
            } else if let Some(inside) = self.rest().strip_prefix("/*") {
                self.at += inside
                    .find("*/")
                    .ok_or_else(|| Slip::new(self.at, "this comment is never closed"))?
                    + 4;
            } else {
                return Ok(());
            }
        }
    }

    fn token(&mut self, first: char) -> Result<Token, Slip> {
        let (start, second) = (self.at, self.rest().chars().nth(1).unwrap_or(' '));
        Ok(match first {
            '"' | '\'' => Token::Literal(Value::Text(self.string(first)?)),
            '0'..='9' => {
                self.at += Value::numeric_length(self.rest());
                Token::Literal(
                    Value::Text(self.text[start..self.at].to_owned())
                        .number()
                        .map_err(|problem| Slip::new(start, problem))?,
                )
            }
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
            _ => {
                let symbol = SYMBOLS
                    .into_iter()
                    .find(|symbol| self.rest().starts_with(symbol));
                let mend = if first == '=' {
                    "; compare with ==, and assign with `set %name value;`"
                } else {
                    ""
                };
                let symbol = symbol.ok_or_else(|| {
                    Slip::new(start, format!("{first} has no meaning here{mend}"))
                })?;
                self.at += symbol.len();
                Token::Symbol(symbol)
            }
        })
    }

    fn string(&mut self, quote: char) -> Result<String, Slip> {
        let (start, mut text) = (self.at, String::new());
        self.at += 1;
        loop {
            text.push_str(self.take_while(|c| c != quote && c != '\\'));
            let mark = self
                .rest()
                .chars()
                .next()
                .ok_or_else(|| Slip::new(start, "this string is never closed"))?;
            self.at += 1;
            if mark == quote {
                return Ok(text);
            }
            let (meaning, length) = escape(self.rest(), quote).unwrap_or(('\\', 0));
            text.push(meaning);
            self.at += length;
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let taken = &self.rest()[..self
            .rest()
            .find(|c| !wanted(c))
            .unwrap_or(self.rest().len())];
        self.at += taken.len();
        taken
    }
}

/// What follows a backslash, and its length. There are no octal escapes, so that `"\1"` can name a group.
fn escape(rest: &str, quote: char) -> Option<(char, usize)> {
    let code = |digits: &str| {
        char::from_u32(
            u32::from_str_radix(digits, 16)
                .ok()
                .filter(|_| !digits.starts_with('+'))?,
        )
    };
    match rest.chars().next()? {
        c if c == quote || c == '\\' => Some((c, 1)),
        _ if quote == '\'' => None,
        'x' => Some((code(rest.get(1..3)?)?, 3)),
        'u' => {
            let length = rest
                .strip_prefix("u{")?
                .bytes()
                .take(7)
                .position(|byte| byte == b'}')?;
            Some((code(rest.get(2..2 + length)?)?, length + 3))
        }
        c => "nrtvef$"
            .chars()
            .zip("\n\r\t\x0B\x1B\x0C$".chars())
            .find_map(|(name, meaning)| (name == c).then_some((meaning, 1))),
    }
}
