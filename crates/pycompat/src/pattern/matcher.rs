//! Finding one match, with the faster of two engines wherever that one suffices.
//!
//! The `regex` crate searches in linear time, but has no look-arounds and no back-references. It
//! gets a *rough* translation, which matches at least wherever the pattern does. The `fancy-regex`
//! crate backtracks. It gets the *exact* translation, and runs only if the two translations differ
//! and the rough one has matched.

use std::ops::Range;
use std::sync::OnceLock;

use fancy_regex::{RegexInput, RuntimeError};

use super::PatternError;
use super::translate::{GroupNames, NEVER_MATCHES, Precision, Syntax, translate};

/// The number of the group that is the whole match.
pub(super) const WHOLE_MATCH: usize = 0;
/// This is enough for a search through the largest page, and a search that has run away reaches it
/// within about a second.
const MOST_BACKTRACKS: usize = 30_000_000;
/// The most memory that a compiled pattern may take, in bytes.
const LARGEST_PROGRAM: usize = 64 << 20;
/// How look-arounds and conditions begin. The rough translation leaves out what is in them.
const LEFT_OUT_OF_ROUGH: [&str; 4] = ["(?<", "(?=", "(?!", "(?("];

/// A pattern, compiled for both engines.
#[derive(Debug)]
pub(super) struct Matcher {
    /// The pattern as the user wrote it, for errors.
    source: String,
    group_names: GroupNames,
    rough: regex::Regex,
    /// Whether the two translations are the same, so that `rough` can do all the work.
    rough_suffices: bool,
    exact_translation: String,
    exact: LazyRegex,
    /// This is like `exact`, but passes over empty matches.
    exact_not_empty: LazyRegex,
}

/// A regex that is compiled at its first use. Compiling is slow, and most of a long list of
/// patterns never gets past the rough search.
type LazyRegex = OnceLock<Result<fancy_regex::Regex, PatternError>>;

/// How much a search must find out about a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    /// Where the match is.
    Span,
    /// Where its groups are too, which takes longer.
    Groups,
}

/// One place where a pattern matches.
pub(super) struct Match {
    pub span: Range<usize>,
    /// The groups by number. They may be missing unless [`Detail::Groups`] was asked for.
    groups: Vec<Option<Range<usize>>>,
}

impl Matcher {
    pub fn new(source: &str, flags: &str, syntax: Syntax) -> Result<Self, PatternError> {
        let exact = translate(source, flags, syntax, Precision::Exact)?;
        let rough = translate(source, flags, syntax, Precision::Rough)?;
        let matcher = Self {
            source: source.to_owned(),
            group_names: exact.group_names,
            rough: compile_rough(&rough.pattern, source)?,
            rough_suffices: rough.pattern == exact.pattern,
            exact_translation: exact.pattern,
            exact: OnceLock::new(),
            exact_not_empty: OnceLock::new(),
        };
        // A mistake in a part that the rough translation lacks must show now, not at some page.
        if LEFT_OUT_OF_ROUGH.iter().any(|part| source.contains(part)) {
            matcher.exact()?;
        }
        Ok(matcher)
    }

    pub fn group_names(&self) -> &GroupNames {
        &self.group_names
    }

    pub fn is_match(&self, text: &str) -> Result<bool, PatternError> {
        if !self.rough.is_match(text) {
            return Ok(false);
        }
        if self.rough_suffices {
            return Ok(true);
        }
        Ok(self.find_from(text, 0, Detail::Span)?.is_some())
    }

    /// Finds the first match that begins at `start` or later.
    pub fn find_from(
        &self,
        text: &str,
        mut start: usize,
        detail: Detail,
    ) -> Result<Option<Match>, PatternError> {
        if self.rough_suffices {
            return Ok(self.find_rough(text, start, detail));
        }
        // A rough search may read to the end of the text each time, so there is only one.
        if start == 0 {
            let Some(candidate) = self.rough.find(text) else {
                return Ok(None);
            };
            start = candidate.start();
        }
        find_exact(self.exact()?, RegexInput::new(text).from_pos(start))
    }

    /// Finds a match that begins right at `start` and is not empty.
    pub fn find_not_empty_at(
        &self,
        text: &str,
        start: usize,
    ) -> Result<Option<Match>, PatternError> {
        let input = RegexInput::new(text).from_pos(start).anchored(true);
        find_exact(self.exact_not_empty()?, input)
    }

    fn find_rough(&self, text: &str, start: usize, detail: Detail) -> Option<Match> {
        let span = self.rough.find_at(text, start)?.range();
        let mut groups = Vec::new();
        if detail == Detail::Groups
            && let Some(captures) = self.rough.captures_at(text, span.start)
        {
            groups = captures.iter().map(|group| Some(group?.range())).collect();
        }
        Some(Match { span, groups })
    }

    fn exact(&self) -> Result<&fancy_regex::Regex, PatternError> {
        let compiled = self.exact.get_or_init(|| {
            let mut builder = fancy_regex::RegexBuilder::new(&self.exact_translation);
            self.compile_exact(builder.seek(true))
        });
        compiled.as_ref().map_err(Clone::clone)
    }

    fn exact_not_empty(&self) -> Result<&fancy_regex::Regex, PatternError> {
        let compiled = self.exact_not_empty.get_or_init(|| {
            // Without the second choice, a pattern that can only be empty would be refused.
            let pattern = format!("{}|{NEVER_MATCHES}", self.exact_translation);
            let mut builder = fancy_regex::RegexBuilder::new(&pattern);
            self.compile_exact(builder.find_not_empty(true).seek(false))
        });
        compiled.as_ref().map_err(Clone::clone)
    }

    fn compile_exact(
        &self,
        builder: &mut fancy_regex::RegexBuilder,
    ) -> Result<fancy_regex::Regex, PatternError> {
        builder
            .backtrack_limit(MOST_BACKTRACKS)
            .delegate_size_limit(LARGEST_PROGRAM)
            .build()
            .map_err(|error| PatternError::invalid_pattern(&self.source, &error.to_string()))
    }
}

impl Match {
    /// Returns what a group matched in `text`, or `None` if it took no part in the match.
    pub fn group<'t>(&self, number: usize, text: &'t str) -> Option<&'t str> {
        let span = self.groups.get(number)?.clone()?;
        text.get(span)
    }
}

fn compile_rough(translation: &str, source: &str) -> Result<regex::Regex, PatternError> {
    regex::RegexBuilder::new(translation)
        .size_limit(LARGEST_PROGRAM)
        .build()
        .map_err(|error| {
            // The lines above the last quote the translation, which the user has never seen.
            let message = error.to_string();
            let last_line = message.lines().last().unwrap_or_default();
            PatternError::invalid_pattern(source, last_line.trim_start_matches("error: "))
        })
}

fn find_exact(
    regex: &fancy_regex::Regex,
    input: RegexInput<'_, str>,
) -> Result<Option<Match>, PatternError> {
    let captures = match regex.captures_input(input) {
        Ok(Some(captures)) => captures,
        Ok(None) => return Ok(None),
        Err(error) => return Err(search_given_up(&error)),
    };
    let groups = captures.iter().map(|group| Some(group?.range())).collect();
    Ok(captures.get(WHOLE_MATCH).map(|whole| Match {
        span: whole.range(),
        groups,
    }))
}

fn search_given_up(error: &fancy_regex::Error) -> PatternError {
    let message = match error {
        fancy_regex::Error::RuntimeError(RuntimeError::StackOverflow) => {
            "one match of the pattern is too long for its look-arounds or back-references"
        }
        _ => "the pattern backtracks too far on this page",
    };
    PatternError::limit_reached(message)
}
