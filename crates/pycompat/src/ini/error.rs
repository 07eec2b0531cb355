//! Why an INI file could not be read.

use config::ConfigError;

/// A mistake in an INI file. It displays as `LINE: problem`, to follow the file's name and a colon.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct IniError {
    message: String,
}

impl IniError {
    pub(super) fn new(line: usize, problem: &str) -> Self {
        Self {
            message: format!("{line}: {problem}"),
        }
    }

    /// Takes the parser's error out of the one that `config` has wrapped it in.
    pub(super) fn from_config(error: ConfigError) -> Self {
        let message = match error {
            ConfigError::FileParse { cause, .. } => cause.to_string(),
            other => other.to_string(),
        };
        Self { message }
    }
}
