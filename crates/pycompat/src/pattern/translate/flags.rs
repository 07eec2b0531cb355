//! The flags of a pattern, which are written as letters.

use super::Syntax;

/// The flags that hold in a part of a pattern.
#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(super) struct Flags {
    /// With `a`, the classes `\d`, `\s` and `\w` hold only ASCII. The flag `u` undoes it.
    pub is_ascii: bool,
    /// With `i`, upper and lower case are the same.
    pub ignores_case: bool,
    /// With `m`, `^` and `$` match in every line.
    pub is_multiline: bool,
    /// With `s`, a dot also matches a line break.
    pub dot_matches_all: bool,
    /// With `x`, white space has no meaning and `#` begins a comment.
    pub is_verbose: bool,
    /// With PHP's `U`, `*` and `*?` swap their meanings.
    pub is_ungreedy: bool,
    /// With PHP's `D`, `$` does not match before a last line break.
    pub dollar_ends_text: bool,
}

impl Flags {
    pub fn turn_on(&mut self, letters: &str, syntax: Syntax) -> Result<(), String> {
        self.set(letters, syntax, true)
    }

    pub fn turn_off(&mut self, letters: &str, syntax: Syntax) -> Result<(), String> {
        self.set(letters, syntax, false)
    }

    /// Returns the members of `\w`. Python counts no combining marks among them, unlike Rust.
    pub fn word_characters(self) -> &'static str {
        if self.is_ascii {
            "0-9A-Za-z_"
        } else {
            r"\p{L}\p{N}_"
        }
    }

    fn set(&mut self, letters: &str, syntax: Syntax, is_on: bool) -> Result<(), String> {
        for letter in letters.chars() {
            match letter {
                'a' => self.is_ascii = true,
                'u' => self.is_ascii = false,
                'i' => self.ignores_case = is_on,
                'm' => self.is_multiline = is_on,
                's' => self.dot_matches_all = is_on,
                'x' => self.is_verbose = is_on,
                'U' if syntax == Syntax::Php => self.is_ungreedy = is_on,
                'D' if syntax == Syntax::Php => self.dollar_ends_text = is_on,
                _ => return Err(format!("there is no flag {letter:?}")),
            }
        }
        Ok(())
    }
}
