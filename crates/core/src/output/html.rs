//! The report as one page of HTML, from a theme's templates.

use std::collections::BTreeMap;
use std::path::Path;

use chrono::{DateTime, Utc};
use minijinja::Environment;
use percent_encoding::utf8_percent_encode;
use serde_json::{Value, json};

use super::{Ending, Event, Shown};
use crate::diff::{Excerpt, LineChange, Stretch, StretchKind};
use crate::error::{Error, Result};
use crate::facts::WikiId;
use crate::files::read_text_file;
use crate::site::ESCAPED_IN_URLS;

const DEFAULT_THEME: [(&str, &str); 8] = [
    ("layout.html", include_str!("../../theme/layout.html")),
    ("info.html", include_str!("../../theme/info.html")),
    ("diff.html", include_str!("../../theme/diff.html")),
    ("view.html", include_str!("../../theme/view.html")),
    ("conflict.html", include_str!("../../theme/conflict.html")),
    ("error.html", include_str!("../../theme/error.html")),
    ("style.css", include_str!("../../theme/style.css")),
    ("filter.js", include_str!("../../theme/filter.js")),
];

/// So many characters are kept at each end of a long unchanged stretch.
const CONTEXT_CHARACTERS: usize = 160;

/// The templates of a report.
pub(super) struct Theme(Environment<'static>);

impl Theme {
    /// Each file in `folder` replaces the default theme's of that name, or adds to it.
    pub fn load(folder: Option<&Path>) -> Result<Self> {
        let mut theme = Self(Environment::new());
        for (name, source) in DEFAULT_THEME {
            theme.add(Path::new(name), source)?;
        }
        let Some(folder) = folder else {
            return Ok(theme);
        };
        let entries = folder.read_dir().map_err(|error| {
            Error::usage(format!("cannot read {}: {error}", folder.display())).in_option("theme")
        })?;
        for path in entries.flatten().map(|entry| entry.path()) {
            if ["html", "css", "js"]
                .iter()
                .any(|ending| has_ending(&path, ending))
            {
                theme.add(&path, &read_text_file(&path)?)?;
            }
        }
        Ok(theme)
    }

    pub fn render(&self, script: &str, started: DateTime<Utc>, events: &[Event]) -> Result<String> {
        let mut counts: BTreeMap<Ending, usize> = BTreeMap::new();
        let mut wikis: Vec<&str> = Vec::new();
        for event in events {
            *counts.entry(event.outcome).or_default() += 1;
            let name = event.wiki.name.as_str();
            if !name.is_empty() && !wikis.contains(&name) {
                wikis.push(name);
            }
        }
        let totals = counts
            .iter()
            .map(|(outcome, count)| json!({"outcome": outcome, "count": count}));
        let run = json!({
            "script": script,
            "started": started.format("%F %R UTC").to_string(),
            "wikis": wikis,
            "changes": events.iter().map(|event| event.changes.len()).sum::<usize>(),
            "totals": totals.collect::<Value>(),
        });
        let context = json!({"run": run, "pages": events.iter().map(page).collect::<Value>()});
        let layout = self.0.get_template("layout.html");
        let page =
            layout.and_then(|layout| layout.render(minijinja::Value::from_serialize(&context)));
        page.map_err(|error| Error::run(format!("cannot make the report: {error}")))
    }

    fn add(&mut self, path: &Path, source: &str) -> Result<()> {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        // A style sheet or a script is included as it stands.
        let source = if has_ending(path, "html") {
            source.to_owned()
        } else {
            format!("{{% raw %}}{source}{{% endraw %}}")
        };
        let added = self.0.add_template_owned(name, source);
        added.map_err(|error| Error::usage(error.to_string()).in_option("theme"))
    }
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own == ending)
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

/// `home` is the wiki that goes without saying.
fn change(home: &WikiId, Shown { step, excerpts }: &Shown) -> Value {
    let wiki = &step.basis.wiki;
    let description = step.describe();
    json!({
        "verb": description.verb,
        "title": step.name(),
        "to": step.kind().target().map(|name| &name.title),
        "url": url(wiki, step.name()),
        "wiki": (!wiki.is(home)).then_some(&wiki.name),
        "summary": step.summary,
        "notes": description.notes,
        "excerpts": excerpts.iter().map(excerpt).collect::<Value>(),
    })
}

fn excerpt(excerpt: &Excerpt) -> Value {
    let mut stretches = Vec::new();
    for stretch in excerpt
        .line_changes()
        .iter()
        .flat_map(LineChange::stretches)
    {
        Stretch::append(&mut stretches, stretch.kind, &stretch.text);
    }
    for stretch in &mut stretches {
        if stretch.kind == StretchKind::Same {
            cut_middle(&mut stretch.text);
        }
    }
    json!({"line": excerpt.line, "stretches": stretches})
}

fn cut_middle(text: &mut String) {
    let start = text.char_indices().nth(CONTEXT_CHARACTERS);
    let end = text.char_indices().nth_back(CONTEXT_CHARACTERS);
    if let (Some((start, _)), Some((end, _))) = (start, end)
        && start < end
    {
        text.replace_range(start..end, " … ");
    }
}

/// A plan can come from anyone, so only a web address becomes a link.
fn url(wiki: &WikiId, title: &str) -> Option<String> {
    let is_web = wiki.url.starts_with("https://") || wiki.url.starts_with("http://");
    is_web.then(|| {
        format!(
            "{}{}",
            wiki.url,
            utf8_percent_encode(&title.replace(' ', "_"), ESCAPED_IN_URLS)
        )
    })
}
