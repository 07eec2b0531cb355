//! From the process's arguments to its exit status.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use rwb_core::internal::{Console, Environment, Settings};
use rwb_core::{Error, Result};

use crate::commands;
use crate::options::{self, Definitions, Row};
use crate::rounds::Rounds;
use crate::script::{Catalogue, Registration, Script};
use crate::suggestion::nearest;
use crate::user_scripts::{self, UserScript};

/// The whole `main` of a bot or a script: reads its options and settings, runs it, and gives the
/// exit status.
///
/// The program's file name is its name in `scripts.ini` and in `{{bots|denyscript=…}}`.
pub fn run<S: Script>() -> ExitCode {
    let program = std::env::args_os().next().unwrap_or_default();
    let name = Path::new(&program)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    Launcher::default().script::<S>(&name).run_script(&name)
}

/// A program with several scripts, of which its first argument names one. `rwb` itself is made so.
///
/// ```no_run
/// # #[derive(clap::Parser)]
/// # struct Tag {}
/// # impl rwb_cli::Script for Tag {
/// #     async fn run(self, _: &mut rwb_cli::Job) -> rwb_core::Result<()> { Ok(()) }
/// # }
/// fn main() -> std::process::ExitCode {
///     rwb_cli::Launcher::default().script::<Tag>("tag").with_commands().run()
/// }
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Launcher {
    catalogue: Catalogue,
    /// The names of the scripts that run the operator's files.
    interpreters: Vec<String>,
}

/// What the process was started with.
struct Process {
    arguments: Vec<String>,
    environment: Environment,
    console: Console,
}

impl Launcher {
    /// Adds a script. The help lists them in this order.
    pub fn script<S: Script>(mut self, name: &str) -> Self {
        self.catalogue.scripts.push(Registration::of::<S>(name));
        self
    }

    /// Adds a script that is also installed as a program of that name, for shells to complete.
    pub fn program<S: Script>(mut self, name: &str) -> Self {
        self.catalogue.programs.push(name.to_owned());
        self.script::<S>(name)
    }

    /// Adds a script whose first argument is a file to run. Each file in the settings folder's
    /// `userscripts` that has `name` as its ending then is a script too.
    pub fn interpreter<S: Script>(mut self, name: &str) -> Self {
        self.interpreters.push(name.to_owned());
        self.script::<S>(name)
    }

    /// Adds `login`, `doctor`, `show`, `apply`, `runs`, `undo` and the other commands.
    pub fn with_commands(mut self) -> Self {
        self.catalogue.scripts.extend(commands::all());
        self
    }

    /// The whole `main`: runs the script that the arguments name, or prints the help.
    pub fn run(&self) -> ExitCode {
        Process::run(|process| {
            let position = options::script_position(&process.arguments);
            match position.map(|position| process.arguments.remove(position)) {
                Some(name) if name != "help" => {
                    self.start(name.strip_suffix(".py").unwrap_or(&name), process)
                }
                _ => self.print_help(process),
            }
        })
    }

    /// The whole `main` of a program that is just one of the scripts.
    pub fn run_script(&self, name: &str) -> ExitCode {
        Process::run(|process| self.start(name, process))
    }

    /// The names of the scripts.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.catalogue.names()
    }

    /// The rows of one part of the help, for a manual. A part is a script's own options by its name,
    /// `global`, `Generators`, `Filters`, or `absent` for Pywikibot's options that rwb lacks.
    pub fn rows(&self, part: &str) -> Vec<Row> {
        match self.catalogue.find(part) {
            Some(script) => Definitions::of(script).own_rows(),
            None => options::shared_rows(part),
        }
    }

    fn start(&self, name: &str, process: &mut Process) -> Result<ExitCode> {
        if let Some(script) = self.catalogue.find(name) {
            return self.run_registered(script, process);
        }
        let own = self.user_scripts(process)?;
        let Some(UserScript { path, interpreter }) = own.get(name) else {
            let hint = match nearest(name, self.names().chain(own.keys().map(String::as_str))) {
                Some(meant) => format!("did you mean {meant}?"),
                None => "`rwb -help` lists the scripts".to_owned(),
            };
            return Err(Error::usage(format!("there is no script {name:?}; {hint}")));
        };
        let Some(interpreter) = interpreter
            .as_ref()
            .and_then(|name| self.catalogue.find(name))
        else {
            return user_scripts::hand_over(path, &process.arguments);
        };
        process.arguments.insert(0, path.display().to_string());
        let script = Registration {
            name: name.to_owned(),
            ..interpreter.clone()
        };
        self.run_registered(&script, process)
    }

    fn run_registered(&self, script: &Registration, process: &Process) -> Result<ExitCode> {
        let Process {
            arguments,
            environment,
            console,
        } = process;
        let definitions = Definitions::of(script);
        if let Some(help) = definitions.requested_help(arguments) {
            return Ok(print(&help));
        }
        let invocation = definitions.read(arguments, environment)?;
        invocation.command_line.files.check_outputs()?;
        let settings = Settings::load(&script.name, invocation.globals, environment.clone())?;
        console.configure(&settings)?;
        let _lock = settings.lock(arguments)?;

        let rounds = Rounds {
            script,
            catalogue: &self.catalogue,
            options: invocation.own,
            command_line: invocation.command_line,
            settings,
            console,
        };
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build();
        let runtime = runtime.map_err(|error| Error::run(format!("cannot start: {error}")))?;
        let status = runtime.block_on(rounds.run());
        // A read that was begun ahead, or a question that nobody answers, is not worth waiting for.
        runtime.shutdown_background();
        status.map(ExitCode::from)
    }

    fn print_help(&self, process: &Process) -> Result<ExitCode> {
        let own = self.user_scripts(process).unwrap_or_default();
        let own: Vec<Row> = own
            .iter()
            .map(|(name, script)| Row::new(name, script.path.display()))
            .collect();
        Ok(print(&options::launcher_help(
            &self.catalogue,
            &own,
            &process.arguments,
        )?))
    }

    /// The operator's own scripts that none of the launcher's hides.
    fn user_scripts(&self, process: &Process) -> Result<BTreeMap<String, UserScript>> {
        let folder = options::settings_folder(&process.arguments, &process.environment)?;
        let mut found =
            user_scripts::find_all(folder.path(), &self.interpreters, &process.environment);
        found.retain(|name, _| self.catalogue.find(name).is_none());
        Ok(found)
    }
}

impl Process {
    /// Does `work`, and tells the operator of the error that it ends in.
    fn run(work: impl FnOnce(&mut Self) -> Result<ExitCode>) -> ExitCode {
        let environment = Environment::of_process();
        let mut process = Self {
            arguments: Vec::new(),
            console: Console::open(&environment),
            environment,
        };
        let result = process.read_arguments().and_then(|()| work(&mut process));
        result.unwrap_or_else(|error| {
            tracing::error!("{error}");
            error.exit_status().into()
        })
    }

    fn read_arguments(&mut self) -> Result<()> {
        for (number, word) in std::env::args_os().enumerate().skip(1) {
            let word = word.into_string();
            self.arguments
                .push(word.map_err(|_| Error::usage(format!("argument {number} is not UTF-8")))?);
        }
        Ok(())
    }
}

/// Help that is piped into `head` is cut short on purpose, so that is no failure.
fn print(help: &str) -> ExitCode {
    io::stdout().write_all(help.as_bytes()).ok();
    ExitCode::SUCCESS
}
