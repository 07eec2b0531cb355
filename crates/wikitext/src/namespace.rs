//! A namespace has a number, and each wiki has its own name and rules for it.

use std::fmt;
use std::sync::Arc;

/// These are the English names of the built-in namespaces, which every wiki understands. Where a
/// namespace has two, the first is its name and the second an alias.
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

/// A `Namespace` is a namespace's number. The built-in ones have the same number on every wiki.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Namespace(i32);

impl Namespace {
    /// `Media:` links directly to a file, and not to its description page.
    pub const MEDIA: Self = Self(-2);
    /// `Special:` holds the pages that the software makes.
    pub const SPECIAL: Self = Self(-1);
    /// The main namespace holds the articles.
    pub const MAIN: Self = Self(0);
    /// `User:` holds the users' pages.
    pub const USER: Self = Self(2);
    /// `User talk:` holds the users' talk pages.
    pub const USER_TALK: Self = Self(3);
    /// `Project:` holds the pages about the wiki itself.
    pub const PROJECT: Self = Self(4);
    /// `File:` holds the files' description pages.
    pub const FILE: Self = Self(6);
    /// `MediaWiki:` holds the interface messages.
    pub const MEDIAWIKI: Self = Self(8);
    /// `Template:` holds the templates.
    pub const TEMPLATE: Self = Self(10);
    /// `Category:` holds the categories.
    pub const CATEGORY: Self = Self(14);

    /// Returns the namespace with this number.
    pub const fn new(id: i32) -> Self {
        Self(id)
    }

    /// Returns the namespace's number.
    pub const fn id(self) -> i32 {
        self.0
    }

    /// Returns whether the namespace holds talk pages.
    pub const fn is_talk(self) -> bool {
        self.0 > 0 && self.0 % 2 == 1
    }

    /// Returns the namespace of this one's talk pages, which is itself if it holds talk pages.
    /// `Special:` and `Media:` have none.
    pub fn talk(self) -> Option<Self> {
        if self.0 < 0 {
            None
        } else if self.is_talk() {
            Some(self)
        } else {
            Some(Self(self.0 + 1))
        }
    }

    /// Returns the English name, if the namespace is built in.
    fn built_in_name(self) -> Option<&'static str> {
        let (_, name) = CANONICAL_NAMES.iter().find(|(id, _)| *id == self.0)?;
        Some(name)
    }
}

impl fmt::Display for Namespace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A `NamespaceInfo` holds one wiki's name and rules for a namespace.
#[derive(Clone, Debug)]
pub struct NamespaceInfo {
    pub(crate) id: Namespace,
    /// Every title in the namespace shares this name.
    pub(crate) name: Arc<str>,
    canonical_name: Arc<str>,
    pub(crate) case_sensitive: bool,
    pub(crate) has_subpages: bool,
}

impl NamespaceInfo {
    /// Describes a namespace that the wiki calls `name`, and whose titles begin with a capital.
    pub fn new(id: Namespace, name: &str) -> Self {
        Self {
            id,
            name: name.into(),
            canonical_name: id.built_in_name().unwrap_or(name).into(),
            case_sensitive: false,
            has_subpages: !matches!(id, Namespace::MAIN | Namespace::FILE | Namespace::CATEGORY),
        }
    }

    /// Sets the English name of a namespace that is not built in.
    #[must_use]
    pub fn with_canonical_name(mut self, name: &str) -> Self {
        self.canonical_name = name.into();
        self
    }

    /// Sets whether titles keep a small first letter, as on Wiktionary.
    #[must_use]
    pub fn case_sensitive(mut self, case_sensitive: bool) -> Self {
        self.case_sensitive = case_sensitive;
        self
    }

    /// Sets whether a slash begins a subpage. By default it does, except among articles, files and
    /// categories.
    #[must_use]
    pub fn with_subpages(mut self, has_subpages: bool) -> Self {
        self.has_subpages = has_subpages;
        self
    }

    /// Returns the namespace's number.
    pub fn id(&self) -> Namespace {
        self.id
    }

    /// Returns the wiki's own name for the namespace. That of the main namespace is empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns whether a slash in one of its titles begins a subpage.
    pub fn has_subpages(&self) -> bool {
        self.has_subpages
    }

    /// Returns the English name, which the wiki understands whatever its language.
    pub fn canonical_name(&self) -> &str {
        &self.canonical_name
    }
}
