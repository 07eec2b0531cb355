//! A dialect is built from MediaWiki's defaults and from what a wiki says about itself.

use std::collections::{BTreeMap, HashMap};

use super::{Dialect, Engine, Interwiki, LinkTrail, lookup_key};
use crate::namespace::CANONICAL_NAMES;
use crate::{Language, Namespace, NamespaceInfo};

/// These are MediaWiki's own tags, and those of the extensions that most wikis have.
const USUAL_TAGS: &str = "pre nowiki gallery indicator langconvert ref references poem math chem \
    ce source syntaxhighlight timeline hiero score imagemap inputbox categorytree charinsert \
    templatedata templatestyles graph mapframe maplink section";

/// This builder collects what a wiki says about itself. [`Dialect::builder`] makes one.
#[derive(Clone, Debug)]
pub struct DialectBuilder {
    dialect: Dialect,
}

impl DialectBuilder {
    /// Starts from what MediaWiki does by default in `language`.
    pub(super) fn new(language: Language) -> Self {
        let dialect = Dialect {
            language,
            engine: Engine::MediaWiki,
            namespaces: BTreeMap::new(),
            namespace_names: HashMap::new(),
            interwikis: HashMap::new(),
            magic_words: HashMap::new(),
            extension_tags: USUAL_TAGS.split_whitespace().map(str::to_owned).collect(),
            converts_variants: true,
            capital_i: language.capital_i(),
            illegal_in_titles: "<>[]{}|".to_owned(),
            link_trail: LinkTrail::new(language.link_trail()),
            page_url: None,
        };
        let mut builder = Self { dialect };
        for id in Language::magic_word_ids() {
            builder.magic_word(id, language.magic_word(id).map(str::to_owned).collect());
        }
        // The names are added in reverse, so that `File` has the last word over `Image`.
        for (id, name) in CANONICAL_NAMES.into_iter().rev() {
            builder.namespace(NamespaceInfo::new(Namespace::new(id), name));
        }
        builder
    }

    /// Adds a namespace, or renames one. Its earlier name stays as an alias.
    pub fn namespace(&mut self, info: NamespaceInfo) -> &mut Self {
        self.namespace_alias(info.canonical_name(), info.id);
        self.namespace_alias(info.name(), info.id);
        self.dialect.namespaces.insert(info.id, info);
        self
    }

    /// Adds another name for a namespace.
    pub fn namespace_alias(&mut self, alias: &str, id: Namespace) -> &mut Self {
        self.dialect.namespace_names.insert(lookup_key(alias), id);
        self
    }

    /// Adds an interwiki prefix.
    pub fn interwiki(&mut self, prefix: &str, kind: Interwiki) -> &mut Self {
        self.dialect.interwikis.insert(lookup_key(prefix), kind);
        self
    }

    /// Sets the spellings of a magic word, the wiki's preferred one first.
    pub fn magic_word(&mut self, id: &str, spellings: Vec<String>) -> &mut Self {
        self.dialect.magic_words.insert(id.to_owned(), spellings);
        self
    }

    /// Sets the names of the tags whose content the wiki hands to an extension.
    pub fn extension_tags<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) -> &mut Self {
        self.dialect.extension_tags = names.into_iter().map(str::to_ascii_lowercase).collect();
        self
    }

    /// Sets whether `-{ }-` is markup, as it is on a wiki that converts between the variants of a
    /// language. By default it is.
    pub fn converts_variants(&mut self, converts: bool) -> &mut Self {
        self.dialect.converts_variants = converts;
        self
    }

    /// Sets which printable ASCII characters a title may hold. `is_legal` is asked once about each.
    ///
    /// By default a title may hold all but `<>[]{}|`.
    pub fn legal_in_titles(&mut self, is_legal: impl Fn(char) -> bool) -> &mut Self {
        let printable = ' '..='~';
        self.dialect.illegal_in_titles = printable.filter(|&c| !is_legal(c)).collect();
        self
    }

    /// Sets which letters after a link become part of it, as the `s` of `[[pear]]s` does.
    ///
    /// `pattern` is the PHP pattern that the wiki reports as its `linktrail`, such as
    /// `/^([a-z]+)(.*)$/sD`. If it cannot be read, no letters count as part of a link.
    pub fn link_trail(&mut self, pattern: &str) -> &mut Self {
        self.dialect.link_trail = LinkTrail::new(pattern.to_owned());
        self
    }

    /// Sets what stands before the title in a page's URL, such as `https://example.org/wiki/`.
    ///
    /// The cosmetic fix `external-links` needs this to recognise a link to the wiki's own pages.
    pub fn page_url(&mut self, start: &str) -> &mut Self {
        let split = start.split_once("//");
        self.dialect.page_url = split.map(|(_scheme, rest)| format!("//{rest}"));
        self
    }

    /// Returns the finished dialect.
    pub fn build(self) -> Dialect {
        self.dialect
    }
}
