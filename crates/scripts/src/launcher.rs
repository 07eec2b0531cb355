//! From the process's arguments to its exit status.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use rwb_core::{Bot, Console, Environment, Error, Result, Settings};

use crate::SCRIPTS;
use crate::cli::{self, Definitions, Request};
use crate::rounds::Rounds;
use crate::script::Registration;

/// The whole `main` of a bot: reads its options and settings, runs it, and gives the exit status.
///
/// The program's file name is the bot's name in `scripts.ini` and in `{{bots|denyscript=…}}`.
pub fn run<B: Bot + Parser + Send + Sync + 'static>() -> ExitCode {
    let program = std::env::args_os().next().unwrap_or_default();
    let name = Path::new(&program).file_stem().unwrap_or_default().to_string_lossy();
    start(|arguments| Ok(Some((Registration::of::<B>(&name), arguments))))
}

/// The whole `main` of rwb's own programs: runs `script`, or else the one that the arguments name.
pub fn launch(script: Option<&str>) -> ExitCode {
    start(|mut arguments| {
        let name = script.map(str::to_owned).or_else(|| Some(arguments.remove(cli::script_position(&arguments)?)));
        if let Some(name) = name {
            return Ok(Some((find(&name)?, arguments)));
        }
        print(&cli::launcher_help(SCRIPTS, &arguments)?);
        Ok(None)
    })
}

fn find(typed: &str) -> Result<Registration<'static>> {
    let name = typed.strip_suffix(".py").unwrap_or(typed);
    SCRIPTS.iter().find(|script| script.name == name).copied().ok_or_else(|| {
        let hint = cli::nearest(name, SCRIPTS.iter().map(|script| script.name));
        let hint = hint.map_or("`rwb -help` lists the scripts".to_owned(), |name| format!("did you mean {name}?"));
        Error::usage(format!("there is no script {typed:?}; {hint}"))
    })
}

fn start<'a>(choose: impl FnOnce(Vec<String>) -> Result<Option<(Registration<'a>, Vec<String>)>>) -> ExitCode {
    let environment = Environment::of_process();
    let console = Console::open(&environment);
    let run = || {
        let Some((script, arguments)) = choose(arguments()?)? else { return Ok(ExitCode::SUCCESS) };
        let invocation = match Definitions::of(script).read(&arguments, &environment)? {
            Request::Run(invocation) => *invocation,
            Request::Print(text) => {
                print(&text);
                return Ok(ExitCode::SUCCESS);
            }
        };
        let settings = Settings::load(script.name, invocation.globals, environment.clone())?;
        console.configure(&settings)?;
        let _lock = settings.lock(&arguments)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        let runtime = runtime.map_err(|error| Error::run(format!("cannot start: {error}")))?;
        let status = runtime.block_on(
            Rounds { script, options: invocation.own, selection: invocation.selection, settings, console: &console }
                .run(),
        );
        // A read that was begun ahead, or a question that nobody answers, is not worth waiting for.
        runtime.shutdown_background();
        status
    };
    run().unwrap_or_else(|error| error.report().into())
}

fn arguments() -> Result<Vec<String>> {
    let numbered = std::env::args_os().enumerate().skip(1);
    numbered
        .map(|(number, word)| word.into_string().map_err(|_| Error::usage(format!("argument {number} is not UTF-8"))))
        .collect()
}

/// Help that is piped into `head` is cut short on purpose.
fn print(text: &str) {
    io::stdout().write_all(text.as_bytes()).ok();
}
