//! The account that a run works as.

use serde::{Deserialize, Serialize};

/// The account that a run is logged in as.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Account {
    name: String,
    #[serde(default)]
    rights: Vec<String>,
    #[serde(default, rename = "anon")]
    pub(crate) is_anonymous: bool,
    #[serde(default, rename = "blockreason")]
    block_reason: Option<String>,
}

impl Account {
    pub(crate) fn new(name: &str, rights: &[&str]) -> Self {
        Self {
            name: name.to_owned(),
            rights: rights.iter().map(|&right| right.to_owned()).collect(),
            ..Self::default()
        }
    }

    /// Its name, as the wiki spells it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it may do. With a bot password or OAuth, these are only the rights that were granted.
    pub fn rights(&self) -> &[String] {
        &self.rights
    }

    /// Whether it has this right.
    pub fn has_right(&self, right: &str) -> bool {
        self.rights.iter().any(|held| held == right)
    }

    /// Why it was blocked, if it was when the wiki was last asked.
    pub fn block_reason(&self) -> Option<&str> {
        self.block_reason.as_deref()
    }
}
