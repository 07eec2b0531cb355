//! What follows a backslash in a pattern.

use super::Translator;
use super::class::Atom;
use crate::escapes::{character_with_code, control_character, octal_character};

/// PHP's `\R`.
const ANY_LINE_BREAK: &str = r"(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])";

impl Translator<'_> {
    /// Translates what follows a backslash outside a class.
    pub(super) fn escape(&mut self) -> Result<(), String> {
        if self.is_at_group_number() {
            let number = self.input.take_digits(10, 2);
            return self.back_reference(number);
        }
        let letter = self.input.next_char().ok_or("it ends in a backslash")?;
        self.can_repeat = !matches!(letter, 'A' | 'Z' | 'z' | 'b' | 'B');
        match letter {
            'A' => self.write(r"\A"),
            'Z' if self.is_php() => self.write_end_of_last_line(),
            'Z' => self.write(r"\z"),
            'z' if self.is_php() => self.write(r"\z"),
            'b' => self.write_word_boundary(),
            'B' => self.write_no_word_boundary(),
            'R' if self.is_php() => self.write(ANY_LINE_BREAK),
            'k' if self.is_php() && self.input.eat("<") => {
                let name = self.read_until('>')?;
                self.back_reference(name)?;
            }
            _ => {
                let atom = self.read_escaped_atom(letter)?;
                self.write_atom(&atom);
            }
        }
        Ok(())
    }

    /// Reads the rest of an escape that may also stand in a class. Its `letter` has been read.
    pub(super) fn read_escaped_atom(&mut self, letter: char) -> Result<Atom, String> {
        let members = match letter {
            'd' | 'D' if self.flags.is_ascii => "0-9",
            'd' | 'D' => r"\d",
            's' | 'S' if self.flags.is_ascii => r"\t-\r\x20",
            's' | 'S' => r"\s\x1C-\x1F",
            'w' | 'W' => self.flags.word_characters(),
            'h' | 'H' if self.is_php() => r"\t\p{Zs}",
            'p' | 'P' if self.is_php() => &self.read_unicode_property()?,
            _ => return Ok(Atom::Character(self.read_escaped_character(letter)?)),
        };
        let negation = if letter.is_uppercase() { "^" } else { "" };
        Ok(Atom::Class(format!("[{negation}{members}]")))
    }

    /// Says whether digits follow that name a group, and are not the octal code of a character.
    fn is_at_group_number(&self) -> bool {
        let is_octal = self.input.peek_digits(8, 3).len() == 3;
        matches!(self.input.peek(), Some('1'..='9')) && !is_octal
    }

    /// Writes `\b` with look-arounds, since Rust's own has other word characters than Python's.
    fn write_word_boundary(&mut self) {
        let word = format!("[{}]", self.flags.word_characters());
        let exact = format!("(?:(?<={word})(?!{word})|(?<!{word})(?={word}))");
        self.write_exact_or_rough(&exact, "");
    }

    /// Writes `\B` in the same way.
    fn write_no_word_boundary(&mut self) {
        let word = format!("[{}]", self.flags.word_characters());
        let exact = format!("(?:(?<={word})(?={word})|(?<!{word})(?!{word}))");
        self.write_exact_or_rough(&exact, "");
    }

    /// Reads the name in `\pL` or `\p{Greek}`, and returns the escape as Rust writes it.
    fn read_unicode_property(&mut self) -> Result<String, String> {
        let name = if self.input.eat("{") {
            self.read_until('}')?.to_owned()
        } else {
            self.input.next_char().map(String::from).unwrap_or_default()
        };
        Ok(format!(r"\p{{{name}}}"))
    }

    /// Reads the rest of an escape that stands for one character.
    fn read_escaped_character(&mut self, letter: char) -> Result<char, String> {
        if let Some(character) = control_character(letter) {
            return Ok(character);
        }
        match letter {
            'x' if self.is_php() && self.input.eat("{") => {
                let digits = self.read_until('}')?;
                hexadecimal_character(digits, digits.len())
            }
            'x' => hexadecimal_character(self.input.take_digits(16, 2), 2),
            'u' => hexadecimal_character(self.input.take_digits(16, 4), 4),
            'U' => hexadecimal_character(self.input.take_digits(16, 8), 8),
            '0'..='7' => {
                let more_digits = self.input.take_digits(8, 2);
                Ok(octal_character(&format!("{letter}{more_digits}"))?)
            }
            'N' => Err(r"\N{…} is not supported; write the character itself".to_owned()),
            _ if letter.is_ascii_alphanumeric() => {
                Err(format!(r"\{letter} is no escape that rwb knows"))
            }
            _ => Ok(letter),
        }
    }
}

/// Returns the character whose code is `digits`, of which the escape needs `needed`.
fn hexadecimal_character(digits: &str, needed: usize) -> Result<char, String> {
    if digits.len() == needed
        && digits.chars().all(|digit| digit.is_ascii_hexdigit())
        && let Some(character) = character_with_code(digits, 16)
    {
        return Ok(character);
    }
    Err(format!(
        "an escape needs {needed} hexadecimal digits that give a character"
    ))
}
