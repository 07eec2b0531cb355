//! The operator's terminal: messages and progress on standard error, and results on standard output.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use console::{Color, Style};
use tracing::Level;

use super::progress::Progress;
use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::settings::Environment;

/// Standard error and standard output, which the progress line makes way on. Clones share them.
#[derive(Clone)]
pub(crate) struct Screen(Arc<Shared>);

/// What the clones of a screen have in common.
struct Shared {
    progress: Progress,
    is_silent: bool,
    is_coloured: bool,
    options: Mutex<Options>,
}

/// What is known only once the options have been read.
#[derive(Default)]
struct Options {
    is_verbose: bool,
    log: Option<Log>,
    /// Why a message could not be written to the log.
    log_failure: Option<Error>,
}

/// The file of `-log`.
pub(super) struct Log {
    pub file: File,
    pub path: PathBuf,
    pub clock: Clock,
}

/// `text` without the characters that could steer a terminal.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(steers_terminal) {
        text.replace(steers_terminal, "\u{FFFD}").into()
    } else {
        text.into()
    }
}

fn steers_terminal(c: char) -> bool {
    c.is_control() && c != '\n' && c != '\t'
}

impl Screen {
    /// Colour and progress need a terminal, and colour also that `NO_COLOR` is not set.
    pub fn new(environment: &Environment) -> Self {
        let is_terminal =
            io::stderr().is_terminal() && environment.variable("TERM") != Some("dumb");
        Self(Arc::new(Shared {
            progress: Progress::new(is_terminal),
            is_silent: false,
            is_coloured: is_terminal && environment.variable("NO_COLOR").is_none(),
            options: Mutex::default(),
        }))
    }

    pub fn silent() -> Self {
        Self(Arc::new(Shared {
            progress: Progress::new(false),
            is_silent: true,
            is_coloured: false,
            options: Mutex::default(),
        }))
    }

    pub(super) fn configure(&self, is_verbose: bool, log: Option<Log>) {
        *self.options() = Options {
            is_verbose,
            log,
            log_failure: None,
        };
    }

    pub fn is_verbose(&self) -> bool {
        self.options().is_verbose
    }

    pub fn progress(&self) -> &Progress {
        &self.0.progress
    }

    /// The style of standard error. `None` without colour.
    pub fn style(&self) -> Option<Style> {
        self.0.is_coloured.then(|| Style::new().force_styling(true))
    }

    /// The style of standard output. `None` without colour.
    pub fn result_style(&self) -> Option<Style> {
        if io::stdout().is_terminal() {
            self.style()
        } else {
            None
        }
    }

    /// Writes one line to standard output.
    pub fn print(&self, line: &str) -> Result<()> {
        if self.0.is_silent {
            return Ok(());
        }
        let written = self.suspend(|| writeln!(io::stdout(), "{line}"));
        written.map_err(|error| Error::run(format!("cannot write the results: {error}")))
    }

    /// Writes `text` to standard error as it is. A terminal that has gone away must not end a run.
    pub fn write(&self, text: &str) {
        if !self.0.is_silent {
            self.suspend(|| io::stderr().write_all(text.as_bytes()).ok());
        }
    }

    /// Writes a message to standard error and to the log.
    pub fn tell(&self, level: Level, message: &str) {
        if level > Level::INFO && !self.is_verbose() {
            return;
        }
        let message = printable(message);
        let (label, colour) = match level {
            Level::ERROR => ("error: ", Some(Color::Red)),
            Level::WARN => ("warning: ", Some(Color::Yellow)),
            _ => ("", None),
        };
        self.log(&format!("{label}{message}"));
        match (self.style(), colour) {
            (Some(style), Some(colour)) => {
                self.write(&format!(
                    "{}{message}\n",
                    style.fg(colour).bold().apply_to(label)
                ));
            }
            _ => self.write(&format!("{label}{message}\n")),
        }
    }

    /// Runs `work` with the progress line out of the way.
    pub fn suspend<T>(&self, work: impl FnOnce() -> T) -> T {
        self.0.progress.suspend(work)
    }

    pub(super) fn take_log_failure(&self) -> Option<Error> {
        self.options().log_failure.take()
    }

    /// A log that cannot be written is given up, and the run goes on.
    fn log(&self, message: &str) {
        let mut options = self.options();
        let Some(Log { file, path, clock }) = &mut options.log else {
            return;
        };
        let line = format!("{} {message}\n", clock.now().format("%FT%TZ"));
        if let Err(error) = file.write_all(line.as_bytes()) {
            options.log_failure = Some(Error::run(format!(
                "cannot write the log {}: {error}",
                path.display()
            )));
            options.log = None;
        }
    }

    fn options(&self) -> MutexGuard<'_, Options> {
        self.0
            .options
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}
