//! Saving a page as it is.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};

use super::edit::read_reply;
use super::kind::{BotGuard, Sent, Simulated, Write};
use super::{Change, Description, Inverse, Kind, PastWrite, PlannedWrite, Step};
use crate::backend::api::Api;
use crate::backend::{Receipt, TestedAction};
use crate::error::{Error, Refusal, Result};
use crate::facts::ContentModel;
use crate::site::{Draft, Page, Site};

/// A save that changes no text and makes no revision, from [`Page::null_edit`]. It brings the wiki's
/// record of the page's links and categories up to date, and has no inverse.
#[derive(Clone, Debug)]
#[must_use = "a null edit does nothing until `treat_page` returns it"]
pub struct NullEdit {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: NullEditAction,
}

/// What a [`NullEdit`] does, which takes no words.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NullEditAction {}

impl Page {
    /// A change that saves this page as it is. It never creates the page.
    pub fn null_edit(&self) -> NullEdit {
        NullEdit {
            page: self.clone(),
            summary: String::new(),
            action: NullEditAction {},
        }
    }
}

#[async_trait(?Send)]
impl Kind for NullEditAction {
    fn changes_nothing(&self, page: &Page) -> bool {
        !page.exists()
    }

    /// A save rewrites a text that was imported in another form than the wiki's own.
    async fn complete(&mut self, page: &Page, _: &str) -> Result<Vec<Change>> {
        let mut stored = page.data.model.as_stored(page.text());
        if page.content_model() == ContentModel::Json && page.exists() {
            stored = page
                .site()
                .expand_for_saving(page, &stored)
                .await?
                .unwrap_or(stored);
        }
        if stored != page.text() {
            let reason =
                "Any save would change its white space or its characters; save it once by hand.";
            return Err(Error::from(Refusal::new(
                page.title(),
                "wouldexpand",
                reason,
            )));
        }
        Ok(Vec::new())
    }

    fn bot_guard<'a>(&'a self, _: &'a Page) -> Option<BotGuard<'a>> {
        None
    }

    fn rights(&self, _: &Page) -> Vec<&'static str> {
        vec!["edit"]
    }

    fn tested_actions(&self, page: &Page) -> Vec<TestedAction> {
        vec![(page.title().clone(), "edit")]
    }

    fn saved_text<'a>(&'a self, page: &'a Page) -> Option<&'a str> {
        Some(page.text())
    }

    async fn simulate(&mut self, _: &Write<'_>, _: &Draft) -> Simulated {
        Ok(Some(Receipt::default()))
    }

    fn describe(&self, step: &Step) -> Description {
        let mut description = Description::new("Touch", "Touched", step.name());
        description
            .notes
            .push("A null edit changes no text, and has no inverse.".to_owned());
        description
    }

    /// Appending nothing keeps whatever text the page has by then.
    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        let request = write
            .request("edit")
            .with("title", write.title())
            .with("appendtext", "")
            .flag("nocreate", true)
            .flag("minor", true)
            .flag("bot", true);
        let reply = api.write(write.title(), request).await?;
        if read_reply(write.title(), &reply)?.is_some() {
            tracing::warn!(
                "the wiki made a revision of {} all the same; look at its history",
                write.title()
            );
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
            "The null edit of {} has no inverse, and needs none",
            past.title()
        ));
        Ok(inverse)
    }
}
