//! Why a pattern or a replacement could not be used.

/// A pattern or a replacement that is wrong, or a text that was too much for one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct PatternError {
    message: String,
    is_invalid: bool,
}

impl PatternError {
    /// Says whether the pattern or the replacement itself is wrong.
    ///
    /// If it is not, one text was too much for it, and it may still work on others.
    pub fn is_invalid(&self) -> bool {
        self.is_invalid
    }

    pub(super) fn invalid_pattern(source: &str, problem: &str) -> Self {
        Self {
            message: format!("the pattern {source:?} is not valid: {problem}"),
            is_invalid: true,
        }
    }

    pub(super) fn invalid_replacement(template: &str, problem: &str) -> Self {
        Self {
            message: format!("the replacement {template:?} is not valid: {problem}"),
            is_invalid: true,
        }
    }

    pub(super) fn limit_reached(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            is_invalid: false,
        }
    }
}
