//! When the next request may be sent to one server, and when to give one up.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use chrono::{DateTime, Utc};
use futures::future::BoxFuture;

use super::failure::{Delay, Failure};
use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::interrupt::Interrupt;
use crate::settings::Pace;

/// A wiki that asks for more is down for maintenance, and an hour is soon enough to look again.
const LONGEST_ASKED_WAIT: Duration = Duration::from_hours(1);
/// A server that has never answered is more likely mistyped than busy.
const ATTEMPTS_TO_REACH: u32 = 2;
/// A program that crashes on a request this often will do so every time.
const RETRIES_AFTER_CRASH: u32 = 2;

/// The pace of all of a run's requests to one server, so that one being told to wait makes them
/// all wait. A request to stop ends every wait.
pub(crate) struct Host {
    pub pace: Pace,
    pub clock: Clock,
    interrupt: Interrupt,
    not_before: Mutex<DateTime<Utc>>,
    has_answered: AtomicBool,
}

impl Host {
    pub fn new(pace: Pace, clock: Clock, interrupt: Interrupt) -> Self {
        Self {
            pace,
            clock,
            interrupt,
            not_before: Mutex::default(),
            has_answered: AtomicBool::new(false),
        }
    }

    /// Whether the server has been reached in this run.
    pub fn has_answered(&self) -> bool {
        self.has_answered.load(Ordering::Relaxed)
    }

    pub fn note_answer(&self) {
        self.has_answered.store(true, Ordering::Relaxed);
    }

    /// Makes `attempt`s at a request that does no harm if it runs twice, until one is answered.
    pub async fn persist<'a, T>(
        &self,
        attempt: impl Fn() -> BoxFuture<'a, Result<T, Failure>>,
    ) -> Result<T, Failure> {
        let mut failures = 0;
        loop {
            let delay = match attempt().await {
                Err(Failure::Busy(delay) | Failure::Lost(delay)) => delay,
                result => return result,
            };
            failures += 1;
            if failures >= ATTEMPTS_TO_REACH && !self.has_answered() {
                return Err(Error::run(delay.cause).into());
            }
            self.back_off(failures, &delay)?;
            self.wait().await;
            self.interrupt.check()?;
        }
    }

    /// Returns when a request may be sent, and counts it as sent.
    pub async fn take_turn(&self) {
        self.wait().await;
        let mut not_before = self.not_before();
        *not_before = (self.clock.now() + self.pace.between_requests).max(*not_before);
    }

    /// Returns when a request could be sent.
    pub async fn wait(&self) {
        let wait = async {
            while let Some(left) = self.time_left() {
                self.clock.sleep(left).await;
            }
        };
        self.interrupt.cut_short(wait).await;
    }

    /// Holds all requests back after the failure number `failures` of one, or gives up on it.
    pub fn back_off(&self, failures: u32, delay: &Delay) -> Result<()> {
        self.interrupt.check()?;
        let is_hopeless = delay.is_crash && failures > RETRIES_AFTER_CRASH;
        if is_hopeless || failures > self.pace.retries {
            let error = Error::run(format!(
                "{}; gave up after {failures} attempts",
                delay.cause
            ));
            return Err(if delay.is_crash {
                error.with_code(Delay::CRASH)
            } else {
                error
            });
        }
        let factor = 2_u32.saturating_pow(failures.saturating_sub(1));
        let doubled = self.pace.first_retry_wait.saturating_mul(factor);
        let asked = delay.asked.unwrap_or_default().min(LONGEST_ASKED_WAIT);
        let wait = doubled.min(self.pace.longest_retry_wait).max(asked);
        tracing::warn!(
            "{}; trying again in {:.0} s",
            delay.cause,
            wait.as_secs_f64()
        );
        let mut not_before = self.not_before();
        *not_before = (self.clock.now() + wait).max(*not_before);
        Ok(())
    }

    /// Reads `Retry-After`: seconds, perhaps with a fraction, or a date.
    pub fn asked_wait(&self, header: &str) -> Option<Duration> {
        if let Ok(seconds) = header.trim().parse() {
            return Duration::try_from_secs_f64(seconds).ok();
        }
        let time = DateTime::parse_from_rfc2822(header).ok()?;
        (time.to_utc() - self.clock.now()).to_std().ok()
    }

    fn time_left(&self) -> Option<Duration> {
        let left = (*self.not_before() - self.clock.now()).to_std().ok()?;
        (!left.is_zero()).then(|| left.max(Duration::from_millis(1)))
    }

    fn not_before(&self) -> MutexGuard<'_, DateTime<Utc>> {
        self.not_before
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use futures::FutureExt;

    use super::*;

    fn host_on(clock: Clock) -> Host {
        let pace = Pace {
            between_writes: Duration::ZERO,
            between_requests: Duration::from_millis(100),
            first_retry_wait: Duration::from_secs(5),
            longest_retry_wait: Duration::from_secs(15),
            retries: 4,
            maxlag: 5,
        };
        Host::new(pace, clock, Interrupt::default())
    }

    fn host() -> Host {
        host_on(Clock::simulated(DateTime::UNIX_EPOCH))
    }

    #[tokio::test]
    async fn waits_double_up_to_a_ceiling_unless_more_is_asked_and_then_end() {
        let host = host();
        let mut times = Vec::new();
        for (failures, asked) in [(1, None), (2, Some(1)), (3, None), (4, Some(60))] {
            let asked = asked.map(Duration::from_secs);
            host.back_off(
                failures,
                &Delay {
                    asked,
                    ..Delay::new("busy")
                },
            )
            .unwrap();
            host.take_turn().await;
            times.push(host.clock.now().timestamp());
        }
        assert_eq!(times, [5, 15, 30, 90]);
        let error = host.back_off(5, &Delay::new("busy")).unwrap_err();
        assert_eq!(error.to_string(), "busy; gave up after 5 attempts");
    }

    #[test]
    fn a_crash_is_given_up_sooner() {
        let crash = Delay::new("it threw").after_crash();
        assert!(host().back_off(2, &crash).is_ok());
        assert_eq!(
            host().back_off(3, &crash).unwrap_err().code(),
            Some(Delay::CRASH)
        );
    }

    #[tokio::test]
    async fn a_request_to_stop_ends_the_wait_and_nothing_is_sent_again() {
        let host = host_on(Clock::default());
        let attempts = std::sync::atomic::AtomicU32::new(0);
        let busy = host.persist::<()>(|| {
            attempts.fetch_add(1, Ordering::Relaxed);
            async { Err(Failure::Busy(Delay::new("busy"))) }.boxed()
        });
        let (result, ()) = futures::join!(busy, async { host.interrupt.request() });
        assert_eq!(Error::from(result.unwrap_err()), Interrupt::error());
        assert_eq!(attempts.into_inner(), 1);
    }

    #[tokio::test]
    async fn requests_keep_their_distance() {
        let host = host();
        futures::future::join_all([host.take_turn(), host.take_turn(), host.take_turn()]).await;
        assert_eq!(host.clock.now().timestamp_millis(), 200);
    }

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        let read = |header| host().asked_wait(header).map(|wait| wait.as_millis());
        assert_eq!(read("1.5"), Some(1500));
        assert_eq!(read("Thu, 01 Jan 1970 00:01:00 GMT"), Some(60_000));
        assert_eq!(read("-1"), None);
        assert_eq!(read("soon"), None);
    }
}
