//! Internal links, and what each does.

use percent_encoding::percent_decode_str;

use crate::scan::Node;
use crate::{Document, Interwiki, Namespace, Span, Title, TitleError};

/// Something in double brackets.
///
/// ```
/// use rwb_wikitext::{Dialect, LinkTarget};
///
/// let (dialect, text) = (Dialect::default(), "[[pear|Pears]] <!-- [[Plum]] -->");
/// let document = dialect.scan(text);
/// let targets: Vec<_> = document.links().filter_map(|link| link.target()).collect();
/// assert_eq!(targets, [LinkTarget::Page(dialect.title("Pear")?)]);
/// # Ok::<(), rwb_wikitext::TitleError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Link<'a> {
    pub(crate) document: &'a Document<'a>,
    pub(crate) node: &'a Node,
}

/// What a [`Link`] does.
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

impl Link<'_> {
    /// From the opening brackets to the closing ones.
    pub fn span(self) -> Span {
        self.node.span.clone()
    }

    /// What stands before the first pipe.
    pub fn target_span(self) -> Span {
        self.document.head(self.node)
    }

    /// What stands after the first pipe: a label, a sort key or a file's options.
    pub fn label_span(self) -> Option<Span> {
        self.document
            .pipes(self.node)
            .first()
            .map(|pipe| pipe.at + 1..self.node.inner.end)
    }

    /// What the link does. `None` if its target is computed, is only a `#section` or is no title.
    pub fn target(self) -> Option<LinkTarget> {
        let written = self.document.plain_head(self.node)?;
        let name = percent_decode_str(&written).decode_utf8().ok()?;
        let dialect = self.document.dialect;
        let is_own = |prefix| {
            dialect.interwiki(prefix) == Some(Interwiki::Own)
                && dialect.namespace_named(prefix).is_none()
        };
        let is_plain = name
            .split_once(':')
            .is_some_and(|(prefix, _)| prefix.trim().is_empty() || is_own(prefix));
        match dialect.title(&name) {
            Ok(title) if !is_plain && title.namespace() == Namespace::CATEGORY => {
                Some(LinkTarget::Category(title))
            }
            Ok(title) if !is_plain && title.namespace() == Namespace::FILE => {
                Some(LinkTarget::File(title))
            }
            Ok(title) => Some(LinkTarget::Page(title)),
            Err(TitleError::Interwiki(prefix))
                if !is_plain && dialect.interwiki(&prefix) == Some(Interwiki::Language) =>
            {
                Some(LinkTarget::Language(prefix))
            }
            Err(TitleError::Interwiki(prefix)) => Some(LinkTarget::Interwiki(prefix)),
            Err(_) => None,
        }
    }

    /// The page of this wiki that it leads to from `page`, also if it is `#Section`, `/Subpage` or `../`.
    pub fn page_from(self, page: &Title) -> Option<Title> {
        let is_within = self.document.text[self.target_span()]
            .trim_start()
            .starts_with('#');
        let relative = if is_within {
            Some(page.clone())
        } else {
            self.document.relative_title(self.node, page)
        };
        relative.or_else(|| {
            if let LinkTarget::Page(title) = self.target()? {
                Some(title)
            } else {
                None
            }
        })
    }

    /// Whether it files the page in a category, even one whose name is computed.
    pub fn is_category(self) -> bool {
        self.prefixed_namespace() == Some(Namespace::CATEGORY)
    }

    /// Whether it shows a file, even one whose name is computed.
    pub fn is_file(self) -> bool {
        self.prefixed_namespace() == Some(Namespace::FILE)
    }

    fn prefixed_namespace(self) -> Option<Namespace> {
        self.document
            .dialect
            .namespace_named(self.document.text[self.target_span()].split_once(':')?.0)
    }
}

impl Document<'_> {
    /// The page that this text redirects to.
    pub fn redirect_target(&self) -> Option<Title> {
        let rest = self
            .dialect
            .after_magic_word("redirect", self.text.trim_ascii_start())?
            .trim_ascii_start();
        let rest = rest.strip_prefix(':').unwrap_or(rest).trim_ascii_start();
        match self
            .links()
            .next()
            .filter(|link| link.span().start == self.text.len() - rest.len())?
            .target()?
        {
            LinkTarget::Page(title) | LinkTarget::Category(title) | LinkTarget::File(title) => {
                Some(title)
            }
            LinkTarget::Language(_) | LinkTarget::Interwiki(_) => None,
        }
    }
}
