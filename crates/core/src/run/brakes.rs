//! What stops an unattended run before its next group of writes.

use std::time::Duration;

use chrono::{DateTime, Utc};
use rwb_wikitext::Title;

use crate::{Error, Interrupt, Result, Settings, Site};

const BETWEEN_LOOKS: Duration = Duration::from_secs(1);
const QUOTED_CHARACTERS: usize = 1000;

pub(super) struct Brakes {
    site: Site,
    pub interrupt: Interrupt,
    most_writes: Option<usize>,
    writes: usize,
    stop_page: Option<Title>,
    last_look: Option<DateTime<Utc>>,
}

impl Brakes {
    pub fn new(site: &Site, settings: &Settings) -> Result<Self> {
        let title = |name: &String| {
            site.title(name)
                .map_err(|error| Error::usage(format!("-stoppage: {error}")))
        };
        let stop_page = settings.options.stoppage.as_ref().map(title).transpose()?;
        Ok(Self {
            site: site.clone(),
            interrupt: settings.interrupt.clone(),
            most_writes: settings.options.maxedits,
            writes: 0,
            stop_page,
            last_look: None,
        })
    }

    /// Fails if a group of `count` writes would pass `-maxedits`. A group is never split to fit.
    pub fn check_room(&self, count: usize) -> Result<()> {
        match self.most_writes.filter(|&most| self.writes + count > most) {
            Some(most) => Err(Error::run(format!(
                "stopped at -maxedits:{most}, with more to do"
            ))),
            None => Ok(()),
        }
    }

    pub fn count(&mut self, writes: usize) {
        self.writes += writes;
    }

    /// Fails if someone has asked the run to stop.
    pub async fn check_signs(&mut self) -> Result<()> {
        let is_due = self
            .last_look
            .is_none_or(|last| self.site.clock().since(last) >= BETWEEN_LOOKS);
        if let Some(title) = self.stop_page.as_ref().filter(|_| is_due) {
            // A stop page that cannot be read is no leave to go on.
            let page = self
                .site
                .page(title)
                .await
                .map_err(|error| Error::run(error.to_string()))?;
            self.last_look = Some(self.site.clock().now());
            let text: String = self
                .site
                .scan(page.text())
                .without_comments(0..page.text().len())
                .trim()
                .chars()
                .take(QUOTED_CHARACTERS)
                .collect();
            if !text.is_empty() {
                return Err(Error::run(format!(
                    "stopped by {title}, which says: {text}"
                )));
            }
        }
        if self.interrupt.is_requested() {
            Err(Error::interrupted())
        } else {
            Ok(())
        }
    }
}
