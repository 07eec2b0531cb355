//! Which wiki a run works on, and as whom.

use url::Url;

use super::address::{Address, RPC_SCHEME, is_same_wiki};
use super::credentials::Credentials;
use super::family::wikimedia_name;
use super::own_config::Wiki;
use super::{Settings, password_file};
use crate::error::Result;

/// A wiki's address with the account that belongs to it.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    /// Any URL of the wiki.
    pub url: Url,
    pub user: Option<String>,
    pub credentials: Option<Credentials>,
}

impl Target {
    pub fn is_wikimedia(&self) -> bool {
        self.url.host_str().and_then(wikimedia_name).is_some()
    }

    pub fn is_rpc(&self) -> bool {
        self.url.scheme().starts_with(RPC_SCHEME)
    }
}

impl Settings {
    /// Returns the job's own wiki, or the one at `url` in its place.
    pub(crate) fn target_or(&self, url: Option<&str>) -> Result<Target> {
        let address = match url {
            Some(url) => self.address_of(url)?,
            None => self.default_address()?,
        };
        self.with_given_account(address)
    }

    /// Returns a further wiki of the job. What the command line and the environment say of the
    /// account holds for it only if the operator named it with `-site` too.
    pub(crate) fn target_named(&self, site: &str) -> Result<Target> {
        let address = self.address_of(site)?;
        if self.is_named_by_operator(&address.url) {
            self.with_given_account(address)
        } else {
            self.with_stored_account(address)
        }
    }

    /// Returns whether `url` is that of the job's own wiki, or of another that `-site` names.
    fn is_named_by_operator(&self, url: &Url) -> bool {
        if self.target_or(None).is_ok_and(|own| own.url == *url) {
            return true;
        }
        self.named_sites
            .iter()
            .any(|site| self.address_of(site).is_ok_and(|named| named.url == *url))
    }

    /// Adds the account that the command line and the environment give. What they leave out comes
    /// from the settings files.
    fn with_given_account(&self, address: Address) -> Result<Target> {
        let from_environment = self.environment.variable("RWB_USERNAME");
        let user = match self.options.user.as_deref().or(from_environment) {
            Some(user) => Some(user.to_owned()),
            None => self.stored_user(&address)?,
        };
        let mut credentials = Credentials::from_environment(&self.environment, user.as_deref())?;
        if credentials.is_none() {
            credentials = self.stored_credentials(&address, user.as_deref())?;
        }
        Ok(Target {
            url: address.url,
            user,
            credentials,
        })
    }

    /// Adds the account that the settings files hold for the wiki.
    fn with_stored_account(&self, address: Address) -> Result<Target> {
        let user = self.stored_user(&address)?;
        let credentials = self.stored_credentials(&address, user.as_deref())?;
        Ok(Target {
            url: address.url,
            user,
            credentials,
        })
    }

    /// Returns the entry of `rwb.toml` for the wiki at `url`.
    fn own_entry(&self, url: &Url) -> Option<&Wiki> {
        let mut entries = self.own.wikis.values();
        entries.find(|entry| Url::parse(&entry.url).is_ok_and(|api| is_same_wiki(&api, url)))
    }

    /// Looks for the user name in `rwb.toml`, and then in `user-config.py`.
    fn stored_user(&self, address: &Address) -> Result<Option<String>> {
        if let Some(entry) = self.own_entry(&address.url)
            && let Some(user) = &entry.username
        {
            return Ok(Some(user.clone()));
        }
        match &address.name {
            Some(name) => self.pywikibot.username(name),
            None => Ok(None),
        }
    }

    /// Looks for credentials in `rwb.toml`, then in `user-config.py`, then in the password file.
    fn stored_credentials(
        &self,
        address: &Address,
        user: Option<&str>,
    ) -> Result<Option<Credentials>> {
        let url = &address.url;
        if let Some(entry) = self.own_entry(url)
            && entry.is_for(user)
            && let Some(credentials) = entry.credentials()
        {
            return Ok(Some(credentials));
        }
        if !url.scheme().starts_with(RPC_SCHEME)
            && let Some(keys) = self.pywikibot.oauth(url.authority())?
        {
            return Ok(Some(Credentials::OAuth1(keys)));
        }
        if let Some(file) = self.pywikibot.text("password_file")?
            && let Some(user) = user
        {
            let path = self.folder.path().join(file);
            return password_file::find(&path, user, address.name.as_ref());
        }
        Ok(None)
    }
}
