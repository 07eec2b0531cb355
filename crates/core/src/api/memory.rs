//! The login and the site's facts, kept between runs. It is a cache: whatever cannot be read is asked for again.

use std::fs;
use std::path::PathBuf;

use chrono::{DateTime, Utc};
use cookie_store::Cookie;
use serde::{Deserialize, Serialize};
use url::Url;

use super::siteinfo::SiteInfo;
use crate::settings::{Credentials, Target};
use crate::state::{StateFolder, write_private};

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Remembered {
    pub endpoint: Url,
    pub cookies: Vec<Cookie<'static>>,
    pub info: SiteInfo,
    /// When `info` was read.
    pub learnt_at: DateTime<Utc>,
}

pub(super) struct Memory(Option<PathBuf>);

impl Memory {
    pub fn new(folder: Option<StateFolder>, target: &Target) -> Self {
        let who = match &target.credentials {
            None => "",
            Some(Credentials::Password { login, .. }) => login,
            Some(Credentials::OAuth2(token)) => token.expose(),
            Some(Credentials::OAuth1(keys)) => keys.access_token.expose(),
        };
        // Only a digest of this is stored. With the version in it, no release reads another's cache.
        let key = format!("{} {} {who}", env!("CARGO_PKG_VERSION"), target.url);
        Self(folder.and_then(|folder| folder.file("logins", &key).ok()))
    }

    pub fn recall(&self) -> Option<Remembered> {
        serde_json::from_slice(&fs::read(self.0.as_ref()?).ok()?).ok()
    }

    pub fn keep(&self, remembered: &Remembered) {
        let Some(path) = &self.0 else { return };
        if let Err(error) = serde_json::to_vec(remembered)
            .map_err(Into::into)
            .and_then(|json| write_private(path, &json))
        {
            tracing::debug!("Cannot keep the login in {}: {error}", path.display());
        }
    }
}
