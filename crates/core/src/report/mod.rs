//! What became of each page, for `-json` and `-report`.

mod excerpt;
mod html;

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::PathBuf;
use std::rc::Rc;

use chrono::{DateTime, Utc};
use serde::Serialize;
use serde_json::json;

pub(crate) use self::excerpt::{Excerpt, TIME_LIMIT};
use self::html::Theme;
use crate::stored::{Fate, Step, Wiki};
use crate::{Error, PastRun, Plan, Result, Settings, Site};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Ending {
    Saved,
    /// Simulated or planned.
    Proposed,
    Skipped,
    /// It failed because someone else changed a page.
    Conflict,
    Failed,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Event {
    #[serde(skip)]
    pub wiki: Wiki,
    /// None for a failure that came before any title.
    pub title: Option<String>,
    pub outcome: Ending,
    pub reason: Option<String>,
    pub changes: Vec<Shown>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Shown {
    #[serde(flatten)]
    step: Step,
    #[serde(skip)]
    excerpts: Vec<Excerpt>,
}

/// Gathers the events of one round of a job, over all its wikis. Clones share them.
#[derive(Clone)]
pub struct Recorder(Rc<Inner>);

struct Inner {
    writes_json: bool,
    report: Option<(PathBuf, Theme)>,
    script: String,
    started: DateTime<Utc>,
    events: RefCell<Vec<Event>>,
}

impl Recorder {
    /// One that does what `-json`, `-report` and `-theme` say. A theme that cannot be read fails now.
    pub fn new(settings: &Settings) -> Result<Self> {
        let options = &settings.options;
        let report = options
            .report
            .clone()
            .map(|path| Ok::<_, Error>((path, Theme::load(options.theme.as_deref())?)))
            .transpose()?;
        if let Some(folder) = report
            .as_ref()
            .and_then(|(path, _)| path.parent())
            .filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
        {
            return Err(Error::usage(format!(
                "-report: there is no folder {}",
                folder.display()
            )));
        }
        let (script, started) = (settings.script.clone(), settings.clock.now());
        Ok(Self(Rc::new(Inner {
            writes_json: options.json,
            report,
            script,
            started,
            events: RefCell::default(),
        })))
    }

    /// Adds a plan's changes.
    pub fn add_plan(&self, plan: &Plan) -> Result<()> {
        for group in plan.groups()?.take_while(|_| self.is_wanted()) {
            let group = group?;
            let changes = group
                .changes
                .into_iter()
                .map(|step| self.shown(step))
                .collect();
            self.add(Event {
                wiki: plan.header.wiki.clone(),
                title: Some(group.page.title),
                outcome: Ending::Proposed,
                reason: None,
                changes,
            });
        }
        Ok(())
    }

    /// Adds the writes of a past run.
    pub fn add_run(&self, run: &PastRun) -> Result<()> {
        if self.0.writes_json {
            let ((writes, is_finished), header) = (run.extent()?, &run.header);
            let facts = json!({"name": run.name(), "script": header.script, "account": header.account, "started": header.started, "writes": writes, "finished": is_finished});
            self.write_json("run", &header.wiki, &facts);
        }
        for (page, mut changes) in if self.is_wanted() {
            run.contents()?.groups
        } else {
            Vec::new()
        } {
            changes.retain(|change| change.fate != Fate::NotSaved);
            let is_unknown = changes.iter().any(|change| change.fate == Fate::Unknown);
            let (outcome, reason) = match (changes.is_empty(), is_unknown) {
                (true, _) => (
                    Ending::Conflict,
                    Some("this attempt was refused or taken back"),
                ),
                (_, true) => (
                    Ending::Failed,
                    Some("the run ended before the wiki's answer"),
                ),
                _ => (Ending::Saved, None),
            };
            let changes = changes
                .into_iter()
                .map(|change| Shown {
                    step: change.step,
                    excerpts: change.excerpts,
                })
                .collect();
            self.add(Event {
                wiki: run.header.wiki.clone(),
                title: Some(page.title),
                outcome,
                reason: reason.map(str::to_owned),
                changes,
            });
        }
        Ok(())
    }

    /// Writes a line of results as an event, if `-json` was given. `site` is the wiki that it is about.
    pub fn add_result(&self, site: Option<&Site>, line: &str) {
        self.write_json(
            "result",
            &site.map(Wiki::of).unwrap_or_default(),
            &json!({"text": line}),
        );
    }

    /// Whether standard output is taken by `-json`.
    pub fn writes_json(&self) -> bool {
        self.0.writes_json
    }

    /// Writes the report, if one was asked for.
    pub fn finish(&self) -> Result<()> {
        let Some((path, theme)) = &self.0.report else {
            return Ok(());
        };
        let page = theme.render(&self.0.script, self.0.started, &self.0.events.borrow())?;
        std::fs::write(path, page)
            .map_err(|error| Error::run(format!("cannot write {}: {error}", path.display())))
    }

    pub(crate) fn is_wanted(&self) -> bool {
        self.0.writes_json || self.0.report.is_some()
    }

    /// Only the changed lines of a step's texts are kept.
    pub(crate) fn shown(&self, mut step: Step) -> Shown {
        let (old, new) = step.texts();
        let excerpts = if self.0.report.is_some() {
            Excerpt::between(old, new)
        } else {
            Vec::new()
        };
        if let crate::stored::Action::Edit { old, text, .. } = &mut step.action {
            (*old, *text) = (None, None);
        }
        Shown { step, excerpts }
    }

    pub(crate) fn add(&self, event: Event) {
        self.write_json("page", &event.wiki, &event);
        if self.0.report.is_some() {
            self.0.events.borrow_mut().push(event);
        }
    }

    /// For the report alone, since the closing line of JSON has the error too.
    pub(crate) fn add_early_end(&self, wiki: Wiki, error: &Error) {
        let reason = Some(format!("The run ended early: {error}"));
        let event = Event {
            wiki,
            title: None,
            outcome: Ending::Failed,
            reason,
            changes: Vec::new(),
        };
        self.0
            .events
            .borrow_mut()
            .extend(self.0.report.is_some().then_some(event));
    }

    pub(crate) fn write_json(&self, event: &str, wiki: &Wiki, fields: &impl Serialize) {
        #[derive(Serialize)]
        struct Line<'a, T> {
            event: &'a str,
            wiki: &'a str,
            #[serde(flatten)]
            fields: T,
        }
        if let Some(Ok(line)) = self.0.writes_json.then(|| {
            serde_json::to_string(&Line {
                event,
                wiki: &wiki.url,
                fields,
            })
        }) {
            // A reader that has gone away must not end a run between two writes.
            writeln!(io::stdout(), "{line}").ok();
        }
    }
}
