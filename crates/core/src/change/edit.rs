//! Giving a page a new text.

use async_trait::async_trait;
use md5::{Digest, Md5};
use rwb_wikitext::Title;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::kind::{BotGuard, Sent, Simulated, Write};
use super::removal::{removal, rest_of_removal};
use super::seconds::wait_to_create;
use super::{Description, Inverse, Kind, PastWrite, PlannedWrite, Step};
use crate::backend::api::Api;
use crate::backend::rpc::{Put, Rpc};
use crate::backend::{Receipt, TestedAction, WriteError};
use crate::diff::{lines_only_in, merge};
use crate::error::{Error, Refusal, Result};
use crate::facts::{ContentModel, Revision, api_time};
use crate::site::{Draft, Page, Site};

/// The code of the error that keeps an edit because it holds the only copy of moved text.
pub(crate) const ONLY_COPY: &str = "onlycopy";

/// How many of a page's newest revisions are searched for one that has just been saved.
const JUST_SAVED: usize = 10;
/// How many of the account's own edits to a page are searched for one of an earlier run.
const OWN_EDITS_SEARCHED: usize = 500;

/// A new text for a page, from [`Page::edit`]. It is a minor edit unless it creates the page or is
/// told otherwise.
#[derive(Clone, Debug)]
#[must_use = "an edit does nothing until `treat_page` returns it"]
pub struct Edit {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: EditAction,
}

/// What an [`Edit`] does.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct EditAction {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    old: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    minor: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    notice: Option<String>,
    /// The wiki's name for the content model, unless that is wikitext.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    model: Option<String>,
    /// The revision that it takes back.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    undoes: Option<u64>,
}

impl Page {
    /// A change that gives this page `text`, creating the page if need be.
    pub fn edit(&self, text: impl Into<String>) -> Edit {
        let action = EditAction {
            text: Some(self.data.model.as_stored(&text.into())),
            minor: true,
            ..EditAction::default()
        };
        Edit {
            page: self.clone(),
            summary: String::new(),
            action,
        }
    }
}

impl Edit {
    /// Sets the edit summary.
    pub fn summary(mut self, summary: impl Into<String>) -> Self {
        self.summary = summary.into();
        self
    }

    /// Sets whether it is marked as minor.
    pub fn minor(mut self, minor: bool) -> Self {
        self.action.minor = minor;
        self
    }

    /// Marks it as a message of this kind, such as `nolicense`, or of several with commas, which
    /// `{{bots|optout=…}}` can turn away.
    pub fn notice(mut self, kind: impl Into<String>) -> Self {
        self.action.notice = Some(kind.into());
        self
    }

    /// The new text, with line ends and trailing white space as the wiki stores them.
    pub fn text(&self) -> &str {
        self.action.new_text()
    }

    pub(crate) fn set_text(&mut self, text: &str) {
        self.action.text = Some(self.page.data.model.as_stored(text));
    }

    pub(crate) fn set_summary(&mut self, summary: String) {
        self.summary = summary;
    }
}

impl EditAction {
    fn old_text(&self) -> &str {
        self.old.as_deref().unwrap_or_default()
    }

    fn new_text(&self) -> &str {
        self.text.as_deref().unwrap_or_default()
    }

    /// What the wiki stored, if the account has made this very edit of a plan.
    async fn text_as_saved(&self, planned: &PlannedWrite<'_>) -> Result<Option<String>> {
        let PlannedWrite { step, page, .. } = planned;
        let site = page.site();
        let Some(account) = site.account() else {
            return Ok(None);
        };
        let mut ids = Vec::new();
        for own in site
            .history(page.title(), Some(account.name()), OWN_EDITS_SEARCHED)
            .await?
        {
            if is_result_of(step, &own) && (step.basis.chained || own.parent == step.basis.base) {
                ids.push(own.id);
            }
        }
        let is_changed_by_saving = site.scan(self.new_text()).may_expand_when_saved()
            || page.content_model() == ContentModel::Json;
        let may_differ = is_changed_by_saving && !step.basis.chained;
        let texts = site.revision_texts(page.title(), &ids).await?;
        Ok(texts
            .into_values()
            .find(|stored| stored == self.new_text() || may_differ))
    }
}

#[async_trait(?Send)]
impl Kind for EditAction {
    fn changes_nothing(&self, page: &Page) -> bool {
        page.exists() && page.text() == self.new_text()
    }

    /// An undo is stopped only by what others have added since, and not by what it removes.
    fn bot_guard<'a>(&'a self, page: &'a Page) -> Option<BotGuard<'a>> {
        let text = match self.undoes {
            _ if !page.is_wikitext() => return None,
            Some(undone) if page.revision_id() == Some(undone) => return None,
            Some(_) => self.new_text(),
            None => page.text(),
        };
        let notice = self.notice.as_deref();
        Some(BotGuard { text, notice })
    }

    fn rights(&self, page: &Page) -> Vec<&'static str> {
        if page.exists() {
            vec!["edit"]
        } else if page.title().namespace().is_talk() {
            vec!["edit", "createtalk"]
        } else {
            vec!["edit", "createpage"]
        }
    }

    fn tested_actions(&self, page: &Page) -> Vec<TestedAction> {
        vec![(page.title().clone(), "edit")]
    }

    fn saved_text<'a>(&'a self, _: &'a Page) -> Option<&'a str> {
        Some(self.new_text())
    }

    fn objection(&self, page: &Page) -> Option<Refusal> {
        let text = self.new_text();
        let largest = page.site().largest_page();
        if text.len() > largest {
            let reason = format!(
                "The new text has {} bytes, and the wiki takes {largest}.",
                text.len()
            );
            return Some(Refusal::new(page.title(), "contenttoobig", reason));
        }
        if page.content_model() == ContentModel::Json
            && let Err(error) = serde_json::from_str::<serde::de::IgnoredAny>(text)
        {
            let reason = format!("The new text is not JSON: {error}.");
            return Some(Refusal::new(page.title(), "invalid-json-data", reason));
        }
        if page.site().dialect().is_mediawiki() {
            return None;
        }
        // PHP takes "0" for empty.
        if text.trim().is_empty() || text == "0" {
            let reason = "The wiki would take the new text for none, and that deletes a page.";
            return Some(Refusal::new(page.title(), "emptypage", reason));
        }
        if text.contains(|c| c < ' ' && !matches!(c, '\t' | '\n')) {
            let reason = "The text holds a control character, which XML cannot carry.";
            return Some(Refusal::new(page.title(), "badcharacter", reason));
        }
        None
    }

    async fn simulate(&mut self, write: &Write<'_>, draft: &Draft) -> Simulated {
        let mut state = draft.state(write.page)?;
        let revision = Revision {
            is_minor: Some(self.minor && write.page.exists()),
            ..draft.new_revision(write.summary)
        };
        let receipt = Receipt::of_edit(revision.id, state.revision_id());
        state.save(revision, self.new_text().to_owned(), write.site().dialect());
        draft.put(write.title(), state)?;
        Ok(Some(receipt))
    }

    fn record(&mut self, page: &Page) {
        self.old = Some(page.text().to_owned());
        if !page.is_wikitext() {
            self.model = Some(page.data.model.name().to_owned());
        }
    }

    fn shorten(&mut self) {
        self.old = None;
        self.text = None;
    }

    fn is_whole(&self) -> bool {
        self.text.is_some()
    }

    fn describe(&self, step: &Step) -> Description {
        let verb = if step.basis.existed() {
            "Edit"
        } else {
            "Create"
        };
        let mut description = Description::new(verb, "Saved", step.name());
        if self.model.as_deref() == Some("Scribunto") {
            description
                .notes
                .push("The wiki checks Lua only when it is saved.".to_owned());
        }
        description
    }

    fn texts(&self) -> (&str, &str) {
        (self.old_text(), self.new_text())
    }

    async fn prepare(&mut self, write: &Write<'_>) -> Result<(), WriteError> {
        wait_to_create(write.page).await;
        Ok(())
    }

    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        // With `basetimestamp` the wiki would overwrite this account's own later edits.
        let request = write
            .request("edit")
            .with("title", write.title())
            .with("summary", write.summary)
            .with("text", self.new_text())
            .with("md5", hex::encode(Md5::digest(self.new_text())))
            .with_some("baserevid", write.page.revision_id())
            .with("starttimestamp", api_time(write.page.read_at()))
            .flag("nocreate", write.page.exists())
            .flag("createonly", !write.page.exists())
            .flag("minor", self.minor)
            .flag("notminor", !self.minor)
            .flag("bot", true);
        let reply = api.write(write.title(), request).await?;
        Ok(read_reply(write.title(), &reply)?)
    }

    async fn send_over_rpc(&mut self, write: &Write<'_>, rpc: &Rpc) -> Sent {
        let put = Put {
            page: &write.page.data,
            text: self.new_text(),
            summary: write.summary,
            is_minor: self.minor,
        };
        rpc.put(&put).await?;

        // The reply names no version. The parent is the one that was seen under the lock.
        let site = write.site();
        let base = write.page.revision_id();
        let history = site.history(write.title(), None, JUST_SAVED).await;
        let mut history = history.map_err(WriteError::Unknown)?.into_iter().rev();
        match history.find(|found| Some(found.id) > base && found.is_by(site.account_name())) {
            Some(own) if own.has_summary(write.summary) => Ok(Some(Receipt::of_edit(own.id, base))),
            _ => Err(WriteError::Unknown(Error::page(
                "the wiki took the edit, but does not show it",
            ))
            .into()),
        }
    }

    async fn landed(&self, step: &Step, site: &Site, account: &str) -> Result<Option<Receipt>> {
        let base = step.basis.base;
        let own = site
            .history(&step.basis.title(site), Some(account), OWN_EDITS_SEARCHED)
            .await?;
        let direct = own
            .iter()
            .find(|edit| edit.parent == base && is_result_of(step, edit));
        // If the wiki merged it with someone else's edit, it has another parent.
        let merged = own.first().filter(|latest| is_result_of(step, latest));
        let Some(edit) = direct.or(merged) else {
            return Ok(None);
        };
        let parent = if site.dialect().is_mediawiki() {
            edit.parent
        } else {
            base
        };
        Ok(Some(Receipt::of_edit(edit.id, parent)))
    }

    async fn is_as_planned(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        let PlannedWrite { step, page, .. } = planned;
        if !step.basis.chained {
            return Ok(planned.has_same_revision);
        }
        // Only the wiki knows the very text of the redirect that a move leaves.
        let is_first_revision = page.revision().is_some_and(|only| only.parent.is_none());
        let is_just_made =
            planned.has_same_revision && step.basis.base.is_none() && is_first_revision;
        Ok(page.exists() == step.basis.existed()
            && (page.text() == self.old_text() || is_just_made))
    }

    async fn is_applied(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        let page = planned.page;
        if !page.exists() || self.changes_nothing(page) {
            return Ok(page.exists());
        }
        let Some(stored) = self.text_as_saved(planned).await? else {
            return Ok(false);
        };
        // What the rest of its group depends on must still be there.
        let added = lines_only_in(&stored, self.old_text());
        Ok(!planned.is_relied_on || added.is_disjoint(&lines_only_in(&stored, page.text())))
    }

    async fn vouches_for_group(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        let is_reverted = planned.page.text() == self.old_text();
        Ok(!is_reverted && self.text_as_saved(planned).await?.is_some())
    }

    fn merge_into(&mut self, page: &Page) -> bool {
        let Some(merged) = merge(self.old_text(), self.new_text(), page.text()) else {
            return false;
        };
        self.text = Some(merged);
        true
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        let (page, title) = (past.page, past.title());
        let Some(revision) = past.receipt.revision else {
            return Ok(Inverse::default());
        };
        if !page.exists() && past.receipt.parent.is_none() {
            return rest_of_removal(past, None).await;
        }
        if past.receipt.parent.is_none() && is_redirect_put_back(past).await? {
            return Ok(removal(past, page));
        }
        check_own_version(past, revision).await?;
        let Texts { before, after } = Texts::around(past, revision).await?;
        if page.exists() && page.text() == before && past.receipt.parent.is_some() {
            return Ok(Inverse::default());
        }

        if lines_only_in(&after, &before)
            .iter()
            .any(|&line| past.lines_elsewhere.contains(line))
        {
            let reason = format!(
                "{title} holds text that was moved there and is not back where it came from"
            );
            return Err(Error::page(reason).with_code(ONLY_COPY));
        }
        if page.revision_id() != Some(revision)
            && !past.site().has_revision(title, revision).await?
        {
            return Err(Error::conflict(format!(
                "{title} has been moved or deleted since"
            )));
        }
        if past.receipt.parent.is_none() {
            return inverse_of_creation(past, revision, &after).await;
        }
        let Some(text) = merge(&after, page.text(), &before) else {
            return Err(Error::conflict(format!(
                "a later edit to {title} touches the same lines"
            )));
        };
        Ok(Inverse::of(undoing(past, revision, &text)))
    }
}

/// A page's text on both sides of an edit.
struct Texts {
    before: String,
    after: String,
}

impl Texts {
    async fn around(past: &PastWrite<'_>, revision: u64) -> Result<Self> {
        let mut ids = vec![revision];
        ids.extend(past.receipt.parent);
        let mut texts = past.site().revision_texts(past.title(), &ids).await?;
        let before = match past.receipt.parent {
            Some(parent) => texts.remove(&parent),
            None => Some(String::new()),
        };
        match (before, texts.remove(&revision)) {
            (Some(before), Some(after)) => Ok(Self { before, after }),
            _ => Err(Error::page(format!(
                "the edit to {} is deleted or hidden",
                past.title()
            ))),
        }
    }
}

/// What the wiki's reply to `action=edit` says. `None` if the page had that text already.
pub(super) fn read_reply(title: &Title, reply: &Value) -> Result<Option<Receipt>, WriteError> {
    let edit = &reply["edit"];
    match edit["result"].as_str() {
        Some("Success") => {
            let parent = edit["oldrevid"].as_u64().filter(|&parent| parent != 0);
            Ok(edit["newrevid"]
                .as_u64()
                .map(|revision| Receipt::of_edit(revision, parent)))
        }
        Some(_) if edit.get("captcha").is_some() => Err(Refusal::new(
            title,
            "captcha",
            "The wiki wants a person to solve a CAPTCHA.",
        )
        .into()),
        Some(_) => Err(Refusal::new(
            title,
            "failure",
            format!("The wiki did not save the edit: {edit}"),
        )
        .into()),
        None => Err(WriteError::Unknown(Error::run(
            "the wiki's reply does not say whether the edit was saved",
        ))),
    }
}

/// Whether `revision`, which is the account's own, can be the one that `step` made.
fn is_result_of(step: &Step, revision: &Revision) -> bool {
    Some(revision.id) > step.basis.base && revision.has_summary(&step.summary)
}

/// Over WikiRPC, someone else's save in the same second takes over a version's number.
async fn check_own_version(past: &PastWrite<'_>, revision: u64) -> Result<()> {
    if past.site().dialect().is_mediawiki() {
        return Ok(());
    }
    let history = past.site().recent_history(past.title()).await?;
    if history
        .iter()
        .any(|found| found.id == revision && !past.is_ours(found))
    {
        let title = past.title();
        return Err(Error::conflict(format!(
            "someone saved {title} in the same second as the run"
        )));
    }
    Ok(())
}

/// Whether the page is a redirect that a later move replaced, and that undoing the move has made anew.
async fn is_redirect_put_back(past: &PastWrite<'_>) -> Result<bool> {
    if !past.page.is_redirect() {
        return Ok(false);
    }
    let history = past.site().recent_history(past.title()).await?;
    Ok(history.iter().all(|revision| past.is_undoing(revision)))
}

/// The page is deleted, or blanked by an account that may not delete.
async fn inverse_of_creation(
    past: &PastWrite<'_>,
    revision: u64,
    created: &str,
) -> Result<Inverse> {
    let (page, title) = (past.page, past.title());
    let history = past.site().recent_history(title).await?;
    let is_untouched = page.text() == created || page.text().is_empty();
    if !is_untouched || !history.iter().all(|revision| past.is_ours(revision)) {
        return Err(Error::conflict(format!(
            "{title} was created by the run, but has been edited since"
        )));
    }
    if !past.site().lacks_right("delete") {
        return Ok(removal(past, page));
    }
    // A blank page is no JSON.
    let blank = if page.content_model() == ContentModel::Json {
        "{}"
    } else {
        ""
    };
    let mut inverse = Inverse::of(undoing(past, revision, blank));
    inverse.leftovers.push(format!(
        "{title} is left blank for an administrator to delete, since this account may not"
    ));
    Ok(inverse)
}

fn undoing(past: &PastWrite<'_>, revision: u64, text: &str) -> Edit {
    let mut edit = past.page.edit(text).summary(past.summary);
    edit.action.undoes = Some(revision);
    edit
}
