//! Users' patterns, which are written for Python's `re`.

mod class;
mod substitution;
mod translate;

use std::sync::{Arc, OnceLock};

use fancy_regex::RegexInput;
use rwb_wikitext::Span;

pub use self::substitution::Substitution;
use self::translate::{Mode, Translation, translate};
use crate::{Error, Result};

/// Enough for a search through the largest page, and reached within about a second by one that has run away.
const MOST_BACKTRACKS: usize = 30_000_000;
const LARGEST_PROGRAM: usize = 64 << 20;

/// A regular expression in Python's syntax and with Python's meaning.
///
/// ```
/// use rwb_core::{Pattern, Substitution};
///
/// let swap = Substitution::new(Pattern::new(r"(?P<fruit>p\w+) tree", "i")?, r"tree of \g<fruit>s")?;
/// assert_eq!(swap.apply("A Pear tree.", &[])?, "A tree of Pears.");
/// # Ok::<(), rwb_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pattern(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    source: String,
    /// Matches wherever the pattern does, and in linear time.
    rough: regex::Regex,
    translation: Translation,
    /// These are slow to compile, and most of a long list of patterns never gets past `rough`.
    exact: OnceLock<Result<fancy_regex::Regex>>,
    not_empty: OnceLock<Result<fancy_regex::Regex>>,
}

struct Found {
    span: Span,
    /// By number, from 0 for the whole match, if they were asked for.
    groups: Vec<Option<Span>>,
}

impl Pattern {
    /// Compiles `source`. `flags` are Python's letters: `i`, `m`, `s`, `x` and `a`.
    pub fn new(source: &str, flags: &str) -> Result<Self> {
        Self::translated(source, flags, false)
    }

    /// Compiles a pattern as PHP writes it: `/source/flags`, with any delimiter. It is always about characters.
    #[doc(hidden)]
    pub fn delimited(written: &str) -> Result<Self> {
        let split = || {
            let mut rest = written.trim_start().chars();
            let opening = rest.next().filter(|&c| !c.is_alphanumeric() && c != '\\')?;
            let closing = "([{<"
                .find(opening)
                .and_then(|index| ")]}>".chars().nth(index));
            rest.as_str().rsplit_once(closing.unwrap_or(opening))
        };
        let (source, flags) = split()
            .ok_or_else(|| invalid(written, "write it between delimiters, as in /colou?r/i"))?;
        Self::translated(source, flags.trim_end(), true)
    }

    fn translated(source: &str, flags: &str, is_pcre: bool) -> Result<Self> {
        let translation = translate(source, flags, is_pcre, Mode::Exact)
            .map_err(|problem| invalid(source, &problem))?;
        let rough = translate(source, flags, is_pcre, Mode::Rough)
            .map_err(|problem| invalid(source, &problem))?
            .pattern;
        let rough = regex::RegexBuilder::new(&rough)
            .size_limit(LARGEST_PROGRAM)
            .build()
            .map_err(|error| {
                invalid(
                    source,
                    error
                        .to_string()
                        .lines()
                        .last()
                        .unwrap_or_default()
                        .trim_start_matches("error: "),
                )
            })?;
        let (exact, not_empty) = Default::default();
        let pattern = Self(Arc::new(Inner {
            source: source.to_owned(),
            rough,
            translation,
            exact,
            not_empty,
        }));
        // Only what `rough` leaves out can still be wrong.
        if ["(?<", "(?=", "(?!", "(?("]
            .iter()
            .any(|opening| source.contains(opening))
        {
            pattern.exact()?;
        }
        Ok(pattern)
    }

    /// The pattern that matches just `text`.
    pub fn literal(text: &str, flags: &str) -> Result<Self> {
        Self::new(&Self::escape(text), flags)
    }

    /// `text` as a part of a pattern that matches just that.
    pub fn escape(text: &str) -> String {
        text.chars()
            .flat_map(|c| {
                (!c.is_alphanumeric())
                    .then_some('\\')
                    .into_iter()
                    .chain([c])
            })
            .collect()
    }

    /// Whether it matches anywhere in `text`. It fails, for that page alone, if it backtracks too far.
    pub fn is_match(&self, text: &str) -> Result<bool> {
        Ok(self.0.rough.is_match(text)
            && (self.is_plain() || self.search(text, 0, false)?.is_some()))
    }

    /// The matches that Python's `finditer` gives.
    pub fn find_all(&self, text: &str) -> Result<Vec<Span>> {
        let mut spans: Vec<Span> = Vec::new();
        while let Some(found) = self.next_after(text, spans.last(), false)? {
            spans.push(found.span);
        }
        Ok(spans)
    }

    /// Of each match the first group, or the whole if the pattern has none.
    #[doc(hidden)]
    pub fn first_groups<'t>(&self, text: &'t str) -> Result<Vec<&'t str>> {
        let (mut texts, mut last) = (Vec::new(), None);
        while let Some(Found { span, groups }) = self.next_after(text, last.as_ref(), true)? {
            texts.extend(
                groups
                    .get(1)
                    .cloned()
                    .unwrap_or(Some(span.clone()))
                    .and_then(|group| text.get(group)),
            );
            last = Some(span);
        }
        Ok(texts)
    }

    /// After an empty match the next may begin at the same place, but must not be empty too.
    fn next_after(
        &self,
        text: &str,
        last: Option<&Span>,
        with_groups: bool,
    ) -> Result<Option<Found>> {
        let Some(Span { end, .. }) = last.filter(|last| last.is_empty()) else {
            return self.search(text, last.map_or(0, |last| last.end), with_groups);
        };
        let Some(next) = text[*end..].chars().next() else {
            return Ok(None);
        };
        let not_empty = self
            .0
            .not_empty
            .get_or_init(|| self.compile(true))
            .as_ref()
            .map_err(Clone::clone)?;
        match found_by(
            not_empty,
            RegexInput::new(text).from_pos(*end).anchored(true),
        )? {
            None => self.search(text, end + next.len_utf8(), with_groups),
            found => Ok(found),
        }
    }

    fn search(&self, text: &str, start: usize, with_groups: bool) -> Result<Option<Found>> {
        // `rough` may read to the end of the text for each match, so it only rules out whole texts.
        if start > 0 && !self.is_plain() {
            return found_by(self.exact()?, RegexInput::new(text).from_pos(start));
        }
        let Some(span) = self.0.rough.find_at(text, start).map(|found| found.range()) else {
            return Ok(None);
        };
        if !self.is_plain() {
            return found_by(self.exact()?, RegexInput::new(text).from_pos(span.start));
        }
        let groups = with_groups
            .then(|| self.0.rough.captures_at(text, span.start))
            .flatten();
        let groups = groups
            .iter()
            .flat_map(regex::Captures::iter)
            .map(|group| Some(group?.range()))
            .collect();
        Ok(Some(Found { span, groups }))
    }

    /// Whether `rough` matches nowhere else.
    fn is_plain(&self) -> bool {
        self.0.translation.pattern == self.0.rough.as_str()
    }

    fn exact(&self) -> Result<&fancy_regex::Regex> {
        self.0
            .exact
            .get_or_init(|| self.compile(false))
            .as_ref()
            .map_err(Clone::clone)
    }

    fn compile(&self, not_empty: bool) -> Result<fancy_regex::Regex> {
        // The choice that never matches is for a pattern that can only be empty, which would be refused.
        let pattern = &self.0.translation.pattern;
        fancy_regex::RegexBuilder::new(&if not_empty {
            format!(r"{pattern}|[^\s\S]")
        } else {
            pattern.clone()
        })
        .backtrack_limit(MOST_BACKTRACKS)
        .delegate_size_limit(LARGEST_PROGRAM)
        .find_not_empty(not_empty)
        .seek(!not_empty)
        .build()
        .map_err(|error| invalid(&self.0.source, &error.to_string()))
    }
}

fn found_by(regex: &fancy_regex::Regex, input: RegexInput<'_, str>) -> Result<Option<Found>> {
    let captures = regex.captures_input(input).map_err(|error| match error {
        fancy_regex::Error::RuntimeError(fancy_regex::RuntimeError::StackOverflow) => Error::page(
            "one match of the pattern is too long for its look-arounds or back-references",
        ),
        _ => Error::page("the pattern backtracks too far on this page"),
    })?;
    Ok(captures.and_then(|captures| {
        let groups = captures.iter().map(|group| Some(group?.range())).collect();
        Some(Found {
            span: captures.get(0)?.range(),
            groups,
        })
    }))
}

fn invalid(source: &str, problem: &str) -> Error {
    Error::usage(format!("the pattern {source:?} is not valid: {problem}"))
}
