//! Which wiki a run works on, and as whom.

use std::path::PathBuf;

use url::Url;

use super::credentials::{Credentials, account_name};
use super::family::{FamilyFile, wikimedia_name, wikimedia_url};
use super::own_config::Wiki;
use super::{Settings, password_file};
use crate::{Error, Result};

/// A wiki's address with the account that belongs to it.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    /// Any URL of the wiki.
    pub url: Url,
    pub user: Option<String>,
    pub credentials: Option<Credentials>,
}

/// What stands before the scheme in the URL of a WikiRPC server.
pub(crate) const RPC_SCHEME: &str = "wikirpc+";

impl Target {
    pub fn is_wikimedia(&self) -> bool {
        self.url.host_str().and_then(wikimedia_name).is_some()
    }

    pub fn is_rpc(&self) -> bool {
        self.url.scheme().starts_with(RPC_SCHEME)
    }
}

/// A family and a code.
type Name = (String, String);

impl Settings {
    pub(crate) fn target(&self) -> Result<Target> {
        let (url, name) = self.address()?;
        let own = self
            .own
            .wikis
            .values()
            .find(|wiki| Url::parse(&wiki.url).is_ok_and(|api| is_same_wiki(&api, &url)));
        let given = self
            .options
            .user
            .as_deref()
            .or(self.environment.variable("RWB_USERNAME"));
        let user = match (
            given.map(str::to_owned).or_else(|| own?.username.clone()),
            &name,
        ) {
            (None, Some((family, code))) => self.pywikibot.username(family, code)?,
            (user, _) => user,
        };
        let credentials = match Credentials::from_environment(&self.environment, user.as_deref())? {
            Some(credentials) => Some(credentials),
            None => self.stored_credentials(&url, own, user.as_deref(), name.as_ref())?,
        };
        Ok(Target {
            url,
            user,
            credentials,
        })
    }

    fn stored_credentials(
        &self,
        url: &Url,
        own: Option<&Wiki>,
        user: Option<&str>,
        name: Option<&Name>,
    ) -> Result<Option<Credentials>> {
        let is_for_user = |wiki: &&Wiki| {
            wiki.username
                .as_deref()
                .zip(user)
                .is_none_or(|(a, b)| account_name(a) == account_name(b))
        };
        if let Some(credentials) = own.filter(is_for_user).and_then(Wiki::credentials) {
            return Ok(Some(credentials));
        }
        if let Some(keys) = self
            .pywikibot
            .oauth(url.authority())?
            .filter(|_| !url.scheme().starts_with(RPC_SCHEME))
        {
            return Ok(Some(Credentials::OAuth1(keys)));
        }
        let Some((user, file)) = user.zip(self.pywikibot.text("password_file")?) else {
            return Ok(None);
        };
        password_file::find(
            &self.folder.path().join(file),
            user,
            name.map(|(family, code)| (&**family, &**code)),
        )
    }

    fn address(&self) -> Result<(Url, Option<Name>)> {
        let by_family = self.options.family.is_some() || self.options.code.is_some();
        let stored = self
            .own
            .site
            .as_deref()
            .filter(|site| !by_family && !site.trim().is_empty());
        let site = self
            .options
            .site
            .first()
            .map(String::as_str)
            .or(stored)
            .map(str::trim);
        let named = |site: &str| {
            let in_any_case = || {
                self.own
                    .wikis
                    .iter()
                    .find(|(name, _)| name.eq_ignore_ascii_case(site))
            };
            self.own
                .wikis
                .get_key_value(site)
                .or_else(in_any_case)
                .map(|(_, wiki)| wiki.url.trim())
        };
        let (family, code) = match site.map(|site| named(site).unwrap_or(site)) {
            Some(site) if site.contains('/') => {
                let url = parse_url(site)?;
                let name = self.name_of(&url)?;
                return Ok((url, name));
            }
            Some(site) => {
                let (family, code) = site.split_once(':').unwrap_or((site, site));
                (family.to_owned(), code.to_owned())
            }
            None => self.default_name()?,
        };
        Ok((self.family_url(&family, &code)?, Some((family, code))))
    }

    fn default_name(&self) -> Result<Name> {
        let chosen = |given: &Option<String>, key| {
            given
                .clone()
                .map_or_else(|| self.pywikibot.text(key), |given| Ok(Some(given)))
        };
        match (
            chosen(&self.options.family, "family")?,
            chosen(&self.options.code, "mylang")?,
        ) {
            (Some(family), _)
                if wikimedia_url(&family, &family).is_some() && self.options.code.is_none() =>
            {
                Ok((family.clone(), family))
            }
            (Some(family), code) => Ok((family.clone(), code.unwrap_or(family))),
            (None, Some(code)) => Err(Error::usage(format!(
                "the code {code:?} needs a family too: give -site:FAMILY:{code}"
            ))),
            (None, None) => Err(Error::usage(
                "no wiki is set up: run `rwb login URL`, give -site:URL, or try the script with -offline:EXPORT.xml",
            )),
        }
    }

    fn family_url(&self, family: &str, code: &str) -> Result<Url> {
        let named = self.pywikibot.family_file(family)?;
        if let Some(url) = named.as_ref().filter(|named| named.contains("://")) {
            return parse_url(url);
        }
        let in_folders = self
            .family_folders()?
            .into_iter()
            .map(|folder| folder.join(format!("{family}_family.py")));
        let file = named
            .map(|file| self.folder.path().join(file))
            .or_else(|| in_folders.into_iter().find(|file| file.is_file()));
        match (file, wikimedia_url(family, code)) {
            (Some(file), _) => parse_url(&FamilyFile::read(&file)?.url(family, code)?),
            (None, Some(url)) => parse_url(&url),
            (None, None) if family == code && !self.own.wikis.is_empty() => {
                let (file, names) = (
                    self.folder.own_config.display(),
                    self.own.wikis.keys().collect::<Vec<_>>(),
                );
                Err(Error::usage(format!(
                    "no wiki is known as {family:?}; {file} has {names:?}"
                )))
            }
            (None, None) => Err(Error::usage(format!(
                "no wiki is known as {family}:{code}; give -site:https://… or -site:wikipedia:en, or add families/{family}_family.py"
            ))),
        }
    }

    fn family_folders(&self) -> Result<Vec<PathBuf>> {
        let folders = self
            .pywikibot
            .family_folders()?
            .into_iter()
            .chain(["families".to_owned()]);
        Ok(folders
            .map(|folder| self.folder.path().join(folder))
            .collect())
    }

    /// What Pywikibot's files call the wiki at `url`. A wiki that they do not name gets none of their accounts.
    fn name_of(&self, url: &Url) -> Result<Option<Name>> {
        let mut names: Vec<Name> = self
            .pywikibot
            .family_names()
            .map(|name| (name.to_owned(), name.to_owned()))
            .collect();
        for entry in self
            .family_folders()?
            .iter()
            .filter_map(|folder| folder.read_dir().ok())
            .flatten()
            .flatten()
        {
            if let Some(family) = entry
                .file_name()
                .to_string_lossy()
                .strip_suffix("_family.py")
                && let Ok(file) = FamilyFile::read(&entry.path())
            {
                names.extend(
                    file.codes(family)
                        .into_iter()
                        .map(|code| (family.to_owned(), code)),
                );
            }
        }
        let is_there = |(family, code): &Name| {
            self.family_url(family, code)
                .is_ok_and(|api| is_same_wiki(&api, url))
        };
        Ok(names
            .into_iter()
            .chain(url.host_str().and_then(wikimedia_name))
            .find(is_there))
    }
}

/// Whether `url` is a page of the wiki whose API is at `api`. Two APIs on one host are two wikis.
fn is_same_wiki(api: &Url, url: &Url) -> bool {
    let names_api = |url: &Url| url.path().ends_with("/api.php");
    if url.scheme().starts_with(RPC_SCHEME) {
        return api == url;
    }
    api.origin() == url.origin() && (api.path() == url.path() || !names_api(api) || !names_api(url))
}

pub(super) fn parse_url(text: &str) -> Result<Url> {
    if let Some(rest) = text
        .strip_prefix(RPC_SCHEME)
        .filter(|rest| !rest.starts_with(RPC_SCHEME))
    {
        return Url::parse(&format!("{RPC_SCHEME}{}", parse_url(rest)?))
            .map_err(|error| Error::usage(error.to_string()));
    }
    let with_scheme = if text.contains("://") {
        text.to_owned()
    } else {
        format!("https://{text}")
    };
    match Url::parse(&with_scheme) {
        Ok(url) if url.password().is_some() || !url.username().is_empty() => Err(Error::usage(
            "the wiki's URL must not hold an account; set RWB_USERNAME and RWB_PASSWORD",
        )),
        Ok(url) if matches!(url.scheme(), "http" | "https") => Ok(url),
        Ok(url) => Err(Error::usage(format!(
            "the wiki's URL must begin with https:// or http://, not {}:",
            url.scheme()
        ))),
        Err(error) => Err(Error::usage(format!(
            "the wiki's URL is not valid: {error}"
        ))),
    }
}
