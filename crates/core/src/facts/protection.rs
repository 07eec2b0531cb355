//! Who may edit, move, create or upload over a page.

use std::fmt;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

/// The level that keeps out only new accounts, and so the weakest.
const SEMI: &str = "autoconfirmed";

/// A page's protection, from [`Page::protection`](crate::Page::protection).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Protection {
    /// In the order of their actions, so that equal protections compare equal.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    restrictions: Vec<Restriction>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    cascade: bool,
    #[serde(skip)]
    inherited: Vec<Restriction>,
}

/// The level that an account needs for one action on a page.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Restriction {
    #[serde(rename = "type")]
    pub(crate) action: String,
    pub(crate) level: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) expiry: Option<DateTime<Utc>>,
}

impl Protection {
    pub(crate) fn new(mut restrictions: Vec<Restriction>, cascade: bool) -> Self {
        restrictions.sort_by(|a, b| a.action.cmp(&b.action));
        Self {
            // The wiki keeps it with the restriction of editing.
            cascade: cascade && restrictions.iter().any(|one| one.action == "edit"),
            restrictions,
            inherited: Vec::new(),
        }
    }

    /// The same with what other pages' cascading protections add.
    pub(crate) fn inheriting(self, inherited: Vec<Restriction>) -> Self {
        Self { inherited, ..self }
    }

    /// What is left at `now` of the page's own protection.
    pub(crate) fn own_at(&self, now: DateTime<Utc>) -> Self {
        let mut restrictions = self.restrictions.clone();
        restrictions.retain(|restriction| restriction.holds_at(now));
        Self::new(restrictions, self.cascade)
    }

    /// The page's own restrictions, without those that cascade from other pages.
    pub fn restrictions(&self) -> &[Restriction] {
        &self.restrictions
    }

    /// Whether the page has no restriction of its own.
    pub fn is_none(&self) -> bool {
        self.restrictions.is_empty()
    }

    /// Whether it also protects the pages that this one includes.
    pub fn is_cascading(&self) -> bool {
        self.cascade
    }

    /// The level that an account needs for `action`, such as `edit`, whether that is the page's
    /// own or cascades from another page.
    pub fn level(&self, action: &str) -> Option<&str> {
        let mut level = None;
        for restriction in self.restrictions.iter().chain(&self.inherited) {
            if restriction.action == action && level.is_none_or(|found| found == SEMI) {
                level = Some(restriction.level.as_str());
            }
        }
        level
    }
}

impl fmt::Display for Protection {
    /// Writes the page's own, as in `edit=sysop until 2030-01-01 00:00 UTC, move=sysop`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.restrictions.is_empty() {
            return write!(f, "none");
        }
        let parts: Vec<String> = self.restrictions.iter().map(ToString::to_string).collect();
        write!(f, "{}", parts.join(", "))?;
        if self.cascade {
            write!(f, ", cascading")?;
        }
        Ok(())
    }
}

impl Restriction {
    /// What it restricts: `edit`, `move`, `create` or `upload`.
    pub fn action(&self) -> &str {
        &self.action
    }

    /// The level, such as `autoconfirmed` or `sysop`.
    pub fn level(&self) -> &str {
        &self.level
    }

    /// When it ends, if ever.
    pub fn expiry(&self) -> Option<DateTime<Utc>> {
        self.expiry
    }

    pub(crate) fn holds_at(&self, time: DateTime<Utc>) -> bool {
        self.expiry.is_none_or(|expiry| expiry > time)
    }
}

impl fmt::Display for Restriction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.action, self.level)?;
        if let Some(expiry) = self.expiry {
            write!(f, " until {}", expiry.format("%F %R UTC"))?;
        }
        Ok(())
    }
}
