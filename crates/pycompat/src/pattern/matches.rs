//! Going from one match to the next, by Python's rules.

use super::PatternError;
use super::matcher::{Detail, Match, Matcher};

/// The matches of a pattern in one text, from left to right.
pub(super) struct Matches<'a> {
    matcher: &'a Matcher,
    text: &'a str,
    detail: Detail,
    /// Where the next search begins.
    position: usize,
    last_was_empty: bool,
}

impl<'a> Matches<'a> {
    pub fn new(matcher: &'a Matcher, text: &'a str, detail: Detail) -> Self {
        Self {
            matcher,
            text,
            detail,
            position: 0,
            last_was_empty: false,
        }
    }

    pub fn next_match(&mut self) -> Result<Option<Match>, PatternError> {
        let found = if self.last_was_empty {
            self.find_after_empty_match()?
        } else {
            self.find_from(self.position)?
        };
        if let Some(found) = &found {
            self.position = found.span.end;
            self.last_was_empty = found.span.is_empty();
        }
        Ok(found)
    }

    /// Lets the next search begin at `position`, which must not be inside a character.
    pub fn resume_at(&mut self, position: usize) {
        self.position = position;
        self.last_was_empty = false;
    }

    /// Finds the next match, which may begin where the empty one is, but only if it is not empty.
    fn find_after_empty_match(&self) -> Result<Option<Match>, PatternError> {
        let Some(next_char) = self.text[self.position..].chars().next() else {
            return Ok(None);
        };
        if let Some(found) = self.matcher.find_not_empty_at(self.text, self.position)? {
            return Ok(Some(found));
        }
        self.find_from(self.position + next_char.len_utf8())
    }

    fn find_from(&self, start: usize) -> Result<Option<Match>, PatternError> {
        self.matcher.find_from(self.text, start, self.detail)
    }
}
