//! Making a write happen once, even when its reply is lost.

use super::WriteError;
use crate::Result;
use crate::http::{Delay, Pacer};

pub(crate) enum Attempt<T> {
    Answered(T),
    Lost(Delay),
}

/// Once a reply has been lost, `find` asks the wiki whether the write happened before any other step.
pub(crate) async fn write_once<T, Sent, Found>(
    pacer: &Pacer,
    send: impl Fn() -> Sent,
    find: impl Fn() -> Found,
) -> Result<T, WriteError>
where
    Sent: Future<Output = Result<Attempt<T>, WriteError>>,
    Found: Future<Output = Result<Option<T>>>,
{
    let mut losses = 0;
    loop {
        let result = match send().await {
            Ok(Attempt::Answered(answer)) => Ok(answer),
            Ok(Attempt::Lost(delay)) => {
                losses += 1;
                let may_retry = pacer.back_off(losses, &delay);
                if let Some(found) = find().await.map_err(WriteError::Unknown)? {
                    return Ok(found);
                }
                may_retry.map_err(WriteError::Unknown)?;
                continue;
            }
            Err(WriteError::Failed(error)) if losses > 0 => Err(WriteError::Unknown(error)),
            Err(error) => Err(error),
        };
        if losses == 0 && !matches!(result, Err(WriteError::Unknown(_))) {
            return result;
        }
        // The lost attempt may have landed late, and be the very thing that this one ran into.
        return find()
            .await
            .map_err(WriteError::Unknown)?
            .map_or(result, Ok);
    }
}
