//! The ways in which a call can fail.

use std::time::Duration;

use serde::Deserialize;
use serde_json::Value;

use crate::Error;

/// An error or a warning in a reply.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct ApiError {
    pub code: String,
    #[serde(default, alias = "info")]
    pub text: String,
    #[serde(default)]
    pub data: Value,
}

#[derive(Debug)]
pub(crate) enum Failure {
    /// The wiki said no.
    Api(ApiError),
    /// Nothing ran; the same request may do later.
    Busy(Delay),
    /// No usable reply came, so it may have run.
    Lost(Delay),
    /// The reply is not the API's. It may have run, and trying again is no use.
    Garbled(Error),
    Fatal(Error),
}

#[derive(Debug)]
pub(crate) struct Delay {
    pub cause: String,
    /// What `Retry-After` asked for.
    pub asked: Option<Duration>,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Api(error) => Self::run(format!(
                "the wiki answered: {} ({})",
                error.text, error.code
            )),
            Failure::Busy(delay) | Failure::Lost(delay) => Self::run(delay.cause),
            Failure::Garbled(error) | Failure::Fatal(error) => error,
        }
    }
}
