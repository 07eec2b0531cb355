//! Errors, which say how much of a run they end.

use std::fmt;

use rwb_wikitext::{EditError, Title};

/// The result of anything in rwb.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Something that went wrong, in words for the operator.
///
/// ```
/// use rwb_core::{Error, ErrorKind};
///
/// let error = Error::page("it has no size").at("line 3");
/// assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Page, "line 3: it has no size"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// Whether someone else's edit was the cause.
    pub(crate) is_conflict: bool,
}

/// How much an [`Error`] ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// One page failed. The run goes on, and ends with status 1.
    Page,
    /// The run cannot go on, and ends with status 1.
    Run,
    /// An option or a setting is wrong. The run ends with status 2.
    Usage,
}

impl Error {
    /// A failure of one page. The runner puts the page's title in front.
    pub fn page(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Page,
            message: message.into(),
            is_conflict: false,
        }
    }

    /// A failure that ends the run.
    pub fn run(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Run,
            message: message.into(),
            is_conflict: false,
        }
    }

    /// A wrong option or setting.
    pub fn usage(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Usage,
            message: message.into(),
            is_conflict: false,
        }
    }

    /// The end of a run that a signal stopped.
    #[doc(hidden)]
    pub fn interrupted() -> Self {
        Self::run("stopped by a signal")
    }

    pub(crate) fn conflict(message: impl Into<String>) -> Self {
        Self {
            is_conflict: true,
            ..Self::page(message)
        }
    }

    /// How much it ends.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Shows the error as the end of a run, and gives the exit status for it.
    #[doc(hidden)]
    pub fn report(&self) -> u8 {
        tracing::error!("{self}");
        if self.kind == ErrorKind::Usage { 2 } else { 1 }
    }

    /// The same error, with the place where it happened in front.
    #[must_use]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self {
            message: format!("{place}: {}", self.message),
            ..self
        }
    }
}

impl From<EditError> for Error {
    fn from(error: EditError) -> Self {
        Self::page(error.to_string())
    }
}

/// The reason why one page may not be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(crate) title: Title,
    pub(crate) code: String,
    pub(crate) reason: String,
    pub(crate) matches: Vec<String>,
}

impl Refusal {
    pub(crate) fn new(title: &Title, code: &str, reason: impl Into<String>) -> Self {
        Self {
            title: title.clone(),
            code: code.to_owned(),
            reason: reason.into(),
            matches: Vec::new(),
        }
    }

    /// The page.
    pub fn title(&self) -> &Title {
        &self.title
    }

    /// The wiki's code for the reason, such as `protectedpage`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The parts of the text that the wiki objects to, if it names any.
    pub fn matches(&self) -> &[String] {
        &self.matches
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.reason, self.code)
    }
}
