//! Settings, from options, the environment, `rwb.toml` and Pywikibot's files, in that order.

mod address;
mod credentials;
mod duration;
mod environment;
mod family;
mod folder;
mod options;
mod own_config;
mod pace;
mod password_file;
mod python;
mod target;
#[cfg(test)]
mod tests;
mod unattended;
mod user_config;

use std::path::PathBuf;

pub(crate) use self::address::RPC_SCHEME;
pub use self::credentials::Secret;
pub(crate) use self::credentials::{Credentials, OAuth1, account_name};
pub use self::duration::parse_duration;
pub use self::environment::Environment;
pub use self::folder::Folder;
pub use self::options::GlobalOptions;
use self::own_config::OwnConfig;
pub(crate) use self::pace::Pace;
pub(crate) use self::target::Target;
use self::user_config::UserConfig;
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
    /// What `rwb.toml` says.
    own: OwnConfig,
    /// What `user-config.py` says.
    pywikibot: UserConfig,
}

impl Settings {
    /// Reads the settings for a run of `script`.
    pub fn load(script: &str, options: GlobalOptions, environment: Environment) -> Result<Self> {
        let folder = Folder::find(&options, &environment)?;
        let own = OwnConfig::read(&folder.own_config)?;
        let pywikibot = UserConfig::read(&folder.user_config)?;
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

    /// Returns the run's clock.
    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Returns the folder that the settings were read from.
    pub fn folder(&self) -> &Folder {
        &self.folder
    }

    /// Returns whether the environment holds a password or a token.
    pub(crate) fn has_credentials_in_environment(&self) -> Result<bool> {
        // A password without a user name is an error, so an empty name stands in.
        let credentials = Credentials::from_environment(&self.environment, Some(""))?;
        Ok(credentials.is_some())
    }

    /// Saves the account of `user` on the wiki whose API is at `address`, and returns the file.
    pub(crate) fn store_login(
        &self,
        address: &str,
        user: &str,
        credentials: &Credentials,
    ) -> Result<PathBuf> {
        let api = address::parse_url(address)?;
        let name = self.own.name_for(&api);
        // The default wiki of `user-config.py` stays the default. A line that is not understood may
        // well name one.
        let as_default = matches!(self.pywikibot.text("family"), Ok(None));
        let path = &self.folder.own_config;
        own_config::store(path, name, &api, user, credentials, as_default)?;
        Ok(path.clone())
    }

    /// Returns whether the run must save nothing on the wiki.
    pub fn simulates(&self) -> Result<bool> {
        Ok(self.options.simulate
            || self.options.plan.is_some()
            || self.options.offline.is_some()
            || self.pywikibot.is_on("simulate")?)
    }

    /// Returns whether the operator has said to save without asking.
    pub fn never_asks(&self) -> bool {
        self.options.always
    }

    /// Returns how the wiki's administrators can reach the operator, if the operator has said.
    pub(crate) fn contact(&self) -> Option<&str> {
        let stored = self.own.contact.as_deref();
        self.options.contact.as_deref().or(stored)
    }

    /// Returns the file that messages are also written to, if a log is kept.
    pub(crate) fn log_file(&self) -> Option<PathBuf> {
        if self.options.nolog {
            return None;
        }
        // `-log` may come with or without the name of a file.
        let named = self.options.log.as_ref()?;
        if let Some(file) = named {
            return Some(file.clone());
        }
        let logs = self.folder.path().join("logs");
        Some(logs.join(format!("{}.log", self.script)))
    }

    /// Returns the folder for what is kept between runs, if the user has one.
    pub(crate) fn state_folder(&self) -> Option<StateFolder> {
        let path = match self.environment.variable("RWB_STATE_DIR") {
            Some(named) => PathBuf::from(named),
            None => self.environment.state.clone()?,
        };
        Some(StateFolder::new(path))
    }
}
