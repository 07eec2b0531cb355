//! The report as one page of HTML, from a theme's templates.

use std::collections::BTreeMap;
use std::path::Path;

use chrono::{DateTime, Utc};
use minijinja::Environment;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Ending, Event, Excerpt, Shown};
use crate::stored::{Action, Wiki};
use crate::{Error, Result, read_text_file};

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../theme/", $name)))),*] };
}

const DEFAULT_THEME: &[(&str, &str)] = files!("layout.html" "info.html" "diff.html" "view.html" "conflict.html" "error.html" "style.css" "filter.js");
const ESCAPED_IN_URLS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b':')
    .remove(b'/')
    .remove(b'_')
    .remove(b'-')
    .remove(b'.');

pub(super) struct Theme(Environment<'static>);

impl Theme {
    /// Each file in `folder` replaces the default theme's of that name, or adds to it.
    pub fn load(folder: Option<&Path>) -> Result<Self> {
        let mut files: BTreeMap<String, String> = DEFAULT_THEME
            .iter()
            .map(|&(name, source)| (name.into(), source.into()))
            .collect();
        if let Some(folder) = folder {
            let entries = folder.read_dir().map_err(|error| {
                Error::usage(format!("-theme: cannot read {}: {error}", folder.display()))
            })?;
            for path in entries.flatten().map(|entry| entry.path()) {
                if path.extension().is_some_and(|ending| {
                    ["html", "css", "js"].iter().any(|known| ending == *known)
                }) {
                    files.insert(
                        path.file_name()
                            .unwrap_or_default()
                            .to_string_lossy()
                            .into(),
                        read_text_file(&path)?,
                    );
                }
            }
        }
        let mut environment = Environment::new();
        for (name, source) in files {
            // A style sheet or a script is included as it stands.
            let is_template = Path::new(&name)
                .extension()
                .is_some_and(|ending| ending == "html");
            let source = if is_template {
                source
            } else {
                format!("{{% raw %}}{source}{{% endraw %}}")
            };
            environment
                .add_template_owned(name, source)
                .map_err(|error| Error::usage(format!("-theme: {error}")))?;
        }
        Ok(Self(environment))
    }

    pub fn render(&self, script: &str, started: DateTime<Utc>, events: &[Event]) -> Result<String> {
        let mut counts: BTreeMap<Ending, usize> = BTreeMap::new();
        for event in events {
            *counts.entry(event.outcome).or_default() += 1;
        }
        let mut wikis: Vec<&str> = events
            .iter()
            .map(|event| event.wiki.name.as_str())
            .collect();
        wikis.dedup();
        let run = json!({
            "script": script,
            "started": started.format("%F %R UTC").to_string(),
            "wikis": wikis,
            "changes": events.iter().map(|event| event.changes.len()).sum::<usize>(),
            "totals": counts.iter().map(|(outcome, count)| json!({"outcome": outcome, "count": count})).collect::<Value>(),
        });
        let context = json!({"run": run, "pages": events.iter().map(page).collect::<Value>()});
        let layout = self.0.get_template("layout.html");
        layout
            .and_then(|layout| layout.render(minijinja::Value::from_serialize(&context)))
            .map_err(|error| Error::run(format!("cannot make the report: {error}")))
    }
}

fn page(event: &Event) -> Value {
    let context = match event.outcome {
        Ending::Saved | Ending::Proposed => "diff",
        Ending::Skipped => "view",
        Ending::Conflict => "conflict",
        Ending::Failed => "error",
    };
    json!({
        "context": context,
        "outcome": event.outcome,
        "title": event.title,
        "url": event.title.as_ref().and_then(|title| url(&event.wiki, title)),
        "wiki": event.wiki.name,
        "reason": event.reason,
        "changes": event.changes.iter().map(|shown| change(&event.wiki, shown)).collect::<Value>(),
    })
}

fn change(wiki: &Wiki, Shown { step, excerpts }: &Shown) -> Value {
    let excerpt =
        |excerpt: &Excerpt| json!({"line": excerpt.line, "stretches": excerpt.stretches()});
    let to = if let Action::Move { to, .. } = &step.action {
        Some(&to.title)
    } else {
        None
    };
    json!({
        "verb": step.heading().split(' ').next(),
        "title": step.page.title,
        "to": to,
        "url": url(wiki, &step.page.title),
        "summary": step.summary,
        "excerpts": excerpts.iter().map(excerpt).collect::<Value>(),
    })
}

/// A plan can come from anyone, so only a web address becomes a link.
fn url(wiki: &Wiki, title: &str) -> Option<String> {
    let is_web = wiki.url.starts_with("https://") || wiki.url.starts_with("http://");
    is_web.then(|| {
        format!(
            "{}{}",
            wiki.url,
            utf8_percent_encode(&title.replace(' ', "_"), ESCAPED_IN_URLS)
        )
    })
}
