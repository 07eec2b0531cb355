//! The report that `-report` asks for, while its run is under way.

use std::path::PathBuf;

use chrono::{DateTime, Utc};

use super::Event;
use super::html::Theme;
use crate::error::{Error, Result};
use crate::files::write_file;
use crate::settings::Settings;

/// The events of a round, and the file that they go to.
pub(super) struct HtmlReport {
    path: PathBuf,
    theme: Theme,
    own_script: String,
    /// The scripts whose plans or journals it shows.
    shown_scripts: Vec<String>,
    started: DateTime<Utc>,
    events: Vec<Event>,
}

impl HtmlReport {
    pub fn asked_for(settings: &Settings) -> Result<Option<Self>> {
        let Some(path) = settings.options.report.clone() else {
            return Ok(None);
        };
        if let Some(folder) = path.parent()
            && !folder.as_os_str().is_empty()
            && !folder.is_dir()
        {
            return Err(
                Error::usage(format!("there is no folder {}", folder.display()))
                    .in_option("report"),
            );
        }
        Ok(Some(Self {
            path,
            theme: Theme::load(settings.options.theme.as_deref())?,
            own_script: settings.script.clone(),
            shown_scripts: Vec::new(),
            started: settings.clock.now(),
            events: Vec::new(),
        }))
    }

    /// Heads it with a run that made its changes, in place of the command that shows them.
    pub fn head_with(&mut self, script: &str, started: DateTime<Utc>) {
        if self.shown_scripts.is_empty() || started < self.started {
            self.started = started;
        }
        if !self.shown_scripts.iter().any(|known| known == script) {
            self.shown_scripts.push(script.to_owned());
        }
    }

    pub fn add(&mut self, event: Event) {
        self.events.push(event);
    }

    /// Writes the file, with what ended the run first, and then the other failures.
    pub fn write(&mut self) -> Result<()> {
        self.events
            .sort_by_key(|event| (!event.outcome.is_failure(), event.title.is_some()));
        let heading = if self.shown_scripts.is_empty() {
            self.own_script.clone()
        } else {
            self.shown_scripts.join(", ")
        };
        let page = self.theme.render(&heading, self.started, &self.events)?;
        write_file(&self.path, page.as_bytes())
    }
}
