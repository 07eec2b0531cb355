//! A request to stop, which waits for the group of writes that is under way.

use std::pin::pin;
use std::sync::Arc;

use futures::future::select;
use tokio::sync::watch;

use crate::error::{Error, Result};

/// Lets another thread, such as a signal handler, stop a run between two groups of writes.
/// Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<watch::Sender<State>>);

/// What the run and the thread that stops it know of each other.
#[derive(Clone, Copy, Debug, Default)]
struct State {
    is_requested: bool,
    /// How many groups are half saved. There is at most one for each wiki that is being served.
    open_groups: usize,
}

impl Interrupt {
    /// Asks the run to stop.
    pub fn request(&self) {
        self.0.send_modify(|state| state.is_requested = true);
    }

    /// Whether a stop has been asked for.
    pub fn is_requested(&self) -> bool {
        self.0.borrow().is_requested
    }

    /// Returns once a stop has been asked for and no group is half saved, so that the run's
    /// future can be dropped.
    pub async fn may_stop(&self) {
        self.wait_for(|state| state.is_requested && state.open_groups == 0)
            .await;
    }

    /// The error with which a stopped run ends.
    pub fn error() -> Error {
        Error::run("stopped by a signal")
    }

    /// Fails if a stop has been asked for.
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_requested() {
            return Err(Self::error());
        }
        Ok(())
    }

    /// Awaits `wait`, but no longer than until a stop is asked for.
    pub(crate) async fn cut_short(&self, wait: impl Future<Output = ()>) {
        let requested = self.wait_for(|state| state.is_requested);
        select(pin!(requested), pin!(wait)).await;
    }

    /// Keeps the run from stopping for as long as the result lives, while a group is half saved.
    pub(crate) fn begin_writing(&self) -> Writing {
        self.0.send_modify(|state| state.open_groups += 1);
        Writing(self.clone())
    }

    async fn wait_for(&self, condition: fn(&State) -> bool) {
        self.0.subscribe().wait_for(condition).await.ok();
    }
}

/// A group that is half saved.
pub(crate) struct Writing(Interrupt);

impl Drop for Writing {
    fn drop(&mut self) {
        self.0.0.send_modify(|state| state.open_groups -= 1);
    }
}
