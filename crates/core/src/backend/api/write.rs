//! Sending the request of a write, and reading the wiki's no.

use rwb_wikitext::Title;
use serde::Deserialize;
use serde_json::Value;

use super::Api;
use super::client::Sending;
use super::records::refusal;
use crate::backend::http::{ApiError, Failure, FilePart};
use crate::backend::{Receipt, SendError, WriteError};
use crate::error::{Error, Refusal, Result};
use crate::facts::Request;

/// The codes by which the wiki says that a page is not as the request took it to be.
const CONFLICTS: [&str; 7] = [
    "editconflict",
    "articleexists",
    "missingtitle",
    "pagedeleted",
    "cantdelete",
    "create-titleexists",
    "missingtitle-createonly",
];

impl Api {
    /// Sends a write about `title` once, with a token.
    pub async fn write(&self, title: &Title, request: Request) -> Result<Value, SendError> {
        let reply = self.try_write(request, None).await?;
        reply.map_err(|error| Self::rejection(title, &error).into())
    }

    /// Does the same, perhaps with a file, and leaves the wiki's own errors to the caller.
    pub async fn try_write(
        &self,
        request: Request,
        file: Option<FilePart>,
    ) -> Result<Answer, SendError> {
        match self.client.call(request, Sending::Write(file)).await {
            Ok(reply) => Ok(Ok(reply)),
            Err(Failure::Api(error)) => Ok(Err(error)),
            Err(Failure::Busy(delay)) => Err(SendError::Busy(delay)),
            Err(Failure::Lost(delay)) => Err(SendError::Lost(delay)),
            Err(Failure::Garbled(error)) => Err(WriteError::Unknown(error).into()),
            Err(Failure::Fatal(error)) => Err(error.into()),
        }
    }

    /// Sends a request that must be posted, takes no token, and does no harm if it runs twice.
    pub async fn post(&self, request: Request) -> Result<Value> {
        Ok(self.client.call(request, Sending::Post).await?)
    }

    /// What the wiki's `error` means for a write about `title`.
    pub fn rejection(title: &Title, error: &ApiError) -> WriteError {
        if CONFLICTS.contains(&error.code.as_str()) {
            WriteError::Conflict
        } else {
            refusal(title, error).into()
        }
    }

    /// The receipt for a write whose reply says no more than that `action` was done.
    pub fn confirmed(reply: &Value, action: &str) -> Result<Receipt, WriteError> {
        if !reply[action].is_object() {
            let error = Error::run(format!(
                "the wiki's reply does not say whether the {action} was made"
            ));
            return Err(WriteError::Unknown(error));
        }
        Ok(Receipt::default())
    }

    /// The refusal in an `answer` that tells of a failure without being an error. `what` says
    /// what failed.
    pub fn failure(title: &Title, answer: &Value, what: &str) -> Refusal {
        match ApiError::deserialize(&answer["errors"][0]) {
            Ok(error) => Refusal::new(title, &error.code, format!("{what}: {}", error.text)),
            Err(_) => Refusal::new(title, "failure", format!("{what}: {answer}")),
        }
    }
}

/// What the wiki itself answered.
pub(crate) type Answer = Result<Value, ApiError>;
