//! The settings of runs that nobody watches.

use std::fs::{File, TryLockError};
use std::path::PathBuf;
use std::time::Duration;

use super::{GlobalOptions, Settings};
use crate::error::{Error, Result};
use crate::files::{StateFolder, create_private_folder};
use crate::interrupt::Interrupt;

impl Settings {
    /// The state folder's subfolder for journals.
    pub(crate) const JOURNALS: &str = "runs";

    /// What stops the runs that are made with these settings.
    pub fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }

    /// How often the job is to start, if more than once.
    pub fn interval(&self) -> Option<Duration> {
        self.options.every
    }

    /// The settings for each wiki that the job runs on, read afresh.
    pub fn for_each_wiki(&self) -> Result<Vec<Self>> {
        if self.options.site.len() > 1 && self.options.plan.is_some() {
            return Err(Error::usage(
                "a plan is for one wiki; give one -site with -plan",
            ));
        }
        let load = |site: &[String]| {
            let settings = Self::load(
                &self.script,
                GlobalOptions {
                    site: site.to_vec(),
                    ..self.options.clone()
                },
                self.environment.clone(),
            )?;
            Ok(Self {
                named_sites: self.named_sites.clone(),
                clock: self.clock.clone(),
                interrupt: self.interrupt.clone(),
                ..settings
            })
        };
        if self.options.site.is_empty() {
            Ok(vec![load(&[])?])
        } else {
            self.options.site.chunks(1).map(load).collect()
        }
    }

    /// Under `-lock`, a file that keeps another run with the same `arguments` out for as long as it is open.
    pub fn lock(&self, arguments: &[String]) -> Result<Option<File>> {
        if !self.options.lock {
            return Ok(None);
        }
        let mut arguments = arguments.to_vec();
        arguments.sort();
        let job = format!(
            "{} {:?} {} {arguments:?}",
            self.script,
            self.options.site,
            std::path::absolute(self.folder.path().join("."))
                .unwrap_or_default()
                .display()
        );
        let open = |folder: StateFolder| {
            File::options()
                .create(true)
                .read(true)
                .append(true)
                .open(folder.file("rwb-locks", &job)?)
        };
        let file = self
            .state_folder()
            .and_then(|folder| open(folder).ok())
            .map_or_else(|| open(StateFolder::new(std::env::temp_dir())), Ok);
        match file
            .map_err(TryLockError::Error)
            .and_then(|file| file.try_lock().map(|()| file))
        {
            Ok(file) => Ok(Some(file)),
            Err(TryLockError::WouldBlock) => Err(Error::run(
                "the same job is still running, and -lock was given",
            )),
            Err(TryLockError::Error(error)) => {
                Err(Error::run(format!("cannot take the lock: {error}")))
            }
        }
    }

    /// The folder for journals, if a file can be written there.
    pub fn check_journal_folder(&self) -> Result<PathBuf> {
        let folder = self
            .journal_folder()
            .ok_or_else(|| Error::usage("there is no home folder; set RWB_STATE_DIR"))?;
        let probe = create_private_folder(&folder).and_then(|()| {
            std::io::Write::write_all(&mut tempfile::tempfile_in(&folder)?, b"probe")
        });
        probe.map_err(|error| {
            Error::usage(format!(
                "cannot write in {}: {error}; set RWB_STATE_DIR",
                folder.display()
            ))
        })?;
        Ok(folder)
    }

    pub(crate) fn journal_folder(&self) -> Option<PathBuf> {
        self.state_folder()
            .map(|state| state.subfolder(Self::JOURNALS))
    }
}
