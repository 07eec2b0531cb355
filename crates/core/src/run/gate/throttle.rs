//! The least time between two writes to a wiki, kept over all of an operator's processes.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::time::Duration;

use chrono::{DateTime, Utc};

use crate::clock::Clock;
use crate::files::StateFolder;

/// Spaces out the writes to one wiki.
pub(super) struct Throttle {
    interval: Duration,
    clock: Clock,
    /// Holds the time of the last write by any process.
    shared: Option<File>,
    last_write: Option<DateTime<Utc>>,
}

impl Throttle {
    pub fn new(interval: Duration, clock: Clock, folder: Option<&StateFolder>, wiki: &str) -> Self {
        let mut shared = None;
        if let Some(folder) = folder
            && !interval.is_zero()
        {
            let mut options = File::options();
            options.read(true).write(true).create(true).truncate(false);
            match folder
                .file("throttles", wiki)
                .and_then(|path| options.open(path))
            {
                Ok(file) => shared = Some(file),
                Err(error) => {
                    tracing::warn!("cannot share the throttle with other processes: {error}")
                }
            }
        }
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
            let shared_wait = self
                .shared
                .as_ref()
                .and_then(|file| self.claim_shared(file).ok());
            let wait = shared_wait.unwrap_or_else(|| self.wait_after(self.last_write));
            if wait.is_zero() {
                break;
            }
            self.clock.sleep(wait).await;
        }
        self.last_write = Some(self.clock.now());
    }

    /// How long there is still to wait. If that is no time, the turn is taken.
    fn claim_shared(&self, file: &File) -> io::Result<Duration> {
        file.lock()?;
        let wait = self.claim_locked(file);
        file.unlock()?;
        wait
    }

    fn claim_locked(&self, mut file: &File) -> io::Result<Duration> {
        let mut recorded = String::new();
        file.rewind()?;
        file.read_to_string(&mut recorded)?;
        let last_write = recorded
            .trim()
            .parse()
            .ok()
            .and_then(DateTime::from_timestamp_millis);
        let wait = self.wait_after(last_write);
        if wait.is_zero() {
            file.rewind()?;
            write!(file, "{:20}", self.clock.now().timestamp_millis())?;
        }
        Ok(wait)
    }

    /// A time that is still to come was recorded before the clock was set back, and is ignored.
    fn wait_after(&self, last_write: Option<DateTime<Utc>>) -> Duration {
        match last_write {
            Some(time) if time <= self.clock.now() => {
                self.interval.saturating_sub(self.clock.since(time))
            }
            _ => Duration::ZERO,
        }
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
        let mut throttles = ["a", "a", "b"]
            .map(|wiki| Throttle::new(Duration::from_secs(10), clock.clone(), Some(&state), wiki));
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
