//! What is checked of a whole group before it is rehearsed.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use rwb_wikitext::as_stored;

use super::Verdict;
use super::exclusion::{BotNames, Exclusion};
use crate::change::{Change, Outcome};
use crate::error::{Error, Refusal, Result};
use crate::facts::{Account, ContentModel};
use crate::run::RunOptions;
use crate::run::task::Task;
use crate::site::{Page, Site};

/// The checks, with what they have learnt of each wiki, by its URL.
pub(super) struct Checks {
    script: String,
    /// Those of `-tags`.
    tags: Vec<String>,
    exclusions: HashMap<String, Exclusion>,
    /// `None` where only a live wiki could say.
    usable_tags: HashMap<String, Option<Vec<String>>>,
}

impl Checks {
    pub fn new(options: &RunOptions) -> Self {
        Self {
            script: options.script.clone(),
            tags: options.tags.clone(),
            exclusions: HashMap::new(),
            usable_tags: HashMap::new(),
        }
    }

    /// Why the changes of `outcome` may not be made. A page's wish to be left alone comes first.
    pub async fn obstacle(
        &mut self,
        task: &Task<'_>,
        outcome: &Outcome,
    ) -> Result<Option<Verdict>> {
        for change in &outcome.changes {
            if let Some(verdict) = self.obstacle_to_one(task, change).await? {
                return Ok(Some(verdict));
            }
        }
        if let Some(denial) = &outcome.denial {
            return Ok(Some(Verdict::Refused(denial.clone())));
        }
        Ok(unwanted_expansion(&outcome.changes)
            .await?
            .map(Verdict::Refused))
    }

    /// Why the text of its page rules `change` out.
    pub async fn obstacle_to_one(
        &mut self,
        task: &Task<'_>,
        change: &Change,
    ) -> Result<Option<Verdict>> {
        let page = change.page();
        if matches!(change, Change::Edit(_)) && !task.policy.may_edit(page.content_model()) {
            let reason = format!(
                "It holds {}, which this bot does not edit.",
                page.media_type()
            );
            return Ok(Some(Verdict::Refused(Refusal::new(
                page.title(),
                "contentmodel",
                reason,
            ))));
        }
        let site = page.site();
        let Some(guard) = change.kind().bot_guard(page) else {
            return Ok(None);
        };
        if !site.dialect().is_mediawiki() {
            return Ok(None);
        }
        let exclusion = match self.exclusions.entry(site.id().url) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(Exclusion::load(site).await?),
        };
        let bot = BotNames {
            user: site.account().map(Account::name),
            script: task
                .provenance
                .as_ref()
                .map_or(&self.script, |provenance| &provenance.script),
        };
        let reason = exclusion.reason(page, &guard, bot);
        Ok(reason.map(|reason| Verdict::Excluded(Refusal::new(page.title(), "nobots", reason))))
    }

    /// The change tags for the writes of `outcome`, which each of its wikis must take.
    pub async fn tags_for(&mut self, outcome: &Outcome) -> Result<Vec<String>> {
        let mut tags = self.tags.clone();
        for tag in &outcome.tags {
            if !tags.contains(tag) {
                tags.push(tag.clone());
            }
        }
        for change in &outcome.changes {
            self.check_tags(change.page().site(), &tags).await?;
        }
        Ok(tags)
    }

    /// Fails unless the account may put `tags` on its writes to `site`. The wiki would refuse every
    /// write that has a wrong one.
    pub async fn check_tags(&mut self, site: &Site, tags: &[String]) -> Result<()> {
        if tags.is_empty() {
            return Ok(());
        }
        site.require_mediawiki("a change tag")?;
        if site.lacks_right("applychangetags") {
            return Err(Error::usage(format!(
                "the account lacks the right applychangetags on {}",
                site.name()
            )));
        }
        let usable = match self.usable_tags.entry(site.id().url) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(site.backend().usable_tags().await?),
        };
        match tags
            .iter()
            .find(|tag| usable.as_ref().is_some_and(|usable| !usable.contains(tag)))
        {
            Some(tag) => {
                let wiki = site.name();
                let message = format!(
                    "{wiki} has no tag {tag:?} for use by hand; Special:Tags lists and makes them"
                );
                Err(Error::usage(message).with_code("badtags"))
            }
            None => Ok(()),
        }
    }
}

/// The refusal of a group in which saving would expand something that a page already holds.
///
/// Such text does harm wherever in the group it ends up. A bot's own signature or `subst:` is meant
/// to expand.
async fn unwanted_expansion(changes: &[Change]) -> Result<Option<Refusal>> {
    let mut saves = Vec::new();
    for change in changes {
        let page = change.page();
        saves.extend(change.kind().saved_text(page).map(|text| (page, text)));
    }
    let mut source = None;
    for &(page, _) in &saves {
        if source.is_none() && would_expand(page, page.text()).await? {
            source = Some(page.title());
        }
    }
    let Some(source) = source else {
        return Ok(None);
    };
    for (page, text) in saves {
        if would_expand(page, text).await? {
            let reason = "It holds tildes, a subst: or a pipe trick that any save would expand; save it once by hand.";
            return Ok(Some(Refusal::new(source, "wouldexpand", reason)));
        }
    }
    Ok(None)
}

/// Whether saving `text` on `page` would store something else. The wiki expands in style sheets and
/// scripts too.
async fn would_expand(page: &Page, text: &str) -> Result<bool> {
    let is_expanded = matches!(
        page.content_model(),
        ContentModel::Wikitext | ContentModel::Css | ContentModel::JavaScript
    );
    if !is_expanded || !page.site().scan(text).may_expand_when_saved() {
        return Ok(false);
    }
    let stored = page.site().expand_for_saving(page, text).await?;
    Ok(stored.is_some_and(|stored| stored != as_stored(text)))
}
