//! Giving a page a new title.

use async_trait::async_trait;
use rwb_wikitext::{Namespace, NamespaceInfo, Title};
use serde::{Deserialize, Serialize};

use super::kind::{BotGuard, Sent, Simulated, Write};
use super::protection::return_to;
use super::{Change, Description, Inverse, Kind, PastWrite, PlannedWrite, Step};
use crate::backend::api::Api;
use crate::backend::simulation::{SimulatedPage, TitleState};
use crate::backend::{Receipt, TestedAction, WriteError};
use crate::error::{Error, Refusal, Result};
use crate::facts::{ContentModel, Listing, Name, Protection};
use crate::site::{Draft, Page, Site};

/// A new title for a page, from [`Page::move_to`]. It leaves a redirect behind and takes no other
/// page along, unless it is told otherwise.
///
/// The new title must be free, or hold just a redirect to the old one.
#[derive(Clone, Debug)]
#[must_use = "a move does nothing until `treat_page` returns it"]
pub struct Move {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: MoveAction,
}

/// What a [`Move`] does.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MoveAction {
    to: Name,
    redirect: bool,
    /// The text of the redirect that stood at the new title.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    replaced: Option<String>,
    /// The protection that the new title had.
    #[serde(default, skip_serializing_if = "Protection::is_none")]
    replaced_protection: Protection,
    #[serde(skip)]
    with_talk_page: bool,
    #[serde(skip)]
    with_subpages: bool,
    #[serde(skip)]
    target_page: Option<Page>,
}

impl Page {
    /// A change that moves this page to `title`.
    #[expect(clippy::needless_pass_by_value, reason = "the signature is released")]
    pub fn move_to(&self, title: Title, reason: impl Into<String>) -> Move {
        Move {
            page: self.clone(),
            summary: reason.into(),
            action: MoveAction::new(Name::from(&title)),
        }
    }
}

impl Move {
    /// Leaves no redirect behind. That needs the right `suppressredirect`.
    pub fn without_redirect(mut self) -> Self {
        self.action.redirect = false;
        self
    }

    /// Moves the talk page too, if there is one, as a further change of the same group.
    pub fn with_talk_page(mut self) -> Self {
        self.action.with_talk_page = true;
        self
    }

    /// Moves every subpage too, and with [`with_talk_page`](Self::with_talk_page) those of the talk
    /// page, as further changes of the same group. A namespace without subpages has none.
    pub fn with_subpages(mut self) -> Self {
        self.action.with_subpages = true;
        self
    }

    /// The new title.
    pub fn target(&self) -> Title {
        self.action.new_title(self.page.site())
    }
}

impl MoveAction {
    fn new(to: Name) -> Self {
        Self {
            to,
            redirect: true,
            replaced: None,
            replaced_protection: Protection::default(),
            with_talk_page: false,
            with_subpages: false,
            target_page: None,
        }
    }

    fn new_title(&self, site: &Site) -> Title {
        self.to.title(site.dialect())
    }

    /// A move of `page` that goes with this one.
    fn companion(&self, page: &Page, to: Title, summary: &str) -> Move {
        let mut companion = page.move_to(to, summary);
        companion.action.redirect = self.redirect;
        companion
    }

    async fn talk_page_move(&self, page: &Page, summary: &str) -> Result<Option<Move>> {
        let site = page.site();
        let to = self.new_title(site);
        if page.title().namespace().is_talk() || to.namespace().is_talk() {
            return Ok(None);
        }
        let Some((from, to)) = site
            .dialect()
            .talk_page(page.title())
            .zip(site.dialect().talk_page(&to))
        else {
            return Ok(None);
        };
        // One that does not exist is dropped later, and may still have subpages.
        let mut talk_move = self.companion(&site.page(&from).await?, to, summary);
        talk_move.action.with_subpages = self.with_subpages;
        Ok(Some(talk_move))
    }

    async fn subpage_moves(&self, page: &Page, summary: &str) -> Result<Vec<Move>> {
        let (site, from) = (page.site(), page.title());
        let to = self.new_title(site);
        if !has_subpages(site, from) || !has_subpages(site, &to) {
            return Ok(Vec::new());
        }
        let parent = from.clone();
        let listing = Listing::new("allpages", "ap")
            .with("namespace", from.namespace().id())
            .with("prefix", format!("{}/", from.text()))
            .offline(move |page| page.title().is_subpage_of(&parent));
        let mut titles = site.list(listing).titles().await?;
        titles.retain(|title| *title != to);

        let mut moves = Vec::new();
        for subpage in site.pages(titles).await? {
            let ending = subpage
                .title()
                .text()
                .strip_prefix(from.text())
                .unwrap_or_default();
            let target = site.title(&format!("{to}{ending}"))?;
            moves.push(self.companion(&subpage, target, summary));
        }
        Ok(moves)
    }

    /// The wiki moves a page only over a redirect to it that has no history.
    async fn check_free(
        &self,
        write: &Write<'_>,
        draft: &Draft,
        target: &Page,
    ) -> Result<(), WriteError> {
        let Some(newest) = target.revision() else {
            return Ok(());
        };
        let is_way_back = target.redirect_target().as_ref() == Some(write.title());
        if is_way_back
            && (newest.parent.is_none()
                || draft.site().history(target.title(), None, 2).await?.len() == 1)
        {
            return Ok(());
        }
        let reason = format!("{} exists, so nothing is moved there.", target.title());
        Err(write.refusal("articleexists", reason).into())
    }

    fn note_target(&mut self, target: &Page) {
        self.replaced = target.exists().then(|| target.text().to_owned());
        self.replaced_protection = target.own_protection();
    }

    /// What gives the `new` title the redirect and the protection that it had, once the page has left.
    fn restoring_target(&self, new: &Page, summary: &str) -> Inverse {
        let mut inverse = Inverse::default();
        if let Some(redirect) = &self.replaced {
            inverse
                .changes
                .push(new.edit(redirect).summary(summary).into());
        }
        // The redirect that moving back leaves has the page's protection.
        let keeps_pages_protection = self.replaced.is_some() && !new.own_protection().is_none();
        if keeps_pages_protection || !self.replaced_protection.is_none() {
            inverse.extend(return_to(&self.replaced_protection, new, summary));
        }
        inverse
    }

    /// What is left to do when the page is back, which is something if an undo was cut short.
    async fn rest_of_inverse(&self, past: &PastWrite<'_>, new: &Page) -> Result<Inverse> {
        let history = past.site().recent_history(new.title()).await?;
        let is_as_undo_left_it = history.iter().all(|revision| past.is_undoing(revision));
        if !is_as_undo_left_it || new.exists() != self.replaced.is_some() {
            return Ok(Inverse::default());
        }
        let mut inverse = self.restoring_target(new, past.summary);
        inverse
            .changes
            .retain(|change| !change.kind().changes_nothing(new));
        Ok(inverse)
    }

    /// Whether the page with the revision that was read is at `page`'s title.
    async fn is_at(step: &Step, page: &Page) -> Result<bool> {
        match step.basis.base {
            Some(base) => page.site().has_revision(page.title(), base).await,
            // A move adds a revision to the page, and what it leaves behind has only one.
            None => Ok(page
                .revision()
                .is_some_and(|newest| newest.parent.is_some())
                && !page.is_redirect()),
        }
    }
}

#[async_trait(?Send)]
impl Kind for MoveAction {
    fn changes_nothing(&self, page: &Page) -> bool {
        !page.exists()
    }

    async fn complete(&mut self, page: &Page, summary: &str) -> Result<Vec<Change>> {
        let site = page.site();
        self.target_page = Some(site.page(&self.new_title(site)).await?);
        let mut following = Vec::new();
        if self.with_subpages {
            following.extend(self.subpage_moves(page, summary).await?);
        }
        if self.with_talk_page {
            following.extend(self.talk_page_move(page, summary).await?);
        }
        self.with_subpages = false;
        self.with_talk_page = false;
        Ok(following.into_iter().map(Change::from).collect())
    }

    fn target(&self) -> Option<&Name> {
        Some(&self.to)
    }

    fn target_page(&self) -> Option<&Page> {
        self.target_page.as_ref()
    }

    fn bot_guard<'a>(&'a self, _: &'a Page) -> Option<BotGuard<'a>> {
        None
    }

    fn rights(&self, page: &Page) -> Vec<&'static str> {
        let mut rights = vec!["move"];
        match page.title().namespace() {
            Namespace::CATEGORY => rights.insert(0, "move-categorypages"),
            Namespace::FILE => rights.push("movefile"),
            _ => {}
        }
        if !self.redirect {
            rights.push("suppressredirect");
        }
        rights
    }

    fn tested_actions(&self, page: &Page) -> Vec<TestedAction> {
        let from = page.title();
        let to = self.new_title(page.site());
        vec![
            (from.clone(), "edit"),
            (from.clone(), "move"),
            (to.clone(), "move-target"),
            (to, "edit"),
        ]
    }

    fn objection(&self, page: &Page) -> Option<Refusal> {
        let from = page.title();
        let to = self.new_title(page.site());
        if to == *from {
            return Some(Refusal::new(
                from,
                "selfmove",
                "The new title is the old one.",
            ));
        }
        if (from.namespace() == Namespace::FILE) != (to.namespace() == Namespace::FILE) {
            let reason = "A file can only become another file, and no other page can become one.";
            return Some(Refusal::new(from, "nonfilenamespace", reason));
        }
        None
    }

    async fn simulate(&mut self, write: &Write<'_>, draft: &Draft) -> Simulated {
        let to = self.new_title(write.site());
        let target = match &self.target_page {
            Some(target) => draft.current(target)?,
            None => draft.site().page(&to).await?,
        };
        self.check_free(write, draft, &target).await?;
        self.note_target(&target);

        let mut old = draft.state(write.page)?;
        let mut new = draft.state(&target)?;
        new.delete(draft.new_deletion(write.summary));
        new.protection.clone_from(&old.protection);
        new.page = old.page.take();
        if let Some(page) = &mut new.page {
            page.add_null_revision(draft.new_revision(write.summary));
        }
        if self.redirect {
            leave_redirect(&mut old, write, draft, &to).await?;
        }
        if old.page.is_none() {
            old.protection = Protection::default();
        }
        draft.put(write.title(), old)?;
        draft.put(&to, new)?;
        Ok(Some(Receipt::default()))
    }

    fn describe(&self, step: &Step) -> Description {
        let mut description = Description::new(
            "Move",
            "Moved",
            &format!("{} to {}", step.name(), self.to.title),
        );
        if !self.redirect {
            description
                .notes
                .push("No redirect is left behind.".to_owned());
        }
        if self.replaced.is_some() {
            description.notes.push("It replaces a redirect.".to_owned());
        }
        let is_file = step.basis.page.ns == Namespace::FILE.id();
        if is_file && extension(step.name()) != extension(&self.to.title) {
            description
                .notes
                .push("Only the wiki can say whether the new ending fits the file.".to_owned());
        }
        description
    }

    async fn prepare(&mut self, write: &Write<'_>) -> Result<(), WriteError> {
        let to = self.new_title(write.site());
        let (source, target) = futures::join!(write.reread(), write.site().page(&to));
        source?;
        self.note_target(&target?);
        Ok(())
    }

    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        let request = write
            .request("move")
            .with("from", write.title())
            .with("to", &self.to.title)
            .with("reason", write.summary)
            .flag("noredirect", !self.redirect);
        let reply = api.write(write.title(), request).await?;
        if !self.redirect && reply["move"]["redirectcreated"] == true {
            tracing::warn!(
                "{} stays as a redirect, which the wiki would not leave out",
                write.title()
            );
        }
        Ok(Some(Api::confirmed(&reply, "move")?))
    }

    async fn landed(&self, step: &Step, site: &Site, _: &str) -> Result<Option<Receipt>> {
        let target = site.page(&self.new_title(site)).await?;
        Ok(Self::is_at(step, &target).await?.then(Receipt::default))
    }

    async fn vouches_for_group(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        let site = planned.page.site();
        let is_ours = site
            .is_only_ours_since(&self.new_title(site), planned.step.basis.base)
            .await?;
        Ok(is_ours && self.is_applied(planned).await?)
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        let (site, old) = (past.site(), past.page);
        let new = site.page(&self.new_title(site)).await?;
        let (from, to) = (old.title(), new.title());
        let is_there = Self::is_at(past.step, &new).await?;
        if !is_there && Self::is_at(past.step, old).await? {
            return self.rest_of_inverse(past, &new).await;
        }
        if !is_there || !is_as_left(past).await? {
            return Err(Error::conflict(format!(
                "{to} cannot go back to {from}, since one of them has been replaced"
            )));
        }

        let mut inverse = Inverse::default();
        if let Some(newest) = old.revision()
            && (newest.parent.is_some() || old.redirect_target().as_ref() != Some(to))
        {
            inverse.changes.push(old.delete(past.summary).into());
        }
        let back = new.move_to(from.clone(), past.summary);
        if self.replaced.is_some() {
            inverse.changes.push(back.into());
        } else if let Some(reason) = reason_to_keep_redirect(&new).await? {
            inverse.changes.push(back.into());
            inverse
                .leftovers
                .push(format!("{to} stays as a redirect, since {reason}"));
            return Ok(inverse);
        } else {
            inverse.changes.push(back.without_redirect().into());
        }
        inverse.extend(self.restoring_target(&new, past.summary));
        Ok(inverse)
    }
}

/// Whether the old title has no more than the move left there: nothing, a redirect, or the text that
/// some wikis use for one. The account may have changed that since, and changed it back.
async fn is_as_left(past: &PastWrite<'_>) -> Result<bool> {
    let (site, old) = (past.site(), past.page);
    let Some(newest) = old.revision() else {
        return Ok(true);
    };
    if newest.parent.is_none() {
        return Ok(past.is_ours(newest));
    }
    let history = site.recent_history(old.title()).await?;
    let Some(first) = history.last().filter(|first| first.parent.is_none()) else {
        return Ok(false);
    };
    if !history.iter().all(|revision| past.is_ours(revision)) {
        return Ok(false);
    }
    if old.title().namespace() == Namespace::FILE
        && !site.file_history(old.title()).await?.is_empty()
    {
        return Ok(false);
    }
    let texts = site.revision_texts(old.title(), &[first.id]).await?;
    Ok(texts.get(&first.id).is_some_and(|text| text == old.text()))
}

/// Why moving `page` back must leave a redirect at its title.
async fn reason_to_keep_redirect(page: &Page) -> Result<Option<String>> {
    if page.site().lacks_right("suppressredirect") {
        return Ok(Some(
            "the account lacks the right suppressredirect".to_owned(),
        ));
    }
    let member = page.site().some_members(page.title(), 1).await?.pop();
    Ok(member.map(|member| format!("it still holds {member}")))
}

/// Puts at the old title what the wiki leaves there. JSON and the like have no redirects.
async fn leave_redirect(
    old: &mut TitleState,
    write: &Write<'_>,
    draft: &Draft,
    to: &Title,
) -> Result<()> {
    let site = draft.site();
    let text = match write.page.content_model() {
        ContentModel::Wikitext => redirect_text(write.title(), to, draft).await?,
        ContentModel::Css | ContentModel::JavaScript => format!("/* #REDIRECT {} */", to.link()),
        _ => return Ok(()),
    };
    let mut redirect = SimulatedPage::like(&write.page.data);
    redirect.add(draft.new_revision(write.summary), text, site.dialect());
    redirect.is_redirect |= !write.page.is_wikitext();
    old.page = Some(redirect);
    Ok(())
}

async fn redirect_text(from: &Title, to: &Title, draft: &Draft) -> Result<String> {
    let site = draft.site();
    let is_category = from.namespace() == Namespace::CATEGORY;
    if is_category
        && let Some(own) = site
            .backend()
            .interface_message("category-move-redirect-override")
            .await?
    {
        return Ok(own.replace("$1", &to.to_string()));
    }
    let word = site.dialect().magic_word("redirect").first();
    let word = word.map_or("#REDIRECT", String::as_str);
    let colon = if to.namespace() == Namespace::CATEGORY {
        ":"
    } else {
        ""
    };
    let mut text = format!("{word} [[{colon}{to}]]");
    if draft.stands_in()
        && let Some(more) = site
            .backend()
            .interface_message("move-redirect-text")
            .await?
    {
        text = format!("{text}\n{more}");
    }
    Ok(text)
}

fn has_subpages(site: &Site, title: &Title) -> bool {
    site.dialect()
        .namespace(title.namespace())
        .is_some_and(NamespaceInfo::has_subpages)
}

fn extension(name: &str) -> Option<String> {
    Some(name.rsplit_once('.')?.1.to_lowercase())
}
