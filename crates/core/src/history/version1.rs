//! Reading version 1 of plans and journals, by rewriting each group as version 2 has it.
//!
//! Version 1 knew one wiki, which its first line names. Its plans did not see their own moves, so
//! they speak of a moved page by its old title.

use std::collections::HashMap;

use serde_json::{Map, Value, json};

use crate::facts::WikiId;

/// Rewrites the lines of one file, in order.
pub(super) struct Upgrade {
    wiki: Value,
    /// The new title of each page that the plan has moved, by its old one.
    moved: HashMap<String, Value>,
    /// Whether `apply -merge` must leave the plan's groups alone.
    is_unmergeable: bool,
}

impl Upgrade {
    pub fn new(wiki: &WikiId, script: &str) -> Self {
        Self {
            wiki: json!(wiki),
            moved: HashMap::new(),
            is_unmergeable: script == "archivebot",
        }
    }

    /// Rewrites a line of a journal, or says what is wrong with it.
    pub fn journal_line(&self, line: &mut Value) -> Result<(), &'static str> {
        let Some(group) = group_in(line) else {
            return Ok(());
        };
        self.add_wiki(group)?;
        for step in steps_in(group) {
            self.add_wiki(step)?;
        }
        Ok(())
    }

    /// Rewrites a line of a plan, or says what is wrong with it.
    pub fn plan_line(&mut self, line: &mut Value) -> Result<(), &'static str> {
        self.journal_line(line)?;
        let Some(group) = group_in(line) else {
            return Ok(());
        };
        if self.is_unmergeable {
            group.insert("unmergeable".into(), true.into());
        }
        for pair in group
            .get_mut("relies_on")
            .and_then(Value::as_array_mut)
            .into_iter()
            .flatten()
        {
            *pair = json!({"wiki": self.wiki, "page": pair[0], "base": pair[1]});
        }
        for step in steps_in(group) {
            self.follow_moves(step);
        }
        Ok(())
    }

    fn add_wiki(&self, object: &mut Map<String, Value>) -> Result<(), &'static str> {
        match object.insert("wiki".into(), self.wiki.clone()) {
            Some(_) => Err("unknown field `wiki`, which version 1 does not have"),
            None => Ok(()),
        }
    }

    /// An edit goes where its page has gone, and a deletion is of the redirect that was left.
    fn follow_moves(&mut self, step: &mut Map<String, Value>) {
        let page = step.get("page").map(Value::to_string).unwrap_or_default();
        let new_title = self.moved.get(&page).cloned();
        match (step.get("action").and_then(Value::as_str), new_title) {
            (Some("move"), _) => {
                self.moved
                    .insert(page, step.get("to").cloned().unwrap_or_default());
            }
            (Some("edit"), Some(new_title)) => {
                step.insert("page".into(), new_title);
                step.insert("chained".into(), true.into());
            }
            (Some("delete"), Some(_)) => {
                step.insert("base".into(), Value::Null);
                step.insert("chained".into(), true.into());
            }
            _ => {}
        }
    }
}

fn group_in(line: &mut Value) -> Option<&mut Map<String, Value>> {
    line.get_mut("group")?.as_object_mut()
}

fn steps_in(group: &mut Map<String, Value>) -> impl Iterator<Item = &mut Map<String, Value>> {
    let steps = group.get_mut("changes").and_then(Value::as_array_mut);
    steps.into_iter().flatten().filter_map(Value::as_object_mut)
}
