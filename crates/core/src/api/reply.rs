//! What a reply of the Action API means.

use serde_json::Value;

use crate::Error;
use crate::http::{ApiError, Failure, Response, Transport};

pub(super) fn interpret(transport: &Transport, response: &Response) -> Result<Value, Failure> {
    let delay = |cause: String| transport.delay(response, cause);
    let json = response
        .body
        .strip_prefix("\u{FEFF}".as_bytes())
        .unwrap_or(&response.body);
    let mut reply = match serde_json::from_slice::<Value>(json) {
        Ok(reply)
            if reply.is_object()
                && (response.status.is_success() || reply.get("errors").is_some()) =>
        {
            reply
        }
        Err(error) if error.is_eof() && response.status.is_success() => {
            return Err(Failure::Lost(delay(format!(
                "a reply from {} was cut short",
                transport.endpoint().authority()
            ))));
        }
        _ => return Err(transport.unexpected(response, "a wiki's API")),
    };
    for warning in take_list::<ApiError>(&mut reply, "/warnings").unwrap_or_default() {
        tracing::debug!(
            "The wiki warns: {} ({})",
            transport.redact(&warning.text),
            warning.code
        );
    }
    let Some(mut error) =
        take::<Option<ApiError>>(&mut reply, "/errors/0")?.or(take(&mut reply, "/error")?)
    else {
        return Ok(reply);
    };
    error.text = transport.redact(&error.text);
    let cause = || {
        delay(format!(
            "the wiki answered: {} ({})",
            error.text, error.code
        ))
    };
    Err(match error.code.as_str() {
        "maxlag" | "readonly" | "ratelimited" | "concurrency-limit" => Failure::Busy(cause()),
        code if code.starts_with("internal_api_error") => Failure::Lost(cause()),
        _ => Failure::Api(error),
    })
}

/// The part of `reply` at `pointer`, as a `T`. A part that is absent counts as `null`.
pub(super) fn take<T: serde::de::DeserializeOwned>(
    reply: &mut Value,
    pointer: &str,
) -> Result<T, Error> {
    serde_json::from_value(
        reply
            .pointer_mut(pointer)
            .map(Value::take)
            .unwrap_or_default(),
    )
    .map_err(|error| {
        Error::run(format!(
            "the wiki's reply has an unexpected {pointer}: {error}"
        ))
    })
}

/// The list at `pointer`, which the wiki leaves out when it is empty.
pub(super) fn take_list<T: serde::de::DeserializeOwned>(
    reply: &mut Value,
    pointer: &str,
) -> Result<Vec<T>, Error> {
    Ok(take::<Option<Vec<T>>>(reply, pointer)?.unwrap_or_default())
}
