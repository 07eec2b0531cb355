//! What the bot's edits must be after a case.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use crate::{BOT, Wiki};

/// The keys of `expect` that speak of the bot's edits, over all runs.
#[derive(Default, Deserialize, PartialEq)]
#[serde(default)]
pub(in crate::case) struct EditExpectation {
    edits: Option<usize>,
    edits_of: BTreeMap<String, usize>,
    summary: Option<String>,
    summary_has: BTreeMap<String, String>,
    minor: Option<bool>,
}

impl EditExpectation {
    pub fn problems(&self, wiki: &Wiki) -> Vec<String> {
        let mut problems = Vec::new();
        // Most cases are spared the request.
        if *self == Self::default() {
            return problems;
        }
        let edits = wiki.edits_by(BOT);
        if let Some(wanted) = self.edits
            && edits.len() != wanted
        {
            problems.push(format!("{} edits, not {wanted}", edits.len()));
        }
        for (title, &wanted) in &self.edits_of {
            let count = summaries_on(&edits, title).len();
            if count != wanted {
                problems.push(format!("{count} edits of {title}, not {wanted}"));
            }
        }
        for (title, part) in &self.summary_has {
            let summaries = summaries_on(&edits, title);
            if !summaries.iter().any(|summary| summary.contains(part)) {
                problems.push(format!("no summary on {title} has {part:?}: {summaries:?}"));
            }
        }
        if let Some(summary) = &self.summary
            && !all_have(&edits, "comment", &summary.as_str().into())
        {
            problems.push(format!("not every summary is {summary:?}: {edits:?}"));
        }
        if let Some(minor) = self.minor
            && !all_have(&edits, "minor", &minor.into())
        {
            problems.push(format!("not every edit has minor = {minor}: {edits:?}"));
        }
        problems
    }
}

/// Returns the summary of each edit of one page. A hidden summary is empty.
fn summaries_on<'a>(edits: &'a [Value], title: &str) -> Vec<&'a str> {
    let mut summaries = Vec::new();
    for edit in edits {
        if edit["title"] == title {
            summaries.push(edit["comment"].as_str().unwrap_or_default());
        }
    }
    summaries
}

/// Returns whether there are edits, and each has this value in this field.
fn all_have(edits: &[Value], field: &str, value: &Value) -> bool {
    !edits.is_empty() && edits.iter().all(|edit| edit[field] == *value)
}
