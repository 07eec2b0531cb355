//! A change as plans and journals store it.

use std::ops::Not;

use rwb_wikitext::Title;
use serde::{Deserialize, Serialize};

use super::{Action, Change, Description, Kind};
use crate::error::Result;
use crate::facts::{Name, Protection, WikiId};
use crate::site::{Page, Site};

/// A change with all that is needed to show it, make it or take it back in another run.
///
/// Each action refuses the fields that it does not know, so a step is never half read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Step {
    #[serde(flatten)]
    pub basis: Basis,
    /// The protection of a title that had no page. It ends when a page is made there.
    #[serde(default, skip_serializing_if = "Protection::is_none")]
    pub title_protection: Protection,
    pub summary: String,
    #[serde(flatten)]
    pub action: Action,
}

/// A page, and the state in which a run found it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Basis {
    pub wiki: WikiId,
    pub page: Name,
    /// Its newest revision on the wiki. A page that did not exist there has none.
    pub base: Option<u64>,
    /// Whether it was as earlier changes leave it that had not yet been saved.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub chained: bool,
    /// Whether those changes leave no page.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub missing: bool,
}

impl Step {
    pub fn of(change: &Change) -> Self {
        let page = change.page();
        let mut action = change.action();
        action.kind_mut().record(page);
        let title_protection = if page.exists() {
            Protection::default()
        } else {
            page.own_protection()
        };
        Self {
            basis: Basis::of(page),
            title_protection,
            summary: change.summary().to_owned(),
            action,
        }
    }

    pub fn kind(&self) -> &dyn Kind {
        self.action.kind()
    }

    /// The title of its page, as text.
    pub fn name(&self) -> &str {
        &self.basis.page.title
    }

    pub fn describe(&self) -> Description {
        self.kind().describe(self)
    }

    /// The same without the texts that the wiki has.
    pub fn shortened(mut self) -> Self {
        self.action.kind_mut().shorten();
        self
    }

    /// The change that it stands for, made to `page`.
    pub fn to_change(&self, page: &Page) -> Change {
        Change::new(page.clone(), self.summary.clone(), self.action.clone())
    }
}

impl Basis {
    pub fn of(page: &Page) -> Self {
        let chained = page.is_previewed();
        Self {
            wiki: page.site().id(),
            page: Name::from(page.title()),
            base: page.saved_revision(),
            chained,
            missing: chained && !page.exists(),
        }
    }

    pub fn title(&self, site: &Site) -> Title {
        self.page.title(site.dialect())
    }

    /// Whether there was a page.
    pub fn existed(&self) -> bool {
        if self.chained {
            !self.missing
        } else {
            self.base.is_some()
        }
    }

    /// Whether `page` is still in this state. Earlier changes add revisions whose numbers nobody
    /// could know, so any that are the account's own pass for those.
    pub async fn holds_for(&self, page: &Page) -> Result<bool> {
        if page.exists() != self.existed() {
            return Ok(false);
        }
        if page.revision_id() == self.base {
            return Ok(true);
        }
        Ok(self.chained
            && page
                .site()
                .is_only_ours_since(page.title(), self.base)
                .await?)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn read_with(more: &Value) -> serde_json::Result<Step> {
        let mut step = json!({
            "wiki": {"name": "Orchard", "url": "https://wiki.example/"},
            "page": {"ns": 0, "title": "Pear"},
            "base": 1,
            "summary": "",
            "action": "delete",
        });
        step.as_object_mut()
            .unwrap()
            .extend(more.as_object().unwrap().clone());
        serde_json::from_value(step)
    }

    #[test]
    fn an_unknown_field_or_kind_is_refused_by_name() {
        assert_eq!(
            read_with(&json!({})).unwrap().describe().heading,
            "Delete Pear"
        );
        let field = read_with(&json!({"slot": "main"})).unwrap_err();
        assert!(
            field.to_string().contains("unknown field `slot`"),
            "{field}"
        );
        let kind = read_with(&json!({"action": "block"})).unwrap_err();
        assert!(
            kind.to_string().contains("unknown variant `block`"),
            "{kind}"
        );
    }
}
