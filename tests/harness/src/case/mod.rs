//! Test cases written as data. `tests/README.md` describes the format.

mod content;
mod expect;
mod fault;
mod file;
mod parameters;
mod step;
mod trial;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::Deserialize;

use self::content::Content;
use self::expect::Expectation;
use self::fault::Fault;
use self::file::File;
use self::step::Step;
use self::trial::Trial;
use crate::{Setup, Version};

/// A wiki, some runs on it, and what must be true afterwards.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// What the case shows.
    pub name: String,
    /// Marks a case that uses something which Pywikibot lacks. It changes nothing here.
    #[serde(default, rename = "new")]
    _is_new: bool,

    version: Option<Version>,
    lang: Option<String>,
    zone: Option<String>,
    #[serde(default)]
    extensions: Vec<String>,
    #[serde(default)]
    php: String,
    #[serde(flatten)]
    content: Content,
    other: Option<Content>,

    #[serde(default)]
    files: BTreeMap<String, File>,
    #[serde(default)]
    remove: Vec<String>,
    export: Option<String>,
    #[serde(default)]
    env: BTreeMap<String, String>,
    #[serde(default)]
    stdin: String,

    /// This is moved into `steps` when the case is read.
    args: Option<Vec<String>>,
    #[serde(default)]
    steps: Vec<Step>,
    #[serde(default, rename = "fault")]
    faults: Vec<Fault>,
    expect: Expectation,
}

/// All that a file of cases holds.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseFile {
    case: Vec<Case>,
}

/// Reads the cases in a file.
///
/// An error names the file, and the line and the key or else the case.
pub fn read_cases(path: &Path) -> Result<Vec<Case>, String> {
    let cases = match fs::read_to_string(path) {
        Ok(text) => parse_cases(&text),
        Err(error) => Err(error.to_string()),
    };
    cases.map_err(|error| format!("{}: {error}", path.display()))
}

/// Reads cases from the text of such a file.
pub fn parse_cases(text: &str) -> Result<Vec<Case>, String> {
    let mut file: CaseFile = toml_edit::de::from_str(text).map_err(|error| error.to_string())?;
    for case in &mut file.case {
        if let Err(error) = case.settle() {
            return Err(format!("the case {:?} {error}", case.name));
        }
    }
    Ok(file.case)
}

impl Case {
    /// Runs the case with this launcher, and returns what went wrong.
    pub fn problems(&self, launcher: &str) -> Vec<String> {
        Trial::prepare(self, launcher).run()
    }

    /// Turns `args` into the one step, and refuses keys that do not go together.
    fn settle(&mut self) -> Result<(), String> {
        if let Some(arguments) = self.args.take() {
            if !self.steps.is_empty() {
                return Err("has both `args` and `steps`".into());
            }
            self.steps.push(Step::Run(arguments));
        }
        if self.run_count() == 0 {
            return Err("runs nothing".into());
        }
        if self.expect.other.is_some() && self.other.is_none() {
            return Err("has `expect.other`, but no `other`".into());
        }
        self.expect.runs.check_exit_keys(self.run_count())
    }

    fn run_count(&self) -> usize {
        let runs = self
            .steps
            .iter()
            .filter(|step| matches!(step, Step::Run(_)));
        runs.count()
    }

    fn setup(&self) -> Setup {
        let usual = Setup::default();
        Setup {
            version: self.version.unwrap_or(usual.version),
            lang: self.lang.clone().unwrap_or(usual.lang),
            zone: self.zone.clone().unwrap_or(usual.zone),
            extensions: self.extensions.clone(),
            php: self.php.clone(),
        }
    }
}
