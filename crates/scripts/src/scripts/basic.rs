//! `basic`: a whole bot, to copy when you write your own.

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
        let text = match (self.replace, self.top) {
            (true, _) => self.text.clone(),
            (_, true) => format!("{}{}", self.text, page.text()),
            _ => format!("{}{}", page.text(), self.text),
        };
        Ok(page
            .edit(text)
            .summary(
                self.summary
                    .clone()
                    .unwrap_or_else(|| site.translate(MESSAGES, "basic", &[])),
            )
            .into())
    }
}
