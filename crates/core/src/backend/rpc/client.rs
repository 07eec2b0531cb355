//! One call to a WikiRPC server.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use reqwest::StatusCode;
use tokio::sync::Semaphore;

use super::wire::{Value, read_response, write_call};
use crate::backend::http::{ApiError, Failure, Message, Response, Transport};
use crate::error::{Error, Result};

/// The code of a call that the account may not make.
pub(super) const DENIED: &str = "permissiondenied";
/// Debian's DokuWiki sends an empty struct in place of any fault.
pub(super) const UNEXPLAINED: &str = "fault";
const SAVING: &str = "wiki.putPage";

pub(super) struct Client {
    pub transport: Transport,
    calls: Semaphore,
}

pub(super) struct Reply {
    pub value: Value,
    /// By the wiki's clock, if it tells.
    pub time: DateTime<Utc>,
}

impl Client {
    pub fn new(transport: Transport) -> Arc<Self> {
        Arc::new(Self {
            calls: transport.places_in_flight(),
            transport,
        })
    }

    /// Runs in a task of its own, so that a stream that nobody is reading holds no place in flight.
    pub async fn call(
        self: &Arc<Self>,
        method: &'static str,
        parameters: &[Value],
    ) -> Result<Reply, Failure> {
        tracing::debug!("Asking the wiki: {method}");
        let (client, message) = (self.clone(), Message::Xml(write_call(method, parameters)));
        let task = tokio::spawn(async move {
            let _place = client.calls.acquire().await;
            let transport = &client.transport;
            // A save may have happened even if its reply is lost, so it is sent only once.
            if method == SAVING {
                return client.interpret(method, &transport.send(&message).await?);
            }
            transport
                .persist(&message, |response| client.interpret(method, response))
                .await
        });
        task.await.unwrap_or_else(|error| {
            Err(Failure::Garbled(Error::run(format!(
                "a call was abandoned: {error}"
            ))))
        })
    }

    pub async fn read(
        self: &Arc<Self>,
        method: &'static str,
        parameters: &[Value],
    ) -> Result<Value> {
        Ok(self.call(method, parameters).await?.value)
    }

    fn interpret(&self, method: &str, response: &Response) -> Result<Reply, Failure> {
        let fault = |code: &str, text: String| {
            Failure::Api(ApiError {
                code: code.to_owned(),
                text,
                data: serde_json::Value::Null,
            })
        };
        if matches!(
            response.status,
            StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN
        ) {
            let who = if self.transport.credentials.is_some() {
                "this account"
            } else {
                "anyone without an account"
            };
            return Err(fault(DENIED, format!("{method} is not allowed to {who}")));
        }
        let xml = str::from_utf8(&response.body)
            .unwrap_or_default()
            .trim_start_matches('\u{FEFF}')
            .trim();
        if xml.contains("<methodResponse") && !xml.contains("</methodResponse>") {
            return Err(Failure::Lost(response.delay(
                &self.transport.host,
                format!("the reply to {method} was cut short"),
            )));
        }
        match read_response(xml) {
            Err(_) => Err(self.transport.unexpected(response, "a WikiRPC server")),
            Ok((value, true)) => {
                let [code, text] = ["faultCode", "faultString"]
                    .map(|name| value.get(name).text().unwrap_or_default());
                Err(fault(&code, self.transport.redact(&text)))
            }
            Ok((Value::Struct(members), _)) if members.is_empty() => Err(fault(
                UNEXPLAINED,
                format!("{method} failed, and the wiki does not say why"),
            )),
            Ok((value, _)) => Ok(Reply {
                value,
                time: response.time().unwrap_or(self.transport.host.clock.now()),
            }),
        }
    }
}
