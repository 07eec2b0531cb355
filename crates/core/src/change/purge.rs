//! Clearing the wiki's caches of pages.

use std::ops::Not;

use async_trait::async_trait;
use rwb_wikitext::Title;
use serde::{Deserialize, Serialize};

use super::kind::{BotGuard, Sent, Simulated, Write};
use super::{Description, Inverse, Kind, PastWrite, PlannedWrite, Step};
use crate::backend::api::Api;
use crate::backend::http::Delay;
use crate::backend::{Channel, Receipt, SendError, TestedAction};
use crate::error::Result;
use crate::facts::{Name, Record, Request};
use crate::site::{Draft, Page, Site};

/// A wiki allows 30 a minute by default.
const PURGED_AT_ONCE: usize = 25;

/// The clearing of the wiki's cache of a page, from [`Page::purge`]. It changes no page, and so has
/// no inverse.
#[derive(Clone, Debug)]
#[must_use = "a purge does nothing until `treat_page` returns it"]
pub struct Purge {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: PurgeAction,
}

/// What a [`Purge`] does.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PurgeAction {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    others: Vec<Name>,
    #[serde(default, skip_serializing_if = "Not::not")]
    links: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    recursive: bool,
    /// What earlier attempts have purged.
    #[serde(skip)]
    done: Vec<Title>,
}

impl Page {
    /// A change that has the wiki render this page anew.
    pub fn purge(&self) -> Purge {
        Purge {
            page: self.clone(),
            summary: String::new(),
            action: PurgeAction::default(),
        }
    }
}

impl Purge {
    /// Purges these pages of the same wiki too, in as few requests as it allows.
    pub fn along_with(mut self, titles: impl IntoIterator<Item = Title>) -> Self {
        self.action
            .others
            .extend(titles.into_iter().map(|title| Name::from(&title)));
        self
    }

    /// Also brings the wiki's record of the pages' links and categories up to date.
    pub fn updating_links(mut self) -> Self {
        self.action.links = true;
        self
    }

    /// Does that for every page that includes them too.
    pub fn updating_links_recursively(mut self) -> Self {
        self.action.recursive = true;
        self.updating_links()
    }
}

impl PurgeAction {
    /// Those of `titles` that the wiki has purged or lacks. It passes over the rest with a mere
    /// warning when the account is over its limit.
    async fn purge(&self, titles: &[Title], site: &Site, api: &Api) -> Result<Vec<Title>> {
        let request = Request::new("purge")
            .list("titles", titles)
            .flag("forcelinkupdate", self.links)
            .flag("forcerecursivelinkupdate", self.recursive);
        let mut done = Vec::new();
        for row in Record(api.post(request).await?).records("purge") {
            let is_purged = row.is("purged") && (row.is("linkupdate") || !self.links);
            if is_purged || row.is("missing") || row.is("special") {
                done.extend(row.title(site.dialect()));
            }
        }
        Ok(done)
    }
}

#[async_trait(?Send)]
impl Kind for PurgeAction {
    fn changes_nothing(&self, page: &Page) -> bool {
        !page.exists() && self.others.is_empty()
    }

    fn bot_guard<'a>(&'a self, _: &'a Page) -> Option<BotGuard<'a>> {
        None
    }

    /// Newer wikis no longer list a right for it.
    fn rights(&self, _: &Page) -> Vec<&'static str> {
        Vec::new()
    }

    fn tested_actions(&self, _: &Page) -> Vec<TestedAction> {
        Vec::new()
    }

    async fn simulate(&mut self, _: &Write<'_>, _: &Draft) -> Simulated {
        Ok(Some(Receipt::default()))
    }

    fn describe(&self, step: &Step) -> Description {
        let mut description = Description::new("Purge", "Purged", step.name());
        if !self.others.is_empty() {
            let others: Vec<&str> = self.others.iter().map(|name| name.title.as_str()).collect();
            description.done = format!("{} and {} more", description.done, others.len());
            description
                .notes
                .push(format!("Along with it: {}.", others.join(", ")));
        }
        description
            .notes
            .push("It changes no page, and has no inverse.".to_owned());
        description
    }

    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        let site = write.site();
        let mut titles = vec![write.title().clone()];
        titles.extend(self.others.iter().map(|name| name.title(site.dialect())));
        titles.retain(|title| !self.done.contains(title));
        for titles in titles.chunks(PURGED_AT_ONCE) {
            let done = self.purge(titles, site, api).await?;
            let is_all = titles.iter().all(|title| done.contains(title));
            self.done.extend(done);
            if !is_all {
                return Err(SendError::Busy(Delay::new(
                    "the wiki limits how fast pages are purged",
                )));
            }
        }
        Ok(Some(Receipt::default()))
    }

    /// It does no harm twice.
    async fn landed(&self, _: &Step, _: &Site, _: &str) -> Result<Option<Receipt>> {
        Ok(None)
    }

    async fn is_as_planned(&self, _: &PlannedWrite<'_>) -> Result<bool> {
        Ok(true)
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        let mut inverse = Inverse::default();
        inverse.notes.push(format!(
            "The purge of {} has no inverse, and needs none",
            past.title()
        ));
        Ok(inverse)
    }
}

/// Has the wiki work out these pages' categories and links now, and not when its queue of jobs gets
/// to them. It serves the next read, and is not a change of the run's.
pub(crate) async fn refresh_links(site: &Site, titles: &[Title]) -> Result<()> {
    let Channel::Api(api) = site.backend().channel() else {
        return Ok(());
    };
    let action = PurgeAction {
        links: true,
        ..PurgeAction::default()
    };
    for titles in titles.chunks(PURGED_AT_ONCE) {
        action.purge(titles, site, api).await?;
    }
    Ok(())
}
