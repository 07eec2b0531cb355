//! Errors, which say how much of a run they end.

mod refusal;

use std::fmt;

use rwb_dump::DumpError;
use rwb_pycompat::pattern::PatternError;
use rwb_wikitext::EditError;

pub use self::refusal::{Refusal, Warning};

/// The result of anything in rwb.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The code of every error that someone else's change caused.
const CONFLICT: &str = "editconflict";

/// The beginnings of the codes that are about the account or the whole wiki, whichever page met
/// them.
const SITE_WIDE_CODES: [&str; 5] = [
    "assert",
    "autoblocked",
    "blocked",
    "mwoauth",
    "readapidenied",
];

/// Something that went wrong, in words for the operator and with the wiki's code for programs.
///
/// ```
/// use rwb_core::{Error, ErrorKind};
///
/// let error = Error::page("it has no size").with_code("nosize").at("line 3");
/// assert_eq!(error.to_string(), "line 3: it has no size");
/// assert_eq!(error.kind(), ErrorKind::Page);
/// assert_eq!(error.code(), Some("nosize"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    code: Option<Box<str>>,
    refusal: Option<Box<Refusal>>,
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
        Self::new(ErrorKind::Page, message.into())
    }

    /// A failure that ends the run.
    pub fn run(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Run, message.into())
    }

    /// A wrong option or setting.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message.into())
    }

    /// A failure of one page that someone else's change caused. Its code is `editconflict`.
    pub fn conflict(message: impl Into<String>) -> Self {
        Self::page(message).with_code(CONFLICT)
    }

    fn new(kind: ErrorKind, message: String) -> Self {
        Self {
            kind,
            message,
            code: None,
            refusal: None,
        }
    }

    /// How much it ends.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The wiki's code for the cause, such as `missingtitle`, or `http-404` from an outside
    /// service. Unlike the message, it is the same in every language.
    pub fn code(&self) -> Option<&str> {
        self.code.as_deref()
    }

    /// The refusal of a write that it stands for, with all that the wiki said.
    pub fn refusal(&self) -> Option<&Refusal> {
        self.refusal.as_deref()
    }

    /// The same error, with the place where it happened in front.
    #[must_use]
    pub fn at(self, place: impl fmt::Display) -> Self {
        let message = format!("{place}: {}", self.message);
        Self { message, ..self }
    }

    /// The same error as the fault of the option `name`, so that the run ends with status 2.
    #[must_use]
    pub fn in_option(self, name: &str) -> Self {
        self.with_kind(ErrorKind::Usage).at(format_args!("-{name}"))
    }

    /// The same error, ending more or less.
    #[must_use]
    pub fn with_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// The same error, with a code for programs to tell it by.
    #[must_use]
    pub fn with_code(self, code: &str) -> Self {
        let code = Some(code.into());
        Self { code, ..self }
    }

    /// The status with which a run ends that it has ended: 2 for bad usage, and else 1.
    pub fn exit_status(&self) -> u8 {
        if self.kind == ErrorKind::Usage { 2 } else { 1 }
    }

    pub(crate) fn is_conflict(&self) -> bool {
        self.code() == Some(CONFLICT)
    }

    /// The error as it counts when it was met in the work on one page: the wiki's no to one
    /// question fails that page, unless it is about the account or the whole wiki.
    pub(crate) fn for_one_page(self) -> Self {
        let Some(code) = self.code() else {
            return self;
        };
        let is_site_wide = SITE_WIDE_CODES.iter().any(|start| code.starts_with(start));
        if self.kind == ErrorKind::Run && !is_site_wide {
            self.with_kind(ErrorKind::Page)
        } else {
            self
        }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        let error = Self::page(refusal.to_string()).with_code(refusal.code());
        Self {
            refusal: Some(Box::new(refusal)),
            ..error
        }
    }
}

impl From<EditError> for Error {
    fn from(error: EditError) -> Self {
        Self::page(error.to_string())
    }
}

/// A pattern that is wrong is the operator's fault, and one text that is too much for it fails
/// that page.
#[expect(clippy::needless_pass_by_value, reason = "it is for `map_err`")]
pub(crate) fn from_pattern(error: PatternError) -> Error {
    if error.is_invalid() {
        Error::usage(error.to_string())
    } else {
        Error::page(error.to_string())
    }
}

/// A dump that is of no use from its first bytes on is the operator's fault.
#[expect(clippy::needless_pass_by_value, reason = "it is for `map_err`")]
pub(crate) fn from_dump(error: DumpError) -> Error {
    Error::usage(error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_answer_about_one_page_is_narrowed_to_that_page() {
        let narrowed = |error: Error| error.for_one_page().kind();
        assert_eq!(
            narrowed(Error::run("").with_code("missingtitle")),
            ErrorKind::Page
        );
        assert_eq!(
            narrowed(Error::run("").with_code("assertuserfailed")),
            ErrorKind::Run
        );
        assert_eq!(narrowed(Error::run("a bot's own end")), ErrorKind::Run);
        assert_eq!(
            narrowed(Error::usage("").with_code("badtags")),
            ErrorKind::Usage
        );
    }
}
