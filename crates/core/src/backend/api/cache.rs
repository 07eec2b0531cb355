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
pub(super) struct Cache(Option<PathBuf>);

impl Cache {
    pub fn new(folder: Option<StateFolder>, target: &Target) -> Self {
        let who = match &target.credentials {
            None => "",
            Some(Credentials::Password { login, .. }) => login,
            Some(Credentials::OAuth2(token)) => token.expose(),
            Some(Credentials::OAuth1(keys)) => keys.access_token.expose(),
        };
        // Only a digest of this is stored. No release reads the cache of one that asked for less.
        let version = env!("CARGO_PKG_VERSION");
        let key = format!("{version} {ASKED_FACTS} {} {who}", target.url);
        Self(folder.and_then(|folder| folder.file("logins", &key).ok()))
    }

    pub fn recall(&self) -> Option<Cached> {
        let json = fs::read(self.0.as_ref()?).ok()?;
        serde_json::from_slice(&json).ok()
    }

    pub fn keep(&self, cached: &Cached) {
        let Some(path) = &self.0 else { return };
        let json = serde_json::to_vec(cached).unwrap_or_default();
        if let Err(error) = write_private(path, &json) {
            tracing::debug!("Cannot keep the login in {}: {error}", path.display());
        }
    }
}
