//! The process's surroundings, as a value.

use std::collections::HashMap;
use std::path::PathBuf;

use etcetera::BaseStrategy;

/// The variables and folders that settings are looked for in. The default has none.
#[derive(Clone, Default)]
pub struct Environment {
    variables: HashMap<String, String>,
    /// The current folder. It is the empty path, so that paths in messages stay relative.
    pub(crate) current: PathBuf,
    pub(crate) home: Option<PathBuf>,
    /// The folder for rwb's settings, such as `~/.config/rwb`.
    pub(crate) config: Option<PathBuf>,
    /// The folder for what rwb keeps between runs, such as `~/.local/state/rwb`.
    pub(crate) state: Option<PathBuf>,
}

impl Environment {
    /// Returns the environment of this process. Variables that are not Unicode are left out.
    pub fn of_process() -> Self {
        let mut environment = Self::default();
        for (name, value) in std::env::vars_os() {
            if let Ok(name) = name.into_string()
                && let Ok(value) = value.into_string()
            {
                environment.variables.insert(name, value);
            }
        }
        if let Ok(folders) = etcetera::choose_base_strategy() {
            let state = folders.state_dir().unwrap_or_else(|| folders.data_dir());
            environment.home = Some(folders.home_dir().to_owned());
            environment.config = Some(folders.config_dir().join("rwb"));
            environment.state = Some(state.join("rwb"));
        }
        environment
    }

    /// Returns the same environment with one more variable.
    #[must_use]
    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.variables.insert(name.to_owned(), value.to_owned());
        self
    }

    /// Returns a variable's value. An empty one counts as not set.
    pub fn variable(&self, name: &str) -> Option<&str> {
        let value = self.variables.get(name)?;
        if value.is_empty() { None } else { Some(value) }
    }
}
