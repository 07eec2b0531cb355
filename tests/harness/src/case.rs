//! Test cases written as data. `tests/README.md` describes the format.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use chrono::{TimeDelta, Utc};
use indexmap::IndexMap;
use regex::{Captures, Regex};
use serde::Deserialize;

use crate::expectation::{Expectation, Observed};
use crate::{APP_PASSWORD, Operator, Reply, Request, Session, Setup, Wiki};

type Parameters = BTreeMap<String, String>;

/// A wiki, some runs on it, and what must be true afterwards.
#[derive(Clone, Deserialize)]
pub struct Case {
    /// What it shows.
    pub name: String,
    #[serde(flatten)]
    wiki: Setup,
    args: Option<Vec<String>>,
    #[serde(default)]
    steps: Vec<Step>,
    #[serde(default)]
    pages: IndexMap<String, String>,
    copies: Option<usize>,
    #[serde(default)]
    setup: Vec<Parameters>,
    #[serde(default)]
    sql: Vec<String>,
    #[serde(default)]
    files: BTreeMap<String, File>,
    #[serde(default)]
    remove: Vec<String>,
    export: Option<String>,
    #[serde(default)]
    env: Parameters,
    #[serde(default)]
    stdin: String,
    #[serde(default)]
    fault: Vec<Fault>,
    expect: Expectation,
}

#[derive(Clone, Deserialize)]
#[serde(untagged)]
enum Step {
    Run(Vec<String>),
    Edit { page: String, edit: Parameters },
}

#[derive(Clone, Deserialize)]
#[serde(untagged)]
enum File {
    Plain(String),
    Encoded { text: String, encoding: String },
}

#[derive(Clone, Debug, Deserialize)]
struct Fault {
    on: Parameters,
    #[serde(flatten)]
    effect: Effect,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case")]
enum Effect {
    EditFirst { page: String, edit: Parameters },
    DeleteFirst { page: String },
    EndSession,
    Status { status: u16 },
    ApiError { code: String },
    LoseReply,
    KillBefore,
    KillAfter,
}

/// The cases in one file.
pub fn read_cases(path: &Path) -> Vec<Case> {
    let mut file: BTreeMap<String, Vec<Case>> =
        toml_edit::de::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    file.remove("case").unwrap()
}

fn pairs(parameters: &Parameters) -> Vec<(&str, &str)> {
    parameters
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str()))
        .collect()
}

impl Case {
    /// Runs the case with this launcher, and says what went wrong.
    pub fn problems(&self, launcher: &Path) -> Vec<String> {
        let wiki = Wiki::start(&self.wiki);
        let fill = |text: &String| {
            text.replace("@url", &wiki.url())
                .replace("@password", APP_PASSWORD)
        };
        self.prepare_wiki(&wiki);
        let operator = self
            .env
            .iter()
            .fold(Operator::of(launcher, &wiki), |operator, (name, value)| {
                operator.with(name, &fill(value))
            });
        self.prepare_folder(&operator, &wiki, fill);
        let (before, pending) = (wiki.pages(), self.arm_faults(&wiki, &operator));
        let (mut outputs, mut requests) = (Vec::new(), 0);
        for step in self
            .args
            .iter()
            .cloned()
            .map(Step::Run)
            .chain(self.steps.clone())
        {
            match step {
                Step::Edit { page, edit } => wiki.edit(&page, &pairs(&edit)),
                Step::Run(words) => {
                    let words: Vec<String> = words.iter().map(fill).collect();
                    outputs.push(operator.answer(
                        &words.iter().map(String::as_str).collect::<Vec<_>>(),
                        &self.stdin,
                    ));
                    requests = wiki.proxy.take_requests().len();
                }
            }
        }
        let mut problems = self.expect.problems(&Observed {
            wiki: &wiki,
            operator: &operator,
            before,
            outputs: &outputs,
            requests,
        });
        problems.extend(
            pending
                .lock()
                .unwrap()
                .iter()
                .map(|fault| format!("{fault:?} never happened")),
        );
        if !problems.is_empty() {
            problems.extend(
                outputs
                    .iter()
                    .map(|output| format!("{}{}", output.stdout, output.stderr)),
            );
        }
        problems
    }

    fn prepare_wiki(&self, wiki: &Wiki) {
        let ago = Regex::new(r"@ago\((\d+)\)").unwrap();
        let signature = |hours: &Captures<'_>| {
            (Utc::now() - TimeDelta::hours(hours[1].parse().unwrap()))
                .format("%H:%M, %-d %B %Y (UTC)")
                .to_string()
        };
        for (title, text) in &self.pages {
            for number in 1..=self.copies.filter(|_| title.contains("@n")).unwrap_or(1) {
                wiki.save(
                    &title.replace("@n", &number.to_string()),
                    &ago.replace_all(text, signature),
                );
            }
        }
        for call in &self.setup {
            wiki.api(&pairs(call));
        }
        for statement in &self.sql {
            wiki.sql(statement);
        }
    }

    fn prepare_folder(&self, operator: &Operator, wiki: &Wiki, fill: impl Fn(&String) -> String) {
        for (name, file) in &self.files {
            match file {
                File::Plain(text) => operator.write(name, fill(text)),
                File::Encoded { text, encoding } if encoding == "utf-16" => {
                    operator.write(
                        name,
                        format!("\u{FEFF}{}", fill(text))
                            .encode_utf16()
                            .flat_map(u16::to_le_bytes)
                            .collect::<Vec<u8>>(),
                    );
                }
                File::Encoded { text, encoding } => {
                    assert_eq!(encoding, "utf-8-sig");
                    operator.write(name, format!("\u{FEFF}{}", fill(text)));
                }
            }
        }
        if let Some(name) = &self.export {
            operator.write(
                name,
                wiki.maintain("dumpBackup.php", &["--current", "--quiet"]),
            );
        }
        for name in &self.remove {
            std::fs::remove_file(operator.path(name)).unwrap();
        }
    }

    /// Gives the faults that have yet to happen.
    fn arm_faults(&self, wiki: &Wiki, operator: &Operator) -> Arc<Mutex<Vec<Fault>>> {
        let pending = Arc::new(Mutex::new(self.fault.clone()));
        let (faults, operator) = (pending.clone(), operator.clone());
        wiki.intercept(move |request, admin| {
            let applies = |fault: &mut Fault| {
                fault
                    .on
                    .iter()
                    .all(|(name, value)| request.get(name) == *value)
            };
            let fault = faults.lock().unwrap().extract_if(.., applies).next();
            fault.map_or_else(
                || Some(admin.forward(request)),
                |fault| fault.effect.apply(request, admin, &operator),
            )
        });
        pending
    }
}

impl Effect {
    fn apply(&self, request: &Request, admin: &Session, operator: &Operator) -> Option<Reply> {
        match self {
            Self::EditFirst { page, edit } => admin.edit(page, &pairs(edit)),
            Self::DeleteFirst { page } => drop(admin.api(&[("action", "delete"), ("title", page)])),
            Self::EndSession => {
                admin.sql("UPDATE bot_passwords SET bp_token = lower(hex(randomblob(16)))")
            }
            Self::Status { status } => {
                return Some(Reply::new(
                    *status,
                    &["Retry-After: 0.05"],
                    "<html>Try later</html>",
                ));
            }
            Self::ApiError { code } => return Some(Reply::api_error(code)),
            Self::LoseReply | Self::KillAfter => drop(admin.forward(request)),
            Self::KillBefore => {}
        }
        if matches!(self, Self::KillBefore | Self::KillAfter) {
            operator.kill();
        }
        matches!(
            self,
            Self::EditFirst { .. } | Self::DeleteFirst { .. } | Self::EndSession
        )
        .then(|| admin.forward(request))
    }
}
