//! This module has what all the archiving templates of one page share.

use chrono::{DateTime, Utc};
use rwb::wikitext::{Span, Title};
use rwb::{Page, Site};

use super::bot::Archiver;
use super::config::Config;

/// A `TalkPage` is the page that is being archived, with its wiki and the bot's options.
#[derive(Clone, Copy)]
pub(super) struct TalkPage<'a> {
    pub bot: &'a Archiver,
    pub site: &'a Site,
    pub page: &'a Page,
    /// These are the settings of each of the page's archiving templates.
    pub configs: &'a [Config],
}

impl<'a> TalkPage<'a> {
    pub fn title(self) -> &'a Title {
        self.page.title()
    }

    pub fn text(self) -> &'a str {
        self.page.text()
    }

    /// Returns the time at which the page was read, by the wiki's clock.
    pub fn now(self) -> DateTime<Utc> {
        self.page.read_at()
    }

    /// Returns the full name for one in the settings, where a leading slash means a subpage.
    pub fn full_name(self, name: &str) -> String {
        if name.starts_with('/') {
            format!("{}{name}", self.title())
        } else {
            name.to_owned()
        }
    }

    /// Returns whether an archiving template begins in this part of the page.
    pub fn has_settings_in(self, span: &Span) -> bool {
        self.configs
            .iter()
            .any(|config| span.contains(&config.span.start))
    }

    /// Returns the edit summary with this id, which links to the talk page.
    pub fn summary(self, id: &str) -> String {
        let arguments = [("page", self.title().link().into())];
        self.site.translate(super::MESSAGES, id, &arguments)
    }
}
