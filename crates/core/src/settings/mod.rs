//! Settings, from options, the environment, `rwb.toml` and Pywikibot's files, in that order.

mod credentials;
mod environment;
mod family;
mod folder;
mod ini;
mod options;
mod own_config;
mod password_file;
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
pub use self::ini::{IniEntry, entries as ini_entries};
pub use self::options::{GlobalOptions, parse_duration};
use self::own_config::{OwnConfig, Seconds};
use self::user_config::UserConfig;
pub(crate) use self::wiki::{RPC_SCHEME, Target};
use crate::state::StateFolder;
use crate::{Account, Clock, Interrupt, Result, Site};

/// Everything that a run knows before its first request.
pub struct Settings {
    pub(crate) script: String,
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

    /// Logs in afresh and saves the account in `rwb.toml`. Returns the wiki and the file, if it was written.
    ///
    /// `url` replaces the wiki of the settings. `ask` is called, only if they hold no account for the wiki, with
    /// the account's name if that is known; it returns the name and the password.
    pub async fn log_in(
        &mut self,
        url: Option<String>,
        ask: impl FnOnce(Option<&str>) -> Result<(String, Secret)>,
    ) -> Result<(Site, Option<PathBuf>)> {
        let has_default = self
            .pywikibot
            .text("family")
            .map_or(true, |family| family.is_some());
        self.options.site.splice(..0, url);
        let mut target = self.target()?;
        let is_stored = target.credentials.is_some()
            && Credentials::from_environment(&self.environment, Some(""))?.is_none();
        let credentials = if let Some(credentials) = target.credentials.clone() {
            credentials
        } else {
            let (login, password) = ask(target.user.as_deref())?;
            target.user = Some(login.clone());
            Credentials::Password { login, password }
        };
        target.credentials = Some(credentials.clone());
        let site = Site::connect_afresh(self, target).await?;
        let api = wiki::parse_url(&site.facts().address)?;
        if is_stored {
            return Ok((site, None));
        }
        let known = self
            .own
            .wikis
            .iter()
            .find(|(_, wiki)| wiki.url == api.as_str())
            .map(|(name, _)| name.as_str());
        let is_taken = self.own.wikis.contains_key(api.authority());
        let name = known.unwrap_or(if is_taken {
            api.as_str()
        } else {
            api.authority()
        });
        let user = site.account().map_or("", Account::name);
        own_config::store(
            &self.folder.own_config,
            name,
            &api,
            user,
            &credentials,
            !has_default,
        )?;
        Ok((site, Some(self.folder.own_config.clone())))
    }

    pub(crate) fn pace(&self) -> Result<Pace> {
        let wait = |given: Option<Duration>,
                    own: Option<Seconds>,
                    key: &str,
                    millis: u64|
         -> Result<Duration> {
            let set = given.or(own.map(|seconds| seconds.0));
            let set = if set.is_some() {
                set
            } else {
                self.pywikibot.number(key, options::seconds)?
            };
            Ok(set.unwrap_or(Duration::from_millis(millis)))
        };
        let count = |set: Option<u32>, key: &str, default: u32| -> Result<u32> {
            let whole = |number| u32::try_from(options::seconds(number)?.as_secs()).ok();
            Ok(if set.is_some() {
                set
            } else {
                self.pywikibot.number(key, whole)?
            }
            .unwrap_or(default))
        };
        Ok(Pace {
            between_writes: wait(
                self.options.putthrottle,
                self.own.put_throttle,
                "put_throttle",
                10_000,
            )?,
            between_requests: wait(None, self.own.minthrottle, "minthrottle", 100)?,
            first_retry_wait: wait(None, self.own.retry_wait, "retry_wait", 5_000)?,
            longest_retry_wait: wait(None, self.own.retry_max, "retry_max", 120_000)?,
            retries: count(self.own.max_retries, "max_retries", 15)?,
            maxlag: count(self.options.maxlag.or(self.own.maxlag), "maxlag", 5)?,
        })
    }

    /// Whether nothing may be saved.
    pub(crate) fn simulates(&self) -> Result<bool> {
        Ok(self.options.simulate
            || self.options.plan.is_some()
            || self.options.offline.is_some()
            || self.pywikibot.is_on("simulate")?)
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
