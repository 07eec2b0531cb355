//! Settings, from options, the environment, `rwb.toml` and Pywikibot's files, in that order.

mod credentials;
mod environment;
mod family;
mod folder;
mod options;
mod own_config;
mod password_file;
mod python;
#[cfg(test)]
mod tests;
mod unattended;
mod user_config;
mod wiki;

use std::path::PathBuf;
use std::time::Duration;

pub use self::credentials::Secret;
pub(crate) use self::credentials::{Credentials, OAuth1, account_name};
pub use self::environment::Environment;
pub use self::folder::Folder;
pub use self::options::{GlobalOptions, parse_duration};
use self::own_config::{OwnConfig, Seconds};
use self::user_config::UserConfig;
pub(crate) use self::wiki::{RPC_SCHEME, Target};
use crate::clock::Clock;
use crate::error::Result;
use crate::files::StateFolder;
use crate::interrupt::Interrupt;

/// Everything that a run knows before its first request.
pub struct Settings {
    pub(crate) script: String,
    /// Every wiki that the operator named with `-site`, of which this run is for one.
    named_sites: Vec<String>,
    pub(crate) options: GlobalOptions,
    pub(crate) environment: Environment,
    pub(crate) folder: Folder,
    pub(crate) clock: Clock,
    pub(crate) interrupt: Interrupt,
    own: OwnConfig,
    pywikibot: UserConfig,
}

/// How gently a wiki is treated.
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
    /// Reads the settings for a run of `script`.
    pub fn load(script: &str, options: GlobalOptions, environment: Environment) -> Result<Self> {
        let folder = Folder::find(&options, &environment)?;
        let (own, pywikibot) = (
            OwnConfig::read(&folder.own_config)?,
            UserConfig::read(&folder.user_config)?,
        );
        Ok(Self {
            script: script.to_owned(),
            named_sites: options.site.clone(),
            options,
            environment,
            folder,
            clock: Clock::default(),
            interrupt: Interrupt::default(),
            own,
            pywikibot,
        })
    }

    /// The run's clock.
    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// The folder that they were read from.
    pub fn folder(&self) -> &Folder {
        &self.folder
    }

    /// Whether the environment holds a password or a token.
    pub(crate) fn has_credentials_in_environment(&self) -> Result<bool> {
        Ok(Credentials::from_environment(&self.environment, Some(""))?.is_some())
    }

    /// Saves the account of `user` on the wiki whose API is at `address`, and gives the file.
    pub(crate) fn store_login(
        &self,
        address: &str,
        user: &str,
        credentials: &Credentials,
    ) -> Result<PathBuf> {
        let api = wiki::parse_url(address)?;
        let mut wikis = self.own.wikis.iter();
        let name = match wikis.find(|(_, wiki)| wiki.url == api.as_str()) {
            Some((known, _)) => known.as_str(),
            None if self.own.wikis.contains_key(api.authority()) => api.as_str(),
            None => api.authority(),
        };
        // A line that is not understood may well name a wiki.
        let has_default = !matches!(self.pywikibot.text("family"), Ok(None));
        let path = &self.folder.own_config;
        own_config::store(path, name, &api, user, credentials, !has_default)?;
        Ok(path.clone())
    }

    pub(crate) fn pace(&self) -> Result<Pace> {
        let own = &self.own;
        let put_throttle = self.options.putthrottle.map(Seconds).or(own.put_throttle);
        Ok(Pace {
            between_writes: self.wait(put_throttle, "put_throttle", Duration::from_secs(10))?,
            between_requests: self.wait(
                own.minthrottle,
                "minthrottle",
                Duration::from_millis(100),
            )?,
            first_retry_wait: self.wait(own.retry_wait, "retry_wait", Duration::from_secs(5))?,
            longest_retry_wait: self.wait(own.retry_max, "retry_max", Duration::from_mins(2))?,
            retries: self.count(own.max_retries, "max_retries", 15)?,
            maxlag: self.count(self.options.maxlag.or(own.maxlag), "maxlag", 5)?,
        })
    }

    /// rwb's `own` setting, or else Pywikibot's under `key`, or else the `default`.
    fn wait(&self, own: Option<Seconds>, key: &str, default: Duration) -> Result<Duration> {
        if let Some(Seconds(wait)) = own {
            return Ok(wait);
        }
        Ok(self
            .pywikibot
            .number(key, options::seconds)?
            .unwrap_or(default))
    }

    /// The same for a whole number.
    fn count(&self, own: Option<u32>, key: &str, default: u32) -> Result<u32> {
        if let Some(count) = own {
            return Ok(count);
        }
        let whole = |number| u32::try_from(options::seconds(number)?.as_secs()).ok();
        Ok(self.pywikibot.number(key, whole)?.unwrap_or(default))
    }

    /// Whether nothing may be saved.
    pub fn simulates(&self) -> Result<bool> {
        Ok(self.options.simulate
            || self.options.plan.is_some()
            || self.options.offline.is_some()
            || self.pywikibot.is_on("simulate")?)
    }

    /// Whether the operator has said to save without asking.
    pub fn never_asks(&self) -> bool {
        self.options.always
    }

    pub(crate) fn contact(&self) -> Option<&str> {
        self.options
            .contact
            .as_deref()
            .or(self.own.contact.as_deref())
    }

    pub(crate) fn log_file(&self) -> Option<PathBuf> {
        let name = self.options.log.clone().filter(|_| !self.options.nolog)?;
        Some(name.unwrap_or_else(|| {
            self.folder
                .path()
                .join("logs")
                .join(format!("{}.log", self.script))
        }))
    }

    pub(crate) fn state_folder(&self) -> Option<StateFolder> {
        let named = self
            .environment
            .variable("RWB_STATE_DIR")
            .map(PathBuf::from);
        named
            .or_else(|| self.environment.state.clone())
            .map(StateFolder::new)
    }
}
