//! The throttles and retries that keep a run from overloading a wiki.

use std::time::Duration;

use super::Settings;
use super::duration::{Seconds, seconds};
use crate::error::Result;

const DEFAULT_PUT_THROTTLE: Duration = Duration::from_secs(10);
const DEFAULT_MINTHROTTLE: Duration = Duration::from_millis(100);
const DEFAULT_RETRY_WAIT: Duration = Duration::from_secs(5);
const DEFAULT_RETRY_MAX: Duration = Duration::from_mins(2);
const DEFAULT_MAX_RETRIES: u32 = 15;
const DEFAULT_MAXLAG: u32 = 5;

/// How long a run waits between its requests to a wiki, and how often it tries one again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pace {
    pub between_writes: Duration,
    pub between_requests: Duration,
    pub first_retry_wait: Duration,
    pub longest_retry_wait: Duration,
    pub retries: u32,
    pub maxlag: u32,
}

impl Settings {
    pub(crate) fn pace(&self) -> Result<Pace> {
        let own = &self.own;
        let put_throttle = self.options.putthrottle.map(Seconds).or(own.put_throttle);
        let maxlag = self.options.maxlag.or(own.maxlag);
        Ok(Pace {
            between_writes: self.wait(put_throttle, "put_throttle", DEFAULT_PUT_THROTTLE)?,
            between_requests: self.wait(own.minthrottle, "minthrottle", DEFAULT_MINTHROTTLE)?,
            first_retry_wait: self.wait(own.retry_wait, "retry_wait", DEFAULT_RETRY_WAIT)?,
            longest_retry_wait: self.wait(own.retry_max, "retry_max", DEFAULT_RETRY_MAX)?,
            retries: self.count(own.max_retries, "max_retries", DEFAULT_MAX_RETRIES)?,
            maxlag: self.count(maxlag, "maxlag", DEFAULT_MAXLAG)?,
        })
    }

    /// Returns a time to wait: rwb's `own`, or else Pywikibot's under `key`, or else the `default`.
    fn wait(&self, own: Option<Seconds>, key: &str, default: Duration) -> Result<Duration> {
        if let Some(Seconds(wait)) = own {
            return Ok(wait);
        }
        Ok(self.pywikibot.number(key, seconds)?.unwrap_or(default))
    }

    /// Returns a whole number: rwb's `own`, or else Pywikibot's under `key`, or else the `default`.
    fn count(&self, own: Option<u32>, key: &str, default: u32) -> Result<u32> {
        if let Some(count) = own {
            return Ok(count);
        }
        Ok(self.pywikibot.number(key, whole_number)?.unwrap_or(default))
    }
}

/// Drops the fraction of `number`, which must be in the same range as a number of seconds.
fn whole_number(number: f64) -> Option<u32> {
    u32::try_from(seconds(number)?.as_secs()).ok()
}
