//! An operator's folder, and running the program under test from it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{env, thread};

use tempfile::TempDir;

use crate::{APP_PASSWORD, BOT, Output, Wiki, in_repository};

const LONGEST_RUN: Duration = Duration::from_mins(2);
const BETWEEN_POLLS: Duration = Duration::from_millis(3);
/// Nothing listens here, so a request for any other host fails.
const DEAD_PROXY: &str = "http://127.0.0.1:9";

/// A home folder and an environment from which only loopback can be reached.
///
/// Clones share the folder and the running process.
#[derive(Clone)]
pub struct Operator {
    program: PathBuf,
    folder: Arc<TempDir>,
    variables: BTreeMap<String, String>,
    running: Arc<Mutex<Option<Child>>>,
}

impl Operator {
    /// Makes an operator with an empty folder.
    pub fn new(program: impl Into<PathBuf>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let home = folder.path().display().to_string();
        let operator = Self {
            program: program.into(),
            folder: Arc::new(folder),
            variables: BTreeMap::new(),
            running: Arc::default(),
        };
        // Reading all the system's certificates is a third of a short run in a debug build.
        let one_certificate = in_repository("tests/harness/certificate.pem");
        operator
            .with("HOME", &home)
            .with("PATH", &env::var("PATH").unwrap())
            .with("http_proxy", DEAD_PROXY)
            .with("https_proxy", DEAD_PROXY)
            .with("no_proxy", "127.0.0.1")
            .with("SSL_CERT_FILE", &one_certificate)
    }

    /// Makes an operator with the three files that a Pywikibot operator of `wiki` has.
    pub fn of(program: impl Into<PathBuf>, wiki: &Wiki) -> Self {
        let operator = Self::new(program);
        operator.write_family(&[wiki]);
        let lang = &wiki.lang;
        let config = format!(
            "family = 'testwiki'\n\
             mylang = '{lang}'\n\
             usernames['testwiki']['*'] = '{BOT}'\n\
             password_file = 'user-password.py'\n\
             put_throttle = 0\n\
             minthrottle = 0\n\
             retry_wait = 0.05\n\
             max_retries = 4\n"
        );
        operator.write("user-config.py", config);
        let password = format!("('{BOT}', BotPassword('app', '{APP_PASSWORD}'))\n");
        operator.write("user-password.py", password);
        operator
    }

    /// Writes the file of the family `testwiki`, which has each of `wikis` under its language.
    pub fn write_family(&self, wikis: &[&Wiki]) {
        let mut hosts = Vec::new();
        for wiki in wikis {
            hosts.push(format!("'{}': '127.0.0.1:{}'", wiki.lang, wiki.proxy.port));
        }
        let hosts = hosts.join(", ");
        let family = format!(
            "\
from pywikibot import family

class Family(family.Family):
    name = 'testwiki'
    langs = {{{hosts}}}

    def scriptpath(self, code):
        return ''

    def protocol(self, code):
        return 'http'
"
        );
        self.write("families/testwiki_family.py", family);
    }

    /// Returns the same operator with one more environment variable.
    #[must_use]
    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut operator = self.clone();
        operator.variables.insert(name.into(), value.into());
        operator
    }

    /// Returns the same operator with the system's certificates, as a real one has them.
    #[must_use]
    pub fn with_system_certificates(&self) -> Self {
        let mut operator = self.clone();
        operator.variables.remove("SSL_CERT_FILE");
        operator
    }

    /// Returns the same operator with another program.
    #[must_use]
    pub fn running(&self, program: &str) -> Self {
        Self {
            program: program.into(),
            ..self.clone()
        }
    }

    /// Returns the path of a file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file in the folder.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Returns the text of a file in the folder, which is empty if there is no such file.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// Runs the program with nothing on its standard input.
    pub fn run(&self, arguments: &[&str]) -> Output {
        self.answer(arguments, "")
    }

    /// Runs the program with the words of `line`, which is split at each space.
    pub fn run_line(&self, line: &str) -> Output {
        let arguments: Vec<&str> = line.split(' ').collect();
        self.run(&arguments)
    }

    /// Runs the program with `input` on its standard input.
    ///
    /// No run may hang, panic or show the password.
    pub fn answer(&self, arguments: &[&str], input: &str) -> Output {
        let streams = tempfile::tempdir().unwrap();
        let stdin = streams.path().join("stdin");
        let stdout = streams.path().join("stdout");
        let stderr = streams.path().join("stderr");
        fs::write(&stdin, input).unwrap();
        let process = self
            .command(arguments)
            .stdin(File::open(&stdin).unwrap())
            .stdout(File::create(&stdout).unwrap())
            .stderr(File::create(&stderr).unwrap())
            .spawn()
            .unwrap_or_else(|error| panic!("cannot run {}: {error}", self.program.display()));
        *self.running.lock().unwrap() = Some(process);

        let status = self.wait();
        let output = Output {
            status: status.and_then(|status| status.code()),
            stdout: fs::read_to_string(stdout).unwrap(),
            stderr: fs::read_to_string(stderr).unwrap(),
        };
        assert!(status.is_some(), "{arguments:?} hung: {output:#?}");
        for forbidden in ["panicked at", APP_PASSWORD] {
            assert!(!output.says(forbidden), "{arguments:?}: {output:#?}");
        }
        output
    }

    /// Waits for the run to end. A run that takes too long is killed, and gives `None`.
    ///
    /// This polls, so that another thread can take the lock to kill the run.
    fn wait(&self) -> Option<ExitStatus> {
        let deadline = Instant::now() + LONGEST_RUN;
        while Instant::now() < deadline {
            if let Some(status) = self.with_process(Child::try_wait).unwrap() {
                return Some(status);
            }
            thread::sleep(BETWEEN_POLLS);
        }
        self.kill();
        self.with_process(Child::wait).unwrap();
        None
    }

    /// Returns the command that a run would start.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.program);
        command
            .args(arguments)
            .current_dir(self.folder.path())
            .env_clear()
            .envs(&self.variables);
        command
    }

    /// Sends a signal such as `TERM` to the run that is under way.
    pub fn signal(&self, name: &str) {
        let id = self.with_process(|process| process.id());
        let kill = format!("kill -{name} {id}");
        let status = Command::new("sh").args(["-c", &kill]).status().unwrap();
        assert!(status.success(), "{kill} failed");
    }

    /// Kills the run that is under way.
    pub fn kill(&self) {
        self.with_process(Child::kill).unwrap();
    }

    fn with_process<T>(&self, action: impl FnOnce(&mut Child) -> T) -> T {
        let mut running = self.running.lock().unwrap();
        action(running.as_mut().expect("no run has been started"))
    }
}
