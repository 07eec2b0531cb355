//! How the runs of a case must end, and what they must print and send.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer};
use serde_untagged::UntaggedEnumVisitor;

use super::same_items;
use crate::{Output, Request};

/// One finished run of the program.
pub(in crate::case) struct Run {
    pub output: Output,
    /// The requests that it sent to the case's first wiki.
    pub requests: Vec<Request>,
}

/// The keys of `expect` that speak of runs.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(in crate::case) struct RunExpectation {
    exit: Option<Exit>,
    exits: Option<Vec<Exit>>,
    says: Vec<String>,
    never_says: Vec<String>,
    prints: Option<Vec<String>>,
    requests_at_most: Option<usize>,
    sends: BTreeMap<String, usize>,
}

/// How a run ends. A case writes the status as a number, or the word `"killed"`.
#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Status(i32),
    Killed,
}

impl Run {
    /// Returns the run of a program that does nothing, and succeeds.
    pub fn idle() -> Self {
        Self {
            output: Output {
                status: Some(0),
                stdout: String::new(),
                stderr: String::new(),
            },
            requests: Vec::new(),
        }
    }
}

impl RunExpectation {
    /// Refuses `exit` and `exits` where they do not say one thing for each of `run_count` runs.
    pub fn check_exit_keys(&self, run_count: usize) -> Result<(), String> {
        let Some(exits) = &self.exits else {
            return Ok(());
        };
        if self.exit.is_some() {
            return Err("has both `expect.exit` and `expect.exits`".into());
        }
        if exits.len() != run_count {
            let count = exits.len();
            return Err(format!("has {run_count} runs, but {count} `expect.exits`"));
        }
        Ok(())
    }

    pub fn problems(&self, runs: &[Run]) -> Vec<String> {
        let mut problems = Vec::new();
        self.check_exits(runs, &mut problems);
        self.check_messages(runs, &mut problems);
        self.check_last_run(runs.last().unwrap(), &mut problems);
        problems
    }

    fn check_exits(&self, runs: &[Run], problems: &mut Vec<String>) {
        for (index, wanted) in self.wanted_exits(runs.len()).into_iter().enumerate() {
            let found = runs[index].output.status.map_or(Exit::Killed, Exit::Status);
            if found != wanted {
                let number = index + 1;
                problems.push(format!("run {number} ended with {found}, not {wanted}"));
            }
        }
    }

    /// Every run ends with status 0, unless the case says otherwise.
    fn wanted_exits(&self, run_count: usize) -> Vec<Exit> {
        if let Some(exits) = &self.exits {
            return exits.clone();
        }
        let mut exits = vec![Exit::Status(0); run_count];
        if let Some(last) = self.exit {
            exits[run_count - 1] = last;
        }
        exits
    }

    fn check_messages(&self, runs: &[Run], problems: &mut Vec<String>) {
        for words in &self.says {
            if !any_says(runs, words) {
                problems.push(format!("it does not say {words:?}"));
            }
        }
        for words in &self.never_says {
            if any_says(runs, words) {
                problems.push(format!("it says {words:?}"));
            }
        }
    }

    fn check_last_run(&self, run: &Run, problems: &mut Vec<String>) {
        let lines: Vec<&str> = run.output.stdout.lines().collect();
        if let Some(wanted) = &self.prints
            && !same_items(&lines, wanted)
        {
            problems.push(format!("it does not print {wanted:?}"));
        }
        let total = run.requests.len();
        if let Some(most) = self.requests_at_most
            && total > most
        {
            problems.push(format!("{total} requests, not at most {most}"));
        }
        for (action, &wanted) in &self.sends {
            let sent = run.requests.iter().filter(|it| it.get("action") == *action);
            let count = sent.count();
            if count != wanted {
                problems.push(format!("{count} {action} requests, not {wanted}"));
            }
        }
    }
}

fn any_says(runs: &[Run], words: &str) -> bool {
    runs.iter().any(|run| run.output.says(words))
}

impl Display for Exit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Status(status) => write!(formatter, "status {status}"),
            Self::Killed => formatter.write_str("a kill"),
        }
    }
}

impl<'de> Deserialize<'de> for Exit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        UntaggedEnumVisitor::new()
            .i32(|status| Ok(Self::Status(status)))
            .string(|word| match word {
                "killed" => Ok(Self::Killed),
                _ => Err(Error::invalid_value(Unexpected::Str(word), &"\"killed\"")),
            })
            .deserialize(deserializer)
    }
}
