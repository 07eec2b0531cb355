//! What an account logs in with.

use std::fmt;

use serde::{Deserialize, Deserializer, de};

use super::Environment;
use crate::error::{Error, Result};

/// A password, token or key. Its debug output does not show it.
#[derive(Clone, PartialEq, Eq)]
pub struct Secret(String);

impl Secret {
    /// Returns the text itself.
    pub(crate) fn expose(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Secret {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<secret>")
    }
}

impl<'de> Deserialize<'de> for Secret {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // The usual message would quote the value.
        String::deserialize(deserializer)
            .map(Self)
            .map_err(|_| de::Error::custom("put the secret in quotes"))
    }
}

/// The ways in which an account proves who it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Credentials {
    /// A password. For a bot password, `login` is `Name@app`.
    Password { login: String, password: Secret },
    /// The keys that sign each request under OAuth 1.0a.
    OAuth1(OAuth1),
    /// An access token of OAuth 2.
    OAuth2(Secret),
}

impl Credentials {
    /// Returns the credentials that the environment holds. OAuth 2 comes first, and a password
    /// last. A password needs a `user` to belong to.
    pub fn from_environment(environment: &Environment, user: Option<&str>) -> Result<Option<Self>> {
        if let Some(token) = environment.variable("RWB_OAUTH2_TOKEN") {
            return Ok(Some(Self::OAuth2(token.into())));
        }
        if let Some(keys) = OAuth1::from_environment(environment)? {
            return Ok(Some(Self::OAuth1(keys)));
        }
        let Some(password) = environment.variable("RWB_PASSWORD") else {
            return Ok(None);
        };
        let Some(login) = user else {
            return Err(Error::usage(
                "RWB_PASSWORD needs RWB_USERNAME or -user:NAME too",
            ));
        };
        Ok(Some(Self::Password {
            login: login.to_owned(),
            password: password.into(),
        }))
    }

    /// Returns every part that must never be shown.
    pub fn secrets(&self) -> Vec<&Secret> {
        match self {
            Self::Password { password, .. } => vec![password],
            Self::OAuth1(keys) => vec![
                &keys.consumer_key,
                &keys.consumer_secret,
                &keys.access_token,
                &keys.access_secret,
            ],
            Self::OAuth2(token) => vec![token],
        }
    }
}

/// The four keys that a wiki gives to an owner-only consumer of OAuth 1.0a.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OAuth1 {
    pub consumer_key: Secret,
    pub consumer_secret: Secret,
    pub access_token: Secret,
    pub access_secret: Secret,
}

const CONSUMER_KEY: &str = "RWB_OAUTH_CONSUMER_KEY";
const CONSUMER_SECRET: &str = "RWB_OAUTH_CONSUMER_SECRET";
const ACCESS_TOKEN: &str = "RWB_OAUTH_ACCESS_TOKEN";
const ACCESS_SECRET: &str = "RWB_OAUTH_ACCESS_SECRET";

impl OAuth1 {
    /// Returns the keys that the environment holds. It must hold all four or none.
    fn from_environment(environment: &Environment) -> Result<Option<Self>> {
        let names = [CONSUMER_KEY, CONSUMER_SECRET, ACCESS_TOKEN, ACCESS_SECRET];
        if names
            .iter()
            .all(|name| environment.variable(name).is_none())
        {
            return Ok(None);
        }
        Ok(Some(Self {
            consumer_key: oauth_key(environment, CONSUMER_KEY)?,
            consumer_secret: oauth_key(environment, CONSUMER_SECRET)?,
            access_token: oauth_key(environment, ACCESS_TOKEN)?,
            access_secret: oauth_key(environment, ACCESS_SECRET)?,
        }))
    }
}

fn oauth_key(environment: &Environment, name: &str) -> Result<Secret> {
    match environment.variable(name) {
        Some(key) => Ok(key.into()),
        None => Err(Error::usage(format!("OAuth 1.0a needs {name} too"))),
    }
}

/// Returns an account's name as the wiki stores it, from a login name in any spelling.
pub(crate) fn account_name(login: &str) -> String {
    let name = match login.split_once('@') {
        Some((name, _app)) => name,
        None => login,
    };
    let name = name.replace('_', " ");
    let mut letters = name.trim().chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}
