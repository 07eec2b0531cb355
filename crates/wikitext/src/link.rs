//! An internal link leads to a page, files the page in a category, or shows a file.

use percent_encoding::percent_decode_str;

use crate::scan::Node;
use crate::{Dialect, Document, Interwiki, Namespace, Span, Title, TitleError};

/// A link is anything in double brackets. [`Document::links`] lists them.
///
/// ```
/// use rwb_wikitext::{Dialect, Link, LinkTarget};
///
/// let dialect = Dialect::default();
/// let document = dialect.scan("[[pear|Pears]] <!-- [[Plum]] -->");
/// let targets: Vec<_> = document.links().filter_map(Link::target).collect();
/// assert_eq!(targets, [LinkTarget::Page(dialect.title("Pear")?)]);
/// # Ok::<(), rwb_wikitext::TitleError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Link<'a> {
    pub(crate) document: &'a Document<'a>,
    pub(crate) node: &'a Node,
}

/// A `LinkTarget` tells what a [`Link`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkTarget {
    /// It leads to a page of this wiki.
    Page(Title),
    /// It files the page in a category.
    Category(Title),
    /// It shows a file.
    File(Title),
    /// It names the same page in the language with this code.
    Language(String),
    /// It leads to the wiki with this prefix.
    Interwiki(String),
}

impl<'a> Link<'a> {
    /// Views `node`, which must be a link of `document`.
    pub(crate) fn new(document: &'a Document<'a>, node: &'a Node) -> Self {
        Self { document, node }
    }

    /// Returns the span from the opening brackets to the closing ones.
    pub fn span(self) -> Span {
        self.node.span.clone()
    }

    /// Returns the span of what stands before the first pipe.
    pub fn target_span(self) -> Span {
        self.document.head(self.node)
    }

    /// Returns the span of what stands after the first pipe: a label, a sort key or a file's
    /// options.
    pub fn label_span(self) -> Option<Span> {
        let pipe = self.document.pipes(self.node).first()?;
        Some(pipe.at + 1..self.node.inner.end)
    }

    /// Returns what the link does.
    ///
    /// Returns `None` if its target is computed, is only a `#section` or is no title.
    pub fn target(self) -> Option<LinkTarget> {
        let written = self.document.plain_head(self.node)?;
        let name = percent_decode_str(&written).decode_utf8().ok()?;
        let dialect = self.document.dialect;
        let is_ordinary = forces_ordinary_link(dialect, &name);
        match dialect.title(&name) {
            Ok(title) if is_ordinary => Some(LinkTarget::Page(title)),
            Ok(title) => match title.namespace() {
                Namespace::CATEGORY => Some(LinkTarget::Category(title)),
                Namespace::FILE => Some(LinkTarget::File(title)),
                _ => Some(LinkTarget::Page(title)),
            },
            Err(TitleError::Interwiki(prefix)) => {
                if !is_ordinary && dialect.interwiki(&prefix) == Some(Interwiki::Language) {
                    Some(LinkTarget::Language(prefix))
                } else {
                    Some(LinkTarget::Interwiki(prefix))
                }
            }
            Err(_) => None,
        }
    }

    /// Returns the page of this wiki that the link leads to when it stands on `page`. Unlike
    /// [`Link::target`], this understands `#Section`, `/Subpage` and `../`.
    pub fn page_from(self, page: &Title) -> Option<Title> {
        if self.written_target().trim_start().starts_with('#') {
            return Some(page.clone());
        }
        if let Some(title) = self.document.relative_title(self.node, page) {
            return Some(title);
        }
        match self.target()? {
            LinkTarget::Page(title) => Some(title),
            _ => None,
        }
    }

    /// Returns whether the link files the page in a category, even one whose name is computed.
    pub fn is_category(self) -> bool {
        self.written_namespace() == Some(Namespace::CATEGORY)
    }

    /// Returns whether the link shows a file, even one whose name is computed.
    pub fn is_file(self) -> bool {
        self.written_namespace() == Some(Namespace::FILE)
    }

    /// Returns whether the link names the same page in another language.
    pub(crate) fn is_language_link(self) -> bool {
        matches!(self.target(), Some(LinkTarget::Language(_)))
    }

    /// Returns whether the link has a pipe with something after it.
    pub(crate) fn has_label(self) -> bool {
        self.label_span().is_some_and(|label| !label.is_empty())
    }

    /// Returns what stands before the first pipe, as it is written.
    pub(crate) fn written_target(self) -> &'a str {
        &self.document.text[self.target_span()]
    }

    /// Returns what stands after the first pipe, as it is written.
    pub(crate) fn written_label(self) -> Option<&'a str> {
        Some(&self.document.text[self.label_span()?])
    }

    /// Returns the namespace that is named before the target's first colon.
    fn written_namespace(self) -> Option<Namespace> {
        let (prefix, _) = self.written_target().split_once(':')?;
        self.document.dialect.namespace_named(prefix)
    }
}

/// Returns whether the target `name` begins with a colon or with the wiki's own interwiki prefix.
/// Either makes an ordinary link of what would be a category, a file or a language link.
fn forces_ordinary_link(dialect: &Dialect, name: &str) -> bool {
    let Some((prefix, _)) = name.split_once(':') else {
        return false;
    };
    if prefix.trim().is_empty() {
        return true;
    }
    dialect.interwiki(prefix) == Some(Interwiki::Own) && dialect.namespace_named(prefix).is_none()
}
