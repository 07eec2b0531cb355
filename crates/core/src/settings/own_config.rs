//! `rwb.toml`, which `rwb login` writes.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use toml_edit::{DocumentMut, Item, Table, value};
use url::Url;

use super::credentials::{Credentials, OAuth1, Secret, account_name};
use crate::error::{Error, Result};
use crate::files::{create_private_folder, line_number, read_source_file, write_private};

const VERSION: i64 = 1;

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct OwnConfig {
    #[serde(rename = "version")]
    _version: Option<i64>,
    pub site: Option<String>,
    pub contact: Option<String>,
    pub put_throttle: Option<Seconds>,
    pub minthrottle: Option<Seconds>,
    pub retry_wait: Option<Seconds>,
    pub retry_max: Option<Seconds>,
    pub max_retries: Option<u32>,
    pub maxlag: Option<u32>,
    #[serde(default)]
    pub wikis: BTreeMap<String, Wiki>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Seconds(pub std::time::Duration);

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(number: f64) -> Result<Self, Self::Error> {
        super::options::seconds(number)
            .map(Self)
            .ok_or("give a number of seconds, from 0 to a day")
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Wiki {
    pub url: String,
    pub username: Option<String>,
    password: Option<Secret>,
    oauth2_token: Option<Secret>,
    oauth: Option<OAuth1>,
}

impl Wiki {
    /// Whether its account is `user`'s, as far as either is known.
    pub fn is_for(&self, user: Option<&str>) -> bool {
        match (&self.username, user) {
            (Some(own), Some(user)) => account_name(own) == account_name(user),
            _ => true,
        }
    }

    pub fn credentials(&self) -> Option<Credentials> {
        let with_password = || {
            Some(Credentials::Password {
                login: self.username.clone()?,
                password: self.password.clone()?,
            })
        };
        let with_oauth1 = || self.oauth.clone().map(Credentials::OAuth1);
        self.oauth2_token
            .clone()
            .map(Credentials::OAuth2)
            .or_else(with_oauth1)
            .or_else(with_password)
    }
}

impl OwnConfig {
    pub fn read(path: &Path) -> Result<Self> {
        let (text, _) = read_document(path)?;
        toml_edit::de::from_str(&text)
            .map_err(|error| invalid(path, &text, error.span(), error.message()))
    }
}

/// Adds or replaces one wiki and keeps the rest of the file, comments included. The first wiki becomes the default.
pub(super) fn store(
    path: &Path,
    name: &str,
    url: &Url,
    user: &str,
    credentials: &Credentials,
    as_default: bool,
) -> Result<()> {
    let (_, mut document) = read_document(path)?;
    document.entry("version").or_insert(value(VERSION));
    if as_default {
        document.entry("site").or_insert(value(name));
    }
    let mut wiki = Table::from_iter([("url", url.as_str()), ("username", user)]);
    match credentials {
        Credentials::Password { login, password } => {
            wiki.extend([
                ("username", login.as_str()),
                ("password", password.expose()),
            ]);
        }
        Credentials::OAuth2(token) => wiki.extend([("oauth2_token", token.expose())]),
        Credentials::OAuth1(_) => {
            let names = [
                "consumer_key",
                "consumer_secret",
                "access_token",
                "access_secret",
            ];
            let keys = names
                .into_iter()
                .zip(credentials.secrets().into_iter().map(Secret::expose));
            wiki.insert("oauth", Item::Table(keys.collect()));
        }
    }
    let mut headless = Table::new();
    headless.set_implicit(true);
    if let Some(wikis) = document
        .entry("wikis")
        .or_insert(Item::Table(headless))
        .as_table_like_mut()
    {
        wikis.insert(name, Item::Table(wiki));
    }
    let written = path
        .parent()
        .map_or(Ok(()), create_private_folder)
        .and_then(|()| write_private(path, document.to_string().as_bytes()));
    written.map_err(|error| Error::usage(format!("cannot write {}: {error}", path.display())))
}

fn read_document(path: &Path) -> Result<(String, DocumentMut)> {
    let text = if path.exists() {
        read_source_file(path)?
    } else {
        String::new()
    };
    let document = text
        .parse::<DocumentMut>()
        .map_err(|error| invalid(path, &text, error.span(), error.message()))?;
    match document.get("version").and_then(Item::as_integer) {
        Some(version) if version > VERSION => Err(Error::usage(format!(
            "{} has version {version} of the format, which needs a newer rwb",
            path.display()
        ))),
        _ => Ok((text, document)),
    }
}

/// The parser's own rendering would quote the line, which may hold a password.
fn invalid(path: &Path, text: &str, span: Option<std::ops::Range<usize>>, message: &str) -> Error {
    let expected = message
        .strip_prefix("invalid ")
        .and_then(|rest| rest.rsplit_once(", expected "));
    let message = expected.map_or(message.to_owned(), |(_, wanted)| {
        let wanted = match wanted {
            "struct OAuth1" => "a table of four keys",
            "i64" | "u32" => "a whole number, without quotes",
            "f64" => "a number, without quotes",
            other => other,
        };
        format!("this should be {wanted}")
    });
    Error::usage(format!(
        "{}:{}: {message}",
        path.display(),
        line_number(text, span.map_or(0, |span| span.start))
    ))
}
