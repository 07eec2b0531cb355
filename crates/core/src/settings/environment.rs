//! The process's surroundings, as a value.

use std::collections::HashMap;
use std::path::PathBuf;

use etcetera::BaseStrategy;

/// The variables and folders that settings are looked for in. The default has none.
#[derive(Clone, Default)]
pub struct Environment {
    variables: HashMap<String, String>,
    pub(crate) current: PathBuf,
    pub(crate) home: Option<PathBuf>,
    pub(crate) config: Option<PathBuf>,
    pub(crate) state: Option<PathBuf>,
}

impl Environment {
    /// This process's.
    pub fn of_process() -> Self {
        let as_text = |(name, value): (std::ffi::OsString, std::ffi::OsString)| {
            Some((name.into_string().ok()?, value.into_string().ok()?))
        };
        let folders = etcetera::choose_base_strategy().ok();
        Self {
            variables: std::env::vars_os().filter_map(as_text).collect(),
            current: PathBuf::new(),
            home: folders
                .as_ref()
                .map(|folders| folders.home_dir().to_owned()),
            config: folders
                .as_ref()
                .map(|folders| folders.config_dir().join("rwb")),
            state: folders.map(|folders| {
                folders
                    .state_dir()
                    .unwrap_or_else(|| folders.data_dir())
                    .join("rwb")
            }),
        }
    }

    /// The same with one more variable.
    #[must_use]
    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.variables.insert(name.to_owned(), value.to_owned());
        self
    }

    /// A variable's value. An empty one counts as not set.
    pub fn variable(&self, name: &str) -> Option<&str> {
        self.variables
            .get(name)
            .map(String::as_str)
            .filter(|value| !value.is_empty())
    }
}
