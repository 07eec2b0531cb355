//! From the process's arguments to its exit status.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use rwb_core::internal::{Console, Environment, Settings};
use rwb_core::{Bot, Error, Result};

use crate::cli::{self, Definitions, Request};
use crate::private::{self, Private};
use crate::rounds::Rounds;
use crate::script::Registration;
use crate::{SCRIPTS, cbs};

/// The whole `main` of a bot: reads its options and settings, runs it, and gives the exit status.
///
/// The program's file name is the bot's name in `scripts.ini` and in `{{bots|denyscript=…}}`.
pub fn run<B: Bot + Parser + Send + Sync + 'static>() -> ExitCode {
    let program = std::env::args_os().next().unwrap_or_default();
    let name = Path::new(&program)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    start(|arguments, _| {
        Ok(Choice::Script(
            Registration::of::<B>(""),
            name.into_owned(),
            arguments,
        ))
    })
}

/// The whole `main` of rwb's own programs: runs `script`, or else the one that the arguments name.
#[doc(hidden)]
pub fn launch(script: Option<&str>) -> ExitCode {
    start(|mut arguments, environment| {
        let name = script
            .map(str::to_owned)
            .or_else(|| Some(arguments.remove(cli::script_position(&arguments)?)));
        let Some(typed) = name.filter(|name| name != "help") else {
            let own = private_scripts(&arguments, environment)
                .unwrap_or_default()
                .into_iter();
            let own = own.map(|(name, script)| (name, script.path().display().to_string()));
            print(&cli::launcher_help(SCRIPTS, own, &arguments)?);
            return Ok(Choice::Done(ExitCode::SUCCESS));
        };
        choose(
            typed.strip_suffix(".py").unwrap_or(&typed),
            arguments,
            environment,
        )
    })
}

enum Choice {
    /// With the name that it runs under, and its arguments.
    Script(Registration<'static>, String, Vec<String>),
    Done(ExitCode),
}

fn choose(name: &str, mut arguments: Vec<String>, environment: &Environment) -> Result<Choice> {
    if let Some(script) = SCRIPTS.iter().find(|script| script.name == name) {
        return Ok(Choice::Script(*script, name.to_owned(), arguments));
    }
    let own = private_scripts(&arguments, environment)?;
    match own.get(name) {
        Some(Private::Program(path)) => private::hand_over(path, &arguments).map(Choice::Done),
        Some(Private::Cbs(path)) => {
            arguments.insert(0, path.display().to_string());
            Ok(Choice::Script(
                Registration::of::<cbs::Options>(""),
                name.to_owned(),
                arguments,
            ))
        }
        None => {
            let hint = cli::nearest(
                name,
                SCRIPTS
                    .iter()
                    .map(|script| script.name)
                    .chain(own.keys().map(String::as_str)),
            );
            let hint = hint.map_or("`rwb -help` lists the scripts".to_owned(), |name| {
                format!("did you mean {name}?")
            });
            Err(Error::usage(format!("there is no script {name:?}; {hint}")))
        }
    }
}

/// Those that none of rwb's own hides.
fn private_scripts(
    arguments: &[String],
    environment: &Environment,
) -> Result<BTreeMap<String, Private>> {
    let mut found = private::find_all(
        cli::settings_folder(arguments, environment)?.path(),
        environment,
    );
    found.retain(|name, _| SCRIPTS.iter().all(|script| script.name != name));
    Ok(found)
}

fn start(choose: impl FnOnce(Vec<String>, &Environment) -> Result<Choice>) -> ExitCode {
    let environment = Environment::of_process();
    let console = Console::open(&environment);
    let run = || {
        let (script, name, arguments) = match choose(arguments()?, &environment)? {
            Choice::Script(script, name, arguments) => (script, name, arguments),
            Choice::Done(status) => return Ok(status),
        };
        let script = Registration {
            name: &name,
            ..script
        };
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
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build();
        let runtime = runtime.map_err(|error| Error::run(format!("cannot start: {error}")))?;
        let status = runtime.block_on(
            Rounds {
                script,
                options: invocation.own,
                typed: invocation.typed,
                selection: invocation.selection,
                settings,
                console: &console,
            }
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
        .map(|(number, word)| {
            word.into_string()
                .map_err(|_| Error::usage(format!("argument {number} is not UTF-8")))
        })
        .collect()
}

/// Help that is piped into `head` is cut short on purpose.
fn print(text: &str) {
    io::stdout().write_all(text.as_bytes()).ok();
}
