//! `change_pagelang` sets the content language of pages.

use rwb::Messages;
use rwb::prelude::*;

const MESSAGES: Messages = Messages::new(include_str!("change_pagelang.ftl"));

/// Set the content language of pages.
///
/// The wiki must have $wgPageLanguageUseDB on, and the account needs the right pagelang.
#[derive(Parser)]
pub(crate) struct Options {
    /// The language's code, or default for the wiki's own.
    #[arg(long, value_name = "CODE", required = true, value_parser = parse_code)]
    setlang: String,

    /// Leave a page that has another language than the wiki's already, and change the others
    /// without asking.
    #[arg(long)]
    never: bool,

    /// The reason for the wiki's log.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,
}

fn parse_code(typed: &str) -> Result<String, &'static str> {
    let code = typed.trim().to_lowercase().replace('_', "-");
    let has_other_characters = code.contains(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    if code.len() < 2 || has_other_characters {
        return Err("write a language's code, such as de or pt-br");
    }
    Ok(code)
}

impl Bot for Options {
    async fn setup(&mut self, site: &Site) -> Result<()> {
        if let Some(account) = site.account()
            && !account.has_right("pagelang")
        {
            return Err(Error::usage(
                "the account lacks the right pagelang, or its bot password the grant for it",
            ));
        }
        if self.setlang == "default" {
            site.language().clone_into(&mut self.setlang);
        }
        Ok(())
    }

    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let current = page.language();
        if self.never && current != site.language() && current != self.setlang {
            return Ok(Outcome::skip(format!(
                "its language is set to {current}, and -never was given"
            )));
        }
        let reason = self.summary.clone().unwrap_or_else(|| {
            let arguments = [("code", self.setlang.as_str().into())];
            site.translate(MESSAGES, "page-language", &arguments)
        });
        Ok(Outcome::group([page.set_language(&self.setlang, reason)]))
    }

    fn policy(&self) -> Policy {
        Policy::default().asks(!self.never)
    }
}
