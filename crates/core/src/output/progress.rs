//! The progress line: the count so far and, while a dump is read, its bytes and the time left.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use tracing::Event;
use tracing::field::{Field, Visit};

const COUNT: &str = "{spinner} {wide_msg}";
const PIPE: &str = "{spinner} {bytes}, {bytes_per_sec}  {wide_msg}";
const FILE: &str = "{spinner} {bytes} of {total_bytes}, {eta} left  {wide_msg}";

/// One line at the bottom of a terminal.
pub(crate) struct Progress {
    bar: ProgressBar,
    is_terminal: bool,
    /// Set while the operator is asked something, when a dump that is read ahead must not draw.
    has_ended: AtomicBool,
}

/// The fields of an event that tells how far a read has come.
#[derive(Default)]
struct Reading {
    position: u64,
    size: Option<u64>,
    pages: Option<u64>,
}

impl Progress {
    pub fn new(is_terminal: bool) -> Self {
        let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden())
            .with_style(style(COUNT));
        Self {
            bar,
            is_terminal,
            has_ended: false.into(),
        }
    }

    pub fn show(&self, message: impl FnOnce() -> String) {
        if self.is_terminal {
            self.has_ended.store(false, Ordering::Relaxed);
            self.appear();
            self.bar.set_message(message());
        }
    }

    pub fn follow_reading(&self, event: &Event<'_>) {
        if !self.is_terminal || self.has_ended.load(Ordering::Relaxed) {
            return;
        }
        let mut reading = Reading::default();
        event.record(&mut reading);
        self.appear();
        if let Some(pages) = reading.pages {
            return self.bar.set_message(format!("{pages} pages read"));
        }
        self.bar.set_style(style(match reading.size {
            Some(size) if reading.position >= size => COUNT,
            Some(_) => FILE,
            None => PIPE,
        }));
        if let Some(size) = reading.size {
            self.bar.set_length(size);
        }
        self.bar.set_position(reading.position);
    }

    /// Takes the line away until it is next shown.
    pub fn end(&self) {
        self.has_ended.store(true, Ordering::Relaxed);
        self.bar.disable_steady_tick();
        self.bar.finish_and_clear();
        self.bar.set_draw_target(ProgressDrawTarget::hidden());
        self.bar.set_style(style(COUNT));
    }

    /// Runs `work` with the line out of the way.
    pub fn suspend<T>(&self, work: impl FnOnce() -> T) -> T {
        self.bar.suspend(work)
    }

    fn appear(&self) {
        if self.bar.is_hidden() {
            self.bar.reset();
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            self.bar.enable_steady_tick(Duration::from_millis(150));
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner())
}

impl Visit for Reading {
    fn record_u64(&mut self, field: &Field, value: u64) {
        match field.name() {
            "size" => self.size = Some(value),
            "pages" => self.pages = Some(value),
            _ => self.position = value,
        }
    }

    fn record_debug(&mut self, _: &Field, _: &dyn std::fmt::Debug) {}
}
