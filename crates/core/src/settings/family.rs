//! Families of wikis: Wikimedia's, and those in Pywikibot's `*_family.py` files.

use std::path::{Path, PathBuf};

use rwb_pycompat::python::{Form, Statement, Value};

use super::python;
use crate::error::{Error, Result};

/// Wikimedia's families that have a wiki at `CODE.FAMILY.org` for each language.
const WITH_LANGUAGES: [&str; 8] = [
    "wikipedia",
    "wiktionary",
    "wikibooks",
    "wikinews",
    "wikiquote",
    "wikisource",
    "wikiversity",
    "wikivoyage",
];
/// Wikimedia's single wikis at `FAMILY.wikimedia.org`.
const ON_WIKIMEDIA_ORG: [&str; 8] = [
    "commons",
    "meta",
    "species",
    "incubator",
    "outreach",
    "wikimania",
    "foundation",
    "wikitech",
];
/// Wikimedia's single wikis at `www.FAMILY.org`.
const ON_OWN_DOMAIN: [&str; 3] = ["wikidata", "mediawiki", "wikifunctions"];

/// What Pywikibot calls a wiki, such as `wikipedia:en`.
pub(super) struct SiteName {
    pub family: String,
    pub code: String,
}

impl SiteName {
    pub fn new(family: &str, code: &str) -> Self {
        Self {
            family: family.to_owned(),
            code: code.to_owned(),
        }
    }

    /// Returns the name of a family's only wiki, whose code repeats the family: `commons:commons`.
    pub fn only_wiki_of(family: &str) -> Self {
        Self::new(family, family)
    }
}

/// Returns the URL of the API, if `name` is one of Wikimedia's wikis.
pub(super) fn wikimedia_url(name: &SiteName) -> Option<String> {
    let host = wikimedia_host(&name.family, &name.code)?;
    Some(format!("https://{host}/w/api.php"))
}

/// Returns the name of the wiki at `host`, if it is one of Wikimedia's.
pub(super) fn wikimedia_name(host: &str) -> Option<SiteName> {
    let (subdomain, domain) = host.strip_suffix(".org")?.split_once('.')?;
    let candidates = [
        // As for de.wikipedia.org.
        SiteName::new(domain, subdomain),
        // As for commons.wikimedia.org.
        SiteName::only_wiki_of(subdomain),
        // As for www.wikidata.org.
        SiteName::only_wiki_of(domain),
    ];
    candidates
        .into_iter()
        .find(|name| wikimedia_host(&name.family, &name.code).as_deref() == Some(host))
}

fn wikimedia_host(family: &str, code: &str) -> Option<String> {
    if code == family {
        if ON_WIKIMEDIA_ORG.contains(&family) {
            return Some(format!("{family}.wikimedia.org"));
        }
        if ON_OWN_DOMAIN.contains(&family) {
            return Some(format!("www.{family}.org"));
        }
        return None;
    }
    match (family, code) {
        ("wikisource", "mul") => Some("wikisource.org".to_owned()),
        ("commons", "test") => Some("test-commons.wikimedia.org".to_owned()),
        ("wikidata", "test") => Some("test.wikidata.org".to_owned()),
        _ if WITH_LANGUAGES.contains(&family) && is_subdomain(code) => {
            Some(format!("{code}.{family}.org"))
        }
        _ => None,
    }
}

/// Returns whether `code` can stand before a domain without making it another host's URL.
fn is_subdomain(code: &str) -> bool {
    !code.is_empty() && code.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
}

/// A family file, as Pywikibot's generator writes them.
pub(super) struct FamilyFile {
    path: PathBuf,
    statements: Vec<Statement>,
}

impl FamilyFile {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.to_owned(),
            statements: python::read_file(path)?,
        })
    }

    /// Returns the codes of the wikis in this file, which is that of `family`.
    pub fn codes<'a>(&'a self, family: &'a str) -> Vec<&'a str> {
        if let Some(Value::Dict(hosts)) = self.attribute("langs") {
            return hosts.iter().filter_map(|(code, _)| code.text()).collect();
        }
        if let Some(Value::List(codes)) = self.attribute("codes") {
            return codes.iter().filter_map(Value::text).collect();
        }
        let only_code = self.attribute("code").and_then(Value::text);
        vec![only_code.unwrap_or(family)]
    }

    /// Returns the URL of the API of one of the family's wikis.
    pub fn url(&self, name: &SiteName) -> Result<String> {
        let host = self.host(name)?;
        let protocol = self.returned_by("protocol", &name.code)?.unwrap_or("https");
        let path = self.api_path(&name.code)?;
        Ok(format!("{protocol}://{host}{path}"))
    }

    fn host(&self, name: &SiteName) -> Result<String> {
        let SiteName { family, code } = name;
        if let Some(host) = self.returned_by("hostname", code)? {
            return Ok(host.to_owned());
        }
        if let Some(host) = self.host_from_attributes(family, code) {
            return Ok(host);
        }
        let file = self.path.display();
        let codes = self.codes(family).join(", ");
        Err(Error::usage(format!(
            "{file} gives no address for the code {code:?} in `langs`; its codes are: {codes}"
        )))
    }

    /// Returns the host that `langs` gives, or that `domain` gives in a file without `langs`.
    fn host_from_attributes(&self, family: &str, code: &str) -> Option<String> {
        if let Some(hosts) = self.attribute("langs") {
            return Some(hosts.get(code)?.text()?.to_owned());
        }
        if !self.codes(family).contains(&code) {
            return None;
        }
        let domain = self.attribute("domain")?.text()?;
        if self.extends("SubdomainFamily") {
            Some(format!("{code}.{domain}"))
        } else {
            Some(domain.to_owned())
        }
    }

    fn api_path(&self, code: &str) -> Result<String> {
        let script_path = match self.returned_by("scriptpath", code)? {
            Some(path) => path.to_owned(),
            None => self.usual_script_path(code),
        };
        match self.returned_by("apipath", code)? {
            Some(path) => Ok(path.to_owned()),
            None => Ok(format!("{}/api.php", script_path.trim_end_matches('/'))),
        }
    }

    fn usual_script_path(&self, code: &str) -> String {
        if !self.extends("FandomFamily") {
            return "/w".to_owned();
        }
        // Fandom has the English wiki at the root, and each other language in a folder.
        if code == "en" {
            String::new()
        } else {
            format!("/{code}")
        }
    }

    /// Returns whether a class in the file has `base` among its base classes.
    fn extends(&self, base: &str) -> bool {
        for statement in &self.statements {
            if let [keyword, names @ ..] = statement.names.as_slice()
                && keyword == "class"
                && names.iter().any(|name| name == base)
            {
                return true;
            }
        }
        false
    }

    /// Returns the last value of a class attribute, or of one that old files set as `self.name`.
    fn attribute(&self, name: &str) -> Option<&Value> {
        for statement in self.statements.iter().rev() {
            if let Form::Assignment { targets, value } = &statement.form
                && targets.iter().any(|target| is_attribute(target, name))
            {
                return Some(value);
            }
        }
        None
    }

    /// Returns the string that the method `name` gives for `code`, if the file defines that method.
    fn returned_by(&self, name: &str, code: &str) -> Result<Option<&str>> {
        for (index, definition) in self.statements.iter().enumerate() {
            if !defines_method(definition, name) {
                continue;
            }
            if let Some(text) = returned_text(definition, &self.statements[index + 1..], code) {
                return Ok(Some(text));
            }
            let place = python::place(&self.path, definition);
            return Err(Error::usage(format!(
                "{place}: rwb reads this file without running it, so {name} must return a \
                 string, or a table's entry for {code:?}; or give the wiki as -site:URL"
            )));
        }
        Ok(None)
    }
}

fn is_attribute(target: &Value, name: &str) -> bool {
    match target {
        Value::Name(given) => given.trim_start_matches("self.") == name,
        _ => false,
    }
}

fn defines_method(statement: &Statement, name: &str) -> bool {
    match statement.names.as_slice() {
        [keyword, defined, ..] => keyword == "def" && defined == name,
        _ => false,
    }
}

/// Returns the string that a method gives for `code`, if the method begins with `return 'text'` or
/// `return {…}[code]`. The statements `following` its `definition` begin with its body.
fn returned_text<'a>(
    definition: &Statement,
    following: &'a [Statement],
    code: &str,
) -> Option<&'a str> {
    let first = following.iter().find(|next| !is_docstring(next))?;
    if first.indent <= definition.indent {
        return None;
    }
    match &first.form {
        Form::Return(Value::Index(table, key)) if matches!(**key, Value::Name(_)) => {
            table.get(code)?.text()
        }
        Form::Return(value) => value.text(),
        _ => None,
    }
}

fn is_docstring(statement: &Statement) -> bool {
    matches!(statement.form, Form::Expression(Value::Text(_)))
}
