//! The ways in which a call can fail.

use std::time::Duration;

use serde::Deserialize;
use serde_json::Value;

use crate::error::Error;

/// An error or a warning in a reply.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct ApiError {
    pub code: String,
    #[serde(default, alias = "info")]
    pub text: String,
    #[serde(default)]
    pub data: Value,
}

/// Why a call gave no answer to work with.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The wiki said no.
    Api(ApiError),
    /// Nothing ran, and the same request may do later.
    Busy(Delay),
    /// No usable reply came, so it may have run.
    Lost(Delay),
    /// The reply is not the API's. It may have run, and trying again is no use.
    Garbled(Error),
    /// Nothing ran, and trying again is no use.
    Fatal(Error),
}

/// A reason to try again after a while.
#[derive(Debug)]
pub(crate) struct Delay {
    pub cause: String,
    /// What `Retry-After` asked for.
    pub asked: Option<Duration>,
    /// Whether the server's own program failed on this request, which waiting seldom mends.
    pub is_crash: bool,
}

impl ApiError {
    pub fn new(code: &str, text: impl Into<String>) -> Self {
        Self {
            code: code.to_owned(),
            text: text.into(),
            data: Value::Null,
        }
    }

    /// The error in words for the operator.
    pub fn describe(&self) -> String {
        format!("the wiki answered: {} ({})", self.text, self.code)
    }
}

impl Delay {
    /// The code of the error that a crash ends in.
    pub const CRASH: &str = "internalerror";

    pub fn new(cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            asked: None,
            is_crash: false,
        }
    }

    /// The same as the fault of the server's own program.
    pub fn after_crash(self) -> Self {
        Self {
            is_crash: true,
            ..self
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Api(error) => Self::run(error.describe()).with_code(&error.code),
            Failure::Busy(delay) | Failure::Lost(delay) => Self::run(delay.cause),
            Failure::Garbled(error) | Failure::Fatal(error) => error,
        }
    }
}
