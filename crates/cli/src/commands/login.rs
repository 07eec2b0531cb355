//! `rwb login`.

use std::io::{self, IsTerminal, Write};

use clap::Parser;
use rwb_core::internal::Secret;
use rwb_core::{Error, Result};

use super::rights;
use crate::job::Job;
use crate::script::Script;

/// Set up a wiki and an account, and report the account's rights.
///
/// It asks for a bot password, which Special:BotPasswords makes, tries it and saves it in rwb.toml.
#[derive(Parser)]
pub(super) struct Login {
    /// Any URL of the wiki; the wiki of the settings by default.
    #[arg(value_name = "URL")]
    url: Option<String>,
}

impl Script for Login {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let (site, file) = job.wikis.log_in(self.url.as_deref(), ask).await?;
        let account = site
            .account()
            .ok_or_else(|| Error::run("the wiki did not log the account in"))?;
        job.print(&format!(
            "Logged in to {} as {}.",
            site.name(),
            account.name()
        ))?;
        job.print(&rights::report(&site, account))?;
        match file {
            Some(file) => job.print(&format!("Saved in {}.", file.display())),
            None => Ok(()),
        }
    }
}

/// Asks for the account's name unless it is `known`, and for its password.
fn ask(known: Option<&str>) -> Result<(String, Secret)> {
    read_account(known).map_err(|error| Error::usage(format!("cannot read the account: {error}")))
}

fn read_account(known: Option<&str>) -> io::Result<(String, Secret)> {
    let user = match known {
        Some(user) => user.to_owned(),
        None => read_line("Account (on MediaWiki, NAME@APP from Special:BotPasswords): ")?,
    };
    let password = if io::stdin().is_terminal() {
        rpassword::prompt_password(format!("Password for {user}: "))?
    } else {
        read_line("")?
    };
    if user.is_empty() || password.is_empty() {
        return Err(io::Error::other(
            "nothing was typed; RWB_USERNAME and RWB_PASSWORD can give it too",
        ));
    }
    Ok((user, password.as_str().into()))
}

fn read_line(question: &str) -> io::Result<String> {
    io::stderr().write_all(question.as_bytes())?;
    let mut typed = String::new();
    io::stdin().read_line(&mut typed)?;
    Ok(typed.trim().to_owned())
}
