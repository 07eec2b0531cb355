//! One call to the Action API, as a value.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use chrono::{DateTime, SecondsFormat, Utc};

/// The parameters that tell what a request is about, and hold nothing long or secret.
const TELLING: [&str; 5] = ["meta", "list", "generator", "prop", "title"];

/// A question to MediaWiki's Action API, for [`Site::query`](crate::Site::query).
///
/// rwb adds the format, the login, `maxlag` and the continuation. Replies are in
/// `formatversion=2`.
#[derive(Clone, PartialEq, Eq)]
#[must_use]
pub struct Request {
    pub(crate) action: String,
    pub(crate) parameters: BTreeMap<String, String>,
}

impl Request {
    /// A request with `action=query`.
    pub fn query() -> Self {
        Self::new("query")
    }

    /// A request for another action, such as `parse` or `compare`.
    pub fn new(action: &str) -> Self {
        Self {
            action: action.to_owned(),
            parameters: BTreeMap::new(),
        }
    }

    /// Sets a parameter.
    pub fn with(mut self, name: &str, value: impl Display) -> Self {
        self.parameters.insert(name.to_owned(), value.to_string());
        self
    }

    /// Sets a parameter if there is a value for it.
    pub fn with_some(self, name: &str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    /// Sets a parameter that is on or off. The API takes any value for on, so off is left out.
    pub fn flag(self, name: &str, is_on: bool) -> Self {
        if is_on { self.with(name, 1) } else { self }
    }

    /// Sets a parameter that takes several values, which may hold `|` themselves.
    pub fn list(self, name: &str, values: impl IntoIterator<Item = impl Display>) -> Self {
        let values: Vec<String> = values.into_iter().map(|value| value.to_string()).collect();
        if values.iter().any(|value| value.contains('|')) {
            self.with(name, format!("\u{1F}{}", values.join("\u{1F}")))
        } else {
            self.with(name, values.join("|"))
        }
    }

    /// What it asks for, with nothing long or secret.
    pub(crate) fn outline(&self) -> String {
        let mut words = vec![self.action.clone()];
        for name in TELLING {
            if let Some(value) = self.parameters.get(name) {
                words.push(format!("{name}={value}"));
            }
        }
        words.join(" ")
    }
}

impl fmt::Debug for Request {
    /// Leaves most parameters out, since a login's hold the password.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Request").field(&self.outline()).finish()
    }
}

/// A time as the API writes it.
pub(crate) fn api_time(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_and_lists_are_written_as_the_api_reads_them() {
        let request = Request::query()
            .flag("minor", false)
            .list("a", ["x", "y"])
            .list("b", ["x|", "y"]);
        let values: Vec<&String> = request.parameters.values().collect();
        assert_eq!(values, ["x|y", "\u{1F}x|\u{1F}y"]);
    }

    #[test]
    fn a_password_is_not_shown() {
        let login = Request::new("login").with("lgpassword", "secret");
        assert_eq!(format!("{login:?}"), "Request(\"login\")");
    }
}
