//! Making one write happen once, also when the wiki is busy or its reply is lost.

use super::brakes::Brakes;
use crate::backend::http::Delay;
use crate::backend::{Receipt, SendError, WriteError};
use crate::change::{Rehearsed, Step};
use crate::error::{Error, Result};

/// What became of a write. `None` if there was nothing to change.
pub(super) type Delivered = Result<Option<Receipt>, WriteError>;

/// The attempts at one write.
struct Delivery<'a> {
    change: &'a mut Rehearsed,
    tags: &'a [String],
    /// `None` for a write that takes another back, which no sign stops.
    brakes: Option<&'a mut Brakes>,
    failures: u32,
    /// Whether an attempt has gone unanswered, and so may have made the write.
    has_lost_one: bool,
    /// Whether such an attempt may still be running on the wiki.
    may_land_late: bool,
}

/// Tries `change` until it is made, refused or given up. `note_intent` is told what is about to be
/// sent before each attempt.
pub(super) async fn deliver(
    change: &mut Rehearsed,
    tags: &[String],
    brakes: Option<&mut Brakes>,
    note_intent: &mut dyn FnMut(Step) -> Result<()>,
) -> Delivered {
    let mut delivery = Delivery {
        change,
        tags,
        brakes,
        failures: 0,
        has_lost_one: false,
        may_land_late: false,
    };
    let delivered = delivery.run(note_intent).await;
    if matches!(delivered, Ok(Some(_)) | Err(WriteError::Unknown(_))) {
        delivery.change.note_written();
    }
    delivered
}

impl Delivery<'_> {
    async fn run(&mut self, note_intent: &mut dyn FnMut(Step) -> Result<()>) -> Delivered {
        loop {
            let delay = match self.attempt(note_intent).await {
                Ok(Some(receipt)) => return Ok(Some(receipt)),
                Ok(None) => return self.unless_landed(Ok(None)).await,
                Err(SendError::Final(error)) => return self.give_up(error).await,
                Err(SendError::Lost(delay)) if self.change.change.kind().leaves_no_trace() => {
                    return Err(WriteError::Unknown(Error::page(delay.cause)));
                }
                Err(SendError::Lost(delay)) => {
                    self.has_lost_one = true;
                    self.may_land_late |= !delay.is_crash;
                    delay
                }
                Err(SendError::Busy(delay)) => delay,
            };
            if let Err(error) = self.wait_to_retry(&delay).await {
                return self.give_up(error.into()).await;
            }
            if let Some(receipt) = self.unless_landed(Ok(None)).await? {
                return Ok(Some(receipt));
            }
        }
    }

    async fn attempt(
        &mut self,
        note_intent: &mut dyn FnMut(Step) -> Result<()>,
    ) -> Result<Option<Receipt>, SendError> {
        if !self.change.prepare().await? {
            return Ok(None);
        }
        note_intent(Step::of(&self.change.change).shortened())?;
        self.change.send(self.tags).await
    }

    /// Fails if the write is not to be sent again.
    async fn wait_to_retry(&mut self, delay: &Delay) -> Result<()> {
        self.failures += 1;
        let site = self.change.change.page().site();
        let Some(host) = site.backend().channel().host() else {
            return Err(Error::run(delay.cause.clone()));
        };
        host.back_off(self.failures, delay)?;
        host.wait().await;
        match &mut self.brakes {
            Some(brakes) => brakes.check_signs().await,
            None => Ok(()),
        }
    }

    async fn give_up(&mut self, error: WriteError) -> Delivered {
        let error = match error {
            WriteError::Failed(error) if self.may_land_late => WriteError::Unknown(error),
            error => error,
        };
        self.has_lost_one |= matches!(error, WriteError::Unknown(_));
        self.unless_landed(Err(error)).await
    }

    /// `result`, unless an attempt that went unanswered has made the write. That may be the very
    /// thing that a later one ran into.
    async fn unless_landed(&self, result: Delivered) -> Delivered {
        if !self.has_lost_one {
            return result;
        }
        let change = &self.change.change;
        let site = change.page().site();
        let step = Step::of(change);
        let landed = step.kind().landed(&step, site, site.account_name()).await;
        match landed.map_err(WriteError::Unknown)? {
            Some(receipt) => Ok(Some(receipt)),
            None => result,
        }
    }
}
