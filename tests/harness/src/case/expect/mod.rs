//! What must be true after a case. Each check returns its problems, in words.

mod edits;
mod pages;
mod runs;

use std::collections::BTreeMap;

use serde::Deserialize;

use self::edits::EditExpectation;
use self::pages::PageExpectation;
pub(super) use self::runs::Run;
use self::runs::RunExpectation;
use crate::{Operator, Wiki};

/// The texts of a wiki's pages, by their titles.
pub(super) type Pages = BTreeMap<String, String>;

/// A list of texts for each of some pages or files.
type Lists = BTreeMap<String, Vec<String>>;

/// A case's table `expect`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Expectation {
    #[serde(flatten)]
    pub pages: PageExpectation,
    #[serde(flatten)]
    pub runs: RunExpectation,
    #[serde(flatten)]
    pub edits: EditExpectation,
    pub other: Option<PageExpectation>,
    #[serde(default)]
    file_has: Lists,
}

impl Expectation {
    /// Checks the second wiki, which must be untouched unless `other` says otherwise.
    pub fn other_problems(&self, wiki: &Wiki, before: &Pages, after: &Pages) -> Vec<String> {
        match &self.other {
            Some(expectation) => expectation.problems(wiki, before, after),
            None => PageExpectation::default().problems(wiki, before, after),
        }
    }

    pub fn file_problems(&self, operator: &Operator) -> Vec<String> {
        let mut problems = Vec::new();
        for (name, parts) in &self.file_has {
            let text = operator.read(name);
            for part in parts {
                if !text.contains(part) {
                    problems.push(format!("the file {name} lacks {part:?}"));
                }
            }
        }
        problems
    }
}

/// Returns whether two lists are the same but for their order.
fn same_items(one: &[impl AsRef<str>], other: &[impl AsRef<str>]) -> bool {
    let mut one: Vec<&str> = one.iter().map(AsRef::as_ref).collect();
    let mut other: Vec<&str> = other.iter().map(AsRef::as_ref).collect();
    one.sort_unstable();
    other.sort_unstable();
    one == other
}
