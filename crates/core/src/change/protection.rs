//! Changing who may edit, move, create or upload over a page.

use async_trait::async_trait;
use chrono::{DateTime, SubsecRound, Utc};
use rwb_wikitext::Namespace;
use serde::{Deserialize, Serialize};

use super::kind::{BotGuard, Sent, Simulated, Write};
use super::{Description, Inverse, Kind, PastWrite, PlannedWrite, Step};
use crate::backend::api::Api;
use crate::backend::{Receipt, TestedAction, WriteError};
use crate::error::{Error, Refusal, Result};
use crate::facts::{Protection, Restriction, api_time};
use crate::site::{Draft, Page, Site};

/// The level that restricts nobody.
const EVERYONE: &str = "all";

/// Another protection for a page, or for a title that has none, from [`Page::protect`].
///
/// An action that is not named keeps its level and its expiry.
///
/// ```
/// use rwb_core::{Outcome, Page};
///
/// fn lock(page: &Page) -> Outcome {
///     let change = page.protect("It is used on many pages");
///     if page.exists() {
///         change.restrict("edit", "sysop").restrict("move", "sysop").into()
///     } else {
///         change.restrict("create", "sysop").into()
///     }
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use = "a protection does nothing until `treat_page` returns it"]
pub struct ProtectionChange {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: ProtectAction,
}

/// What a [`ProtectionChange`] does.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ProtectAction {
    from: Protection,
    to: Protection,
    /// What a bot has asked for. It gives `to` once the page's protection is certain.
    #[serde(skip)]
    wishes: Option<Wishes>,
}

/// The parts of a protection that a bot has named.
#[derive(Clone, Debug, Default)]
struct Wishes {
    lifts_all: bool,
    /// A later one replaces an earlier one for the same action.
    restrictions: Vec<Restriction>,
    cascade: Option<bool>,
}

impl Page {
    /// A change to this page's protection, which changes nothing until it is told what.
    pub fn protect(&self, reason: impl Into<String>) -> ProtectionChange {
        let action = ProtectAction {
            wishes: Some(Wishes::default()),
            ..ProtectAction::default()
        };
        ProtectionChange {
            page: self.clone(),
            summary: reason.into(),
            action,
        }
    }
}

impl ProtectionChange {
    /// Makes `action` need `level`, with no end.
    ///
    /// The actions are `edit`, `move` and for a file `upload`, or `create` if there is no page.
    /// The usual levels are `autoconfirmed` and `sysop`, and `all` lifts the restriction.
    pub fn restrict(self, action: &str, level: &str) -> Self {
        self.wish(action, level, None)
    }

    /// Makes `action` need `level` until `expiry`.
    pub fn restrict_until(self, action: &str, level: &str, expiry: DateTime<Utc>) -> Self {
        self.wish(action, level, Some(expiry.trunc_subsecs(0)))
    }

    /// Lets everyone take `action`.
    pub fn lift(self, action: &str) -> Self {
        self.wish(action, EVERYONE, None)
    }

    /// Lifts every restriction that this change does not name.
    pub fn lift_all(mut self) -> Self {
        self.action.wishes.get_or_insert_default().lifts_all = true;
        self
    }

    /// Sets whether the pages that this one includes are protected too.
    pub fn cascading(mut self, cascade: bool) -> Self {
        self.action.wishes.get_or_insert_default().cascade = Some(cascade);
        self
    }

    /// The protection that the page is to have.
    pub fn protection(&self) -> Protection {
        self.action.wanted(&self.page)
    }

    fn wish(mut self, action: &str, level: &str, expiry: Option<DateTime<Utc>>) -> Self {
        let restriction = Restriction {
            action: action.to_owned(),
            level: if level.is_empty() { EVERYONE } else { level }.to_owned(),
            expiry,
        };
        self.action
            .wishes
            .get_or_insert_default()
            .restrictions
            .push(restriction);
        self
    }
}

/// What gives `page` just the `protection` that it once had, as far as that has not expired.
pub(super) fn return_to(protection: &Protection, page: &Page, summary: &str) -> Inverse {
    if page.site().lacks_right("protect") {
        let title = page.title();
        return Inverse::impossible(format!(
            "the protection of {title} was {protection}, and the account lacks the right protect to bring that back"
        ));
    }
    let mut change = page.protect(summary);
    change.action.wishes = None;
    change.action.to = protection.clone();
    Inverse::of(change)
}

impl ProtectAction {
    /// The protection that `page` is to have. The wiki replaces all of it at once.
    fn wanted(&self, page: &Page) -> Protection {
        let Some(wishes) = &self.wishes else {
            return self.to.own_at(page.read_at());
        };
        let current = page.own_protection();
        let mut restrictions = Vec::new();
        if !wishes.lifts_all {
            restrictions.extend_from_slice(current.restrictions());
        }
        for wish in &wishes.restrictions {
            restrictions.retain(|known| known.action != wish.action);
            if wish.level != EVERYONE {
                restrictions.push(wish.clone());
            }
        }
        let keeps_cascade =
            current.is_cascading() && !wishes.lifts_all && may_cascade(&restrictions, page.site());
        Protection::new(restrictions, wishes.cascade.unwrap_or(keeps_cascade))
    }

    /// Whether `page` has `protection`, but for what has expired since.
    fn has(page: &Page, protection: &Protection) -> bool {
        page.own_protection() == protection.own_at(page.read_at())
    }
}

#[async_trait(?Send)]
impl Kind for ProtectAction {
    fn changes_nothing(&self, page: &Page) -> bool {
        self.objection(page).is_none() && self.wanted(page) == page.own_protection()
    }

    fn bot_guard<'a>(&'a self, _: &'a Page) -> Option<BotGuard<'a>> {
        None
    }

    fn rights(&self, _: &Page) -> Vec<&'static str> {
        vec!["protect"]
    }

    fn tested_actions(&self, page: &Page) -> Vec<TestedAction> {
        vec![
            (page.title().clone(), "edit"),
            (page.title().clone(), "protect"),
        ]
    }

    fn objection(&self, page: &Page) -> Option<Refusal> {
        let wanted = self.wanted(page);
        let current = page.own_protection();
        let mut new = wanted
            .restrictions()
            .iter()
            .filter(|it| !current.restrictions().contains(it));
        if let Some(refusal) = new.find_map(|restriction| objection_to(restriction, page)) {
            return Some(refusal);
        }
        // The wiki would drop the cascade in silence.
        let asks_for_cascade = self
            .wishes
            .as_ref()
            .is_some_and(|wishes| wishes.cascade == Some(true));
        if asks_for_cascade && !may_cascade(wanted.restrictions(), page.site()) {
            let reason =
                "Only a protection of editing at a high level, such as sysop, can cascade.";
            return Some(Refusal::new(page.title(), "cantcascade", reason));
        }
        None
    }

    async fn simulate(&mut self, write: &Write<'_>, draft: &Draft) -> Simulated {
        let mut state = draft.current_state(write.page)?;
        state.protection = self.wanted(write.page);
        if let Some(page) = &mut state.page {
            page.add_null_revision(draft.new_revision(write.summary));
        }
        draft.put(write.title(), state)?;
        Ok(Some(Receipt::default()))
    }

    fn record(&mut self, page: &Page) {
        self.to = self.wanted(page);
        self.from = page.own_protection();
        self.wishes = None;
    }

    fn describe(&self, step: &Step) -> Description {
        let mut description = if self.to.is_none() {
            Description::new("Unprotect", "Unprotected", step.name())
        } else {
            Description::new("Protect", "Protected", step.name())
        };
        description
            .notes
            .push(format!("Protection before: {}.", self.from));
        description
            .notes
            .push(format!("Protection after: {}.", self.to));
        description
    }

    async fn prepare(&mut self, write: &Write<'_>) -> Result<(), WriteError> {
        let current = write.site().page(write.title()).await?;
        if current.exists() != write.page.exists() || !Self::has(&current, write.page.protection())
        {
            return Err(WriteError::Conflict);
        }
        Ok(())
    }

    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        let wanted = self.wanted(write.page);
        let mut levels = Vec::new();
        let mut expiries = Vec::new();
        for Restriction {
            action,
            level,
            expiry,
        } in wanted.restrictions()
        {
            levels.push(format!("{action}={level}"));
            expiries.push(expiry.map_or_else(|| "infinite".to_owned(), api_time));
        }
        if levels.is_empty() {
            levels.push(format!(
                "{}={EVERYONE}",
                if write.page.exists() {
                    "edit"
                } else {
                    "create"
                }
            ));
            expiries.push("infinite".to_owned());
        }
        let request = write
            .request("protect")
            .with("title", write.title())
            .with("reason", write.summary)
            .list("protections", levels)
            .list("expiry", expiries)
            .flag("cascade", wanted.is_cascading());
        let reply = api.write(write.title(), request).await?;
        Ok(Some(Api::confirmed(&reply, "protect")?))
    }

    async fn landed(&self, step: &Step, site: &Site, _: &str) -> Result<Option<Receipt>> {
        let page = site.page(&step.basis.title(site)).await?;
        Ok(Self::has(&page, &self.to).then(Receipt::default))
    }

    /// A later edit takes nothing from the reason for a protection.
    async fn is_as_planned(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        let page = planned.page;
        Ok(page.exists() == planned.step.basis.existed() && Self::has(page, &self.from))
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        let (page, title) = (past.page, past.title());
        if page.exists() != past.step.basis.existed() || !past.is_same_page().await? {
            return Err(Error::conflict(format!(
                "{title} has been created, moved or deleted since"
            )));
        }
        if Self::has(page, &self.from) {
            return Ok(Inverse::default());
        }
        if !Self::has(page, &self.to) {
            return Err(Error::conflict(format!(
                "someone has changed the protection of {title} since"
            )));
        }
        Ok(return_to(&self.from, page, past.summary))
    }
}

/// Why the wiki would not put `restriction` on `page`.
fn objection_to(restriction: &Restriction, page: &Page) -> Option<Refusal> {
    let Restriction { action, level, .. } = restriction;
    let rules = page.site().facts().protection_rules.as_ref();
    let (code, reason) = if !restriction.holds_at(page.read_at()) {
        (
            "pastexpiry",
            format!("The expiry of {restriction} has passed."),
        )
    } else if !page.exists() && action != "create" {
        (
            "missingtitle-createonly",
            format!("It does not exist, so only create can be restricted, and not {action}."),
        )
    } else if page.exists() && action == "create" {
        (
            "create-titleexists",
            "It exists, so create cannot be restricted.".to_owned(),
        )
    } else if action == "upload" && page.title().namespace() != Namespace::FILE {
        (
            "protect-invalidaction",
            "It is no file, so upload cannot be restricted.".to_owned(),
        )
    } else if !rules?.types.contains(action) {
        (
            "protect-invalidaction",
            format!(
                "The wiki restricts {}, and not {action}.",
                rules?.types.join(", ")
            ),
        )
    } else if !rules?.levels.contains(level) {
        let levels: Vec<&str> = rules?
            .levels
            .iter()
            .map(String::as_str)
            .filter(|it| !it.is_empty())
            .collect();
        (
            "protect-invalidlevel",
            format!(
                "The wiki's levels are {}, and {level} is none.",
                levels.join(", ")
            ),
        )
    } else {
        return None;
    };
    Some(Refusal::new(page.title(), code, reason))
}

fn may_cascade(restrictions: &[Restriction], site: &Site) -> bool {
    let rules = site.facts().protection_rules.as_ref();
    restrictions
        .iter()
        .any(|Restriction { action, level, .. }| {
            action == "edit" && rules.is_none_or(|rules| rules.cascading_levels.contains(level))
        })
}
