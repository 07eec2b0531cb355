//! Which wiki a run works on, and as whom.

use std::path::PathBuf;

use url::Url;

use super::credentials::Credentials;
use super::family::{FamilyFile, wikimedia_name, wikimedia_url};
use super::own_config::Wiki;
use super::{Settings, password_file};
use crate::error::{Error, Result};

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

/// Where a wiki is, and what Pywikibot's files call it.
struct Address {
    url: Url,
    name: Option<Name>,
}

impl Settings {
    /// The job's own wiki, or the one at `url` in its place.
    pub(crate) fn target_or(&self, url: Option<&str>) -> Result<Target> {
        let by_family = self.options.family.is_some() || self.options.code.is_some();
        let mut site = url.or(self.options.site.first().map(String::as_str));
        if site.is_none() && !by_family {
            site = self
                .own
                .site
                .as_deref()
                .filter(|site| !site.trim().is_empty());
        }
        let address = match site {
            Some(site) => self.address_of(site)?,
            None => self.address_in_family(self.default_name()?)?,
        };
        self.named_target(address)
    }

    /// A further wiki of the job. What the command line and the environment say of the account
    /// holds for it only if the operator named it with `-site` too.
    pub(crate) fn target_named(&self, site: &str) -> Result<Target> {
        let address = self.address_of(site)?;
        let mut named: Vec<Url> = Vec::from_iter(self.target_or(None).map(|own| own.url));
        for site in &self.named_sites {
            named.extend(self.address_of(site).map(|address| address.url));
        }
        if named.contains(&address.url) {
            return self.named_target(address);
        }
        let user = self.stored_user(&address)?;
        let credentials = self.stored_credentials(&address, user.as_deref())?;
        let url = address.url;
        Ok(Target {
            url,
            user,
            credentials,
        })
    }

    /// A wiki that the operator named, with the account that they gave or else have stored for it.
    fn named_target(&self, address: Address) -> Result<Target> {
        let given = self
            .options
            .user
            .as_deref()
            .or(self.environment.variable("RWB_USERNAME"));
        let user = match given {
            Some(user) => Some(user.to_owned()),
            None => self.stored_user(&address)?,
        };
        let credentials = match Credentials::from_environment(&self.environment, user.as_deref())? {
            Some(credentials) => Some(credentials),
            None => self.stored_credentials(&address, user.as_deref())?,
        };
        let url = address.url;
        Ok(Target {
            url,
            user,
            credentials,
        })
    }

    /// The entry of `rwb.toml` for the wiki at `url`.
    fn own_entry(&self, url: &Url) -> Option<&Wiki> {
        let mut wikis = self.own.wikis.values();
        wikis.find(|wiki| Url::parse(&wiki.url).is_ok_and(|api| is_same_wiki(&api, url)))
    }

    fn stored_user(&self, address: &Address) -> Result<Option<String>> {
        if let Some(user) = self
            .own_entry(&address.url)
            .and_then(|wiki| wiki.username.clone())
        {
            return Ok(Some(user));
        }
        match &address.name {
            Some((family, code)) => self.pywikibot.username(family, code),
            None => Ok(None),
        }
    }

    fn stored_credentials(
        &self,
        address: &Address,
        user: Option<&str>,
    ) -> Result<Option<Credentials>> {
        let Address { url, name } = address;
        if let Some(wiki) = self.own_entry(url)
            && wiki.is_for(user)
            && let Some(credentials) = wiki.credentials()
        {
            return Ok(Some(credentials));
        }
        if !url.scheme().starts_with(RPC_SCHEME)
            && let Some(keys) = self.pywikibot.oauth(url.authority())?
        {
            return Ok(Some(Credentials::OAuth1(keys)));
        }
        let Some((user, file)) = user.zip(self.pywikibot.text("password_file")?) else {
            return Ok(None);
        };
        let family = name
            .as_ref()
            .map(|(family, code)| (family.as_str(), code.as_str()));
        password_file::find(&self.folder.path().join(file), user, family)
    }

    /// `site` is a name from `rwb.toml`, a URL, or a family with or without a code.
    fn address_of(&self, site: &str) -> Result<Address> {
        let site = site.trim();
        let mut wikis = self.own.wikis.iter();
        let in_any_case = wikis.find(|(name, _)| name.eq_ignore_ascii_case(site));
        let entry = self
            .own
            .wikis
            .get(site)
            .or(in_any_case.map(|(_, wiki)| wiki));
        let site = entry.map_or(site, |wiki| wiki.url.trim());
        if site.contains('/') {
            let url = parse_url(site)?;
            let name = self.name_of(&url)?;
            return Ok(Address { url, name });
        }
        let (family, code) = site.split_once(':').unwrap_or((site, site));
        self.address_in_family((family.to_owned(), code.to_owned()))
    }

    fn address_in_family(&self, name: Name) -> Result<Address> {
        let (family, code) = &name;
        Ok(Address {
            url: self.family_url(family, code)?,
            name: Some(name),
        })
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
