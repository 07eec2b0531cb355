//! Changes to a wiki, as values.
//!
//! Each kind of write is one file here, which says all about it through the trait `Kind`, and one
//! line in the list below.

mod contents;
mod kind;
mod outcome;
mod rehearsal;
mod removal;
mod seconds;
mod step;

mod deletion;
mod edit;
mod email;
mod file_revert;
mod language;
mod null_edit;
mod page_move;
mod protection;
mod purge;
mod restoration;
mod upload;

use serde::{Deserialize, Serialize};

pub(crate) use self::edit::ONLY_COPY;
pub(crate) use self::kind::{BotGuard, Description, Inverse, Kind, PastWrite, PlannedWrite};
pub use self::outcome::Outcome;
pub(crate) use self::outcome::{FollowUp, Treat};
pub(crate) use self::purge::refresh_links;
pub(crate) use self::rehearsal::{Rehearsal, Rehearsed};
pub(crate) use self::step::{Basis, Step};
use crate::site::Page;

/// Makes [`Change`] and its stored form from the list of kinds. Each kind has a public type with
/// a `page`, a `summary` and an `action`, and the action implements [`Kind`].
macro_rules! kinds {
    ($($(#[$doc:meta])* $variant:ident($file:ident::$public:ident, $action:ident),)*) => {
        $(pub use self::$file::$public;)*

        /// One write that a bot asks for. The methods of [`Page`] make them.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum Change {
            $($(#[$doc])* $variant($public),)*
        }

        /// What a change does, apart from its page and its summary.
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(tag = "action", rename_all = "snake_case")]
        pub(crate) enum Action {
            $($variant($file::$action),)*
        }

        impl Change {
            pub(crate) fn new(page: Page, summary: String, action: Action) -> Self {
                match action {
                    $(Action::$variant(action) => Self::$variant($public { page, summary, action }),)*
                }
            }

            /// The page that it changes, as it was read.
            pub fn page(&self) -> &Page {
                match self {
                    $(Self::$variant(change) => &change.page,)*
                }
            }

            /// Its edit summary, its reason in the wiki's log, or the subject of an email.
            pub fn summary(&self) -> &str {
                match self {
                    $(Self::$variant(change) => &change.summary,)*
                }
            }

            pub(crate) fn kind(&self) -> &dyn Kind {
                match self {
                    $(Self::$variant(change) => &change.action,)*
                }
            }

            fn action(&self) -> Action {
                match self {
                    $(Self::$variant(change) => Action::$variant(change.action.clone()),)*
                }
            }

            fn parts_mut(&mut self) -> PartsMut<'_> {
                match self {
                    $(Self::$variant($public { page, summary, action }) => {
                        PartsMut { page, summary, kind: action }
                    })*
                }
            }
        }

        impl Action {
            pub fn kind(&self) -> &dyn Kind {
                match self {
                    $(Self::$variant(action) => action,)*
                }
            }

            pub fn kind_mut(&mut self) -> &mut dyn Kind {
                match self {
                    $(Self::$variant(action) => action,)*
                }
            }
        }

        $(
            impl From<$public> for Change {
                fn from(change: $public) -> Self {
                    Self::$variant(change)
                }
            }

            impl From<$public> for Outcome {
                fn from(change: $public) -> Self {
                    Self::group([change])
                }
            }
        )*
    };
}

kinds! {
    /// A new text for a page.
    Edit(edit::Edit, EditAction),
    /// A new title for a page.
    Move(page_move::Move, MoveAction),
    /// The deletion of a page.
    Delete(deletion::Deletion, DeleteAction),
    /// The return of deleted revisions.
    Restore(restoration::Restoration, RestoreAction),
    /// Another content language for a page.
    Language(language::LanguageChange, LanguageAction),
    /// An email to a user. It cannot be undone.
    Email(email::Email, EmailAction),
    /// Another protection for a page or a title.
    Protect(protection::ProtectionChange, ProtectAction),
    /// A new file, or a new version of one.
    Upload(upload::Upload, UploadAction),
    /// The return of an earlier version of a file.
    RevertFile(file_revert::FileRevert, RevertAction),
    /// The clearing of the wiki's caches of some pages. It needs no undoing.
    Purge(purge::Purge, PurgeAction),
    /// A save that changes no text, and brings a page's links up to date. It needs no undoing.
    NullEdit(null_edit::NullEdit, NullEditAction),
}

/// What every change is made of.
struct PartsMut<'a> {
    page: &'a mut Page,
    summary: &'a str,
    kind: &'a mut dyn Kind,
}

impl Change {
    /// The same change to `page`, which is another reading of its own.
    pub(crate) fn set_page(&mut self, page: Page) {
        *self.parts_mut().page = page;
    }
}
