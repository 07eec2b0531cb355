//! Telling which steps get in each other's way.

use crate::change::{Basis, Step};
use crate::facts::Name;

/// A title on one wiki.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Place {
    wiki: String,
    pub name: Name,
}

impl Place {
    pub fn of(basis: &Basis) -> Self {
        Self {
            wiki: basis.wiki.key().to_owned(),
            name: basis.page.clone(),
        }
    }

    /// The title of its page, and the new one if it is a move.
    pub fn touched_by(step: &Step) -> impl Iterator<Item = Self> {
        let names = std::iter::once(&step.basis.page).chain(step.kind().target());
        names.map(|name| Self {
            name: name.clone(),
            ..Self::of(&step.basis)
        })
    }
}
