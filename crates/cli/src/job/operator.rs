//! A job's words with the operator.

use rwb_core::internal::Runner;
use rwb_core::{Error, Result};

use super::Job;

impl Job {
    /// Writes one line of results to standard output, or as an event under `-json`. Messages for
    /// the operator go through `tracing`.
    pub fn print(&self, line: &str) -> Result<()> {
        self.output
            .print(self.runner.as_ref().map(Runner::site), line)
    }

    /// Asks the operator for a line of text, which may also come from a pipe. `None` if there is
    /// none to read, as in a run that nobody watches.
    pub async fn ask(&mut self, question: &str) -> Result<Option<String>> {
        self.runner()
            .await?
            .ask(&format!("{} ", question.trim_end_matches(' ')))
            .await
    }

    /// Asks until the operator has picked one of `choices`, whose first letters must differ. An
    /// empty answer picks `default`. It ends the run if there is no answer to read.
    pub async fn choose<'a>(
        &mut self,
        question: &str,
        choices: &[&'a str],
        default: Option<&'a str>,
    ) -> Result<&'a str> {
        let chosen = self
            .runner()
            .await?
            .choose(question, choices, default)
            .await?;
        chosen.ok_or_else(|| Error::run(format!("there is no answer to read to: {question}")))
    }

    /// Asks the operator for yes or no. `-always` answers yes, and so does a preview, which saves
    /// nothing.
    pub async fn confirm(&mut self, question: &str) -> Result<bool> {
        if self.simulates() || self.settings.never_asks() {
            return Ok(true);
        }
        Ok(self.choose(question, &["yes", "no"], Some("no")).await? == "yes")
    }
}
