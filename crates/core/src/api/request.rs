//! One call to the Action API, as a value.

use std::collections::BTreeMap;
use std::fmt::Display;

use url::form_urlencoded;

use crate::http::Message;

/// Servers refuse long URLs, each at its own length.
const LONGEST_QUERY: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Read,
    /// Part of logging in, so it asserts no account.
    Login,
    /// Must be posted, but does no harm if it is repeated.
    Purge,
    /// Needs a token, and may have happened even if its reply is lost.
    Write,
}

/// It has no `Debug`, since a login holds the password.
#[derive(Clone)]
pub(super) struct Request {
    pub action: &'static str,
    pub purpose: Purpose,
    pub parameters: BTreeMap<String, String>,
}

impl Request {
    pub fn new(action: &'static str, purpose: Purpose) -> Self {
        Self {
            action,
            purpose,
            parameters: BTreeMap::new(),
        }
    }

    pub fn query() -> Self {
        Self::new("query", Purpose::Read)
    }

    pub fn with(mut self, name: impl Into<String>, value: impl Display) -> Self {
        self.parameters.insert(name.into(), value.to_string());
        self
    }

    pub fn with_some(self, name: &str, value: Option<impl Display>) -> Self {
        value
            .into_iter()
            .fold(self, |request, value| request.with(name, value))
    }

    /// The API takes any value of a flag as yes, so a flag that is off is left out.
    pub fn flag(self, name: &str, is_on: bool) -> Self {
        self.with_some(name, is_on.then_some(1))
    }

    pub fn list(self, name: &str, values: impl IntoIterator<Item = impl Display>) -> Self {
        let values: Vec<String> = values.into_iter().map(|value| value.to_string()).collect();
        if values.iter().any(|value| value.contains('|')) {
            self.with(name, format!("\u{1F}{}", values.join("\u{1F}")))
        } else {
            self.with(name, values.join("|"))
        }
    }

    pub fn message(&self) -> Message {
        let fixed = [
            ("format", "json"),
            ("formatversion", "2"),
            ("errorformat", "plaintext"),
        ];
        let mut form = form_urlencoded::Serializer::new(String::new());
        let body = form
            .extend_pairs(fixed)
            .extend_pairs(&self.parameters)
            .finish();
        // Wikimedia's gateway routes by the action in the URL, also for a POST.
        let query = format!("action={}", self.action);
        if self.purpose == Purpose::Read && body.len() <= LONGEST_QUERY {
            Message::Query(format!("{query}&{body}"))
        } else {
            Message::Form { query, body }
        }
    }

    /// What it asks for, with nothing long or secret.
    pub fn outline(&self) -> String {
        let telling = ["meta", "list", "generator", "prop", "title"]
            .map(|name| Some((name, self.parameters.get(name)?)));
        telling
            .into_iter()
            .flatten()
            .fold(self.action.to_owned(), |outline, (name, value)| {
                format!("{outline} {name}={value}")
            })
    }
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
        let written: Vec<_> = request
            .parameters
            .iter()
            .map(|(name, value)| format!("{name}={value}"))
            .collect();
        assert_eq!(written, ["a=x|y", "b=\u{1F}x|\u{1F}y"]);
    }
}
