//! A title names a page. It is kept in the one form that the wiki stores, however it was typed.

mod parse;
mod spelling;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub use self::parse::TitleError;
pub(crate) use self::spelling::normalize;
use crate::{Dialect, Namespace};

/// A title is the name of a page. [`Dialect::title`] makes one.
///
/// Two titles are equal when they name the same page, however each was spelt.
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
    /// The title is shown with this name for its namespace. It plays no part in comparisons.
    namespace_name: Arc<str>,
    text: String,
}

impl Title {
    /// Returns the page's namespace.
    pub fn namespace(&self) -> Namespace {
        self.namespace
    }

    /// Returns the title without its namespace, with spaces for underscores.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Returns whether this is `parent/…`, at any depth.
    pub fn is_subpage_of(&self, parent: &Title) -> bool {
        let Some(rest) = self.text.strip_prefix(&parent.text) else {
            return false;
        };
        self.namespace == parent.namespace && rest.starts_with('/')
    }

    /// Returns a link that shows this title. It neither files the page in a category nor embeds a
    /// file.
    pub fn link(&self) -> String {
        let needs_colon = matches!(self.namespace, Namespace::CATEGORY | Namespace::FILE)
            || self.text.starts_with('/');
        let colon = if needs_colon { ":" } else { "" };
        format!("[[{colon}{self}]]")
    }

    /// Returns the text as the wiki's database has it, with underscores for spaces.
    fn stored_bytes(&self) -> impl Iterator<Item = u8> {
        self.text
            .bytes()
            .map(|byte| if byte == b' ' { b'_' } else { byte })
    }
}

impl fmt::Display for Title {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.namespace_name.is_empty() {
            f.write_str(&self.text)
        } else {
            write!(f, "{}:{}", self.namespace_name, self.text)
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
        self.namespace.hash(state);
        self.text.hash(state);
    }
}

/// Titles sort in the order in which the wiki lists pages.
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
    /// Returns a title exactly as the wiki reports it, in an API response or a dump. `full` has the
    /// name of the namespace in front, such as `Talk:Pear`.
    ///
    /// The wiki's word is final, so nothing is checked or respelt. Use [`Dialect::title`] for
    /// whatever a person typed.
    pub fn reported_title(&self, namespace: Namespace, full: &str) -> Title {
        let (prefix, text) = match full.split_once(':') {
            Some(split) if namespace != Namespace::MAIN => split,
            _ => ("", full),
        };
        // The wiki may use another name than the usual one, such as a feminine form of `User`.
        let namespace_name = match self.namespace(namespace) {
            Some(info) if info.name() == prefix => Arc::clone(&info.name),
            _ => Arc::from(prefix),
        };
        Title {
            namespace,
            namespace_name,
            text: text.to_owned(),
        }
    }

    /// Returns the title with this namespace and this text, or `None` if the wiki lacks the
    /// namespace.
    ///
    /// The text is not checked or respelt, so it should come from [`Title::text`] or from the wiki.
    pub fn title_of_parts(&self, namespace: Namespace, text: &str) -> Option<Title> {
        let info = self.namespace(namespace)?;
        Some(Title {
            namespace,
            namespace_name: Arc::clone(&info.name),
            text: text.to_owned(),
        })
    }

    /// Returns the talk page of `title`, which is `title` itself if that is a talk page.
    pub fn talk_page(&self, title: &Title) -> Option<Title> {
        self.title_of_parts(title.namespace.talk()?, &title.text)
    }
}
