//! The settings of runs that nobody watches.

use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Settings;
use crate::error::{Error, Result};
use crate::files::{StateFolder, create_private_folder};
use crate::interrupt::Interrupt;

impl Settings {
    /// The state folder's subfolder for journals.
    pub(crate) const JOURNALS: &str = "runs";

    /// Returns what stops the runs that are made with these settings.
    pub fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }

    /// Returns how often the job is to start, if more than once.
    pub fn interval(&self) -> Option<Duration> {
        self.options.every
    }

    /// Reads the settings afresh for each wiki that the job runs on.
    pub fn for_each_wiki(&self) -> Result<Vec<Self>> {
        if self.options.site.len() > 1 && self.options.plan.is_some() {
            return Err(Error::usage(
                "a plan is for one wiki; give one -site with -plan",
            ));
        }
        if self.options.site.is_empty() {
            return Ok(vec![self.reload_for(None)?]);
        }
        let mut settings = Vec::new();
        for site in &self.options.site {
            settings.push(self.reload_for(Some(site))?);
        }
        Ok(settings)
    }

    /// Reads the settings again as if `site` were the only `-site` given.
    fn reload_for(&self, site: Option<&str>) -> Result<Self> {
        let mut options = self.options.clone();
        options.site = Vec::from_iter(site.map(str::to_owned));
        let settings = Self::load(&self.script, options, self.environment.clone())?;
        Ok(Self {
            named_sites: self.named_sites.clone(),
            clock: self.clock.clone(),
            interrupt: self.interrupt.clone(),
            ..settings
        })
    }

    /// Takes the job's lock, if `-lock` was given. For as long as the returned file is open, it
    /// keeps out another run with the same `arguments`.
    pub fn lock(&self, arguments: &[String]) -> Result<Option<File>> {
        if !self.options.lock {
            return Ok(None);
        }
        let job = self.job_key(arguments);
        let file = self.open_lock(&job).map_err(|error| cannot_lock(&error))?;
        match file.try_lock() {
            Ok(()) => Ok(Some(file)),
            Err(TryLockError::WouldBlock) => Err(Error::run(
                "the same job is still running, and -lock was given",
            )),
            Err(TryLockError::Error(error)) => Err(cannot_lock(&error)),
        }
    }

    /// Returns a text that is the same for two runs of one job, whatever the order of `arguments`.
    fn job_key(&self, arguments: &[String]) -> String {
        let mut arguments = arguments.to_vec();
        arguments.sort();
        // The current folder is the empty path, which cannot be made absolute without the dot.
        let folder = std::path::absolute(self.folder.path().join(".")).unwrap_or_default();
        format!(
            "{} {:?} {} {arguments:?}",
            self.script,
            self.options.site,
            folder.display()
        )
    }

    /// Opens the lock file of `job` in the state folder, or failing that in the temporary folder.
    fn open_lock(&self, job: &str) -> io::Result<File> {
        if let Some(folder) = self.state_folder()
            && let Ok(file) = open_lock_in(&folder, job)
        {
            return Ok(file);
        }
        open_lock_in(&StateFolder::new(std::env::temp_dir()), job)
    }

    /// Returns the folder for journals, and fails unless a file can be written there.
    pub fn check_journal_folder(&self) -> Result<PathBuf> {
        let Some(folder) = self.journal_folder() else {
            return Err(Error::usage("there is no home folder; set RWB_STATE_DIR"));
        };
        if let Err(error) = try_writing_in(&folder) {
            return Err(Error::usage(format!(
                "cannot write in {}: {error}; set RWB_STATE_DIR",
                folder.display()
            )));
        }
        Ok(folder)
    }

    /// Returns the folder for journals, which may not exist yet.
    pub(crate) fn journal_folder(&self) -> Option<PathBuf> {
        Some(self.state_folder()?.subfolder(Self::JOURNALS))
    }
}

fn open_lock_in(folder: &StateFolder, job: &str) -> io::Result<File> {
    let path = folder.file("rwb-locks", job)?;
    File::options()
        .create(true)
        .read(true)
        .append(true)
        .open(path)
}

fn cannot_lock(error: &io::Error) -> Error {
    Error::run(format!("cannot take the lock: {error}"))
}

/// Creates `folder`, and writes a file there that leaves no trace.
fn try_writing_in(folder: &Path) -> io::Result<()> {
    create_private_folder(folder)?;
    tempfile::tempfile_in(folder)?.write_all(b"probe")
}
