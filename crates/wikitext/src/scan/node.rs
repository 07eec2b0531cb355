//! These are the records that a scan leaves behind: what was found, and where.

use std::ops::Range;

use crate::Span;

/// A `Kind` tells which construct of wikitext the scanner found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A comment is `<!-- … -->`. It runs to the end of the page if it is not closed.
    Comment,
    /// An extension tag is `<ref>…</ref>`, or another tag that the wiki hands to an extension.
    ExtensionTag,
    /// This is `<includeonly>…</includeonly>`, with its content.
    IncludeOnly,
    /// This is a single `<noinclude>`, `</noinclude>`, `<onlyinclude>` or `</onlyinclude>`.
    IncludeMark,
    /// A template call is `{{…}}`. Parser functions count as templates.
    Template,
    /// An argument is `{{{…}}}`, by which a template reads one of its parameters.
    Argument,
    /// A heading is `== … ==`, with any comments that follow on its line.
    Heading,
    /// A link is `[[…]]`, whether or not it holds a valid title.
    Link,
    /// A conversion is `-{…}-`, which chooses between the variants of a language.
    Conversion,
}

impl Kind {
    /// Returns whether the page's own markup has no effect inside a construct of this kind.
    pub(crate) fn hides_markup(self) -> bool {
        matches!(self, Self::Comment | Self::ExtensionTag | Self::IncludeOnly)
    }
}

/// A node is one construct that the scanner found.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub kind: Kind,
    /// This is the whole construct, with its opening and closing marks.
    pub span: Span,
    /// This is what lies between the opening and the closing marks.
    pub inner: Span,
    /// These are the indices of the node's own pipes in [`Scan::pipes`].
    pub pipes: Range<usize>,
    /// This is true if the node stands inside a template, an argument or a heading.
    pub is_nested: bool,
}

impl Node {
    /// Creates a node that has no pipes and is not yet known to be nested.
    pub(super) fn new(kind: Kind, span: Span, inner: Span) -> Self {
        Self {
            kind,
            span,
            inner,
            pipes: 0..0,
            is_nested: false,
        }
    }
}

/// A pipe is a `|` that begins a template's parameter, or a link's label or option.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pipe {
    /// The `|` stands at this byte.
    pub at: usize,
    /// If the parameter is named, the `=` that ends its name stands at this byte.
    pub equals: Option<usize>,
}

/// A scan holds everything that the scanner found in one text.
#[derive(Clone, Debug)]
pub(crate) struct Scan {
    /// The nodes are in the order of their starts, the outer before the inner.
    pub nodes: Vec<Node>,
    /// The pipes of each node stand together, in the order of the text.
    pub pipes: Vec<Pipe>,
}
