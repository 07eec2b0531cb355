//! What a reply of the Action API means.

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::backend::http::{ApiError, Failure, Response, Transport};
use crate::error::{Error, Result};

/// The codes by which the wiki says that it ran nothing, and to ask again later.
const BUSY_CODES: [&str; 4] = ["maxlag", "readonly", "ratelimited", "concurrency-limit"];
/// What begins the code of an exception in the wiki's program. Its class follows.
const EXCEPTION: &str = "internal_api_error";

/// The JSON of a reply, unless it is an error.
pub(super) fn interpret(transport: &Transport, response: &Response) -> Result<Value, Failure> {
    let mut reply = parse(transport, response)?;
    for warning in take_list::<ApiError>(&mut reply, "/warnings").unwrap_or_default() {
        let text = transport.redact(&warning.text);
        tracing::debug!("The wiki warns: {text} ({})", warning.code);
    }
    let listed: Option<ApiError> = take(&mut reply, "/errors/0")?;
    let Some(mut error) = listed.or(take(&mut reply, "/error")?) else {
        return Ok(reply);
    };
    error.text = transport.redact(&error.text);

    let delay = response.delay(&transport.host, error.describe());
    if BUSY_CODES.contains(&error.code.as_str()) {
        return Err(Failure::Busy(delay));
    }
    Err(match error.code.strip_prefix(EXCEPTION) {
        // A database that is down or locked comes back by itself.
        Some(class) if class.contains("DB") => Failure::Lost(delay),
        Some(_) => Failure::Lost(delay.after_crash()),
        None => Failure::Api(error),
    })
}

fn parse(transport: &Transport, response: &Response) -> Result<Value, Failure> {
    let body = response.body.as_slice();
    let json = body.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(body);
    let is_success = response.status.is_success();
    match serde_json::from_slice::<Value>(json) {
        Ok(reply) if reply.is_object() && (is_success || reply.get("errors").is_some()) => {
            Ok(reply)
        }
        Err(error) if error.is_eof() && is_success => {
            let cause = format!(
                "a reply from {} was cut short",
                transport.endpoint().authority()
            );
            Err(Failure::Lost(response.delay(&transport.host, cause)))
        }
        _ => Err(transport.unexpected(response, "a wiki's API")),
    }
}

/// The part of `reply` at `pointer`, as a `T`. A part that is absent counts as `null`.
pub(super) fn take<T: DeserializeOwned>(reply: &mut Value, pointer: &str) -> Result<T> {
    let part = reply.pointer_mut(pointer).map(Value::take);
    serde_json::from_value(part.unwrap_or_default()).map_err(|error| {
        Error::run(format!(
            "the wiki's reply has an unexpected {pointer}: {error}"
        ))
    })
}

/// The list at `pointer`, which the wiki leaves out when it is empty.
pub(super) fn take_list<T: DeserializeOwned>(reply: &mut Value, pointer: &str) -> Result<Vec<T>> {
    Ok(take::<Option<Vec<T>>>(reply, pointer)?.unwrap_or_default())
}
