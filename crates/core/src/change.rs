//! Changes to a wiki, as values.

use rwb_wikitext::Title;

use crate::Page;

/// One write that a bot asks for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Change {
    /// A new text for a page.
    Edit(Edit),
    /// A new title for a page, which leaves a redirect behind.
    Move(Move),
    /// The deletion of a page.
    Delete(Deletion),
    /// The return of a deleted page, when a run is undone.
    Restore(Restoration),
    /// Another content language for a page.
    Language(LanguageChange),
    /// An email to a user. It cannot be undone.
    Email(Email),
}

impl Change {
    /// The page that it changes, as it was read.
    pub fn page(&self) -> &Page {
        match self {
            Self::Edit(Edit { page, .. })
            | Self::Move(Move { page, .. })
            | Self::Delete(Deletion { page, .. })
            | Self::Restore(Restoration { page, .. })
            | Self::Language(LanguageChange { page, .. })
            | Self::Email(Email { page, .. }) => page,
        }
    }

    pub(crate) fn title(&self) -> &Title {
        self.page().title()
    }

    pub(crate) fn changes_nothing(&self) -> bool {
        match self {
            Self::Edit(edit) => edit.page.exists() && edit.text == edit.page.text(),
            Self::Move(_) | Self::Delete(_) => !self.page().exists(),
            Self::Restore(_) => self.page().exists(),
            Self::Language(change) => !change.page.exists() || change.page.language() == change.to,
            Self::Email(_) => false,
        }
    }

    pub(crate) fn summary(&self) -> &str {
        match self {
            Self::Edit(Edit { summary: text, .. })
            | Self::Move(Move { reason: text, .. })
            | Self::Delete(Deletion { reason: text, .. })
            | Self::Restore(Restoration { reason: text, .. })
            | Self::Language(LanguageChange { reason: text, .. })
            | Self::Email(Email { subject: text, .. }) => text,
        }
    }

    pub(crate) fn as_edit(&self) -> Option<&Edit> {
        if let Self::Edit(edit) = self {
            Some(edit)
        } else {
            None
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
        Self {
            text: page.as_stored(text),
            page,
            summary: String::new(),
            minor: true,
            notice: None,
        }
    }

    /// Sets the edit summary.
    pub fn summary(self, summary: impl Into<String>) -> Self {
        Self {
            summary: summary.into(),
            ..self
        }
    }

    /// Sets whether it is marked as minor.
    pub fn minor(self, minor: bool) -> Self {
        Self { minor, ..self }
    }

    /// Marks it as a message of this kind, such as `nolicense`, or of several with commas, which `{{bots|optout=…}}` can turn away.
    pub fn notice(self, kind: impl Into<String>) -> Self {
        Self {
            notice: Some(kind.into()),
            ..self
        }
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
/// A new title for a page, from [`Page::move_to`].
#[derive(Clone, Debug)]
#[must_use = "a move does nothing until `treat_page` returns it"]
pub struct Move {
    pub(crate) page: Page,
    pub(crate) to: Title,
    pub(crate) leaves_redirect: bool,
    pub(crate) reason: String,
}

impl From<Move> for Change {
    fn from(change: Move) -> Self {
        Self::Move(change)
    }
}

/// The deletion of a page, from [`Page::delete`]. A category is deleted only if it is empty at that moment.
#[derive(Clone, Debug)]
#[must_use = "a deletion does nothing until `treat_page` returns it"]
pub struct Deletion {
    pub(crate) page: Page,
    pub(crate) reason: String,
}

impl From<Deletion> for Change {
    fn from(change: Deletion) -> Self {
        Self::Delete(change)
    }
}

/// The return of a deleted page, with the revisions that it had when it was deleted.
#[derive(Clone, Debug)]
pub struct Restoration {
    pub(crate) page: Page,
    pub(crate) reason: String,
}

/// Another content language for a page, from [`Page::set_language`].
#[derive(Clone, Debug)]
#[must_use = "a change does nothing until `treat_page` returns it"]
pub struct LanguageChange {
    pub(crate) page: Page,
    pub(crate) to: String,
    pub(crate) reason: String,
}

impl From<LanguageChange> for Change {
    fn from(change: LanguageChange) -> Self {
        Self::Language(change)
    }
}

/// An email through the wiki, from [`Page::email_owner`].
#[derive(Clone, Debug)]
#[must_use = "an email is not sent until `treat_page` returns it"]
pub struct Email {
    pub(crate) page: Page,
    pub(crate) subject: String,
    pub(crate) text: String,
}

impl From<Email> for Change {
    fn from(email: Email) -> Self {
        Self::Email(email)
    }
}
