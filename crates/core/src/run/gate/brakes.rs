//! What stops an unattended run before its next write.

use std::time::Duration;

use chrono::{DateTime, Utc};
use rwb_wikitext::Title;

use crate::error::{Error, Result};
use crate::interrupt::{Interrupt, Writing};
use crate::run::RunOptions;
use crate::site::Site;

const BETWEEN_LOOKS: Duration = Duration::from_secs(1);
const QUOTED_CHARACTERS: usize = 1000;

/// `-maxedits`, `-stoppage` and signals.
pub(super) struct Brakes {
    site: Site,
    interrupt: Interrupt,
    most_writes: Option<usize>,
    writes: usize,
    stop_page: Option<Title>,
    last_look: Option<DateTime<Utc>>,
}

impl Brakes {
    pub fn new(site: &Site, options: &RunOptions) -> Result<Self> {
        let stop_page = options
            .stop_page
            .as_ref()
            .map(|name| site.title(name))
            .transpose();
        Ok(Self {
            site: site.clone(),
            interrupt: options.interrupt.clone(),
            most_writes: options.most_writes,
            writes: 0,
            stop_page: stop_page.map_err(|error| error.in_option("stoppage"))?,
            last_look: None,
        })
    }

    /// Fails if a group of `count` writes would pass `-maxedits`. A group is never split to fit.
    pub fn check_room(&self, count: usize) -> Result<()> {
        match self.most_writes {
            Some(most) if self.writes + count > most => Err(Error::run(format!(
                "stopped at -maxedits:{most}, with more to do"
            ))),
            _ => Ok(()),
        }
    }

    pub fn count(&mut self, writes: usize) {
        self.writes += writes;
    }

    /// Fails if someone has asked the run to stop.
    pub async fn check_signs(&mut self) -> Result<()> {
        self.interrupt.check()?;
        let clock = self.site.clock();
        if let Some(title) = &self.stop_page
            && self
                .last_look
                .is_none_or(|last| clock.since(last) >= BETWEEN_LOOKS)
        {
            // A stop page that cannot be read is no leave to go on.
            let page = self
                .site
                .page(title)
                .await
                .map_err(|error| Error::run(error.to_string()))?;
            self.last_look = Some(clock.now());
            let shown = self
                .site
                .scan(page.text())
                .without_comments(0..page.text().len());
            let text: String = shown.trim().chars().take(QUOTED_CHARACTERS).collect();
            if !text.is_empty() {
                return Err(Error::run(format!(
                    "stopped by {title}, which says: {text}"
                )));
            }
        }
        self.interrupt.check()
    }

    /// Keeps a signal from ending the run for as long as the result lives.
    pub fn begin_writing(&self) -> Writing {
        self.interrupt.begin_writing()
    }
}
