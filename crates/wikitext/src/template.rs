//! Templates and their parameters.

use std::borrow::Cow;

use crate::scan::Node;
use crate::{Document, Namespace, Span, Title};

/// One use of a template or a parser function.
#[derive(Clone, Copy, Debug)]
pub struct Template<'a> {
    pub(crate) document: &'a Document<'a>,
    pub(crate) node: &'a Node,
}

impl<'a> Template<'a> {
    /// From the opening braces to the closing ones.
    pub fn span(self) -> Span {
        self.node.span.clone()
    }

    /// The page that it includes. `None` for a name that is computed or is no title, such as `#if:`.
    pub fn title(self) -> Option<Title> {
        let name = self.document.plain_head(self.node)?;
        self.document
            .dialect
            .title_in(Namespace::TEMPLATE, name.trim_ascii())
            .ok()
    }

    /// Where its name stands, without the white space and comments around it.
    pub fn name_span(self) -> Span {
        self.document.trimmed(self.document.head(self.node))
    }

    /// Whether it stands inside another template, an argument or a heading.
    pub fn is_nested(self) -> bool {
        self.node.nested
    }

    /// Every parameter, in the order written.
    pub fn parameters(self) -> impl Iterator<Item = Parameter<'a>> {
        let mut unnamed = 0;
        self.document.parts(self.node).map(move |(pipe, span)| {
            unnamed += usize::from(pipe.equals.is_none());
            Parameter {
                document: self.document,
                span,
                equals: pipe.equals,
                position: unnamed,
            }
        })
    }

    /// The parameter with this name or number. Of several, the wiki uses the last.
    pub fn parameter(self, name: &str) -> Option<Parameter<'a>> {
        self.parameters()
            .filter(|parameter| parameter.name() == name)
            .last()
    }

    /// Whether this sets the page's default sort key.
    pub(crate) fn is_sort_key(self) -> bool {
        let head = &self.document.text[self.document.head(self.node)];
        self.document
            .dialect
            .after_magic_word("defaultsort", head.trim_ascii_start())
            .is_some()
    }
}

/// One parameter of a [`Template`].
#[derive(Clone, Debug)]
pub struct Parameter<'a> {
    document: &'a Document<'a>,
    span: Span,
    equals: Option<usize>,
    position: usize,
}

impl<'a> Parameter<'a> {
    /// Everything between its pipe and the next.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// Whether it is written as `name=value`.
    pub fn is_named(&self) -> bool {
        self.equals.is_some()
    }

    /// Its name, or its number if it has none.
    pub fn name(&self) -> Cow<'a, str> {
        match self.equals {
            Some(equals) => self
                .document
                .without_comments(self.document.trimmed(self.span.start..equals)),
            None => self.position.to_string().into(),
        }
    }

    /// Where the value stands, without the white space and comments around it.
    pub fn value_span(&self) -> Span {
        self.document
            .trimmed(self.equals.map_or(self.span.start, |equals| equals + 1)..self.span.end)
    }

    /// The value, trimmed and without comments.
    pub fn value(&self) -> Cow<'a, str> {
        self.document.without_comments(self.value_span())
    }
}
