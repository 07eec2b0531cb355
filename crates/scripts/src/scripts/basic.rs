//! `basic` is a whole bot, to copy when you write your own.

use rwb::Messages;
use rwb::prelude::*;

const MESSAGES: Messages = Messages::new(include_str!("basic.ftl"));

/// Add a text to pages; the sample for bot authors.
#[derive(Parser)]
pub(crate) struct Basic {
    /// The text.
    #[arg(long, default_value = "Test")]
    text: String,

    /// Put the text in place of the whole page.
    #[arg(long)]
    replace: bool,

    /// Put the text at the top, not at the end.
    #[arg(long, visible_alias = "up")]
    top: bool,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,
}

impl Bot for Basic {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let text = if self.replace {
            self.text.clone()
        } else if self.top {
            format!("{}{}", self.text, page.text())
        } else {
            format!("{}{}", page.text(), self.text)
        };
        let summary = match &self.summary {
            Some(summary) => summary.clone(),
            None => site.translate(MESSAGES, "basic", &[]),
        };
        Ok(page.edit(text).summary(summary).into())
    }
}
