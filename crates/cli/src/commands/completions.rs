//! `rwb completions`.

use clap::Parser;
use clap_complete::Shell;
use rwb_core::{Error, Result};

use crate::job::Job;
use crate::options::Definitions;
use crate::script::{AboutScripts, Catalogue};

/// Print the code that has a shell complete scripts and options, in the spelling --name.
#[derive(Parser)]
pub(super) struct Completions {
    /// bash, elvish, fish, powershell or zsh.
    #[arg(value_name = "SHELL")]
    shell: Shell,

    /// The program to complete: rwb, or a script that is a program of its own.
    #[arg(value_name = "PROGRAM", default_value = "rwb")]
    program: String,
}

impl AboutScripts for Completions {
    async fn run(self, job: &mut Job, catalogue: &Catalogue) -> Result<()> {
        let command = match catalogue.find(&self.program) {
            Some(script) if catalogue.programs.contains(&self.program) => {
                Definitions::of(script).merged()
            }
            _ if self.program == "rwb" => {
                let scripts = catalogue
                    .scripts
                    .iter()
                    .map(|script| Definitions::of(script).merged());
                Definitions::global().merged().subcommands(scripts)
            }
            _ => {
                let programs = catalogue.programs.join(", ");
                return Err(Error::usage(format!(
                    "PROGRAM: {:?} is not one of: rwb, {programs}",
                    self.program
                )));
            }
        };
        let mut code = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut command.disable_help_subcommand(true),
            self.program,
            &mut code,
        );
        job.print(String::from_utf8_lossy(&code).trim_end())
    }
}
