//! Changes to a wiki, as values.

use rwb_wikitext::{Title, as_stored};

use crate::Page;

/// One write that a bot asks for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Change {
    /// A new text for a page.
    Edit(Edit),
}

impl Change {
    /// The page that it changes, as it was read.
    pub fn page(&self) -> &Page {
        match self {
            Self::Edit(edit) => &edit.page,
        }
    }

    pub(crate) fn title(&self) -> &Title {
        self.page().title()
    }

    pub(crate) fn changes_nothing(&self) -> bool {
        match self {
            Self::Edit(edit) => edit.page.exists() && edit.text == edit.page.text(),
        }
    }
}

/// A new text for a page, from [`Page::edit`]. It is a minor edit unless it creates the page or is told otherwise.
#[derive(Clone, Debug)]
#[must_use = "an edit does nothing until `treat_page` returns it"]
pub struct Edit {
    pub(crate) page: Page,
    pub(crate) text: String,
    pub(crate) summary: String,
    pub(crate) minor: bool,
    pub(crate) notice: Option<String>,
}

impl Edit {
    pub(crate) fn new(page: Page, text: &str) -> Self {
        Self { page, text: as_stored(text).into_owned(), summary: String::new(), minor: true, notice: None }
    }

    /// Sets the edit summary.
    pub fn summary(self, summary: impl Into<String>) -> Self {
        Self { summary: summary.into(), ..self }
    }

    /// Sets whether it is marked as minor.
    pub fn minor(self, minor: bool) -> Self {
        Self { minor, ..self }
    }

    /// Marks it as a message of this kind, such as `nolicense`, which `{{bots|optout=…}}` can turn away.
    pub fn notice(self, kind: impl Into<String>) -> Self {
        Self { notice: Some(kind.into()), ..self }
    }

    /// The new text, with line ends and trailing white space as the wiki stores them.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl From<Edit> for Change {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}
