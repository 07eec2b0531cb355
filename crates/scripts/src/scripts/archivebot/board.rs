//! One template's view of a talk page.

use chrono::{DateTime, TimeDelta, Utc};
use rwb::wikitext::{Document, Span};
use rwb::{Page, Result, Site};

use super::bot::Archiver;
use super::config::{Config, Kind};
use super::topics::{self, Date, Topic};

/// A talk page, with the settings of one of its templates and the threads that those mean.
pub(super) struct Board<'a> {
    pub bot: &'a Archiver,
    pub site: &'a Site,
    pub page: &'a Page,
    pub config: &'a Config,
    /// Where each of the page's templates stands.
    pub settings: &'a [Span],
    pub topics: Vec<Topic<'a>>,
}

impl<'a> Board<'a> {
    /// Finds and dates the threads.
    pub async fn with_topics(mut self, document: &'a Document<'a>) -> Result<Self> {
        self.topics = topics::signed(document, self.config.level, &self.bot.signatures);
        match self.config.kind {
            Kind::Misza => topics::date_from_below(&mut self.topics),
            Kind::ClueBot => {
                for (index, date) in self.dates_from_history().await? {
                    self.topics[index].date = Some(date);
                }
            }
        }
        Ok(self)
    }

    /// By the wiki's clock.
    pub fn now(&self) -> DateTime<Utc> {
        self.page.read_at()
    }

    pub fn age(&self) -> TimeDelta {
        self.config.age.unwrap_or_default()
    }

    /// Now minus the age.
    pub fn cutoff(&self) -> DateTime<Utc> {
        self.now()
            .checked_sub_signed(self.age())
            .unwrap_or_default()
            .max(DateTime::UNIX_EPOCH)
    }

    pub fn is_old(&self, date: Date) -> bool {
        self.config
            .age
            .is_some_and(|age| self.now() - date.instant > age)
    }
}
