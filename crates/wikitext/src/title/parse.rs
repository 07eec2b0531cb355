//! This module reads a title as a person typed it, and refuses what the wiki would refuse.

use std::sync::Arc;

use super::spelling::{capitalize, ip_address, normalize};
use crate::dialect::Engine;
use crate::{Dialect, Interwiki, Namespace, NamespaceInfo, Title};

/// A title has at most this many bytes, not counting its namespace.
const MAX_BYTES: usize = 255;

/// This error tells why a text names no page of this wiki.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TitleError {
    /// Nothing is left once the namespace is taken off.
    #[error("the title is empty")]
    Empty,
    /// It holds something that no title may.
    #[error("a title cannot hold {0:?}")]
    Illegal(String),
    /// It is over the wiki's limit.
    #[error("a title cannot be longer than {MAX_BYTES} bytes")]
    TooLong,
    /// It begins with an interwiki prefix.
    #[error("the prefix \"{0}:\" leads to another wiki")]
    Interwiki(String),
    /// The wiki lacks the namespace.
    #[error("the wiki has no namespace {0}")]
    NoSuchNamespace(Namespace),
}

impl Dialect {
    /// Returns the page that `name` means. A `#section` is dropped.
    pub fn title(&self, name: &str) -> Result<Title, TitleError> {
        self.title_in(Namespace::MAIN, name)
    }

    /// Returns the page that `name` means. It is in the namespace `default`, unless `name` names
    /// another or begins with a colon.
    pub fn title_in(&self, default: Namespace, name: &str) -> Result<Title, TitleError> {
        if let Engine::Other { lowers_titles } = self.engine {
            return self.foreign_title(default, name, lowers_titles);
        }
        let name = normalize(name);
        let (namespace, text) = self.split_namespace(default, without_section(&name))?;
        let text = text.trim_matches(' ');
        self.check_title(text)?;
        let Some(info) = self.namespace(namespace) else {
            return Err(TitleError::NoSuchNamespace(namespace));
        };
        Ok(Title {
            namespace,
            namespace_name: Arc::clone(&info.name),
            text: self.stored_spelling(info, text),
        })
    }

    /// Returns whether both names are valid titles, and mean the same page.
    pub(crate) fn is_same_page(&self, name: &str, other_name: &str) -> bool {
        let Ok(title) = self.title(name) else {
            return false;
        };
        self.title(other_name) == Ok(title)
    }

    /// Splits `name` into its namespace and the text after that. An interwiki prefix that leads
    /// back to this wiki is skipped, and any other is an error.
    fn split_namespace<'n>(
        &self,
        default: Namespace,
        name: &'n str,
    ) -> Result<(Namespace, &'n str), TitleError> {
        let mut namespace = default;
        let mut text = name;
        if let Some(rest) = text.strip_prefix(':') {
            namespace = Namespace::MAIN;
            text = rest;
        }
        while let Some((prefix, rest)) = text.split_once(':') {
            if prefix.trim().is_empty() {
                break;
            }
            if let Some(named) = self.namespace_named(prefix) {
                return Ok((named, rest));
            }
            match self.interwiki(prefix) {
                Some(Interwiki::Own) => {
                    namespace = Namespace::MAIN;
                    text = rest;
                }
                Some(_) => return Err(TitleError::Interwiki(prefix.trim().to_lowercase())),
                None => break,
            }
        }
        Ok((namespace, text))
    }

    /// Checks that the wiki allows a title with this text.
    fn check_title(&self, text: &str) -> Result<(), TitleError> {
        if text.is_empty() {
            return Err(TitleError::Empty);
        }
        if text.len() > MAX_BYTES {
            return Err(TitleError::TooLong);
        }
        match self.illegal_part(text) {
            Some(part) => Err(TitleError::Illegal(part.to_owned())),
            None => Ok(()),
        }
    }

    /// Returns a part of `text` that no title may hold.
    fn illegal_part<'t>(&self, text: &'t str) -> Option<&'t str> {
        if let Some(character) = text.matches(|c| self.is_illegal_in_titles(c)).next() {
            return Some(character);
        }
        if let Some(escape) = percent_escape(text) {
            return Some(escape);
        }
        if let Some(dots) = text.split('/').find(|part| matches!(*part, "." | "..")) {
            return Some(dots);
        }
        if text.contains("~~~") {
            return Some("~~~");
        }
        if text.starts_with(':') {
            return Some(":");
        }
        None
    }

    /// Returns whether no title may hold `c`.
    fn is_illegal_in_titles(&self, c: char) -> bool {
        c.is_ascii_control()
            || c == char::REPLACEMENT_CHARACTER
            || self.illegal_in_titles.contains(c)
    }

    /// Returns `text` as the wiki spells it in `namespace`.
    fn stored_spelling(&self, namespace: &NamespaceInfo, text: &str) -> String {
        if matches!(namespace.id, Namespace::USER | Namespace::USER_TALK)
            && let Some(address) = ip_address(text)
        {
            return address;
        }
        if namespace.case_sensitive {
            return text.to_owned();
        }
        capitalize(text, self.capital_i)
    }

    /// Reads a title on a wiki that is no MediaWiki, where almost any name will do.
    fn foreign_title(
        &self,
        namespace: Namespace,
        name: &str,
        lowers_titles: bool,
    ) -> Result<Title, TitleError> {
        let name = without_section(name).trim();
        if let Some(character) = name.matches(char::is_control).next() {
            return Err(TitleError::Illegal(character.to_owned()));
        }
        if name.is_empty() {
            return Err(TitleError::Empty);
        }
        let text = if lowers_titles {
            name.to_lowercase()
        } else {
            name.to_owned()
        };
        self.title_of_parts(namespace, &text)
            .ok_or(TitleError::NoSuchNamespace(namespace))
    }
}

/// Returns `name` up to its first `#`.
fn without_section(name: &str) -> &str {
    match name.split_once('#') {
        Some((page, _section)) => page,
        None => name,
    }
}

/// Returns the first escape in `text` of the kind that URLs have, such as `%41`.
fn percent_escape(text: &str) -> Option<&str> {
    for (at, _) in text.match_indices('%') {
        if let Some(escape) = text.get(at..at + 3)
            && escape.bytes().skip(1).all(|byte| byte.is_ascii_hexdigit())
        {
            return Some(escape);
        }
    }
    None
}
