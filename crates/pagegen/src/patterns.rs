//! The patterns of `-titleregex` and `-grep`, which a page must match or must not.

use rwb_core::{Pattern, Result};

/// Patterns ignore case, and their `.` matches a line break too.
const PATTERN_FLAGS: &str = "is";

/// The pattern of one option.
#[derive(Clone, Debug)]
pub(crate) struct PatternFilter {
    pattern: Pattern,
    /// Whether a match leaves a page out.
    is_negated: bool,
}

impl PatternFilter {
    /// Parses a pattern, which is negated if `not:` stands before it.
    pub fn parse(typed: &str) -> Result<Self> {
        if let Some(pattern) = typed.strip_prefix("not:") {
            return Self::parse_negated(pattern);
        }
        Ok(Self {
            pattern: Pattern::new(typed, PATTERN_FLAGS)?,
            is_negated: false,
        })
    }

    /// Parses a pattern that must not match.
    pub fn parse_negated(typed: &str) -> Result<Self> {
        Ok(Self {
            pattern: Pattern::new(typed, PATTERN_FLAGS)?,
            is_negated: true,
        })
    }
}

/// Returns whether `text` matches one of the plain patterns, if there are any, and none of the
/// negated ones.
pub(crate) fn passes(filters: &[PatternFilter], text: &str) -> Result<bool> {
    let needs_match = filters.iter().any(|filter| !filter.is_negated);
    let mut has_match = false;
    for filter in filters {
        if filter.pattern.is_match(text)? {
            if filter.is_negated {
                return Ok(false);
            }
            has_match = true;
        }
    }
    Ok(has_match || !needs_match)
}
