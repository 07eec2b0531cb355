//! All that a run tells the operator: the terminal, the log, JSON and the report.

mod console;
mod diff;
mod event;
mod html;
mod progress;
mod prompt;
mod report;
mod screen;

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use chrono::{DateTime, Utc};
use serde::Serialize;
use serde_json::json;

pub use self::console::Console;
pub(crate) use self::event::{Ending, Event, Shown, about};
pub(crate) use self::prompt::Prompt;
use self::report::HtmlReport;
pub(crate) use self::screen::{Screen, printable};
use crate::change::Step;
use crate::error::{Error, Result};
use crate::facts::WikiId;
use crate::history::{Fate, JournalGroup, PastRun, Plan, Written};
use crate::settings::Settings;
use crate::site::Site;

/// Where the results of one round of a job go, over all its wikis. Clones share them.
#[derive(Clone)]
pub struct Output(Rc<Sinks>);

/// The places that the options ask for.
struct Sinks {
    screen: Screen,
    writes_json: bool,
    report: Option<RefCell<HtmlReport>>,
    /// Why a line of JSON could not be written.
    json_failure: RefCell<Option<Error>>,
}

/// One line of `-json`.
#[derive(Serialize)]
struct JsonLine<'a, T> {
    event: &'a str,
    wiki: &'a str,
    #[serde(flatten)]
    fields: T,
}

impl Output {
    /// One that does what `-json`, `-report` and `-theme` say. A theme that cannot be read fails now.
    pub fn new(settings: &Settings, console: &Console) -> Result<Self> {
        Ok(Self(Rc::new(Sinks {
            screen: console.screen().clone(),
            writes_json: settings.options.json,
            report: HtmlReport::asked_for(settings)?.map(RefCell::new),
            json_failure: RefCell::default(),
        })))
    }

    /// One that shows nothing, for a run in a test.
    pub(crate) fn silent() -> Self {
        Self(Rc::new(Sinks {
            screen: Screen::silent(),
            writes_json: false,
            report: None,
            json_failure: RefCell::default(),
        }))
    }

    /// Writes one line of results to standard output, or as an event under `-json`. `site` is the
    /// wiki that it is about.
    pub fn print(&self, site: Option<&Site>, line: &str) -> Result<()> {
        if !self.0.writes_json {
            return self.screen().print(line);
        }
        self.write_json(
            "result",
            &site.map(Site::id).unwrap_or_default(),
            &json!({"text": line}),
        );
        Ok(())
    }

    /// Shows a plan: what its run failed at, and then its changes as diffs.
    pub fn show_plan(&self, plan: &Plan) -> Result<()> {
        let header = &plan.header;
        self.head_report(&header.script, header.created);
        let made = header.created.format("%F %R UTC");
        self.print_unless_json(&format!(
            "Plan of {} for {}, made {made}",
            header.script, header.wiki.name
        ))?;
        for failure in &plan.failures {
            let event = Event::of_failure(failure);
            self.print_unless_json(&format!(
                "\nFailed in the plan's run: {}",
                event.told_reason()
            ))?;
            self.add(event);
        }
        for group in plan.groups()? {
            let group = group?;
            for step in group.changes.iter().filter(|_| !self.0.writes_json) {
                let shown =
                    diff::describe(step, &header.wiki, self.screen().result_style().as_ref());
                self.screen().print(shown.trim_end_matches('\n'))?;
            }
            let changes = self.shown(group.changes);
            self.add(
                Event::new(group.wiki, Some(group.page.title), Ending::Proposed)
                    .with_changes(changes),
            );
        }
        Ok(())
    }

    /// Shows a past run: one line about it, and its writes for `-json` and `-report`.
    pub fn show_run(&self, run: &PastRun) -> Result<()> {
        let header = &run.header;
        let contents = run.contents()?;
        self.head_report(&header.script, header.started);
        let facts = json!({
            "name": run.name(),
            "script": header.script,
            "account": header.account,
            "started": header.started,
            "writes": contents.writes(),
            "finished": contents.has_ended,
        });
        self.write_json("run", &header.wiki, &facts);
        self.print_unless_json(&run.summary()?)?;
        for group in contents.groups {
            if self.wants_events() && !group.changes.is_empty() {
                self.add(event_of(group));
            }
        }
        Ok(())
    }

    /// Tells the operator of the error that ended the work on `site`, and puts it in the report.
    /// The closing line of JSON has it already.
    pub fn end_early(&self, site: Option<&Site>, error: &Error) {
        tracing::error!("{error}");
        if let Some(report) = &self.0.report {
            let event = Event::new(site.map(Site::id).unwrap_or_default(), None, Ending::Failed);
            report
                .borrow_mut()
                .add(event.with_reason(format!("The run ended early: {error}")));
        }
    }

    /// Fails if a part of the JSON or of the log could not be written since this was last asked.
    pub fn check(&self) -> Result<()> {
        match self
            .0
            .json_failure
            .take()
            .or_else(|| self.screen().take_log_failure())
        {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }

    /// Writes the report, if one was asked for.
    pub fn finish(&self) -> Result<()> {
        if let Some(report) = &self.0.report {
            report.borrow_mut().write()?;
        }
        self.check()
    }

    pub(crate) fn screen(&self) -> &Screen {
        &self.0.screen
    }

    /// Writes a change to standard error as a diff. `home` is the wiki that goes without saying.
    pub(crate) fn show_step(&self, step: &Step, home: &WikiId) {
        self.screen()
            .write(&diff::describe(step, home, self.screen().style().as_ref()));
    }

    /// What an event holds of `steps`, which is nothing if nobody will read it.
    pub(crate) fn shown(&self, steps: Vec<Step>) -> Vec<Shown> {
        if !self.wants_events() {
            return Vec::new();
        }
        let with_excerpts = self.0.report.is_some();
        steps
            .into_iter()
            .map(|step| Shown::of(step, with_excerpts))
            .collect()
    }

    /// Adds what became of one page.
    pub(crate) fn add(&self, event: Event) {
        self.write_json("page", &event.wiki, &event);
        if let Some(report) = &self.0.report {
            report.borrow_mut().add(event);
        }
    }

    /// Writes one line under `-json`. A failure does not end the run between two writes, and waits
    /// for [`check`](Self::check).
    pub(crate) fn write_json(&self, event: &str, wiki: &WikiId, fields: &impl Serialize) {
        if !self.0.writes_json {
            return;
        }
        let line = serde_json::to_string(&JsonLine {
            event,
            wiki: &wiki.url,
            fields,
        });
        let written = self
            .screen()
            .suspend(|| writeln!(io::stdout(), "{}", line?));
        if let Err(error) = written {
            *self.0.json_failure.borrow_mut() =
                Some(Error::run(format!("cannot write the JSON: {error}")));
        }
    }

    fn wants_events(&self) -> bool {
        self.0.writes_json || self.0.report.is_some()
    }

    fn head_report(&self, script: &str, started: DateTime<Utc>) {
        if let Some(report) = &self.0.report {
            report.borrow_mut().head_with(script, started);
        }
    }

    fn print_unless_json(&self, line: &str) -> Result<()> {
        if self.0.writes_json {
            return Ok(());
        }
        self.screen().print(&printable(line))
    }
}

fn event_of(mut group: JournalGroup) -> Event {
    let is_needless = group.is_finished() && !group.has_written();
    group.changes.retain(Written::may_stand);
    let event = |ending| Event::new(group.wiki.clone(), Some(group.page.title.clone()), ending);
    let event = if is_needless {
        event(Ending::Skipped).with_reason("it had that text already")
    } else if group.changes.is_empty() {
        event(Ending::Conflict).with_reason("this attempt was refused or taken back")
    } else if group
        .changes
        .iter()
        .any(|change| change.fate == Fate::Unknown)
    {
        event(Ending::Failed).with_reason("the run ended before the wiki's answer")
    } else {
        event(Ending::Saved)
    };
    event.with_changes(group.changes.into_iter().map(Shown::from).collect())
}
