//! Users' patterns, which are written for Python's `re`.

mod class;
mod translate;

use rwb_wikitext::Span;

use self::translate::{Mode, translate};
use crate::{Error, Result};

/// Enough for a search through the largest page, and reached within about a second by one that has run away.
const MOST_BACKTRACKS: usize = 30_000_000;
const LARGEST_PROGRAM: usize = 64 << 20;

/// A regular expression in Python's syntax and with Python's meaning.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// Matches wherever the pattern does, and in linear time; and nowhere else, if there is no `exact`.
    rough: regex::Regex,
    exact: Option<fancy_regex::Regex>,
}

impl Pattern {
    /// Compiles `source`. `flags` are Python's letters: `i`, `m`, `s`, `x` and `a`.
    pub fn new(source: &str, flags: &str) -> Result<Self> {
        let invalid = |problem: String| Error::usage(format!("the pattern {source:?} is not valid: {problem}"));
        let (exact, rough) = (
            translate(source, flags, Mode::Exact).map_err(invalid)?,
            translate(source, flags, Mode::Rough).map_err(invalid)?,
        );
        let compile_exact = || {
            fancy_regex::RegexBuilder::new(&exact)
                .backtrack_limit(MOST_BACKTRACKS)
                .delegate_size_limit(LARGEST_PROGRAM)
                .build()
        };
        let last_line = |error: regex::Error| {
            error.to_string().lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned()
        };
        Ok(Self {
            exact: (exact != rough).then(compile_exact).transpose().map_err(|error| invalid(error.to_string()))?,
            rough: regex::RegexBuilder::new(&rough)
                .size_limit(LARGEST_PROGRAM)
                .build()
                .map_err(|error| invalid(last_line(error)))?,
        })
    }

    /// Whether it matches anywhere in `text`. It fails, for that page alone, if it backtracks too far.
    pub fn is_match(&self, text: &str) -> Result<bool> {
        Ok(self.rough.is_match(text) && (self.exact.is_none() || self.find_at(text, 0)?.is_some()))
    }

    /// The first match that begins at or after the byte `start`.
    pub fn find_at(&self, text: &str, start: usize) -> Result<Option<Span>> {
        let Some(rough) = text.get(start..).and_then(|_| self.rough.find_at(text, start)) else { return Ok(None) };
        let Some(exact) = &self.exact else { return Ok(Some(rough.range())) };
        Ok(exact.find_from_pos(text, rough.start()).map_err(runaway)?.map(|found| found.range()))
    }
}

fn runaway(_: fancy_regex::Error) -> Error {
    Error::page("the pattern backtracks too far on this page")
}
