//! Setting a page's content language.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};

use super::kind::{BotGuard, Sent, Simulated, Write};
use super::{Description, Inverse, Kind, PastWrite, PlannedWrite, Step};
use crate::backend::api::Api;
use crate::backend::{Receipt, TestedAction, WriteError};
use crate::error::{Error, Result};
use crate::site::{Draft, Page, Site};

/// Another content language for a page, from [`Page::set_language`].
#[derive(Clone, Debug)]
#[must_use = "a change does nothing until `treat_page` returns it"]
pub struct LanguageChange {
    pub(super) page: Page,
    pub(super) summary: String,
    pub(super) action: LanguageAction,
}

/// What a [`LanguageChange`] does, by the languages' codes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LanguageAction {
    from: String,
    to: String,
}

impl Page {
    /// A change that gives this page the content language with this code.
    pub fn set_language(
        &self,
        code: impl Into<String>,
        reason: impl Into<String>,
    ) -> LanguageChange {
        let action = LanguageAction {
            from: self.language().to_owned(),
            to: code.into(),
        };
        LanguageChange {
            page: self.clone(),
            summary: reason.into(),
            action,
        }
    }
}

#[async_trait(?Send)]
impl Kind for LanguageAction {
    fn changes_nothing(&self, page: &Page) -> bool {
        !page.exists() || page.language() == self.to
    }

    fn bot_guard<'a>(&'a self, _: &'a Page) -> Option<BotGuard<'a>> {
        None
    }

    fn rights(&self, _: &Page) -> Vec<&'static str> {
        vec!["pagelang"]
    }

    fn tested_actions(&self, page: &Page) -> Vec<TestedAction> {
        vec![(page.title().clone(), "edit")]
    }

    async fn simulate(&mut self, write: &Write<'_>, draft: &Draft) -> Simulated {
        let mut state = draft.current_state(write.page)?;
        let page = state.page.as_mut().ok_or(WriteError::Conflict)?;
        page.language.clone_from(&self.to);
        draft.put(write.title(), state)?;
        Ok(Some(Receipt::default()))
    }

    fn record(&mut self, page: &Page) {
        page.language().clone_into(&mut self.from);
    }

    fn describe(&self, step: &Step) -> Description {
        let Self { from, to } = self;
        let title = step.name();
        Description {
            verb: "Change the language of",
            heading: format!("Change the language of {title} from {from} to {to}"),
            done: format!("Set the language of {title} to {to}"),
            notes: Vec::new(),
        }
    }

    async fn prepare(&mut self, write: &Write<'_>) -> Result<(), WriteError> {
        let current = write.site().page(write.title()).await?;
        if !current.exists() || current.language() != write.page.language() {
            return Err(WriteError::Conflict);
        }
        Ok(())
    }

    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        let code = if write.site().language() == self.to {
            "default"
        } else {
            &self.to
        };
        let request = write
            .request("setpagelanguage")
            .with("title", write.title())
            .with("lang", code)
            .with("reason", write.summary);
        let reply = api.write(write.title(), request).await?;
        Ok(Some(Api::confirmed(&reply, "setpagelanguage")?))
    }

    async fn landed(&self, step: &Step, site: &Site, _: &str) -> Result<Option<Receipt>> {
        let page = site.page(&step.basis.title(site)).await?;
        Ok((page.exists() && page.language() == self.to).then(Receipt::default))
    }

    async fn is_as_planned(&self, planned: &PlannedWrite<'_>) -> Result<bool> {
        Ok(planned.page.exists() && planned.page.language() == self.from)
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        let (page, title) = (past.page, past.title());
        if !past.is_same_page().await? {
            return Err(Error::conflict(format!(
                "{title} has been moved or deleted since"
            )));
        }
        if page.language() != self.to && page.language() != self.from {
            return Err(Error::conflict(format!(
                "someone has set the language of {title} since"
            )));
        }
        Ok(Inverse::of(page.set_language(&self.from, past.summary)))
    }
}
