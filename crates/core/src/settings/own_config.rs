//! `rwb.toml`, which `rwb login` writes.

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::path::Path;

use serde::Deserialize;
use toml_edit::{DocumentMut, Item, Table, value};
use url::Url;

use super::credentials::{Credentials, OAuth1, Secret, account_name};
use super::duration::Seconds;
use crate::error::{Error, Result};
use crate::files::{create_private_folder, line_number, read_source_file, write_private};

/// The newest version of the file's format that this release can read, and the one that it writes.
const VERSION: i64 = 1;

/// The content of `rwb.toml`. Throttles and retries have the names that Pywikibot gives them.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct OwnConfig {
    /// The version is checked before the rest is read.
    #[serde(rename = "version")]
    _version: Option<i64>,
    /// The default wiki.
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

impl OwnConfig {
    /// Reads the file at `path`. A missing file sets nothing.
    pub fn read(path: &Path) -> Result<Self> {
        let file = ConfigFile::read(path)?;
        // The version comes first, since a newer format may have keys that are unknown here.
        file.document()?;
        toml_edit::de::from_str(&file.text)
            .map_err(|error| file.error_at(error.span(), error.message()))
    }

    /// Returns the entry called `name`, or else one that differs from it only in case.
    pub fn wiki_named(&self, name: &str) -> Option<&Wiki> {
        if let Some(entry) = self.wikis.get(name) {
            return Some(entry);
        }
        for (known, entry) in &self.wikis {
            if known.eq_ignore_ascii_case(name) {
                return Some(entry);
            }
        }
        None
    }

    /// Returns the name to store the wiki at `api` under: the one that it has already, or else its
    /// host, or its whole URL if another wiki is named after that host.
    pub fn name_for<'a>(&'a self, api: &'a Url) -> &'a str {
        for (name, entry) in &self.wikis {
            if entry.url == api.as_str() {
                return name;
            }
        }
        if self.wikis.contains_key(api.authority()) {
            api.as_str()
        } else {
            api.authority()
        }
    }
}

/// A `[wikis.NAME]` table, which holds a wiki's URL and the operator's account there.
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
    /// Returns whether the account is `user`'s. It is taken to be if either name is unknown.
    pub fn is_for(&self, user: Option<&str>) -> bool {
        match (&self.username, user) {
            (Some(own), Some(user)) => account_name(own) == account_name(user),
            _ => true,
        }
    }

    /// Returns what the account logs in with. OAuth 2 comes first, and a password last.
    pub fn credentials(&self) -> Option<Credentials> {
        if let Some(token) = &self.oauth2_token {
            return Some(Credentials::OAuth2(token.clone()));
        }
        if let Some(keys) = &self.oauth {
            return Some(Credentials::OAuth1(keys.clone()));
        }
        Some(Credentials::Password {
            login: self.username.clone()?,
            password: self.password.clone()?,
        })
    }
}

/// Adds or replaces the wiki called `name`, and keeps the rest of the file, comments included.
///
/// With `as_default`, the wiki becomes the default unless the file has one already.
pub(super) fn store(
    path: &Path,
    name: &str,
    url: &Url,
    user: &str,
    credentials: &Credentials,
    as_default: bool,
) -> Result<()> {
    let mut document = ConfigFile::read(path)?.document()?;
    document.entry("version").or_insert(value(VERSION));
    if as_default {
        document.entry("site").or_insert(value(name));
    }

    // An implicit table gets no `[wikis]` line of its own.
    let mut no_wikis = Table::new();
    no_wikis.set_implicit(true);
    let wikis = document.entry("wikis").or_insert(Item::Table(no_wikis));
    if let Some(wikis) = wikis.as_table_like_mut() {
        wikis.insert(name, Item::Table(wiki_table(url, user, credentials)));
    }

    write(path, &document)
        .map_err(|error| Error::usage(format!("cannot write {}: {error}", path.display())))
}

/// Returns the table that reads back as a [`Wiki`].
fn wiki_table(url: &Url, user: &str, credentials: &Credentials) -> Table {
    let mut wiki = Table::new();
    wiki.insert("url", value(url.as_str()));
    wiki.insert("username", value(user));
    match credentials {
        Credentials::Password { login, password } => {
            // The login also names the bot password, which the account's name does not.
            wiki.insert("username", value(login));
            wiki.insert("password", value(password.expose()));
        }
        Credentials::OAuth2(token) => {
            wiki.insert("oauth2_token", value(token.expose()));
        }
        Credentials::OAuth1(keys) => {
            let oauth = Table::from_iter([
                ("consumer_key", keys.consumer_key.expose()),
                ("consumer_secret", keys.consumer_secret.expose()),
                ("access_token", keys.access_token.expose()),
                ("access_secret", keys.access_secret.expose()),
            ]);
            wiki.insert("oauth", Item::Table(oauth));
        }
    }
    wiki
}

fn write(path: &Path, document: &DocumentMut) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        create_private_folder(folder)?;
    }
    write_private(path, document.to_string().as_bytes())
}

/// The text of `rwb.toml`, with the path that messages about it name.
struct ConfigFile<'a> {
    path: &'a Path,
    text: String,
}

impl<'a> ConfigFile<'a> {
    /// Reads the file at `path`. A missing file counts as empty.
    fn read(path: &'a Path) -> Result<Self> {
        let text = if path.exists() {
            read_source_file(path)?
        } else {
            String::new()
        };
        Ok(Self { path, text })
    }

    /// Parses the text as TOML, and fails if it is in a newer version of the format.
    fn document(&self) -> Result<DocumentMut> {
        let parsed = self.text.parse::<DocumentMut>();
        let document = parsed.map_err(|error| self.error_at(error.span(), error.message()))?;
        if let Some(version) = document.get("version").and_then(Item::as_integer)
            && version > VERSION
        {
            return Err(Error::usage(format!(
                "{} has version {version} of the format, which needs a newer rwb",
                self.path.display()
            )));
        }
        Ok(document)
    }

    /// Returns an error that names the line. The parser's own would quote that line, which may hold
    /// a password.
    fn error_at(&self, span: Option<Range<usize>>, message: &str) -> Error {
        let start = span.map_or(0, |span| span.start);
        let line = line_number(&self.text, start);
        let message = without_value(message);
        Error::usage(format!("{}:{line}: {message}", self.path.display()))
    }
}

/// Rewords serde's "invalid type: VALUE, expected TYPE", so that it neither quotes the value nor
/// names a type of Rust's. Other messages stay as they are.
fn without_value(message: &str) -> String {
    if let Some(rest) = message.strip_prefix("invalid ")
        && let Some((_, expected)) = rest.rsplit_once(", expected ")
    {
        let wanted = match expected {
            "struct OAuth1" => "a table of four keys",
            "i64" | "u32" => "a whole number, without quotes",
            "f64" => "a number, without quotes",
            other => other,
        };
        return format!("this should be {wanted}");
    }
    message.to_owned()
}
