//! `rwb completions`.

use clap::{Command, Parser};
use clap_complete::Shell;
use rwb_core::Result;

use crate::cli::Definitions;
use crate::job::Job;
use crate::script::Script;
use crate::{SCRIPTS, STANDALONE};

/// Print the code that has a shell complete scripts and options, in the spelling --name.
#[derive(Parser)]
pub(crate) struct Options {
    /// bash, elvish, fish, powershell or zsh.
    #[arg(value_name = "SHELL")]
    shell: Shell,

    /// The program to complete: rwb, or a script that is a program of its own.
    #[arg(value_name = "PROGRAM", default_value = "rwb", value_parser = ["rwb"].into_iter().chain(STANDALONE).collect::<Vec<_>>())]
    program: String,
}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let launcher = Definitions::global().merged().subcommands(
            SCRIPTS
                .iter()
                .map(|script| Definitions::of(*script).merged()),
        );
        let command: Command = launcher
            .find_subcommand(&self.program)
            .unwrap_or(&launcher)
            .clone();
        let mut code = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut command.disable_help_subcommand(true),
            self.program,
            &mut code,
        );
        job.console.print(String::from_utf8_lossy(&code).trim_end())
    }
}
