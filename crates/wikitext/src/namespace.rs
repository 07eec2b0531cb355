//! Namespaces: their numbers, and what one wiki calls them.

use std::fmt;
use std::sync::Arc;

/// A namespace's number, which is the same on every wiki for the built-in ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Namespace(i32);

impl Namespace {
    /// Direct links to files.
    pub const MEDIA: Self = Self(-2);
    /// Pages that the software makes.
    pub const SPECIAL: Self = Self(-1);
    /// Articles.
    pub const MAIN: Self = Self(0);
    /// Users' pages.
    pub const USER: Self = Self(2);
    /// Users' talk pages.
    pub const USER_TALK: Self = Self(3);
    /// Pages about the wiki.
    pub const PROJECT: Self = Self(4);
    /// Files' descriptions.
    pub const FILE: Self = Self(6);
    /// Interface messages.
    pub const MEDIAWIKI: Self = Self(8);
    /// Templates.
    pub const TEMPLATE: Self = Self(10);
    /// Categories.
    pub const CATEGORY: Self = Self(14);

    /// The namespace with this number.
    pub const fn new(id: i32) -> Self {
        Self(id)
    }

    /// The number.
    pub const fn id(self) -> i32 {
        self.0
    }

    /// Whether it holds talk pages.
    pub const fn is_talk(self) -> bool {
        self.0 > 0 && self.0 % 2 == 1
    }

    /// The namespace of this one's talk pages, if it has any.
    pub fn talk(self) -> Option<Self> {
        (self.0 >= 0).then_some(Self(self.0 | 1))
    }
}

impl fmt::Display for Namespace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The English names, which every wiki understands.
pub(crate) const CANONICAL_NAMES: [(i32, &str); 20] = [
    (-2, "Media"),
    (-1, "Special"),
    (0, ""),
    (1, "Talk"),
    (2, "User"),
    (3, "User talk"),
    (4, "Project"),
    (5, "Project talk"),
    (6, "File"),
    (7, "File talk"),
    (8, "MediaWiki"),
    (9, "MediaWiki talk"),
    (10, "Template"),
    (11, "Template talk"),
    (12, "Help"),
    (13, "Help talk"),
    (14, "Category"),
    (15, "Category talk"),
    (6, "Image"),
    (7, "Image talk"),
];

/// A namespace as one wiki has it.
#[derive(Clone, Debug)]
pub struct NamespaceInfo {
    pub(crate) id: Namespace,
    pub(crate) name: Arc<str>,
    canonical: Arc<str>,
    pub(crate) case_sensitive: bool,
    pub(crate) has_subpages: bool,
}

impl NamespaceInfo {
    /// A namespace whose titles begin with a capital.
    pub fn new(id: Namespace, name: &str) -> Self {
        let canonical = CANONICAL_NAMES
            .iter()
            .find(|(known, _)| *known == id.0)
            .map_or(name, |(_, canonical)| canonical);
        let has_subpages = ![Namespace::MAIN, Namespace::FILE, Namespace::CATEGORY].contains(&id);
        Self {
            id,
            name: name.into(),
            canonical: canonical.into(),
            case_sensitive: false,
            has_subpages,
        }
    }

    /// Sets the English name of a namespace that is not built in.
    #[must_use]
    pub fn with_canonical_name(self, name: &str) -> Self {
        Self {
            canonical: name.into(),
            ..self
        }
    }

    /// The name that every wiki understands.
    pub fn canonical_name(&self) -> &str {
        &self.canonical
    }

    /// Sets whether titles keep a small first letter, as on Wiktionary.
    #[must_use]
    pub fn case_sensitive(mut self, case_sensitive: bool) -> Self {
        self.case_sensitive = case_sensitive;
        self
    }

    /// Sets whether a slash begins a subpage. By default it does except among articles, files and categories.
    #[must_use]
    pub fn with_subpages(self, has_subpages: bool) -> Self {
        Self {
            has_subpages,
            ..self
        }
    }

    /// The number.
    pub fn id(&self) -> Namespace {
        self.id
    }

    /// The wiki's own name for it; empty for articles.
    pub fn name(&self) -> &str {
        &self.name
    }
}
