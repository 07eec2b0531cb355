//! The login and the site's facts, kept between runs. Whatever cannot be read is asked for again.

use std::fs;
use std::path::PathBuf;

use chrono::{DateTime, Utc};
use cookie_store::Cookie;
use serde::{Deserialize, Serialize};
use url::Url;

use super::siteinfo::{ASKED_FACTS, SiteInfo};
use crate::files::{StateFolder, write_private};
use crate::settings::{Credentials, Target};

/// What one run leaves for the next.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Cached {
    pub endpoint: Url,
    pub cookies: Vec<Cookie<'static>>,
    pub info: SiteInfo,
    /// When `info` was read.
    pub learnt_at: DateTime<Utc>,
}

/// The file for one account on one wiki, if there is a folder to keep it in.
pub(super) struct Cache {
    path: Option<PathBuf>,
}

impl Cache {
    pub fn new(folder: Option<StateFolder>, target: &Target) -> Self {
        let Some(folder) = folder else {
            return Self { path: None };
        };
        let account = match &target.credentials {
            None => "",
            Some(Credentials::Password { login, .. }) => login,
            Some(Credentials::OAuth2(token)) => token.expose(),
            Some(Credentials::OAuth1(keys)) => keys.access_token.expose(),
        };
        // The file's name is a digest of the key, so it shows no token. With the version and the
        // facts in the key, no release reads the cache of one that asked for less.
        let version = env!("CARGO_PKG_VERSION");
        let key = format!("{version} {ASKED_FACTS} {} {account}", target.url);
        Self {
            path: folder.file("logins", &key).ok(),
        }
    }

    /// Returns what an earlier run left, if it can be read.
    pub fn recall(&self) -> Option<Cached> {
        let json = fs::read(self.path.as_ref()?).ok()?;
        serde_json::from_slice(&json).ok()
    }

    /// Stores `cached` for later runs. If that fails, they only have to log in again.
    pub fn keep(&self, cached: &Cached) {
        let Some(path) = &self.path else { return };
        let json = serde_json::to_vec(cached).unwrap_or_default();
        if let Err(error) = write_private(path, &json) {
            tracing::debug!("Cannot keep the login in {}: {error}", path.display());
        }
    }
}
