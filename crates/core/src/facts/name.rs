//! How stored files name pages and wikis, so that they can be read without the wiki.

use rwb_wikitext::{Dialect, Namespace, Title};
use serde::{Deserialize, Serialize};

/// A title, with the number that tells its namespace without the wiki's rules.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Name {
    pub ns: i32,
    pub title: String,
}

/// Which wiki something belongs to. An export and its live wiki have the same.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WikiId {
    pub name: String,
    /// What stands before the title in the URL of its main page.
    pub url: String,
    /// What a job opened it by, as `-site` would name it, unless it was the job's own wiki.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub site: Option<String>,
}

impl Name {
    pub fn title(&self, dialect: &Dialect) -> Title {
        dialect.reported_title(Namespace::new(self.ns), &self.title)
    }
}

impl From<&Title> for Name {
    fn from(title: &Title) -> Self {
        Self {
            ns: title.namespace().id(),
            title: title.to_string(),
        }
    }
}

impl WikiId {
    /// What tells it from other wikis. A wiki that adds TLS is still itself.
    pub fn key(&self) -> &str {
        self.url.split_once("//").map_or("", |(_, rest)| rest)
    }

    pub fn is(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}
