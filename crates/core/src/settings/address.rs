//! Finding a wiki's URL from what the operator calls it, and its name in Pywikibot from its URL.

use std::path::{Path, PathBuf};

use url::Url;

use super::Settings;
use super::family::{FamilyFile, SiteName, wikimedia_name, wikimedia_url};
use crate::error::{Error, Result};

/// What stands before the scheme in the URL of a WikiRPC server.
pub(crate) const RPC_SCHEME: &str = "wikirpc+";

/// Where a wiki is, and what Pywikibot's files call it.
pub(super) struct Address {
    pub url: Url,
    /// A wiki that has no name in Pywikibot's files gets none of their user names.
    pub name: Option<SiteName>,
}

impl Settings {
    /// Returns the address of the job's own wiki.
    pub(super) fn default_address(&self) -> Result<Address> {
        if let Some(site) = self.options.site.first() {
            return self.address_of(site);
        }
        let is_chosen_by_family = self.options.family.is_some() || self.options.code.is_some();
        if !is_chosen_by_family
            && let Some(site) = &self.own.site
            && !site.trim().is_empty()
        {
            return self.address_of(site);
        }
        self.address_in_family(self.default_name()?)
    }

    /// Returns the address of `site`, which is a name from `rwb.toml`, a URL, or a family with or
    /// without a code.
    pub(super) fn address_of(&self, site: &str) -> Result<Address> {
        let mut site = site.trim();
        if let Some(entry) = self.own.wiki_named(site) {
            site = entry.url.trim();
        }
        if site.contains('/') {
            let url = parse_url(site)?;
            let name = self.name_of(&url)?;
            return Ok(Address { url, name });
        }
        let name = match site.split_once(':') {
            Some((family, code)) => SiteName::new(family, code),
            None => SiteName::only_wiki_of(site),
        };
        self.address_in_family(name)
    }

    fn address_in_family(&self, name: SiteName) -> Result<Address> {
        Ok(Address {
            url: self.url_of(&name)?,
            name: Some(name),
        })
    }

    /// Returns the wiki that `-family` and `-code` choose, with `user-config.py` for what they
    /// leave out.
    fn default_name(&self) -> Result<SiteName> {
        let family = match &self.options.family {
            Some(family) => Some(family.clone()),
            None => self.pywikibot.text("family")?,
        };
        let code = match &self.options.code {
            Some(code) => Some(code.clone()),
            None => self.pywikibot.text("mylang")?,
        };
        let Some(family) = family else {
            return Err(no_family(code.as_deref()));
        };

        // `mylang` does not apply to a family such as Commons, which has no languages.
        let only_wiki = SiteName::only_wiki_of(&family);
        if self.options.code.is_none() && wikimedia_url(&only_wiki).is_some() {
            return Ok(only_wiki);
        }
        match code {
            Some(code) => Ok(SiteName { family, code }),
            None => Ok(only_wiki),
        }
    }

    /// Returns the URL of a wiki. The operator's own families come before Wikimedia's.
    fn url_of(&self, name: &SiteName) -> Result<Url> {
        let family_file = match self.pywikibot.family_file(&name.family)? {
            Some(url) if url.contains("://") => return parse_url(&url),
            named => self.find_family_file(&name.family, named.as_deref())?,
        };
        if let Some(path) = family_file {
            let url = FamilyFile::read(&path)?.url(name)?;
            return parse_url(&url);
        }
        match wikimedia_url(name) {
            Some(url) => parse_url(&url),
            None => Err(self.unknown_wiki(name)),
        }
    }

    /// Returns the file of `family`: the one `named` in `family_files`, or else the first one in
    /// the folders of families.
    fn find_family_file(&self, family: &str, named: Option<&str>) -> Result<Option<PathBuf>> {
        let folders = self.family_folders()?;
        if let Some(file) = named {
            return Ok(Some(self.folder.path().join(file)));
        }
        for folder in folders {
            let file = folder.join(format!("{family}_family.py"));
            if file.is_file() {
                return Ok(Some(file));
            }
        }
        Ok(None)
    }

    /// Returns the folders that may hold family files, in the order in which they are searched.
    fn family_folders(&self) -> Result<Vec<PathBuf>> {
        let mut folders = Vec::new();
        for folder in self.pywikibot.family_folders()? {
            folders.push(self.folder.path().join(folder));
        }
        folders.push(self.folder.path().join("families"));
        Ok(folders)
    }

    fn unknown_wiki(&self, name: &SiteName) -> Error {
        let SiteName { family, code } = name;
        // A single word may be a slip for one of the names in `rwb.toml`.
        if family == code && !self.own.wikis.is_empty() {
            let file = self.folder.own_config.display();
            let names: Vec<&String> = self.own.wikis.keys().collect();
            return Error::usage(format!(
                "no wiki is known as {family:?}; {file} has {names:?}"
            ));
        }
        Error::usage(format!(
            "no wiki is known as {family}:{code}; give -site:https://… or -site:wikipedia:en, \
             or add families/{family}_family.py"
        ))
    }

    /// Returns what Pywikibot's files call the wiki at `url`, if they know it.
    fn name_of(&self, url: &Url) -> Result<Option<SiteName>> {
        let mut candidates = Vec::new();
        for family in self.pywikibot.family_names() {
            candidates.push(SiteName::only_wiki_of(family));
        }
        for folder in self.family_folders()? {
            candidates.extend(wikis_in_folder(&folder));
        }
        if let Some(name) = url.host_str().and_then(wikimedia_name) {
            candidates.push(name);
        }

        for name in candidates {
            if self.url_of(&name).is_ok_and(|api| is_same_wiki(&api, url)) {
                return Ok(Some(name));
            }
        }
        Ok(None)
    }
}

/// Returns the error for settings that name no family, and perhaps a `code`.
fn no_family(code: Option<&str>) -> Error {
    match code {
        Some(code) => Error::usage(format!(
            "the code {code:?} needs a family too: give -site:FAMILY:{code}"
        )),
        None => Error::usage(
            "no wiki is set up: run `rwb login URL`, give -site:URL, \
             or try the script with -offline:EXPORT.xml",
        ),
    }
}

/// Returns the wikis of all family files in `folder`. What cannot be read is passed over.
fn wikis_in_folder(folder: &Path) -> Vec<SiteName> {
    let Ok(entries) = folder.read_dir() else {
        return Vec::new();
    };
    let mut names = Vec::new();
    for entry in entries.flatten() {
        let file_name = entry.file_name();
        if let Some(family) = file_name.to_string_lossy().strip_suffix("_family.py")
            && let Ok(file) = FamilyFile::read(&entry.path())
        {
            for code in file.codes(family) {
                names.push(SiteName::new(family, code));
            }
        }
    }
    names
}

/// Returns whether `url` is a page of the wiki whose API is at `api`.
pub(super) fn is_same_wiki(api: &Url, url: &Url) -> bool {
    if url.scheme().starts_with(RPC_SCHEME) {
        return api == url;
    }
    if api.origin() != url.origin() {
        return false;
    }
    // Two APIs on one host are two wikis.
    if api.path().ends_with("/api.php") && url.path().ends_with("/api.php") {
        return api.path() == url.path();
    }
    true
}

/// Parses a wiki's URL as an operator writes it. Without a scheme, it is taken to be `https`.
pub(super) fn parse_url(text: &str) -> Result<Url> {
    if let Some(rest) = text.strip_prefix(RPC_SCHEME)
        && !rest.starts_with(RPC_SCHEME)
    {
        let server = parse_http_url(rest)?;
        return Url::parse(&format!("{RPC_SCHEME}{server}"))
            .map_err(|error| Error::usage(error.to_string()));
    }
    parse_http_url(text)
}

fn parse_http_url(text: &str) -> Result<Url> {
    let parsed = if text.contains("://") {
        Url::parse(text)
    } else {
        Url::parse(&format!("https://{text}"))
    };
    let url =
        parsed.map_err(|error| Error::usage(format!("the wiki's URL is not valid: {error}")))?;
    if url.password().is_some() || !url.username().is_empty() {
        return Err(Error::usage(
            "the wiki's URL must not hold an account; set RWB_USERNAME and RWB_PASSWORD",
        ));
    }
    if !matches!(url.scheme(), "http" | "https") {
        return Err(Error::usage(format!(
            "the wiki's URL must begin with https:// or http://, not {}:",
            url.scheme()
        )));
    }
    Ok(url)
}
