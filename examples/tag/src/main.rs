//! A bot that tags short pages.

use rwb::prelude::*;

/// Tag short pages.
#[derive(Parser)]
struct Tag {
    /// What to add.
    #[arg(long, default_value = "{{Stub}}")]
    text: String,
}

impl Bot for Tag {
    async fn treat_page(&self, page: &Page, _site: &Site) -> Result<Outcome> {
        if page.text().len() >= 500 || page.text().contains(&self.text) {
            return Ok(Outcome::unchanged());
        }
        let tagged = format!("{}\n{}", page.text(), self.text);
        Ok(page.edit(tagged).summary("Bot: tagging").into())
    }
}

fn main() -> ExitCode {
    rwb::run::<Tag>()
}

#[cfg(test)]
mod tests;
