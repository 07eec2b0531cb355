//! A template call includes another page, and hands it parameters.

use std::borrow::Cow;

use crate::scan::Node;
use crate::{Document, Namespace, Span, Title};

/// A `Template` is one call of a template or a parser function. [`Document::templates`] lists them.
#[derive(Clone, Copy, Debug)]
pub struct Template<'a> {
    document: &'a Document<'a>,
    pub(crate) node: &'a Node,
}

impl<'a> Template<'a> {
    /// Views `node`, which must be a template call of `document`.
    pub(crate) fn new(document: &'a Document<'a>, node: &'a Node) -> Self {
        Self { document, node }
    }

    /// Returns the span from the opening braces to the closing ones.
    pub fn span(self) -> Span {
        self.node.span.clone()
    }

    /// Returns the page that the call includes.
    ///
    /// Returns `None` if the name is computed or is no title, such as `#if:`.
    pub fn title(self) -> Option<Title> {
        let name = self.document.plain_head(self.node)?;
        self.document
            .dialect
            .title_in(Namespace::TEMPLATE, name.trim_ascii())
            .ok()
    }

    /// Returns where the name stands, without the white space and comments around it.
    pub fn name_span(self) -> Span {
        self.document.trim(self.document.head(self.node))
    }

    /// Returns whether the call stands inside another template, an argument or a heading.
    pub fn is_nested(self) -> bool {
        self.node.is_nested
    }

    /// Returns every parameter, in the order in which they are written.
    pub fn parameters(self) -> impl Iterator<Item = Parameter<'a>> {
        let mut unnamed_count = 0;
        self.document.parts(self.node).map(move |part| {
            if part.equals.is_none() {
                unnamed_count += 1;
            }
            Parameter {
                document: self.document,
                span: part.span,
                equals: part.equals,
                number: unnamed_count,
            }
        })
    }

    /// Returns the parameter with this name or number. Of several, the wiki uses the last.
    pub fn parameter(self, name: &str) -> Option<Parameter<'a>> {
        self.parameters()
            .filter(|parameter| parameter.name() == name)
            .last()
    }

    /// Returns whether the call begins with the magic word that has this id, such as `subst`.
    pub(crate) fn begins_with_magic_word(self, id: &str) -> bool {
        let name = self.document.text[self.document.head(self.node)].trim_ascii_start();
        self.document.dialect.strip_magic_word(id, name).is_some()
    }
}

/// A parameter is what follows one pipe of a [`Template`]: `name=value`, or a value alone.
#[derive(Clone, Debug)]
pub struct Parameter<'a> {
    document: &'a Document<'a>,
    span: Span,
    /// If the parameter is named, the `=` that ends its name stands at this byte.
    equals: Option<usize>,
    /// If the parameter is not named, the template knows it by this number.
    number: usize,
}

impl<'a> Parameter<'a> {
    /// Returns the span of everything between its pipe and the next.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// Returns whether it is written as `name=value`.
    pub fn is_named(&self) -> bool {
        self.equals.is_some()
    }

    /// Returns its name, or its number if it has none.
    pub fn name(&self) -> Cow<'a, str> {
        let Some(equals) = self.equals else {
            return Cow::Owned(self.number.to_string());
        };
        let name = self.document.trim(self.span.start..equals);
        self.document.without_comments(name)
    }

    /// Returns where the value stands, without the white space and comments around it.
    pub fn value_span(&self) -> Span {
        let start = match self.equals {
            Some(equals) => equals + 1,
            None => self.span.start,
        };
        self.document.trim(start..self.span.end)
    }

    /// Returns the value, trimmed and without comments.
    pub fn value(&self) -> Cow<'a, str> {
        self.document.without_comments(self.value_span())
    }
}
