//! The time, passed in so that waits can be tested without waiting.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::Duration;

use chrono::{DateTime, Utc};

/// The machine's clock by default.
#[derive(Clone, Debug, Default)]
pub struct Clock {
    /// Milliseconds since 1970.
    simulated: Option<Arc<AtomicI64>>,
}

impl Clock {
    /// A clock that stands at `start` and moves only when something sleeps, which then takes no time.
    pub fn simulated(start: DateTime<Utc>) -> Self {
        Self {
            simulated: Some(Arc::new(start.timestamp_millis().into())),
        }
    }

    /// The present moment.
    pub fn now(&self) -> DateTime<Utc> {
        match &self.simulated {
            Some(millis) => {
                DateTime::from_timestamp_millis(millis.load(Ordering::Relaxed)).unwrap_or_default()
            }
            None => Utc::now(),
        }
    }

    /// Waits for `duration`.
    pub async fn sleep(&self, duration: Duration) {
        if self.simulated.is_some() {
            self.advance(duration);
        } else if !duration.is_zero() {
            tokio::time::sleep(duration).await;
        }
    }

    /// Puts a simulated clock forward.
    pub(crate) fn advance(&self, duration: Duration) {
        if let Some(millis) = &self.simulated {
            let step = duration.as_millis().try_into().unwrap_or_default();
            millis.fetch_add(step, Ordering::Relaxed);
        }
    }

    /// The time since `moment`, or zero if it is still to come.
    pub(crate) fn since(&self, moment: DateTime<Utc>) -> Duration {
        (self.now() - moment).to_std().unwrap_or_default()
    }
}
