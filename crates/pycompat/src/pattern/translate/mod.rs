//! Translating a pattern from Python's or PHP's syntax to Rust's.
//!
//! The translator reads the pattern once and writes as it goes. It spells out whatever Rust would
//! read differently, and escapes every character that is not a letter or a digit.

mod class;
mod escape;
mod flags;
mod group;
mod repetition;

use std::fmt::Write;

use self::flags::Flags;
pub(super) use self::group::GroupNames;
use self::group::OpenGroup;
use super::PatternError;
use crate::cursor::Cursor;

/// A class that holds no character.
pub(super) const NEVER_MATCHES: &str = r"[^\s\S]";

/// The language that a pattern is written for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Python,
    /// PHP knows more escapes and flags than Python.
    Php,
}

/// How close a translation stays to the pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precision {
    /// It matches just where the pattern does, and may need `fancy-regex`.
    Exact,
    /// What `regex` cannot do is left out or widened, so it matches at least as often.
    Rough,
}

/// A pattern in Rust's syntax. Its groups have numbers only, so their names are kept beside it.
pub(super) struct Translation {
    pub pattern: String,
    pub group_names: GroupNames,
}

/// Translates `source`, with the flags that `flag_letters` name.
pub(super) fn translate(
    source: &str,
    flag_letters: &str,
    syntax: Syntax,
    precision: Precision,
) -> Result<Translation, PatternError> {
    let mut translator = Translator {
        input: Cursor::new(source),
        output: String::new(),
        syntax,
        precision,
        flags: Flags::default(),
        open_groups: Vec::new(),
        group_names: GroupNames::default(),
        can_repeat: false,
    };
    translator
        .whole_pattern(flag_letters)
        .map_err(|problem| PatternError::invalid_pattern(source, &problem))?;
    Ok(Translation {
        pattern: translator.output,
        group_names: translator.group_names,
    })
}

/// A translation under way.
///
/// A method that is named after a construct reads that from the input and writes it to the output.
/// Its error says what is wrong with the pattern.
struct Translator<'a> {
    input: Cursor<'a>,
    output: String,
    syntax: Syntax,
    precision: Precision,
    /// The flags that hold at this point of the pattern.
    flags: Flags,
    /// The groups that have begun and not ended, with the innermost last.
    open_groups: Vec<OpenGroup>,
    /// The capturing groups that have begun so far.
    group_names: GroupNames,
    /// Whether a `*` or another repetition may come next.
    can_repeat: bool,
}

impl<'a> Translator<'a> {
    fn whole_pattern(&mut self, flag_letters: &str) -> Result<(), String> {
        self.flags.turn_on(flag_letters, self.syntax)?;
        while let Some(letters) = self.read_leading_flags() {
            self.flags.turn_on(letters, self.syntax)?;
        }
        if self.flags.ignores_case {
            self.write("(?i)");
        }
        while let Some(first) = self.input.next_char() {
            self.construct(first)?;
        }
        if !self.open_groups.is_empty() {
            return Err("a ( is never closed".to_owned());
        }
        Ok(())
    }

    /// Reads flags such as `(?im)` if they come next, and returns their letters.
    fn read_leading_flags(&mut self) -> Option<&'a str> {
        let mut ahead = self.input;
        if !ahead.eat("(?") {
            return None;
        }
        let letters = ahead.take_while(|c| c.is_ascii_alphabetic());
        if !ahead.eat(")") {
            return None;
        }
        self.input = ahead;
        Some(letters)
    }

    /// Translates the construct that begins with `first`, which has been read.
    fn construct(&mut self, first: char) -> Result<(), String> {
        if self.skip_comment_or_space(first)? {
            return Ok(());
        }
        if let Some(operator) = self.read_repetition_operator(first) {
            return self.repetition(&operator);
        }
        self.can_repeat = !matches!(first, '(' | '|' | '^' | '$');
        match first {
            '\\' => self.escape()?,
            '[' => self.class()?,
            '(' => self.group_start()?,
            ')' => self.group_end()?,
            '|' => self.write("|"),
            '.' if self.flags.dot_matches_all => self.write("(?s:.)"),
            '.' => self.write("."),
            '^' if self.flags.is_multiline => self.write("(?m:^)"),
            '^' => self.write(r"\A"),
            '$' if self.flags.is_multiline => self.write("(?m:$)"),
            '$' if self.flags.dollar_ends_text => self.write(r"\z"),
            '$' => self.write_end_of_last_line(),
            _ => self.write_character(first),
        }
        Ok(())
    }

    /// Passes over what begins with `first` if it has no meaning, and says whether it did.
    fn skip_comment_or_space(&mut self, first: char) -> Result<bool, String> {
        if self.flags.is_verbose && first == '#' {
            self.input.take_while(|c| c != '\n');
            return Ok(true);
        }
        if first == '(' && self.input.eat("?#") {
            self.read_until(')')?;
            return Ok(true);
        }
        Ok(self.flags.is_verbose && first.is_ascii_whitespace())
    }

    /// Reads past the next `end`, and returns what stands before it.
    fn read_until(&mut self, end: char) -> Result<&'a str, String> {
        self.input
            .take_until(end)
            .ok_or_else(|| format!("a {end} is missing"))
    }

    fn is_php(&self) -> bool {
        self.syntax == Syntax::Php
    }

    fn write(&mut self, translated: &str) {
        self.output.push_str(translated);
    }

    fn write_exact_or_rough(&mut self, exact: &str, rough: &str) {
        match self.precision {
            Precision::Exact => self.write(exact),
            Precision::Rough => self.write(rough),
        }
    }

    /// Writes what matches at the end of the text, and also before a line break that ends it.
    fn write_end_of_last_line(&mut self) {
        self.write_exact_or_rough(r"(?=\n?\z)", "(?m:$)");
    }

    /// Writes what matches just `character`, both inside a class and outside.
    fn write_character(&mut self, character: char) {
        if character.is_alphanumeric() {
            self.output.push(character);
        } else {
            // Writing to a string cannot fail.
            let _ = write!(self.output, r"\x{{{:X}}}", u32::from(character));
        }
    }
}
