//! When the next request may be sent.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use chrono::{DateTime, Utc};

use super::failure::Delay;
use crate::settings::Pace;
use crate::{Clock, Error, Result};

/// A wiki that asks for more is down for maintenance, and an hour is soon enough to look again.
const LONGEST_ASKED_WAIT: Duration = Duration::from_hours(1);

/// Shared by all of a run's requests, so that one being told to wait makes them all wait.
pub(crate) struct Pacer {
    pub pace: Pace,
    pub clock: Clock,
    not_before: Mutex<DateTime<Utc>>,
}

impl Pacer {
    pub fn new(pace: Pace, clock: Clock) -> Self {
        Self {
            pace,
            clock,
            not_before: Mutex::default(),
        }
    }

    pub async fn take_turn(&self) {
        while let Some(wait) = self.claim_turn() {
            self.clock.sleep(wait).await;
        }
    }

    /// The time still to wait, or `None` once the turn is taken.
    fn claim_turn(&self) -> Option<Duration> {
        let mut not_before = self
            .not_before
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let now = self.clock.now();
        if *not_before <= now {
            *not_before = now + self.pace.between_requests;
            return None;
        }
        Some(
            (*not_before - now)
                .to_std()
                .unwrap_or_default()
                .max(Duration::from_millis(1)),
        )
    }

    /// Holds all requests back after the failure number `failures` of one, or gives up on it.
    pub fn back_off(&self, failures: u32, delay: &Delay) -> Result<()> {
        if failures > self.pace.retries {
            return Err(Error::run(format!(
                "{}; gave up after {failures} attempts",
                delay.cause
            )));
        }
        let doubled = self
            .pace
            .first_retry_wait
            .saturating_mul(2_u32.saturating_pow(failures.saturating_sub(1)));
        let wait = doubled
            .min(self.pace.longest_retry_wait)
            .max(delay.asked.unwrap_or_default().min(LONGEST_ASKED_WAIT));
        tracing::warn!(
            "{}; trying again in {:.0} s",
            delay.cause,
            wait.as_secs_f64()
        );
        let mut not_before = self
            .not_before
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        *not_before = (self.clock.now() + wait).max(*not_before);
        Ok(())
    }

    /// Reads `Retry-After`: seconds, perhaps with a fraction, or a date.
    pub fn asked_wait(&self, header: &str) -> Option<Duration> {
        match header.trim().parse() {
            Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
            Err(_) => (DateTime::parse_from_rfc2822(header).ok()?.to_utc() - self.clock.now())
                .to_std()
                .ok(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pacer() -> Pacer {
        let pace = Pace {
            between_writes: Duration::ZERO,
            between_requests: Duration::from_millis(100),
            first_retry_wait: Duration::from_secs(5),
            longest_retry_wait: Duration::from_secs(15),
            retries: 4,
            maxlag: 5,
        };
        Pacer::new(pace, Clock::simulated(DateTime::UNIX_EPOCH))
    }

    #[tokio::test]
    async fn waits_double_up_to_a_ceiling_unless_more_is_asked_and_then_end() {
        let pacer = pacer();
        let mut times = Vec::new();
        for (failures, asked) in [(1, None), (2, Some(1)), (3, None), (4, Some(60))] {
            pacer
                .back_off(
                    failures,
                    &Delay {
                        cause: "busy".into(),
                        asked: asked.map(Duration::from_secs),
                    },
                )
                .unwrap();
            pacer.take_turn().await;
            times.push(pacer.clock.now().timestamp());
        }
        assert_eq!(times, [5, 15, 30, 90]);
        let error = pacer
            .back_off(
                5,
                &Delay {
                    cause: "busy".into(),
                    asked: None,
                },
            )
            .unwrap_err();
        assert_eq!(error.to_string(), "busy; gave up after 5 attempts");
    }

    #[tokio::test]
    async fn requests_keep_their_distance() {
        let pacer = pacer();
        futures::future::join_all([pacer.take_turn(), pacer.take_turn(), pacer.take_turn()]).await;
        assert_eq!(pacer.clock.now().timestamp_millis(), 200);
    }

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        let read = |header| pacer().asked_wait(header).map(|wait| wait.as_millis());
        assert_eq!(
            ["1.5", "Thu, 01 Jan 1970 00:01:00 GMT", "-1", "soon"].map(read),
            [Some(1500), Some(60_000), None, None]
        );
    }
}
