//! A dialect holds the rules that differ from one wiki to the next.

mod builder;
mod link_trail;

use std::collections::{BTreeMap, HashMap};

pub use self::builder::DialectBuilder;
use self::link_trail::LinkTrail;
use crate::{Document, Language, Namespace, NamespaceInfo};

/// A dialect holds one wiki's rules for titles and markup.
///
/// The default is that of an English wiki with the usual extensions.
#[derive(Clone, Debug)]
pub struct Dialect {
    language: Language,
    pub(crate) engine: Engine,
    namespaces: BTreeMap<Namespace, NamespaceInfo>,
    /// This maps the [`lookup_key`] of every name and alias to its namespace.
    namespace_names: HashMap<String, Namespace>,
    /// This maps the [`lookup_key`] of every interwiki prefix to where it leads.
    interwikis: HashMap<String, Interwiki>,
    /// This maps the id of every magic word to its spellings.
    magic_words: HashMap<String, Vec<String>>,
    /// These are the names of the extension tags, in lower case.
    pub(crate) extension_tags: Vec<String>,
    /// This is true if `-{ }-` is markup.
    pub(crate) converts_variants: bool,
    /// This is the capital of `i`, which is `İ` in Turkish and some other languages.
    pub(crate) capital_i: char,
    /// No title may hold any of these printable ASCII characters.
    pub(crate) illegal_in_titles: String,
    link_trail: LinkTrail,
    /// This stands before the title in a page's URL. It has no scheme: `//example.org/wiki/`.
    pub(crate) page_url: Option<String>,
}

/// An engine is the software that a wiki runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    /// MediaWiki has the markup and the namespaces that this crate knows.
    MediaWiki,
    /// Any other software has its own markup, which this crate does not read.
    Other { lowers_titles: bool },
}

/// An `Interwiki` tells where a prefix such as `de:` leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interwiki {
    /// It leads to the same wiki in another language.
    Language,
    /// It leads back to this very wiki.
    Own,
    /// It leads to any other site.
    Other,
}

impl Dialect {
    /// Starts from what MediaWiki does by default in `language`, with English names for the
    /// namespaces.
    pub fn builder(language: Language) -> DialectBuilder {
        DialectBuilder::new(language)
    }

    /// Returns the dialect of a wiki that is no MediaWiki, such as a DokuWiki.
    ///
    /// It has only the main namespace, and the scanner finds nothing in its pages. Titles are put
    /// in lower case if `lowers_titles` is true, and otherwise stay as they are typed.
    pub fn foreign(lowers_titles: bool) -> Self {
        let mut dialect = Self {
            engine: Engine::Other { lowers_titles },
            ..Self::default()
        };
        dialect.namespaces.retain(|&id, _| id == Namespace::MAIN);
        dialect
            .namespace_names
            .retain(|_, id| *id == Namespace::MAIN);
        dialect
    }

    /// Returns whether the wiki has MediaWiki's markup and namespaces.
    pub fn is_mediawiki(&self) -> bool {
        self.engine == Engine::MediaWiki
    }

    /// Finds every construct in `text`, in time proportional to its length.
    pub fn scan<'a>(&'a self, text: &'a str) -> Document<'a> {
        Document::new(self, text, 0..text.len())
    }

    /// Returns the wiki's content language.
    pub fn language(&self) -> Language {
        self.language
    }

    /// Returns every namespace, in the order of their numbers.
    pub fn namespaces(&self) -> impl Iterator<Item = &NamespaceInfo> {
        self.namespaces.values()
    }

    /// Returns the namespace with this number, if the wiki has it.
    pub fn namespace(&self, id: Namespace) -> Option<&NamespaceInfo> {
        self.namespaces.get(&id)
    }

    /// Returns the namespace with this name or alias, in any case.
    pub fn namespace_named(&self, name: &str) -> Option<Namespace> {
        self.namespace_names.get(&lookup_key(name)).copied()
    }

    /// Returns where `prefix` leads, if it is an interwiki prefix.
    pub fn interwiki(&self, prefix: &str) -> Option<Interwiki> {
        self.interwikis.get(&lookup_key(prefix)).copied()
    }

    /// Returns the spellings of the magic word with this id, the wiki's preferred one first.
    pub fn magic_word(&self, id: &str) -> &[String] {
        self.magic_words.get(id).map_or(&[], Vec::as_slice)
    }

    /// Returns whether all of `letters` would become part of a link that they follow, as the `s`
    /// of `[[pear]]s` does.
    pub(crate) fn is_link_trail(&self, letters: &str) -> bool {
        self.link_trail.matches(letters)
    }

    /// Returns what follows the magic word `id`, if `text` begins with it in any case. Of several
    /// spellings that fit, the longest counts.
    pub(crate) fn strip_magic_word<'t>(&self, id: &str, text: &'t str) -> Option<&'t str> {
        self.magic_word(id)
            .iter()
            .filter_map(|spelling| strip_prefix_in_any_case(text, spelling))
            .min_by_key(|rest| rest.len())
    }
}

impl Default for Dialect {
    fn default() -> Self {
        Self::builder(Language::english()).build()
    }
}

/// Returns the one form that all spellings of a namespace's name or an interwiki prefix share.
fn lookup_key(name: &str) -> String {
    name.trim_matches([' ', '_'])
        .replace('_', " ")
        .to_lowercase()
}

/// Returns what follows `prefix`, if `text` begins with that in any case.
fn strip_prefix_in_any_case<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    let mut letters = text.chars();
    for wanted in prefix.chars() {
        let found = letters.next()?;
        if !found.to_lowercase().eq(wanted.to_lowercase()) {
            return None;
        }
    }
    Some(letters.as_str())
}
