//! Sending a user an email through the wiki.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};

use super::kind::{BotGuard, Sent, Simulated, Write};
use super::{Description, Inverse, Kind, PastWrite, PlannedWrite, Step};
use crate::backend::api::Api;
use crate::backend::{Receipt, TestedAction};
use crate::error::{Error, Result};
use crate::facts::Request;
use crate::site::{Draft, Page, Site};

/// An email through the wiki, from [`Page::email_owner`].
#[derive(Clone, Debug)]
#[must_use = "an email is not sent until `treat_page` returns it"]
pub struct Email {
    pub(super) page: Page,
    /// Its subject.
    pub(super) summary: String,
    pub(super) action: EmailAction,
}

/// What an [`Email`] says.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct EmailAction {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    text: String,
}

impl Page {
    /// An email to the user whose page or talk page this is.
    pub fn email_owner(&self, subject: impl Into<String>, text: impl Into<String>) -> Email {
        Email {
            page: self.clone(),
            summary: subject.into(),
            action: EmailAction { text: text.into() },
        }
    }
}

#[async_trait(?Send)]
impl Kind for EmailAction {
    fn changes_nothing(&self, _: &Page) -> bool {
        false
    }

    /// Someone who turns bots away from their talk page wants no email from one either.
    fn bot_guard<'a>(&'a self, page: &'a Page) -> Option<BotGuard<'a>> {
        Some(BotGuard {
            text: page.text(),
            notice: None,
        })
    }

    fn rights(&self, _: &Page) -> Vec<&'static str> {
        vec!["sendemail"]
    }

    fn tested_actions(&self, _: &Page) -> Vec<TestedAction> {
        Vec::new()
    }

    async fn simulate(&mut self, _: &Write<'_>, _: &Draft) -> Simulated {
        Ok(Some(Receipt::default()))
    }

    fn shorten(&mut self) {
        self.text.clear();
    }

    fn describe(&self, step: &Step) -> Description {
        let title = step.name();
        let user = title.split_once(':').map_or(title, |(_, user)| user);
        Description {
            verb: "Email the owner of",
            heading: format!("Email the owner of {title}"),
            done: format!("Sent an email to {user}"),
            notes: vec!["It cannot be undone.".to_owned()],
        }
    }

    fn texts(&self) -> (&str, &str) {
        ("", &self.text)
    }

    async fn send(&mut self, write: &Write<'_>, api: &Api) -> Sent {
        let request = Request::new("emailuser")
            .with("target", write.title().text())
            .with("subject", write.summary)
            .with("text", &self.text);
        let reply = api.write(write.title(), request).await?;
        let answer = &reply["emailuser"];
        if answer["result"] != "Success" && answer["result"] != "Warnings" {
            return Err(
                Api::failure(write.title(), answer, "The wiki could not send the email").into(),
            );
        }
        Ok(Some(Receipt::default()))
    }

    /// Nothing shows whether an email went, so one whose reply is lost is not sent again.
    async fn landed(&self, _: &Step, _: &Site, _: &str) -> Result<Option<Receipt>> {
        Err(Error::page("nothing shows whether the email was sent"))
    }

    fn leaves_no_trace(&self) -> bool {
        true
    }

    /// It goes with the changes that it tells of, or not at all.
    async fn is_as_planned(&self, _: &PlannedWrite<'_>) -> Result<bool> {
        Ok(true)
    }

    async fn inverse(&self, past: &PastWrite<'_>) -> Result<Inverse> {
        Ok(Inverse::impossible(format!(
            "the email to {} cannot be taken back",
            past.title().text()
        )))
    }
}
