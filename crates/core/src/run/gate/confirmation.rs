//! Showing a group to the operator, and asking whether to save it.

use super::Group;
use crate::change::{Change, Step};
use crate::error::{Error, Result};
use crate::facts::WikiId;
use crate::output::{Output, Prompt};

const ANSWERS: [&str; 5] = ["yes", "no", "all", "edit", "quit"];

/// Asks before each group, until the operator has answered for all.
pub(super) struct Confirmation {
    pub home: WikiId,
    pub output: Output,
    pub prompt: Prompt,
    pub never_asks: bool,
}

impl Confirmation {
    /// Whether `group` is to be saved. The operator may have changed its texts.
    pub async fn ask(&mut self, group: &mut Group<'_>) -> Result<bool> {
        if self.never_asks || !group.task.policy.asks {
            if self.output.screen().is_verbose() {
                self.show(group);
            }
            return Ok(true);
        }
        let question = if group.changes.len() == 1 {
            "Make this change?"
        } else {
            "Make these changes?"
        };
        loop {
            self.show(group);
            match self.prompt.choose(question, &ANSWERS, Some("no")).await? {
                Some("yes") => return Ok(true),
                Some("all") => {
                    self.never_asks = true;
                    return Ok(true);
                }
                Some("edit") => self.let_edit(group).await,
                Some("quit") => return Err(Error::run("stopped at your request")),
                Some(_) => return Ok(false),
                None => {
                    return Err(Error::run(
                        "there is no answer to read, so nothing more is saved; give -always to save without asking",
                    ));
                }
            }
        }
    }

    fn show(&self, group: &Group<'_>) {
        for one in &group.changes {
            self.output.show_step(&Step::of(&one.change), &self.home);
        }
    }

    async fn let_edit(&self, group: &mut Group<'_>) {
        for one in &mut group.changes {
            if let Change::Edit(edit) = &mut one.change {
                match self.prompt.edit(edit.text()).await {
                    Ok(text) => edit.set_text(&text),
                    Err(error) => tracing::warn!("{error}"),
                }
            }
        }
    }
}
