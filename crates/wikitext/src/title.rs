//! Page titles, in the one form that the wiki stores.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::net::{Ipv4Addr, Ipv6Addr};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use crate::dialect::Engine;
use crate::{Dialect, Interwiki, Namespace, NamespaceInfo, decode_entities};

const MOST_BYTES: usize = 255;

/// A page's title. Two titles are equal when they name the same page, however each was spelt.
///
/// ```
/// let dialect = rwb_wikitext::Dialect::default();
/// assert_eq!(dialect.title("image: ripe_pear.png")?, dialect.title("File:Ripe pear.png")?);
/// assert_eq!(dialect.title("category:fruit")?.link(), "[[:Category:Fruit]]");
/// # Ok::<(), rwb_wikitext::TitleError>(())
/// ```
#[derive(Clone)]
pub struct Title {
    namespace: Namespace,
    prefix: Arc<str>,
    text: String,
}

/// Why a text names no page of this wiki.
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
    #[error("a title cannot be longer than {MOST_BYTES} bytes")]
    TooLong,
    /// It begins with an interwiki prefix.
    #[error("the prefix \"{0}:\" leads to another wiki")]
    Interwiki(String),
    /// The wiki lacks the namespace.
    #[error("the wiki has no namespace {0}")]
    NoSuchNamespace(Namespace),
}

impl Title {
    /// The namespace.
    pub fn namespace(&self) -> Namespace {
        self.namespace
    }

    /// The title without its namespace, with spaces for underscores.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether this is `parent/…`, at any depth.
    pub fn is_subpage_of(&self, parent: &Title) -> bool {
        self.namespace == parent.namespace
            && self
                .text
                .strip_prefix(&parent.text)
                .is_some_and(|rest| rest.starts_with('/'))
    }

    /// A link that shows this title, and that neither files the page in a category nor embeds a file.
    pub fn link(&self) -> String {
        let needs_colon = matches!(self.namespace, Namespace::CATEGORY | Namespace::FILE)
            || self.text.starts_with('/');
        format!("[[{}{self}]]", if needs_colon { ":" } else { "" })
    }

    fn stored_bytes(&self) -> impl Iterator<Item = u8> {
        self.text
            .bytes()
            .map(|byte| if byte == b' ' { b'_' } else { byte })
    }
}

impl fmt::Display for Title {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.prefix.is_empty() {
            f.write_str(&self.text)
        } else {
            write!(f, "{}:{}", self.prefix, self.text)
        }
    }
}

impl fmt::Debug for Title {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[[{self}]]")
    }
}

impl PartialEq for Title {
    fn eq(&self, other: &Self) -> bool {
        self.namespace == other.namespace && self.text == other.text
    }
}

impl Eq for Title {}

impl Hash for Title {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.namespace, &self.text).hash(state);
    }
}

/// The order in which the wiki lists pages.
impl Ord for Title {
    fn cmp(&self, other: &Self) -> Ordering {
        self.namespace
            .cmp(&other.namespace)
            .then_with(|| self.stored_bytes().cmp(other.stored_bytes()))
    }
}

impl PartialOrd for Title {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Dialect {
    /// The page that `name` means. A `#section` is dropped.
    pub fn title(&self, name: &str) -> Result<Title, TitleError> {
        self.title_in(Namespace::MAIN, name)
    }

    /// The page that `name` means, which is in `default` unless it names a namespace or begins with a colon.
    pub fn title_in(&self, default: Namespace, name: &str) -> Result<Title, TitleError> {
        if let Engine::Other { lowers_titles } = self.engine {
            return self.foreign_title(default, name, lowers_titles);
        }
        let name = fold_spaces(name);
        let name = name.split('#').next().unwrap_or_default();
        let (mut namespace, mut text) = name
            .strip_prefix(':')
            .map_or((default, name), |rest| (Namespace::MAIN, rest));
        while let Some((prefix, rest)) = text
            .split_once(':')
            .filter(|(prefix, _)| !prefix.trim().is_empty())
        {
            if let Some(named) = self.namespace_named(prefix) {
                (namespace, text) = (named, rest);
                break;
            }
            match self.interwiki(prefix) {
                Some(Interwiki::Own) => (namespace, text) = (Namespace::MAIN, rest),
                Some(_) => return Err(TitleError::Interwiki(prefix.trim().to_lowercase())),
                None => break,
            }
        }
        let text = text.trim_matches(' ');
        self.check_title(text)?;
        let info = self
            .namespace(namespace)
            .ok_or(TitleError::NoSuchNamespace(namespace))?;
        let address = matches!(namespace, Namespace::USER | Namespace::USER_TALK)
            .then(|| ip_address(text))
            .flatten();
        let text = address.unwrap_or_else(|| self.with_first_letter(info, text));
        Ok(Title {
            namespace,
            prefix: info.name.clone(),
            text,
        })
    }

    /// A title exactly as the wiki reports it, with its namespace's name in front. The wiki's word is final.
    pub fn reported_title(&self, namespace: Namespace, full: &str) -> Title {
        let split = full
            .split_once(':')
            .filter(|_| namespace != Namespace::MAIN);
        let (prefix, text) = split.unwrap_or(("", full));
        let known = self
            .namespace(namespace)
            .map(|info| &info.name)
            .filter(|name| ***name == *prefix);
        Title {
            namespace,
            prefix: known.cloned().unwrap_or_else(|| prefix.into()),
            text: text.to_owned(),
        }
    }

    /// The title with this namespace and this text, which is taken as the wiki would store it.
    pub fn title_of_parts(&self, namespace: Namespace, text: &str) -> Option<Title> {
        Some(Title {
            namespace,
            prefix: self.namespace(namespace)?.name.clone(),
            text: text.to_owned(),
        })
    }

    /// The talk page of `title`, which is itself if it is one.
    pub fn talk_page(&self, title: &Title) -> Option<Title> {
        self.title_of_parts(title.namespace.talk()?, &title.text)
    }

    fn foreign_title(
        &self,
        namespace: Namespace,
        name: &str,
        lowers: bool,
    ) -> Result<Title, TitleError> {
        let name = name.split('#').next().unwrap_or_default().trim();
        if let Some(part) = name.matches(char::is_control).next() {
            return Err(TitleError::Illegal(part.to_owned()));
        }
        if name.is_empty() {
            return Err(TitleError::Empty);
        }
        let text = if lowers {
            name.to_lowercase()
        } else {
            name.to_owned()
        };
        self.title_of_parts(namespace, &text)
            .ok_or(TitleError::NoSuchNamespace(namespace))
    }

    fn check_title(&self, text: &str) -> Result<(), TitleError> {
        let illegal = |part: &str| Err(TitleError::Illegal(part.to_owned()));
        let is_illegal =
            |c: char| c.is_ascii_control() || c == '\u{FFFD}' || self.illegal_in_titles.contains(c);
        let is_escape = |part: &&str| part.bytes().skip(1).all(|byte| byte.is_ascii_hexdigit());
        if text.is_empty() {
            Err(TitleError::Empty)
        } else if text.len() > MOST_BYTES {
            Err(TitleError::TooLong)
        } else if let Some(part) = text.matches(is_illegal).next() {
            illegal(part)
        } else if let Some(part) = text
            .match_indices('%')
            .filter_map(|(at, _)| text.get(at..at + 3))
            .find(is_escape)
        {
            illegal(part)
        } else if let Some(part) = text.split('/').find(|part| matches!(*part, "." | "..")) {
            illegal(part)
        } else if text.contains("~~~") {
            illegal("~~~")
        } else if text.starts_with(':') {
            illegal(":")
        } else {
            Ok(())
        }
    }

    fn with_first_letter(&self, namespace: &NamespaceInfo, text: &str) -> String {
        let mut rest = text.chars();
        match rest.next() {
            Some('i') if !namespace.case_sensitive => {
                format!("{}{}", self.capital_i, rest.as_str())
            }
            Some(first) if !namespace.case_sensitive && has_settled_capital(first) => {
                format!("{}{}", first.to_uppercase(), rest.as_str())
            }
            _ => text.to_owned(),
        }
    }
}

/// Whether every MediaWiki capitalises `letter` alike. Wikis disagree on `ß`, `ǆ`, Georgian and letters whose
/// capitals came late to Unicode, and none says which way it goes; those are left for the wiki to decide.
fn has_settled_capital(letter: char) -> bool {
    let in_range = matches!(letter,
        'a'..='z' | 'à'..='ž' | 'ƙ' | 'ơ' | 'ư' | 'ǎ'..='ǯ' | 'ș' | 'ț' | 'ɓ' | 'ɔ' | 'ɗ' | 'ə' | 'ɛ'
        | 'ά'..='ώ' | 'а'..='ӎ' | 'ӑ'..='ӹ' | 'ա'..='ֆ' | 'ḁ'..='ỹ');
    in_range && letter.to_uppercase().len() == 1
}

/// Decodes entities, composes accents, drops direction marks and makes every run of spaces one space.
pub(crate) fn fold_spaces(name: &str) -> String {
    let decoded = decode_entities(name);
    let composed = if decoded.is_ascii() {
        decoded
    } else {
        decoded.nfc().collect::<String>().into()
    };
    let mut folded = String::with_capacity(composed.len());
    for c in composed
        .chars()
        .filter(|c| !matches!(c, '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}'))
    {
        let is_space = matches!(c, '_' | '\u{180E}') || (c.is_whitespace() && !c.is_control());
        if !is_space {
            folded.push(c);
        } else if !folded.is_empty() && !folded.ends_with(' ') {
            folded.push(' ');
        }
    }
    folded
}

/// The wiki's spelling of an IP address: no leading zeros, and IPv6 unshortened in capitals.
fn ip_address(text: &str) -> Option<String> {
    if let Ok(address) = text.parse::<Ipv6Addr>() {
        return Some(
            address
                .segments()
                .map(|segment| format!("{segment:X}"))
                .join(":"),
        );
    }
    let octet = |part: &str| {
        part.parse()
            .ok()
            .filter(|_| part.len() <= 3 && !part.starts_with('+'))
    };
    let octets: Vec<u8> = text.split('.').map(octet).collect::<Option<_>>()?;
    Some(Ipv4Addr::from(<[u8; 4]>::try_from(octets).ok()?).to_string())
}
