//! The operator's terminal: messages and progress on standard error, and the log file.

use std::fmt::{self, Write as _};
use std::fs::{File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use console::Style;
use tracing::field::Field;
use tracing::subscriber::DefaultGuard;
use tracing::{Event, Level, Metadata, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::progress::{Progress, READING};
use crate::state::create_private_folder;
use crate::{Clock, Environment, Error, Plan, Result, Settings};

/// Shows what rwb's crates report through `tracing`, on this thread, for as long as it lives.
#[derive(Clone)]
pub struct Console {
    pub(super) screen: Screen,
    _subscription: Rc<DefaultGuard>,
    colours_results: bool,
}

#[derive(Clone)]
pub(super) struct Screen(Arc<Inner>);

struct Inner {
    progress: Progress,
    is_coloured: bool,
    settings: Mutex<LogSettings>,
}

#[derive(Default)]
struct LogSettings {
    is_verbose: bool,
    file: Option<(File, Clock)>,
}

impl Console {
    /// Starts showing messages. Colour and progress need a terminal, and colour also that `NO_COLOR` is not set.
    pub fn open(environment: &Environment) -> Self {
        let is_terminal =
            io::stderr().is_terminal() && environment.variable("TERM") != Some("dumb");
        let screen = Screen(Arc::new(Inner {
            progress: Progress::new(is_terminal),
            is_coloured: is_terminal && environment.variable("NO_COLOR").is_none(),
            settings: Mutex::default(),
        }));
        let screen_is_coloured = screen.0.is_coloured;
        let subscription =
            tracing::subscriber::set_default(tracing_subscriber::registry().with(screen.clone()));
        Self {
            screen,
            _subscription: Rc::new(subscription),
            colours_results: screen_is_coloured && io::stdout().is_terminal(),
        }
    }

    /// Writes one line of results to standard output.
    pub fn print(&self, line: &str) -> Result<()> {
        self.screen.print(line)
    }

    /// Writes a plan's changes to standard output, as diffs.
    pub fn show_plan(&self, plan: &Plan) -> Result<()> {
        let (header, style) = (
            &plan.header,
            self.screen.style().filter(|_| self.colours_results),
        );
        self.print(&printable(&format!(
            "Plan of {} for {}, made {}",
            header.script,
            header.wiki.name,
            header.created.format("%F %R UTC")
        )))?;
        for group in plan.groups()? {
            group?.changes.iter().try_for_each(|step| {
                self.print(super::diff::describe(step, style.as_ref()).trim_end_matches('\n'))
            })?;
        }
        Ok(())
    }

    /// Applies `-v` and `-log`.
    pub fn configure(&self, settings: &Settings) -> Result<()> {
        let open = |path: std::path::PathBuf| {
            path.parent()
                .map_or(Ok(()), create_private_folder)
                .and_then(|()| OpenOptions::new().create(true).append(true).open(&path))
                .map_err(|error| {
                    Error::usage(format!("cannot write the log {}: {error}", path.display()))
                })
        };
        let file = settings
            .log_file()
            .map(open)
            .transpose()?
            .map(|file| (file, settings.clock.clone()));
        *self.screen.settings() = LogSettings {
            is_verbose: settings.options.verbose,
            file,
        };
        Ok(())
    }
}

impl Screen {
    pub fn is_verbose(&self) -> bool {
        self.settings().is_verbose
    }

    /// `None` without colour.
    pub fn style(&self) -> Option<Style> {
        self.0.is_coloured.then(|| Style::new().force_styling(true))
    }

    pub fn show_progress(&self, message: impl FnOnce() -> String) {
        self.0.progress.show(message);
    }

    /// Takes the progress line away until it is next shown.
    pub fn end_progress(&self) {
        self.0.progress.end();
    }

    pub fn print(&self, line: &str) -> Result<()> {
        self.suspend(|| writeln!(io::stdout(), "{line}"))
            .map_err(|error| Error::run(format!("cannot write the results: {error}")))
    }

    /// Runs `work` with the progress line out of the way.
    pub fn suspend<T>(&self, work: impl FnOnce() -> T) -> T {
        self.0.progress.suspend(work)
    }

    /// Writes `text` as it is. A terminal that has gone away must not end a run.
    pub fn write(&self, text: &str) {
        self.suspend(|| io::stderr().write_all(text.as_bytes()).ok());
    }

    fn settings(&self) -> std::sync::MutexGuard<'_, LogSettings> {
        self.0
            .settings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// Keeps a page's text from steering the terminal.
pub(super) fn printable(text: &str) -> std::borrow::Cow<'_, str> {
    let is_unsafe = |c: char| c.is_control() && c != '\n' && c != '\t';
    if text.contains(is_unsafe) {
        text.replace(is_unsafe, "\u{FFFD}").into()
    } else {
        text.into()
    }
}

impl<S: Subscriber> Layer<S> for Screen {
    fn enabled(&self, metadata: &Metadata<'_>, _: Context<'_, S>) -> bool {
        // The HTTP libraries' own notes could hold headers.
        metadata.target().starts_with("rwb") || *metadata.level() <= Level::INFO
    }

    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if event.metadata().target() == READING {
            return self.0.progress.follow_reading(event);
        }
        let mut message = String::new();
        event.record(&mut |_: &Field, value: &dyn fmt::Debug| {
            write!(message, "{value:?}").ok();
        });
        let (message, level) = (printable(&message), *event.metadata().level());
        let (label, colour) = match level {
            Level::ERROR => ("error: ", console::Color::Red),
            Level::WARN => ("warning: ", console::Color::Yellow),
            _ => ("", console::Color::White),
        };
        if level > Level::INFO && !self.is_verbose() {
            return;
        }
        if let Some((file, clock)) = &mut self.settings().file {
            file.write_all(
                format!("{} {label}{message}\n", clock.now().format("%FT%TZ")).as_bytes(),
            )
            .ok();
        }
        let styled = self
            .style()
            .filter(|_| !label.is_empty())
            .map(|style| style.fg(colour).bold().apply_to(label).to_string());
        self.write(&format!(
            "{}{message}\n",
            styled.as_deref().unwrap_or(label)
        ));
    }
}
