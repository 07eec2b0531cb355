//! What an account logs in with.

use std::fmt;

use serde::{Deserialize, Deserializer, de};

use super::Environment;
use crate::error::{Error, Result};

/// A text that is never shown.
#[derive(Clone, PartialEq, Eq)]
pub struct Secret(String);

impl Secret {
    /// The text itself.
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Credentials {
    /// `login` is `Name@app` for a bot password.
    Password {
        login: String,
        password: Secret,
    },
    OAuth1(OAuth1),
    OAuth2(Secret),
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OAuth1 {
    pub consumer_key: Secret,
    pub consumer_secret: Secret,
    pub access_token: Secret,
    pub access_secret: Secret,
}

impl Credentials {
    pub fn from_environment(environment: &Environment, user: Option<&str>) -> Result<Option<Self>> {
        let oauth1 = [
            "CONSUMER_KEY",
            "CONSUMER_SECRET",
            "ACCESS_TOKEN",
            "ACCESS_SECRET",
        ]
        .map(|part| format!("RWB_OAUTH_{part}"));
        if let Some(token) = environment.variable("RWB_OAUTH2_TOKEN") {
            Ok(Some(Self::OAuth2(token.into())))
        } else if oauth1
            .iter()
            .any(|name| environment.variable(name).is_some())
        {
            let [consumer_key, consumer_secret, access_token, access_secret] = oauth1.map(|name| {
                environment
                    .variable(&name)
                    .map(Secret::from)
                    .ok_or_else(|| Error::usage(format!("OAuth 1.0a needs {name} too")))
            });
            Ok(Some(Self::OAuth1(OAuth1 {
                consumer_key: consumer_key?,
                consumer_secret: consumer_secret?,
                access_token: access_token?,
                access_secret: access_secret?,
            })))
        } else if let Some(password) = environment.variable("RWB_PASSWORD") {
            let login = user
                .ok_or_else(|| Error::usage("RWB_PASSWORD needs RWB_USERNAME or -user:NAME too"))?;
            Ok(Some(Self::Password {
                login: login.to_owned(),
                password: password.into(),
            }))
        } else {
            Ok(None)
        }
    }

    pub fn secrets(&self) -> Vec<&Secret> {
        match self {
            Self::Password {
                password: secret, ..
            }
            | Self::OAuth2(secret) => vec![secret],
            Self::OAuth1(keys) => {
                vec![
                    &keys.consumer_key,
                    &keys.consumer_secret,
                    &keys.access_token,
                    &keys.access_secret,
                ]
            }
        }
    }
}

/// An account's name as the wiki stores it, from a login name in any spelling.
pub(crate) fn account_name(login: &str) -> String {
    let name = login
        .split('@')
        .next()
        .unwrap_or_default()
        .replace('_', " ");
    let mut letters = name.trim().chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}
