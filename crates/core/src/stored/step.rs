//! A change as it is stored.

use rwb_wikitext::{Dialect, Namespace, Title};
use serde::{Deserialize, Serialize};

use crate::{Change, Site};

/// Which wiki something belongs to. An export and its live wiki give the same.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Wiki {
    pub name: String,
    /// What stands before a title in a page's URL.
    pub url: String,
}

impl Wiki {
    pub fn of(site: &Site) -> Self {
        Self {
            name: site.name().to_owned(),
            url: site.facts().page_url.clone(),
        }
    }

    /// A wiki that adds TLS is still itself.
    pub fn is(&self, other: &Self) -> bool {
        self.url.split_once("//").map(|(_, rest)| rest)
            == other.url.split_once("//").map(|(_, rest)| rest)
    }
}

/// A title, with the number that tells its namespace without the wiki's rules.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Name {
    pub ns: i32,
    pub title: String,
}

impl Name {
    pub fn title(&self, dialect: &Dialect) -> Title {
        dialect.reported_title(Namespace::new(self.ns), &self.title)
    }
}

impl From<&Title> for Name {
    fn from(title: &Title) -> Self {
        Self {
            ns: title.namespace().id(),
            title: title.to_string(),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Step {
    pub page: Name,
    /// The revision that was read; none for a page that did not exist.
    pub base: Option<u64>,
    pub summary: String,
    #[serde(flatten)]
    pub action: Action,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "action", rename_all = "snake_case")]
pub(crate) enum Action {
    /// A journal leaves the texts out, since the wiki has them.
    Edit {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        old: Option<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        text: Option<String>,
        minor: bool,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        notice: Option<String>,
        /// Whether `old` is what an earlier change of the plan leaves, so that the revision cannot be known.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        chained: bool,
    },
    Move {
        to: Name,
        redirect: bool,
    },
    Delete,
    Restore,
    Language {
        from: String,
        to: String,
    },
    /// The step's summary is its subject. A journal leaves the text out.
    Email {
        #[serde(default, skip_serializing_if = "String::is_empty")]
        text: String,
    },
}

impl Step {
    pub fn new(change: &Change, with_texts: bool) -> Self {
        let action = match change {
            Change::Edit(edit) => Action::Edit {
                old: with_texts.then(|| edit.page.text().to_owned()),
                text: with_texts.then(|| edit.text.clone()),
                minor: edit.minor,
                notice: edit.notice.clone(),
                chained: edit.page.data.proposal.is_some(),
            },
            Change::Move(change) => Action::Move {
                to: (&change.to).into(),
                redirect: change.leaves_redirect,
            },
            Change::Delete(_) => Action::Delete,
            Change::Restore(_) => Action::Restore,
            Change::Language(change) => Action::Language {
                from: change.page.language().to_owned(),
                to: change.to.clone(),
            },
            Change::Email(email) => Action::Email {
                text: if with_texts {
                    email.text.clone()
                } else {
                    String::new()
                },
            },
        };
        Self {
            page: change.title().into(),
            base: change.page().revision_id(),
            summary: change.summary().to_owned(),
            action,
        }
    }

    /// The old and the new text, which are empty where there are none.
    pub fn texts(&self) -> (&str, &str) {
        match &self.action {
            Action::Edit { old, text, .. } => (
                old.as_deref().unwrap_or_default(),
                text.as_deref().unwrap_or_default(),
            ),
            Action::Email { text } => ("", text),
            _ => ("", ""),
        }
    }

    pub fn is_chained(&self) -> bool {
        matches!(self.action, Action::Edit { chained: true, .. })
    }

    /// Such as `Move A to B`.
    pub fn heading(&self) -> String {
        let title = &self.page.title;
        match &self.action {
            Action::Edit { .. } if self.base.is_none() => format!("Create {title}"),
            Action::Edit { .. } => format!("Edit {title}"),
            Action::Move { to, .. } => format!("Move {title} to {}", to.title),
            Action::Delete => format!("Delete {title}"),
            Action::Restore => format!("Restore {title}"),
            Action::Language { from, to } => {
                format!("Change the language of {title} from {from} to {to}")
            }
            Action::Email { .. } => format!("Email the owner of {title}"),
        }
    }
}
