//! This module has the work that one archiving template asks for.

use chrono::{DateTime, TimeDelta, Utc};
use rwb::Result;
use rwb::wikitext::Document;

use super::config::{Config, Kind};
use super::talk_page::TalkPage;
use super::threads::{self, Date, DatedThread};
use super::unsigned;

/// A task is the settings of one template on a talk page, and the threads that they govern. Most
/// pages have just one.
pub(super) struct Task<'a> {
    pub talk: TalkPage<'a>,
    pub config: &'a Config,
    /// These are in the page's order. Other types refer to a thread by its index here.
    pub threads: Vec<DatedThread<'a>>,
}

impl<'a> Task<'a> {
    /// Finds the threads in `document`, which is the talk page's, and dates those that are signed.
    pub fn new(talk: TalkPage<'a>, config: &'a Config, document: &'a Document<'a>) -> Self {
        Self {
            talk,
            config,
            threads: threads::find(document, config.level, &talk.bot.signatures),
        }
    }

    /// Dates the threads that nobody signed, in the way that the kind of template asks for.
    pub async fn date_unsigned_threads(&mut self) -> Result<()> {
        match self.config.kind {
            Kind::MiszaBot => threads::date_from_below(&mut self.threads),
            Kind::ClueBot => {
                for (index, date) in unsigned::dates_from_history(self).await? {
                    self.threads[index].date = Some(date);
                }
            }
        }
        Ok(())
    }

    /// Returns the age at which a thread goes, or zero if the settings give none.
    pub fn age(&self) -> TimeDelta {
        self.config.age.unwrap_or_default()
    }

    /// Returns the time before which a thread is old: now minus the age.
    pub fn cutoff(&self) -> DateTime<Utc> {
        let cutoff = self.talk.now().checked_sub_signed(self.age());
        cutoff.unwrap_or_default().max(DateTime::UNIX_EPOCH)
    }

    /// Returns whether a thread of this date is past the age. None is if the settings give no age.
    pub fn is_old(&self, date: Date) -> bool {
        self.config
            .age
            .is_some_and(|age| self.talk.now() - date.instant > age)
    }
}
