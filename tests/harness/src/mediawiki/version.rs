//! The releases of MediaWiki that tests can run on.

use std::env;
use std::fmt::{self, Display};
use std::path::PathBuf;

use serde::Deserialize;

/// A release of MediaWiki.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
pub enum Version {
    /// MediaWiki 1.39, which Debian 12 installs.
    #[serde(rename = "1.39")]
    V1_39,
    /// MediaWiki 1.43, which `tests/install` unpacks.
    #[serde(rename = "1.43")]
    V1_43,
}

impl Version {
    /// Returns the folder of this release's code.
    pub fn folder(self) -> PathBuf {
        let (variable, usual) = match self {
            Self::V1_39 => ("MEDIAWIKI_DIR", PathBuf::from("/usr/share/mediawiki")),
            Self::V1_43 => (
                "MEDIAWIKI_1_43_DIR",
                user_cache().join("rwb-tests/mediawiki-1.43"),
            ),
        };
        let folder = env::var_os(variable).map_or(usual, PathBuf::from);
        assert!(
            folder.join("api.php").is_file(),
            "MediaWiki {self} is not in {}. Run tests/install, or set {variable}.",
            folder.display()
        );
        folder
    }
}

impl Default for Version {
    /// Returns the release that `MEDIAWIKI_VERSION` names, or else 1.39.
    fn default() -> Self {
        match env::var("MEDIAWIKI_VERSION").unwrap_or_default().as_str() {
            "" | "1.39" => Self::V1_39,
            "1.43" => Self::V1_43,
            other => panic!("MEDIAWIKI_VERSION is {other}, but must be 1.39 or 1.43"),
        }
    }
}

impl Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::V1_39 => "1.39",
            Self::V1_43 => "1.43",
        })
    }
}

fn user_cache() -> PathBuf {
    match env::var_os("XDG_CACHE_HOME") {
        Some(folder) if !folder.is_empty() => folder.into(),
        _ => env::home_dir().unwrap_or_default().join(".cache"),
    }
}
