//! What must be true after a case.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::Value;

use crate::{BOT, Operator, Output, Wiki};

type ByName = BTreeMap<String, Vec<String>>;

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Expectation {
    text: BTreeMap<String, String>,
    has: ByName,
    lacks: ByName,
    once: ByName,
    conserved: Vec<String>,
    missing: Vec<String>,
    categories: ByName,
    same_look: Vec<String>,
    may_change: Vec<String>,
    exit: Option<i32>,
    prints: Option<Vec<String>>,
    requests_at_most: Option<usize>,
    says: Vec<String>,
    edits: Option<usize>,
    summary: Option<String>,
    minor: Option<bool>,
    file_has: ByName,
}

pub(crate) struct Observed<'a> {
    pub wiki: &'a Wiki,
    pub operator: &'a Operator,
    pub before: BTreeMap<String, String>,
    pub outputs: &'a [Output],
    /// Of the last run.
    pub requests: usize,
}

#[derive(Default)]
struct Problems(Vec<String>);

impl Problems {
    fn unless(&mut self, holds: bool, problem: impl FnOnce() -> String) {
        self.0.extend((!holds).then(problem));
    }
}

fn each(parts: &ByName) -> impl Iterator<Item = (&String, &String)> {
    parts
        .iter()
        .flat_map(|(name, parts)| parts.iter().map(move |part| (name, part)))
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

impl Expectation {
    pub fn problems(&self, observed: &Observed<'_>) -> Vec<String> {
        let (mut problems, after) = (Problems::default(), observed.wiki.pages());
        self.check_pages(&after, observed, &mut problems);
        self.check_untouched(&observed.before, &after, &mut problems);
        self.check_runs(observed, &mut problems);
        self.check_edits(observed.wiki, &mut problems);
        problems.0
    }

    fn check_pages(
        &self,
        after: &BTreeMap<String, String>,
        observed: &Observed<'_>,
        problems: &mut Problems,
    ) {
        let text = |title: &String| after.get(title).map(String::as_str);
        let places = |part: &String| {
            after
                .iter()
                .flat_map(|(title, text)| text.matches(part).map(move |_| title))
                .collect::<Vec<_>>()
        };
        for (title, wanted) in &self.text {
            problems.unless(text(title) == Some(wanted.trim_end()), || {
                format!("{title} is {:?}, not {wanted:?}", text(title))
            });
        }
        for (title, part) in each(&self.has) {
            problems.unless(text(title).is_some_and(|text| text.contains(part)), || {
                format!("{title} lacks {part:?}: {:?}", text(title))
            });
        }
        for (title, part) in each(&self.lacks) {
            problems.unless(text(title).is_none_or(|text| !text.contains(part)), || {
                format!("{title} holds {part:?}")
            });
        }
        for (title, part) in each(&self.once) {
            problems.unless(places(part) == [title], || {
                format!("{part:?} is on {:?}, not once on {title}", places(part))
            });
        }
        for part in &self.conserved {
            problems.unless(places(part).len() == 1, || {
                format!("{part:?} is on {:?}", places(part))
            });
        }
        for title in &self.same_look {
            let [old, new] =
                [&observed.before, after].map(|pages| observed.wiki.look(title, &pages[title]));
            problems.unless(old == new, || {
                format!("{title} looked like {old}\nand looks like {new}")
            });
        }
        for title in &self.missing {
            problems.unless(text(title).is_none(), || format!("{title} exists"));
        }
        for (title, wanted) in &self.categories {
            let request = [
                ("action", "parse"),
                ("title", title),
                ("text", text(title).unwrap_or_default()),
                ("prop", "categories"),
            ];
            let name = |category: &Value| {
                let [name, key] =
                    ["category", "sortkey"].map(|field| category[field].as_str().unwrap());
                format!(
                    "{}{}{key}",
                    name.replace('_', " "),
                    if key.is_empty() { "" } else { "|" }
                )
            };
            let found = sorted(
                observed.wiki.api(&request)["parse"]["categories"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(name),
            );
            problems.unless(found == sorted(wanted.clone()), || {
                format!("{title} is in {found:?}, not {wanted:?}")
            });
        }
    }

    fn check_untouched(
        &self,
        before: &BTreeMap<String, String>,
        after: &BTreeMap<String, String>,
        problems: &mut Problems,
    ) {
        let by_name = [&self.has, &self.lacks, &self.once, &self.categories]
            .into_iter()
            .flat_map(BTreeMap::keys);
        let named: BTreeSet<&String> = by_name
            .chain(self.text.keys())
            .chain(&self.missing)
            .chain(&self.same_look)
            .chain(&self.may_change)
            .collect();
        for title in before.keys().chain(after.keys()).collect::<BTreeSet<_>>() {
            let is_named = named.contains(title)
                || named.contains(&format!("{}@n", title.trim_end_matches(char::is_numeric)));
            problems.unless(is_named || before.get(title) == after.get(title), || {
                format!("{title} became {:?}", after.get(title))
            });
        }
    }

    fn check_runs(&self, observed: &Observed<'_>, problems: &mut Problems) {
        let last = observed.outputs.last().unwrap();
        problems.unless(self.exit.is_none() || self.exit == last.status, || {
            format!("the exit status is {:?}", last.status)
        });
        problems.unless(
            self.requests_at_most
                .is_none_or(|most| observed.requests <= most),
            || format!("{} requests", observed.requests),
        );
        if let Some(lines) = &self.prints {
            problems.unless(
                sorted(last.stdout.lines()) == sorted(lines.iter().map(String::as_str)),
                || format!("it does not print {lines:?}"),
            );
        }
        for words in &self.says {
            problems.unless(
                observed.outputs.iter().any(|output| output.says(words)),
                || format!("it does not say {words:?}"),
            );
        }
        for (name, part) in each(&self.file_has) {
            problems.unless(observed.operator.read(name).contains(part), || {
                format!("the file {name} lacks {part:?}")
            });
        }
    }

    fn check_edits(&self, wiki: &Wiki, problems: &mut Problems) {
        let edits = wiki.edits_by(BOT);
        problems.unless(wiki.edits_by("127.0.0.1").is_empty(), || {
            "an edit was saved logged out".into()
        });
        problems.unless(self.edits.is_none_or(|count| count == edits.len()), || {
            format!("{} edits", edits.len())
        });
        for (field, wanted) in [
            ("comment", self.summary.clone().map(Value::from)),
            ("minor", self.minor.map(Value::from)),
        ] {
            let is_met = wanted.as_ref().is_none_or(|wanted| {
                !edits.is_empty() && edits.iter().all(|edit| edit[field] == *wanted)
            });
            problems.unless(is_met, || {
                format!("not every edit's {field} is {wanted:?}: {edits:?}")
            });
        }
    }
}
