//! What the runner lets a bot see and do.

use crate::facts::ContentModel;
use crate::site::Page;

/// Which pages a [`Bot`](crate::Bot) is shown, and whether the operator is asked before its edits.
///
/// By default it is shown the pages that exist, hold wikitext and are not redirects, and the
/// operator is asked.
///
/// ```
/// use rwb_core::{ContentModel, Policy};
///
/// let creates_unasked = Policy::default().missing(true).asks(false);
/// let edits_styles = Policy::default().editing(&[ContentModel::Css]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
#[expect(clippy::struct_excessive_bools, reason = "independent switches")]
pub struct Policy {
    missing: bool,
    redirects: bool,
    disambiguations: bool,
    other_models: bool,
    /// For each of [`ContentModel::EDITABLE`], whether it is the bot's to edit.
    models: [bool; ContentModel::EDITABLE.len()],
    pub(super) asks: bool,
}

impl Default for Policy {
    fn default() -> Self {
        let policy = Self {
            missing: false,
            redirects: false,
            disambiguations: true,
            other_models: false,
            models: Default::default(),
            asks: true,
        };
        policy.editing(&[ContentModel::Wikitext])
    }
}

impl Policy {
    /// Sets whether pages that do not exist are treated.
    pub fn missing(self, missing: bool) -> Self {
        Self { missing, ..self }
    }

    /// Sets whether redirects are treated.
    pub fn redirects(self, redirects: bool) -> Self {
        Self { redirects, ..self }
    }

    /// Sets whether disambiguation pages are treated.
    pub fn disambiguations(self, disambiguations: bool) -> Self {
        Self {
            disambiguations,
            ..self
        }
    }

    /// Sets whether pages of every content model are treated, such as CSS, JSON or a program. Their
    /// text can be read, and is edited only as [`editing`](Self::editing) allows.
    pub fn other_models(self, other_models: bool) -> Self {
        Self {
            other_models,
            ..self
        }
    }

    /// Sets the content models of the pages that are treated and may be edited, in place of
    /// wikitext alone. A bot may always edit other pages that hold wikitext, such as its log.
    ///
    /// `{{nobots}}` and cosmetic changes apply to wikitext alone.
    pub fn editing(mut self, models: &[ContentModel]) -> Self {
        for (is_edited, model) in self.models.iter_mut().zip(ContentModel::EDITABLE) {
            *is_edited = models.contains(model);
        }
        self
    }

    /// Sets whether the operator is asked before each edit, unless they give `-always`.
    pub fn asks(self, asks: bool) -> Self {
        Self { asks, ..self }
    }

    /// Whether the text of a page with this `model` may be changed.
    pub(super) fn may_edit(self, model: ContentModel) -> bool {
        model == ContentModel::Wikitext || self.names(model)
    }

    pub(super) fn reason_to_skip(self, page: &Page) -> Option<String> {
        let reason = if !page.exists() && !self.missing {
            "it does not exist"
        } else if !self.names(page.content_model()) && !self.other_models {
            return Some(self.wrong_model(page));
        } else if page.is_redirect() && !self.redirects {
            "it is a redirect"
        } else if page.is_disambiguation() && !self.disambiguations {
            "it is a disambiguation page"
        } else {
            return None;
        };
        Some(reason.to_owned())
    }

    fn names(self, model: ContentModel) -> bool {
        let place = ContentModel::EDITABLE
            .iter()
            .position(|&editable| editable == model);
        place.is_some_and(|place| self.models[place])
    }

    fn wrong_model(self, page: &Page) -> String {
        if self.models == Self::default().models {
            "it does not hold wikitext".to_owned()
        } else {
            format!("its content model is {}", page.data.model.name())
        }
    }
}
