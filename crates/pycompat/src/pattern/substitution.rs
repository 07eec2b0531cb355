//! Replacing every match of a pattern, as Python's `re.sub` does.

use std::borrow::Cow;
use std::ops::Range;

use super::replacement::Replacement;
use super::{Pattern, PatternError};

/// No wiki takes a page near this size, so a substitution that passes it has run away.
const LARGEST_RESULT_MIB: usize = 64;

/// A pattern, and what to put in the place of each match.
#[derive(Clone, Debug)]
pub struct Substitution {
    pattern: Pattern,
    replacement: Replacement,
}

impl Substitution {
    /// Replaces each match with `template`, which is written as for Python.
    ///
    /// In it `\1` and `\g<name>` stand for groups and `\n` for a line break. `$1` is literal.
    pub fn new(pattern: Pattern, template: &str) -> Result<Self, PatternError> {
        let replacement = Replacement::python(template, pattern.group_names())
            .map_err(|problem| PatternError::invalid_replacement(template, &problem))?;
        Ok(Self {
            pattern,
            replacement,
        })
    }

    /// Replaces each match with `template`, which is written as for PHP.
    ///
    /// In it `$1`, `${1}` and `\1` stand for groups, `\$` for a dollar sign and `\\` for a
    /// backslash.
    pub fn with_dollars(pattern: Pattern, template: &str) -> Result<Self, PatternError> {
        let replacement = Replacement::php(template, pattern.group_names())
            .map_err(|problem| PatternError::invalid_replacement(template, &problem))?;
        Ok(Self {
            pattern,
            replacement,
        })
    }

    /// Replaces each match with just `text`.
    pub fn literal(pattern: Pattern, text: &str) -> Self {
        Self {
            pattern,
            replacement: Replacement::literal(text),
        }
    }

    /// Returns the pattern whose matches are replaced.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// Returns `text` with every match replaced, but for those that begin in a `spared` span.
    ///
    /// It fails, for this text alone, if the pattern backtracks too far or the result grows far
    /// beyond the size of any page.
    pub fn apply<'t>(
        &self,
        text: &'t str,
        spared: &[Range<usize>],
    ) -> Result<Cow<'t, str>, PatternError> {
        let mut spared = SparedSpans::new(spared, text);
        let mut matches = self.pattern.matches(text, self.replacement.detail_needed());
        let mut result = String::new();
        let mut copied_up_to = 0;
        let mut has_matched = false;
        while let Some(found) = matches.next_match()? {
            has_matched = true;
            if let Some(end) = spared.end_of_span_around(found.span.start) {
                matches.resume_at(end);
                continue;
            }
            result.push_str(text.get(copied_up_to..found.span.start).unwrap_or_default());
            self.replacement.expand(&found, text, &mut result);
            copied_up_to = found.span.end;
            if result.len() > LARGEST_RESULT_MIB << 20 {
                return Err(PatternError::limit_reached(format!(
                    "the replacements make it larger than {LARGEST_RESULT_MIB} MiB"
                )));
            }
        }
        if !has_matched {
            return Ok(Cow::Borrowed(text));
        }
        result.push_str(&text[copied_up_to..]);
        Ok(Cow::Owned(result))
    }
}

/// The spans of a text in which no match is replaced.
struct SparedSpans<'a> {
    /// They are sorted by where they begin, and may overlap.
    spans: Vec<&'a Range<usize>>,
    /// How many of them the search has left behind.
    passed: usize,
}

impl<'a> SparedSpans<'a> {
    /// Sorts the spans, and drops any that is not a span of `text`.
    fn new(spans: &'a [Range<usize>], text: &str) -> Self {
        let mut spans: Vec<&Range<usize>> = spans.iter().collect();
        spans.retain(|span| text.get(span.start..span.end).is_some());
        spans.sort_by_key(|span| span.start);
        Self { spans, passed: 0 }
    }

    /// Returns the end of a span that `position` is in. Positions must be asked for in order.
    fn end_of_span_around(&mut self, position: usize) -> Option<usize> {
        while let Some(span) = self.spans.get(self.passed)
            && span.start <= position
        {
            self.passed += 1;
            if position < span.end {
                return Some(span.end);
            }
        }
        None
    }
}
