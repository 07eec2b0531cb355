//! The least time between two writes to a wiki, kept over all of an operator's processes.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, Write};
use std::time::Duration;

use chrono::{DateTime, Utc};

use crate::Clock;
use crate::state::StateFolder;

pub(super) struct Throttle {
    interval: Duration,
    clock: Clock,
    /// Holds the time of the last write by any process.
    shared: Option<File>,
    last_write: Option<DateTime<Utc>>,
}

impl Throttle {
    pub fn new(interval: Duration, clock: Clock, folder: Option<StateFolder>, wiki: &str) -> Self {
        let open = |folder: StateFolder| {
            OpenOptions::new()
                .read(true)
                .write(true)
                .create(true)
                .truncate(false)
                .open(folder.file("throttles", wiki)?)
        };
        let shared = folder.filter(|_| !interval.is_zero()).and_then(|folder| {
            open(folder)
                .inspect_err(|error| {
                    tracing::warn!("cannot share the throttle with other processes: {error}")
                })
                .ok()
        });
        Self {
            interval,
            clock,
            shared,
            last_write: None,
        }
    }

    /// Returns when a write may be sent, and counts it as sent.
    pub async fn take_turn(&mut self) {
        loop {
            let wait = self
                .shared
                .as_ref()
                .and_then(|file| self.claim_shared(file).ok());
            match wait.unwrap_or_else(|| self.wait_after(self.last_write)) {
                Duration::ZERO => break,
                wait => self.clock.sleep(wait).await,
            }
        }
        self.last_write = Some(self.clock.now());
    }

    fn claim_shared(&self, mut file: &File) -> io::Result<Duration> {
        file.lock()?;
        let mut claim = || {
            let mut recorded = String::new();
            file.rewind()?;
            file.read_to_string(&mut recorded)?;
            let wait = self.wait_after(
                recorded
                    .trim()
                    .parse()
                    .ok()
                    .and_then(DateTime::from_timestamp_millis),
            );
            if wait.is_zero() {
                file.rewind()?;
                write!(file, "{:20}", self.clock.now().timestamp_millis())?;
            }
            Ok(wait)
        };
        let wait = claim();
        file.unlock()?;
        wait
    }

    /// A time that is still to come was recorded before the clock was set back, and is ignored.
    fn wait_after(&self, last_write: Option<DateTime<Utc>>) -> Duration {
        let last_write = last_write.filter(|&time| time <= self.clock.now());
        last_write.map_or(Duration::ZERO, |time| {
            self.interval.saturating_sub(self.clock.since(time))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn two_runs_on_one_wiki_take_turns_and_another_wiki_does_not_wait() {
        let (folder, clock) = (
            tempfile::tempdir().unwrap(),
            Clock::simulated(DateTime::UNIX_EPOCH),
        );
        let state = StateFolder::new(folder.path().into());
        let mut throttles = ["a", "a", "b"].map(|wiki| {
            Throttle::new(
                Duration::from_secs(10),
                clock.clone(),
                Some(state.clone()),
                wiki,
            )
        });
        let mut times = Vec::new();
        for turn in [0, 1, 2, 0] {
            throttles[turn].take_turn().await;
            times.push(clock.now().timestamp());
        }
        assert_eq!(times, [0, 10, 10, 20]);
    }

    #[tokio::test]
    async fn without_a_folder_it_still_holds_within_the_run() {
        let clock = Clock::simulated(DateTime::UNIX_EPOCH);
        let mut throttle = Throttle::new(Duration::from_secs(10), clock.clone(), None, "a");
        throttle.take_turn().await;
        clock.sleep(Duration::from_secs(4)).await;
        throttle.take_turn().await;
        assert_eq!(clock.now().timestamp(), 10);
    }
}
