//! Why a dump could not be read.

use std::fmt::Display;
use std::io;

/// Something that went wrong with a dump, in words for the operator.
///
/// ```
/// use rwb_dump::DumpError;
///
/// let error = DumpError::new("it has no size").at("dump.xml:3");
/// assert_eq!(error.to_string(), "dump.xml:3: it has no size");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct DumpError {
    message: String,
}

impl DumpError {
    /// Makes an error that displays as `message`.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
        }
    }

    /// Puts the place where the error happened in front of its message.
    #[must_use]
    pub fn at(self, place: impl Display) -> Self {
        Self::new(format!("{place}: {}", self.message))
    }

    /// Makes the error for a dump that ends too early.
    pub(crate) fn cut_off() -> Self {
        Self::new("the file is cut off; was it downloaded or copied whole?")
    }

    /// Explains a failed read, which is the fault of either the system or the packed bytes.
    pub(crate) fn unreadable(error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof {
            return Self::cut_off();
        }
        if error.raw_os_error().is_some() {
            return Self::new(format!("it cannot be read: {error}"));
        }
        Self::new(format!(
            "it cannot be unpacked, so it is probably damaged: {error}"
        ))
    }
}
