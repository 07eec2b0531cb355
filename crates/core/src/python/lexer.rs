//! Splits Python source into logical lines of tokens.

use super::SyntaxError;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Name(String),
    Number(f64),
    Text(String),
    Symbol(char),
    /// A literal whose value is not known without running it, such as an f-string.
    Computed,
}

pub(super) struct Line {
    pub number: usize,
    pub indent: usize,
    pub tokens: Vec<Token>,
}

/// Each costs a search to the end of the source, so the rest is given up after so many.
const MOST_ERRORS: usize = 100;
const OPEN_TRIPLE_QUOTE: &str = "a triple quote is never closed";

#[derive(Clone, Copy)]
struct Lexer<'a> {
    rest: &'a str,
    line: usize,
    indent: usize,
}

pub(super) fn lines(source: &str) -> Vec<Result<Line, SyntaxError>> {
    let (mut lexer, mut lines, mut errors) = (
        Lexer {
            rest: source,
            line: 1,
            indent: 0,
        },
        Vec::new(),
        0,
    );
    while !lexer.rest.is_empty() {
        lexer.indent = lexer.take_while(|c| c == ' ' || c == '\t').len();
        let start @ Lexer {
            line: number,
            indent,
            ..
        } = lexer;
        match lexer.logical_line() {
            Ok(tokens) => {
                let statements = tokens
                    .split(|token| *token == Token::Symbol(';'))
                    .filter(|tokens| !tokens.is_empty());
                lines.extend(statements.map(|tokens| {
                    Ok(Line {
                        number,
                        indent,
                        tokens: tokens.to_vec(),
                    })
                }));
            }
            Err(error) if error.problem == OPEN_TRIPLE_QUOTE || errors == MOST_ERRORS => {
                lines.extend([
                    Err(error),
                    Err(start.error(number, "nothing from here on can be read")),
                ]);
                break;
            }
            Err(error) => {
                lines.push(Err(error));
                (lexer, errors) = (start, errors + 1);
                lexer.take_while(|c| c != '\n');
            }
        }
    }
    lines
}

impl<'a> Lexer<'a> {
    fn logical_line(&mut self) -> Result<Vec<Token>, SyntaxError> {
        let (first_line, mut tokens, mut depth) = (self.line, Vec::new(), 0_usize);
        while let Some(c) = self.rest.chars().next() {
            if c.is_alphanumeric() || c == '_' {
                tokens.push(self.word()?);
            } else if c == '\'' || c == '"' {
                tokens.push(Token::Text(self.string(false)?));
            } else if c == '#' {
                self.take_while(|c| c != '\n');
            } else if !self.eat("\\\n") {
                self.next();
                match c {
                    '\n' if depth == 0 => break,
                    '(' | '[' | '{' => depth += 1,
                    ')' | ']' | '}' => depth = depth.saturating_sub(1),
                    _ => {}
                }
                tokens.extend((!c.is_whitespace()).then_some(Token::Symbol(c)));
            }
        }
        if depth > 0 {
            Err(self.error(first_line, "a bracket is never closed"))
        } else {
            Ok(tokens)
        }
    }

    /// A name, a number, or a string with a prefix.
    fn word(&mut self) -> Result<Token, SyntaxError> {
        let is_number = self.rest.starts_with(|c: char| c.is_ascii_digit());
        let word = self.take_while(|c| c.is_alphanumeric() || c == '_' || (is_number && c == '.'));
        if is_number {
            return Ok(word
                .replace('_', "")
                .parse()
                .map_or(Token::Computed, Token::Number));
        }
        if word.len() > 2
            || !word.chars().all(|c| "rubfRUBF".contains(c))
            || !self.rest.starts_with(['\'', '"'])
        {
            return Ok(Token::Name(word.to_owned()));
        }
        let text = self.string(word.contains(['r', 'R']))?;
        Ok(if word.contains(['f', 'F']) {
            Token::Computed
        } else {
            Token::Text(text)
        })
    }

    fn string(&mut self, is_raw: bool) -> Result<String, SyntaxError> {
        let quote = ["'''", "\"\"\"", "'", "\""]
            .into_iter()
            .find(|quote| self.eat(quote))
            .unwrap_or_default();
        let unclosed = self.error(
            self.line,
            if quote.len() == 3 {
                OPEN_TRIPLE_QUOTE
            } else {
                "a string is never closed"
            },
        );
        let mut text = String::new();
        while !self.eat(quote) {
            match self
                .next()
                .filter(|&c| c != '\n' || quote.len() == 3)
                .ok_or(unclosed.clone())?
            {
                '\\' if is_raw => text.extend(['\\'].into_iter().chain(self.next())),
                '\\' => self.escape(&mut text)?,
                c => text.push(c),
            }
        }
        Ok(text)
    }

    /// Reads what follows a backslash.
    fn escape(&mut self, text: &mut String) -> Result<(), SyntaxError> {
        let octal_digits = self
            .rest
            .bytes()
            .take(3)
            .take_while(|byte| (b'0'..=b'7').contains(byte))
            .count();
        if octal_digits > 0 {
            text.push(self.character_code(octal_digits, 8)?);
            return Ok(());
        }
        match self.next() {
            None | Some('\n') => {}
            Some('x') => text.push(self.character_code(2, 16)?),
            Some('u') => text.push(self.character_code(4, 16)?),
            Some('U') => text.push(self.character_code(8, 16)?),
            Some(c) => {
                match "abfnrtv\\'\""
                    .chars()
                    .zip("\x07\x08\x0C\n\r\t\x0B\\'\"".chars())
                    .find(|(name, _)| *name == c)
                {
                    Some((_, meaning)) => text.push(meaning),
                    None => text.extend(['\\', c]),
                }
            }
        }
        Ok(())
    }

    fn character_code(&mut self, digits: usize, radix: u32) -> Result<char, SyntaxError> {
        let error = self.error(
            self.line,
            "a backslash begins no valid escape; write r'…' or \\\\",
        );
        let (code, rest) = self.rest.split_at_checked(digits).ok_or(error.clone())?;
        self.rest = rest;
        u32::from_str_radix(code, radix)
            .ok()
            .and_then(char::from_u32)
            .ok_or(error)
    }

    fn error(&self, line: usize, problem: &'static str) -> SyntaxError {
        SyntaxError {
            line,
            indent: self.indent,
            problem,
        }
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        self.line += usize::from(c == '\n');
        Some(c)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(prefix) else {
            return false;
        };
        self.rest = rest;
        self.line += usize::from(prefix.ends_with('\n'));
        true
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self
            .rest
            .split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }
}
