//! One row of one of the wiki's lists, with all that the wiki said about it.

use chrono::{DateTime, Utc};
use rwb_wikitext::{Dialect, Namespace, Title};
use serde_json::Value;

/// One row from [`Site::records`](crate::Site::records). Its fields have the API's names, and a
/// hidden one is absent.
#[derive(Clone, Debug)]
pub struct Record(pub(crate) Value);

impl Record {
    /// The page that it is about.
    pub fn title(&self, dialect: &Dialect) -> Option<Title> {
        self.title_under("", dialect)
    }

    /// The page in the fields whose names begin with `prefix`, such as a move's `target_`.
    pub(crate) fn title_under(&self, prefix: &str, dialect: &Dialect) -> Option<Title> {
        let number = self.0[format!("{prefix}ns")].as_i64()?;
        let namespace = Namespace::new(number.try_into().ok()?);
        let name = self.text(&format!("{prefix}title"))?;
        Some(dialect.reported_title(namespace, name))
    }

    /// A field that holds text.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.0[name].as_str()
    }

    /// A field that holds a whole number.
    pub fn number(&self, name: &str) -> Option<u64> {
        self.0[name].as_u64()
    }

    /// Whether a field that is true or false is there and true.
    pub fn is(&self, name: &str) -> bool {
        self.0[name] == true
    }

    /// A field that holds a time.
    pub fn time(&self, name: &str) -> Option<DateTime<Utc>> {
        self.text(name)?.parse().ok()
    }

    /// The records in a field that holds one, or a list of them.
    pub fn records(&self, name: &str) -> Vec<Self> {
        match &self.0[name] {
            Value::Array(items) => items.iter().cloned().map(Self).collect(),
            Value::Null => Vec::new(),
            one => vec![Self(one.clone())],
        }
    }

    /// All of it.
    pub fn json(&self) -> &Value {
        &self.0
    }
}
