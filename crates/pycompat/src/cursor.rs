//! Reading a text from left to right, for the parsers of patterns, replacements and Python source.

/// The part of a text that has not been read yet.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text }
    }

    /// Returns all that is still to be read.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Returns the next character without reading it.
    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Returns the digits that come next, but no more than `most`, without reading them.
    pub fn peek_digits(&self, radix: u32, most: usize) -> &'a str {
        let length = self
            .rest
            .chars()
            .take(most)
            .take_while(|c| c.is_digit(radix))
            .count();
        &self.rest[..length]
    }

    /// Reads one character.
    pub fn next_char(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let c = chars.next()?;
        self.rest = chars.as_str();
        Some(c)
    }

    /// Reads `prefix` if it comes next, and says whether it did.
    pub fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(prefix) else {
            return false;
        };
        self.rest = rest;
        true
    }

    /// Reads the digits that come next, but no more than `most`.
    pub fn take_digits(&mut self, radix: u32, most: usize) -> &'a str {
        let digits = self.peek_digits(radix, most);
        self.rest = &self.rest[digits.len()..];
        digits
    }

    /// Reads as many characters as are `wanted`.
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// Reads `length` bytes, unless there are fewer or they end inside a character.
    pub fn take_bytes(&mut self, length: usize) -> Option<&'a str> {
        let (taken, rest) = self.rest.split_at_checked(length)?;
        self.rest = rest;
        Some(taken)
    }

    /// Reads past the next `end`, and returns what stands before it. If no `end` follows, it reads
    /// nothing.
    pub fn take_until(&mut self, end: char) -> Option<&'a str> {
        let (taken, rest) = self.rest.split_once(end)?;
        self.rest = rest;
        Some(taken)
    }
}
