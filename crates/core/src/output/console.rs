//! Showing what rwb's crates and a bot report through `tracing`.

use std::fmt::{self, Write};
use std::fs::File;
use std::io;
use std::path::Path;
use std::rc::Rc;

use tracing::field::Field;
use tracing::subscriber::DefaultGuard;
use tracing::{Event, Level, Metadata, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::screen::{Log, Screen};
use crate::error::{Error, Result};
use crate::files::create_private_folder;
use crate::settings::{Environment, Settings};

/// Shows this thread's messages on standard error, for as long as it lives.
#[derive(Clone)]
pub struct Console {
    screen: Screen,
    _subscription: Rc<DefaultGuard>,
}

impl Console {
    /// Starts showing messages.
    pub fn open(environment: &Environment) -> Self {
        let screen = Screen::new(environment);
        let subscriber = tracing_subscriber::registry().with(screen.clone());
        Self {
            screen,
            _subscription: Rc::new(tracing::subscriber::set_default(subscriber)),
        }
    }

    /// Applies `-v` and `-log`.
    pub fn configure(&self, settings: &Settings) -> Result<()> {
        let mut log = None;
        if let Some(path) = settings.log_file() {
            let file = open_log(&path).map_err(|error| {
                Error::usage(format!("cannot write the log {}: {error}", path.display()))
            })?;
            let clock = settings.clock.clone();
            log = Some(Log { file, path, clock });
        }
        self.screen.configure(settings.options.verbose, log);
        Ok(())
    }

    /// What shows a warning from any thread, such as the one that hears a signal.
    pub fn warner(&self) -> impl Fn(&str) + Send + use<> {
        let screen = self.screen.clone();
        move |message| screen.tell(Level::WARN, message)
    }

    pub(super) fn screen(&self) -> &Screen {
        &self.screen
    }
}

fn open_log(path: &Path) -> io::Result<File> {
    if let Some(folder) = path.parent() {
        create_private_folder(folder)?;
    }
    File::options().create(true).append(true).open(path)
}

impl<S: Subscriber> Layer<S> for Screen {
    fn enabled(&self, metadata: &Metadata<'_>, _: Context<'_, S>) -> bool {
        // The HTTP libraries' own notes could hold headers.
        metadata.target().starts_with("rwb") || *metadata.level() <= Level::INFO
    }

    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if event.metadata().target() == crate::progress::TARGET {
            return self.progress().follow_reading(event);
        }
        let mut message = String::new();
        event.record(&mut |_: &Field, value: &dyn fmt::Debug| {
            write!(message, "{value:?}").ok();
        });
        self.tell(*event.metadata().level(), &message);
    }
}
