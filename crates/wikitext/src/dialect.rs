//! The rules that differ from one wiki to the next.

use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use regex::Regex;

use crate::namespace::CANONICAL_NAMES;
use crate::{Document, Language, Namespace, NamespaceInfo};

/// MediaWiki's own tags and those of the extensions that most wikis have.
const USUAL_TAGS: &str = "pre nowiki gallery indicator langconvert ref references poem math chem ce source \
    syntaxhighlight timeline hiero score imagemap inputbox categorytree charinsert templatedata templatestyles \
    graph mapframe maplink section";

/// One wiki's rules for titles and markup. The default is an English wiki with the usual extensions.
#[derive(Clone, Debug)]
pub struct Dialect {
    language: Language,
    pub(crate) engine: Engine,
    namespaces: BTreeMap<Namespace, NamespaceInfo>,
    /// By lower-case name or alias.
    namespace_names: HashMap<String, Namespace>,
    interwikis: HashMap<String, Interwiki>,
    magic_words: HashMap<String, Vec<String>>,
    pub(crate) tags: Vec<String>,
    pub(crate) converts_variants: bool,
    pub(crate) capital_i: char,
    pub(crate) illegal_in_titles: String,
    /// As PHP has it, and compiled on first use.
    link_trail: (String, OnceLock<Option<Regex>>),
    /// What stands before a title in a page's URL, without the scheme.
    pub(crate) page_url: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    MediaWiki,
    Other { lowers_titles: bool },
}

/// What a prefix such as `de:` leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interwiki {
    /// The same wiki in another language.
    Language,
    /// This very wiki.
    Own,
    /// Any other site.
    Other,
}

impl Dialect {
    /// Starts from what MediaWiki does by default in `language`, with English names for the namespaces.
    pub fn builder(language: Language) -> DialectBuilder {
        let words = |id| {
            language
                .values(&format!("word-{id}"))
                .map(str::to_owned)
                .collect()
        };
        let mut builder = DialectBuilder(Self {
            language,
            engine: Engine::MediaWiki,
            namespaces: BTreeMap::new(),
            namespace_names: HashMap::new(),
            interwikis: HashMap::new(),
            magic_words: Language::magic_word_ids()
                .map(|id| (id.to_owned(), words(id)))
                .collect(),
            tags: USUAL_TAGS.split_whitespace().map(str::to_owned).collect(),
            converts_variants: true,
            capital_i: language
                .values("capital-i")
                .flat_map(str::chars)
                .next()
                .unwrap_or('I'),
            illegal_in_titles: "<>[]{}|".to_owned(),
            link_trail: (language.values("link-trail").collect(), OnceLock::new()),
            page_url: None,
        });
        // In reverse, so that `File` has the last word over `Image`.
        for (id, name) in CANONICAL_NAMES.into_iter().rev() {
            builder.namespace(NamespaceInfo::new(Namespace::new(id), name));
        }
        builder
    }

    /// For a wiki that is no MediaWiki. It has one namespace, titles stay as they are typed or are put in lower case,
    /// and the scanner finds nothing in its pages.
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

    /// Whether the wiki has MediaWiki's markup and namespaces.
    pub fn is_mediawiki(&self) -> bool {
        self.engine == Engine::MediaWiki
    }

    /// Finds every construct in `text`, in time proportional to its length.
    pub fn scan<'a>(&'a self, text: &'a str) -> Document<'a> {
        Document::new(self, text, 0..text.len())
    }

    /// The wiki's content language.
    pub fn language(&self) -> Language {
        self.language
    }

    /// Every namespace, in order of number.
    pub fn namespaces(&self) -> impl Iterator<Item = &NamespaceInfo> {
        self.namespaces.values()
    }

    /// The namespace with this number, if the wiki has it.
    pub fn namespace(&self, id: Namespace) -> Option<&NamespaceInfo> {
        self.namespaces.get(&id)
    }

    /// The namespace with this name or alias, in any case.
    pub fn namespace_named(&self, name: &str) -> Option<Namespace> {
        self.namespace_names.get(&name_key(name)).copied()
    }

    /// What `prefix` leads to, if it is an interwiki prefix.
    pub fn interwiki(&self, prefix: &str) -> Option<Interwiki> {
        self.interwikis.get(&name_key(prefix)).copied()
    }

    /// The spellings of the magic word with this id, the wiki's preferred one first.
    pub fn magic_word(&self, id: &str) -> &[String] {
        self.magic_words.get(id).map_or(&[], Vec::as_slice)
    }

    /// Whether all of `letters` would join a link that they follow. A rule that cannot be read joins nothing.
    pub(crate) fn is_link_trail(&self, letters: &str) -> bool {
        let (pattern, compiled) = &self.link_trail;
        let compile = || {
            Regex::new(&format!(
                "^(?:{})$",
                pattern.strip_prefix("/^")?.rsplit_once("(.*)")?.0
            ))
            .ok()
        };
        compiled
            .get_or_init(compile)
            .as_ref()
            .is_some_and(|trail| trail.is_match(letters))
    }

    /// What follows the magic word `id`, if `text` begins with it in any case.
    pub(crate) fn after_magic_word<'t>(&self, id: &str, text: &'t str) -> Option<&'t str> {
        let rest_after = |word: &String| {
            let mut rest = text.chars();
            let same = |wanted: char| {
                rest.next()
                    .is_some_and(|c| c.to_lowercase().eq(wanted.to_lowercase()))
            };
            word.chars().all(same).then_some(rest.as_str())
        };
        self.magic_word(id)
            .iter()
            .filter_map(rest_after)
            .min_by_key(|rest| rest.len())
    }
}

impl Default for Dialect {
    fn default() -> Self {
        Self::builder(Language::english()).build()
    }
}

fn name_key(name: &str) -> String {
    name.trim_matches([' ', '_'])
        .replace('_', " ")
        .to_lowercase()
}

/// Collects what a wiki says about itself.
#[derive(Clone, Debug)]
pub struct DialectBuilder(Dialect);

impl DialectBuilder {
    /// Adds a namespace, or renames one; its earlier name stays as an alias.
    pub fn namespace(&mut self, info: NamespaceInfo) -> &mut Self {
        self.namespace_alias(info.canonical_name(), info.id)
            .namespace_alias(&info.name, info.id);
        self.0.namespaces.insert(info.id, info);
        self
    }

    /// Adds another name for a namespace.
    pub fn namespace_alias(&mut self, alias: &str, id: Namespace) -> &mut Self {
        self.0.namespace_names.insert(name_key(alias), id);
        self
    }

    /// Adds an interwiki prefix.
    pub fn interwiki(&mut self, prefix: &str, kind: Interwiki) -> &mut Self {
        self.0.interwikis.insert(name_key(prefix), kind);
        self
    }

    /// Sets a magic word's spellings.
    pub fn magic_word(&mut self, id: &str, spellings: Vec<String>) -> &mut Self {
        self.0.magic_words.insert(id.to_owned(), spellings);
        self
    }

    /// Sets the names of the tags whose content the wiki hands to an extension.
    pub fn extension_tags<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) -> &mut Self {
        self.0.tags = names.into_iter().map(str::to_ascii_lowercase).collect();
        self
    }

    /// Sets whether `-{ }-` is markup.
    pub fn converts_variants(&mut self, converts: bool) -> &mut Self {
        self.0.converts_variants = converts;
        self
    }

    /// Sets which printable ASCII characters a title may hold.
    pub fn legal_in_titles(&mut self, is_legal: impl Fn(char) -> bool) -> &mut Self {
        self.0.illegal_in_titles = (' '..='~').filter(|&c| !is_legal(c)).collect();
        self
    }

    /// Sets the PHP pattern for the letters that join a link, such as `/^([a-z]+)(.*)$/sD`.
    pub fn link_trail(&mut self, pattern: &str) -> &mut Self {
        self.0.link_trail = (pattern.to_owned(), OnceLock::new());
        self
    }

    /// Sets what stands before a title in a page's URL, such as `https://example.org/wiki/`.
    pub fn page_url(&mut self, start: &str) -> &mut Self {
        self.0.page_url = start.split_once("//").map(|(_, rest)| format!("//{rest}"));
        self
    }

    /// The finished rules.
    pub fn build(self) -> Dialect {
        self.0
    }
}
