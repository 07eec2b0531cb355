//! Splitting Python source into logical lines of tokens.
//!
//! A logical line goes on over a line break that is inside brackets or triple quotes, or that
//! follows a backslash.

use super::SyntaxError;
use crate::cursor::Cursor;
use crate::escapes::{character_with_code, control_character};

/// After this problem there is no telling where a string ends and code begins.
pub(super) const OPEN_TRIPLE_QUOTE: &str = "a triple quote is never closed";
/// The longer come first, since they begin with the shorter.
const QUOTES: [&str; 4] = ["'''", r#"""""#, "'", r#"""#];

/// A word, a literal or a sign of Python source.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A name or a keyword.
    Name(String),
    Number(f64),
    /// A string, with its escapes resolved.
    Text(String),
    /// A bracket, an operator or any other single character.
    Symbol(char),
    /// A literal whose value is not worked out here, such as an f-string.
    Computed,
}

/// A place in Python source, from which tokens are read.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    input: Cursor<'a>,
    line: usize,
    indent: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self {
            input: Cursor::new(source),
            line: 1,
            indent: 0,
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.input.rest().is_empty()
    }

    /// Returns the number of the line that the next character is in.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Returns the indent of the logical line that was read last.
    pub fn indent(&self) -> usize {
        self.indent
    }

    /// Reads the next logical line. If that has a mistake, it passes over its first line only.
    pub fn logical_line(&mut self) -> Result<Vec<Token>, SyntaxError> {
        self.indent = self.input.take_while(|c| c == ' ' || c == '\t').len();
        let start = *self;
        let tokens = self.tokens();
        if tokens.is_err() {
            *self = start;
            self.skip_to_line_break();
        }
        tokens
    }

    /// Makes an error for the logical line that was read last.
    pub fn error(&self, line: usize, problem: &'static str) -> SyntaxError {
        SyntaxError {
            line,
            indent: self.indent,
            problem,
        }
    }

    /// Reads tokens up to the end of the logical line.
    fn tokens(&mut self) -> Result<Vec<Token>, SyntaxError> {
        let first_line = self.line;
        let mut tokens = Vec::new();
        let mut open_brackets: usize = 0;
        while let Some(c) = self.input.peek() {
            match c {
                '\'' | '"' => tokens.push(self.string("")?),
                '0'..='9' => tokens.push(self.number()),
                _ if is_in_name(c) => tokens.push(self.name_or_prefixed_string()?),
                '#' => self.skip_to_line_break(),
                '\\' if self.input.eat("\\\n") => self.line += 1,
                _ if c.is_whitespace() => {
                    self.next_char();
                    if c == '\n' && open_brackets == 0 {
                        break;
                    }
                }
                _ => {
                    self.next_char();
                    tokens.push(Token::Symbol(c));
                    match c {
                        '(' | '[' | '{' => open_brackets += 1,
                        ')' | ']' | '}' => open_brackets = open_brackets.saturating_sub(1),
                        _ => {}
                    }
                }
            }
        }
        if open_brackets > 0 {
            return Err(self.error(first_line, "a bracket is never closed"));
        }
        Ok(tokens)
    }

    fn number(&mut self) -> Token {
        let written = self.input.take_while(|c| is_in_name(c) || c == '.');
        match written.replace('_', "").parse() {
            Ok(number) => Token::Number(number),
            Err(_) => Token::Computed,
        }
    }

    fn name_or_prefixed_string(&mut self) -> Result<Token, SyntaxError> {
        let word = self.input.take_while(is_in_name);
        if is_string_prefix(word) && matches!(self.input.peek(), Some('\'' | '"')) {
            return self.string(word);
        }
        Ok(Token::Name(word.to_owned()))
    }

    /// Reads a string from its opening quote. Its `prefix`, such as `r`, has been read.
    fn string(&mut self, prefix: &str) -> Result<Token, SyntaxError> {
        let is_raw = prefix.contains(['r', 'R']);
        let is_formatted = prefix.contains(['f', 'F']);
        let first_line = self.line;
        let quote = self.opening_quote();
        let is_triple = quote.len() == 3;

        let mut text = String::new();
        while !self.input.eat(quote) {
            match self.next_char() {
                None if is_triple => return Err(self.error(first_line, OPEN_TRIPLE_QUOTE)),
                Some('\n') if is_triple => text.push('\n'),
                None | Some('\n') => return Err(self.error(first_line, "a string is never closed")),
                Some('\\') if is_raw => {
                    // The backslash stays, but it still keeps a quote from ending the string.
                    text.push('\\');
                    text.extend(self.next_char());
                }
                Some('\\') => self.escape(&mut text)?,
                Some(c) => text.push(c),
            }
        }
        if is_formatted {
            return Ok(Token::Computed);
        }
        Ok(Token::Text(text))
    }

    fn opening_quote(&mut self) -> &'static str {
        let quote = QUOTES.into_iter().find(|quote| self.input.eat(quote));
        quote.unwrap_or_default()
    }

    /// Reads what follows a backslash in a string, and adds to `text` what it stands for.
    fn escape(&mut self, text: &mut String) -> Result<(), SyntaxError> {
        let octal_digits = self.input.peek_digits(8, 3).len();
        if octal_digits > 0 {
            text.push(self.character_code(octal_digits, 8)?);
            return Ok(());
        }
        match self.next_char() {
            None | Some('\n') => {}
            Some('x') => text.push(self.character_code(2, 16)?),
            Some('u') => text.push(self.character_code(4, 16)?),
            Some('U') => text.push(self.character_code(8, 16)?),
            Some(escaped @ ('\\' | '\'' | '"')) => text.push(escaped),
            Some(letter) => match control_character(letter) {
                Some(character) => text.push(character),
                // Python keeps an escape that it does not know as it is.
                None => text.extend(['\\', letter]),
            },
        }
        Ok(())
    }

    /// Reads a character that is written as a code of `length` digits.
    fn character_code(&mut self, length: usize, radix: u32) -> Result<char, SyntaxError> {
        if let Some(digits) = self.input.take_bytes(length)
            && let Some(character) = character_with_code(digits, radix)
        {
            return Ok(character);
        }
        let problem = r"a backslash begins no valid escape; write r'…' or \\";
        Err(self.error(self.line, problem))
    }

    fn skip_to_line_break(&mut self) {
        self.input.take_while(|c| c != '\n');
    }

    /// Reads one character, and keeps count of the lines.
    fn next_char(&mut self) -> Option<char> {
        let c = self.input.next_char()?;
        if c == '\n' {
            self.line += 1;
        }
        Some(c)
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Says whether `word` can stand right before a string, as `r` and `rb` can.
fn is_string_prefix(word: &str) -> bool {
    word.len() <= 2 && word.chars().all(|letter| "rubfRUBF".contains(letter))
}
