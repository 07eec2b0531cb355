//! Families of wikis: Wikimedia's, and those in Pywikibot's `*_family.py` files.

use std::path::{Path, PathBuf};

use rwb_pycompat::python::{Form, Statement, Value};

use super::python;
use crate::error::{Error, Result};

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
const ON_OWN_DOMAIN: [&str; 3] = ["wikidata", "mediawiki", "wikifunctions"];

/// The API of one of Wikimedia's wikis.
pub(super) fn wikimedia_url(family: &str, code: &str) -> Option<String> {
    let is_label = !code.is_empty()
        && code
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let host = match (family, code) {
        ("wikisource", "mul") => "wikisource.org".to_owned(),
        ("commons", "test") => "test-commons.wikimedia.org".to_owned(),
        ("wikidata", "test") => "test.wikidata.org".to_owned(),
        _ if WITH_LANGUAGES.contains(&family) && is_label && code != family => {
            format!("{code}.{family}.org")
        }
        _ if ON_WIKIMEDIA_ORG.contains(&family) && code == family => {
            format!("{family}.wikimedia.org")
        }
        _ if ON_OWN_DOMAIN.contains(&family) && code == family => format!("www.{family}.org"),
        _ => return None,
    };
    Some(format!("https://{host}/w/api.php"))
}

/// The family and the code of the Wikimedia wiki at `host`.
pub(super) fn wikimedia_name(host: &str) -> Option<(String, String)> {
    let (first, second) = host.strip_suffix(".org")?.split_once('.')?;
    let serves = |&(family, code): &(&str, &str)| {
        wikimedia_url(family, code).is_some_and(|url| url.starts_with(&format!("https://{host}/")))
    };
    let (family, code) = [(second, first), (first, first), (second, second)]
        .into_iter()
        .find(serves)?;
    Some((family.to_owned(), code.to_owned()))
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

    /// The codes of its wikis.
    pub fn codes(&self, family: &str) -> Vec<String> {
        let codes: Vec<&str> = match (self.attribute("langs"), self.attribute("codes")) {
            (Some(Value::Dict(hosts)), _) => {
                hosts.iter().filter_map(|(code, _)| code.text()).collect()
            }
            (_, Some(Value::List(codes))) => codes.iter().filter_map(Value::text).collect(),
            _ => vec![
                self.attribute("code")
                    .and_then(Value::text)
                    .unwrap_or(family),
            ],
        };
        codes.into_iter().map(str::to_owned).collect()
    }

    pub fn url(&self, family: &str, code: &str) -> Result<String> {
        let Some(host) = self
            .method("hostname", code)?
            .or_else(|| self.host(family, code))
        else {
            let (file, codes) = (self.path.display(), self.codes(family).join(", "));
            return Err(Error::usage(format!(
                "{file} gives no address for the code {code:?} in `langs`; its codes are: {codes}"
            )));
        };
        let usual_path = match code {
            _ if !self.extends("FandomFamily") => "/w".to_owned(),
            "en" => String::new(),
            _ => format!("/{code}"),
        };
        let protocol = self
            .method("protocol", code)?
            .unwrap_or_else(|| "https".to_owned());
        let folder = self.method("scriptpath", code)?.unwrap_or(usual_path);
        let path = self
            .method("apipath", code)?
            .unwrap_or_else(|| format!("{}/api.php", folder.trim_end_matches('/')));
        Ok(format!("{protocol}://{host}{path}"))
    }

    fn host(&self, family: &str, code: &str) -> Option<String> {
        if let Some(hosts) = self.attribute("langs") {
            return hosts.get(code)?.text().map(str::to_owned);
        }
        let domain = self
            .attribute("domain")?
            .text()
            .filter(|_| self.codes(family).iter().any(|known| known == code))?;
        Some(if self.extends("SubdomainFamily") {
            format!("{code}.{domain}")
        } else {
            domain.to_owned()
        })
    }

    fn extends(&self, base: &str) -> bool {
        let mut lines = self
            .statements
            .iter()
            .map(|statement| statement.names.as_slice());
        lines.any(
            |names| matches!(names, [class, rest @ ..] if class == "class" && rest.iter().any(|name| name == base)),
        )
    }

    /// A class attribute, or one that old files set as `self.name`.
    fn attribute(&self, name: &str) -> Option<&Value> {
        let is_it = |target: &Value| matches!(target, Value::Name(given) if given.trim_start_matches("self.") == name);
        self.statements
            .iter()
            .rev()
            .find_map(|statement| match &statement.form {
                Form::Assignment { targets, value } if targets.iter().any(is_it) => Some(value),
                _ => None,
            })
    }

    /// What the method `name` returns for `code`, if the file defines it.
    fn method(&self, name: &str, code: &str) -> Result<Option<String>> {
        let defines = |statement: &Statement| matches!(statement.names.as_slice(), [def, given, ..] if def == "def" && given == name);
        let mut body = self
            .statements
            .iter()
            .skip_while(|statement| !defines(statement));
        let Some(head) = body.next() else {
            return Ok(None);
        };
        let first =
            body.find(|statement| !matches!(statement.form, Form::Expression(Value::Text(_))));
        let value = match first
            .filter(|first| first.indent > head.indent)
            .map(|first| &first.form)
        {
            Some(Form::Return(Value::Index(table, key))) if matches!(**key, Value::Name(_)) => {
                table.get(code)
            }
            Some(Form::Return(value)) => Some(value),
            _ => None,
        };
        value.and_then(Value::text).map(|text| Some(text.to_owned())).ok_or_else(|| {
            let place = format!("{}:{}", self.path.display(), head.line);
            Error::usage(format!(
                "{place}: rwb reads this file without running it, so {name} must return a string, or a table's entry \
                 for {code:?}; or give the wiki as -site:URL"
            ))
        })
    }
}
