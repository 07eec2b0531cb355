//! A request to stop, which waits for the group of writes that is under way.

use std::sync::Arc;

use tokio::sync::watch;

/// Lets another thread, such as a signal handler, stop a run between two groups of writes. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<watch::Sender<State>>);

#[derive(Clone, Copy, Debug, Default)]
struct State {
    is_requested: bool,
    is_writing: bool,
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

    /// Returns once a stop has been asked for and no group is half saved, so that the run's future can be dropped.
    pub async fn may_stop(&self) {
        self.wait_for(|state| state.is_requested && !state.is_writing)
            .await;
    }

    pub(crate) async fn requested(&self) {
        self.wait_for(|state| state.is_requested).await;
    }

    pub(crate) fn set_writing(&self, is_writing: bool) {
        self.0.send_if_modified(|state| {
            std::mem::replace(&mut state.is_writing, is_writing) != is_writing
        });
    }

    async fn wait_for(&self, condition: fn(&State) -> bool) {
        self.0.subscribe().wait_for(condition).await.ok();
    }
}
