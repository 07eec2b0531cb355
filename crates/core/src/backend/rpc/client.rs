//! One call to a WikiRPC server.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use reqwest::StatusCode;
use tokio::sync::Semaphore;

use super::value::Value;
use super::wire::{MethodResponse, read_response, write_call};
use crate::backend::http::{ApiError, Failure, Message, Response, Transport};
use crate::error::{Error, Result};

/// The code of a call that the account may not make.
pub(super) const DENIED: &str = "permissiondenied";
/// The code of a call that failed for no stated reason. Debian's DokuWiki sends an empty struct in
/// place of any fault.
pub(super) const UNEXPLAINED: &str = "fault";
/// The method that saves a page.
pub(super) const PUT_PAGE: &str = "wiki.putPage";

/// Makes the calls to one server, a few at a time.
pub(super) struct Client {
    pub transport: Transport,
    /// Has one permit for each call that may be in flight.
    calls: Semaphore,
}

/// What a call returned.
pub(super) struct Reply {
    pub value: Value,
    /// When the reply was sent, by the wiki's clock if it tells, and else by ours.
    pub time: DateTime<Utc>,
}

impl Client {
    pub fn new(transport: Transport) -> Arc<Self> {
        Arc::new(Self {
            calls: transport.places_in_flight(),
            transport,
        })
    }

    /// Calls `method`. A fault that the server reports is a [`Failure::Api`].
    pub async fn call(
        self: &Arc<Self>,
        method: &'static str,
        parameters: &[Value],
    ) -> Result<Reply, Failure> {
        tracing::debug!("Asking the wiki: {method}");
        let message = Message::Xml(write_call(method, parameters));
        let client = self.clone();
        // In a task of its own, the call ends and frees its permit even if it belongs to a stream
        // that nobody is reading.
        let task = tokio::spawn(async move { client.send(method, &message).await });
        match task.await {
            Ok(result) => result,
            Err(error) => {
                let error = Error::run(format!("a call was abandoned: {error}"));
                Err(Failure::Garbled(error))
            }
        }
    }

    /// Calls `method` and returns its value, for callers to whom every fault is an error.
    pub async fn read(
        self: &Arc<Self>,
        method: &'static str,
        parameters: &[Value],
    ) -> Result<Value> {
        Ok(self.call(method, parameters).await?.value)
    }

    async fn send(&self, method: &str, message: &Message) -> Result<Reply, Failure> {
        let _permit = self.calls.acquire().await;
        // A save may have happened even if its reply is lost, so it is sent only once.
        if method == PUT_PAGE {
            let response = self.transport.send(message).await?;
            return self.interpret(method, &response);
        }
        self.transport
            .persist(message, |response| self.interpret(method, response))
            .await
    }

    /// Returns what `response` says that `method` returned, unless it tells of a failure.
    fn interpret(&self, method: &str, response: &Response) -> Result<Reply, Failure> {
        let status = response.status;
        if status == StatusCode::UNAUTHORIZED || status == StatusCode::FORBIDDEN {
            return Err(self.denial(method));
        }
        match self.parse(method, response)? {
            MethodResponse::Fault { code, text } => Err(fault(&code, self.transport.redact(&text))),
            MethodResponse::Returned(Value::Struct(members)) if members.is_empty() => {
                let text = format!("{method} failed, and the wiki does not say why");
                Err(fault(UNEXPLAINED, text))
            }
            MethodResponse::Returned(value) => {
                let time = response.time().unwrap_or(self.transport.host.clock.now());
                Ok(Reply { value, time })
            }
        }
    }

    fn parse(&self, method: &str, response: &Response) -> Result<MethodResponse, Failure> {
        let body = str::from_utf8(&response.body).unwrap_or_default();
        let xml = body.trim_start_matches('\u{FEFF}').trim();
        if xml.contains("<methodResponse") && !xml.contains("</methodResponse>") {
            let cause = format!("the reply to {method} was cut short");
            return Err(Failure::Lost(response.delay(&self.transport.host, cause)));
        }
        read_response(xml).map_err(|_| self.transport.unexpected(response, "a WikiRPC server"))
    }

    fn denial(&self, method: &str) -> Failure {
        let who = if self.transport.credentials.is_some() {
            "this account"
        } else {
            "anyone without an account"
        };
        fault(DENIED, format!("{method} is not allowed to {who}"))
    }
}

fn fault(code: &str, text: String) -> Failure {
    Failure::Api(ApiError::new(code, text))
}
