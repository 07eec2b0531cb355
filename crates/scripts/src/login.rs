//! `rwb login`.

use std::io::{self, IsTerminal, Write};

use clap::Parser;
use rwb_core::internal::Secret;
use rwb_core::{Error, Result};

use crate::job::Job;
use crate::script::Script;

/// Set up a wiki and an account, and report the account's rights.
///
/// It asks for a bot password, which Special:BotPasswords makes, tries it and saves it in rwb.toml.
#[derive(Parser)]
pub(crate) struct Options {
    /// Any URL of the wiki; the wiki of the settings by default.
    #[arg(value_name = "URL")]
    url: Option<String>,
}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let ask = |user: Option<&str>| {
            ask(user).map_err(|error| Error::usage(format!("cannot read the account: {error}")))
        };
        let (site, file) = job.settings.log_in(self.url, ask).await?;
        let account = site
            .account()
            .ok_or_else(|| Error::run("the wiki did not log the account in"))?;
        let saved = file
            .map(|file| format!("Saved in {}.\n", file.display()))
            .unwrap_or_default();
        let report = format!(
            "Logged in to {} as {}.\n{}{saved}",
            site.name(),
            account.name(),
            crate::rights::report(&site, account)
        );
        io::stdout()
            .write_all(report.as_bytes())
            .map_err(|error| Error::run(format!("cannot write the report: {error}")))
    }
}

fn ask(user: Option<&str>) -> io::Result<(String, Secret)> {
    let line = |question: &str| {
        io::stderr().write_all(question.as_bytes())?;
        let typed = io::stdin().lines().next().transpose()?.unwrap_or_default();
        Ok::<_, io::Error>(typed.trim().to_owned())
    };
    let user = user.map_or_else(
        || line("Account (on MediaWiki, NAME@APP from Special:BotPasswords): "),
        |user| Ok(user.to_owned()),
    )?;
    let question = format!("Password for {user}: ");
    let password = if io::stdin().is_terminal() {
        rpassword::prompt_password(question)?
    } else {
        line("")?
    };
    if user.is_empty() || password.is_empty() {
        return Err(io::Error::other(
            "nothing was typed; RWB_USERNAME and RWB_PASSWORD can give it too",
        ));
    }
    Ok((user, password.as_str().into()))
}
